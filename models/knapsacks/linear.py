"""The bound from capacity prices, in exact integers."""

from typing import NamedTuple

import numpy as np

from ...instances.exact import Floats, total
from ...instances.packing import Packing

# The sample of pairs that keeps a quick bound quick.
QUICK_CELLS = 200_000
_PRICE_BITS = 24


class WholePrices(NamedTuple):
    prices: list[int]
    scale: int


def whole_prices(prices: Floats) -> WholePrices:
    """Prices times a power of two, large enough that rounding them costs next to nothing."""
    exponent = min(max(_PRICE_BITS - int(np.frexp(prices.max())[1]), 0), 100)
    return WholePrices([round(price * 2.0**exponent) for price in prices.tolist()], 1 << exponent)


def priced_total(packing: Packing, prices: list[int], scale: int) -> int:
    """The sum over the jobs of their least scaled cost with capacity paid for, exactly."""
    largest = (scale + 1) * (int(abs(packing.cost).max()) + 1)
    largest += (max(prices) + 1) * (int(packing.weight.max()) + 1)
    kind = np.int64 if largest < 2**62 else object
    priced = packing.weight.astype(kind) * np.array(prices, dtype=kind)
    if scale:
        priced += packing.cost.astype(kind) * scale
    priced[~packing.allowed] = largest
    return total(priced.min(axis=1))


def priced_value(packing: Packing, prices: list[int], scale: int) -> int:
    """The scaled linear bound. At scale 0, a value above 0 says that there is no packing."""
    refund = sum(price * room for price, room in zip(prices, packing.capacity.tolist()))
    return priced_total(packing, prices, scale) - refund
