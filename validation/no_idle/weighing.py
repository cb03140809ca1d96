"""The bound that weights on the positions give, in integers that cannot overflow."""

from typing import Any

import numpy as np

from ...instances import NoIdle
from ...instances.exact import Ints, total
from ..certificates import integer, integers, require, require_small

MAX_PRODUCTS = 2_000_000_000
# No job's scaled cost is then larger, and differences of costs and prices fit 64 bits.
_LARGEST_SCALED = 2**59
_CELLS_AT_ONCE = 100_000


def least_lags(times: Ints, machines: Ints) -> Ints:
    """How soon each of some machines can start after the one before it, by Johnson's rule."""
    # A job's time on the machines in between counts for both of the pair.
    before = np.vstack([np.zeros(len(times), dtype=np.int64), times.T.cumsum(axis=0)])
    first, second = np.diff(before[machines], axis=0), np.diff(before[machines + 1], axis=0)
    late = first >= second
    order = np.lexsort((np.where(late, -second, first), late))
    first, second = (np.take_along_axis(one, order, axis=1) for one in (first, second))
    return (first.cumsum(axis=1) - second.cumsum(axis=1) + second).max(axis=1)


class Weighing:
    """Checked multipliers, and the scaled `bound` that they give."""

    def __init__(self, instance: NoIdle, certificate: Any) -> None:
        self.times, flowtime = instance.data
        jobs, machines = self.times.shape
        require_small(
            jobs * jobs * machines <= MAX_PRODUCTS, "the instance is too large for this kind"
        )
        finest = _LARGEST_SCALED // max(instance._scaled.largest, 1)
        self.scale = integer(certificate, "scale", 1, min(finest, 2**32))
        cells = integers(certificate, "cells", None, 0, jobs * (machines - 1) - 1)
        self.weights = np.zeros((jobs, machines - 1), dtype=np.int64)
        self.weights.flat[cells] = integers(certificate, "weights", len(cells), 0, self.scale)
        self.spare = self.scale - self.weights.sum(axis=0)
        require((self.spare >= 0).all(), "a pair's weights add up to more than the scale")
        prices = integers(certificate, "prices", jobs, -_LARGEST_SCALED, _LARGEST_SCALED)
        self._prices = np.array(prices, dtype=np.int64)
        self.lag_cost = jobs if flowtime else 1
        self.floors = least_lags(self.times, np.arange(machines))

        # A job delays its own position and all later ones on the first machine of a pair,
        # and makes room for the later ones on the second.
        later = self.weights.sum(axis=0) - self.weights.cumsum(axis=0)
        self._rates = np.zeros((jobs, machines), dtype=np.int64)
        self._rates[:, :-1] += self.lag_cost * (later + self.weights)
        self._rates[:, 1:] -= self.lag_cost * later
        self._rates[:, -1] += self.scale * (np.arange(jobs, 0, -1) if flowtime else 1)
        # Doubles are exact while every partial sum stays under 2**53, and far faster.
        largest = self.lag_cost * self.scale * int(self.times.sum(axis=1).max())
        self._factors = self.times.astype(np.float64 if largest < 2**53 else np.int64)

        alike = ~(np.diff(self._rates, axis=0).any(axis=1) | (np.diff(self._prices) != 0))
        distinct = np.flatnonzero(~np.append(False, alike))
        self.cheapest = self.net_costs(distinct[:1])[:, 0]
        for run in np.array_split(distinct, 1 + (len(distinct) - 1) * jobs // _CELLS_AT_ONCE):
            if len(run):
                self.cheapest = np.minimum(self.cheapest, self.net_costs(run).min(axis=1))
        on_floors = self.lag_cost * total(self.spare * self.floors)
        self.bound = total(self.cheapest) + sum(prices) + on_floors

    def net_costs(self, positions: Ints) -> Ints:
        """Every job's cost at each of the positions, less that position's price."""
        costs = self._factors @ self._rates[positions].T.astype(self._factors.dtype)
        return costs.astype(np.int64) - self._prices[positions]
