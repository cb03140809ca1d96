"""Checks the certificates that `gap` and `unrelated` share. `docs/gap.md` derives each bound.

Every function returns a value that no packing can undercut: the scaled sum of its jobs' costs
above their cheapest. With a scale of 0 that sum is 0, so a positive value rules out any packing.
"""

from typing import Any

import numpy as np

from ..instances.exact import Ints, total
from ..instances.packing import Packing
from .certificates import integers, require, require_small, wide

_LARGEST_SUM = 2**61
_MAX_WIDTH = 2**22
_MAX_WORK, _ROW_WORK = 2_000_000_000, 2000


class Meter:
    """Counts table cells, or their like, and refuses more than a second or two of them."""

    def __init__(self) -> None:
        self._work = 0

    def charge(self, work: int) -> None:
        self._work += work
        require_small(self._work <= _MAX_WORK, "it would take too long to check")


def cheapest_costs(packing: Packing) -> Ints:
    return np.where(packing.allowed, packing.cost, packing.cost.max()).min(axis=1)


def counts_value(packing: Packing, certificate: Any, scale: int) -> int:
    """The jobs left over when each agent takes as many of its lightest as fit."""
    places = 0
    for weight, allowed, capacity in zip(packing.weight.T, packing.allowed.T, packing.capacity):
        places += int((np.cumsum(np.sort(weight[allowed])) <= capacity).sum())
    return len(packing.weight) - places


def prices_value(packing: Packing, certificate: Any, scale: int) -> int:
    """Each job takes its cheapest agent with capacity paid for, and the capacities are refunded."""
    prices = integers(certificate, "prices", len(packing.capacity), low=0)
    extra = _extra_costs(packing)
    largest = (scale + 1) * (int(extra.max()) + 1)
    largest += (max(prices) + 1) * (int(packing.weight.max()) + 1)
    priced = wide(extra, largest) * scale + wide(packing.weight, largest) * wide(prices, largest)
    priced[~packing.allowed] = largest
    refund = sum(price * room for price, room in zip(prices, packing.capacity.tolist()))
    return total(priced.min(axis=1)) - refund


def knapsacks_value(
    packing: Packing, certificate: Any, scale: int, meter: Meter | None = None
) -> int:
    """The jobs' multipliers, less the most that each agent could gain from them."""
    jobs, agents = packing.weight.shape
    multipliers = integers(certificate, "multipliers", jobs, low=0)
    require(sum(multipliers) < _LARGEST_SUM, "the multipliers are too large")
    prices = integers(certificate, "prices", agents, 0, _LARGEST_SUM)
    reaches = integers(certificate, "reaches", agents, 0, 2 * _LARGEST_SUM)
    steps = integers(certificate, "steps", agents, 1, _LARGEST_SUM)
    # A cost past every multiplier is cut down to size, which changes no positive profit.
    scale = min(scale, max(multipliers) + 1)
    extra = np.minimum(_extra_costs(packing), max(multipliers) // max(scale, 1) + 1)
    profits = (np.array(multipliers, dtype=np.int64)[:, None] - scale * extra) * packing.allowed
    value, meter = sum(multipliers), meter or Meter()
    for agent, (price, reach, step) in enumerate(zip(prices, reaches, steps)):
        room, worthwhile = int(packing.capacity[agent]), profits[:, agent] > 0
        require(price * room < _LARGEST_SUM, "a price is too large")
        profit, weight = profits[worthwhile, agent], packing.weight[worthwhile, agent]
        margin = profit - price * weight
        ceiling = price * room + int(margin[margin > 0].sum())
        # Sets that go against a margin of `reach` or more; the table covers all the others.
        best = ceiling - reach
        inside, undecided = margin >= reach, abs(margin) < reach
        left = room - int(weight[inside].sum())
        if left >= 0 and reach > 0:
            width = left // step + 1
            require_small(width <= _MAX_WIDTH, "a table is too wide to check")
            meter.charge((int(undecided.sum()) + 1) * (width + _ROW_WORK))
            packed = _best_profit(profit[undecided], weight[undecided] // step, width)
            best = max(best, int(profit[inside].sum()) + packed)
        value -= min(best, ceiling)
    return value


def _extra_costs(packing: Packing) -> Ints:
    return (packing.cost - cheapest_costs(packing)[:, None]) * packing.allowed


def _best_profit(profits: Ints, weights: Ints, width: int) -> int:
    best = np.zeros(width, dtype=np.int64)
    for profit, weight in zip(profits.tolist(), weights.tolist()):
        if weight < width:
            np.maximum(best[weight:], best[: width - weight] + profit, out=best[weight:])
    return int(best[-1])
