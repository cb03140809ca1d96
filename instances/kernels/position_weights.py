"""Weights on the positions that set each lag of a no-idle flowshop.

A lag is at least any weighted mean of what its positions need. Under fixed weights a job's cost
depends on its position alone, and prices on the positions bound that assignment problem.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..exact import Ints
from ..problems.no_idle import NoIdleData

_CELLS_AT_ONCE = 250_000


class Multipliers(NamedTuple):
    """Whatever a pair's weights lack of `scale` goes to the least lag that is known already."""

    scale: int
    weights: Ints  # [position, pair]
    prices: Ints  # [position]


def without_weights(data: NoIdleData) -> Multipliers:
    """Prices under which the last machine is at its best, with the shortest jobs first."""
    jobs, machines = data.processing.shape
    prices = np.cumsum(np.sort(data.processing[:, -1])[::-1])[::-1] * data.flowtime
    return Multipliers(1, np.zeros((jobs, machines - 1), dtype=np.int64), prices)


def lag_cost(data: NoIdleData) -> int:
    """What one unit of lag adds to the objective."""
    return len(data.processing) if data.flowtime else 1


def net_costs(data: NoIdleData, multipliers: Multipliers) -> Iterator[Ints]:
    """[position, job]: the scaled cost less the position's price, a few positions at a time."""
    scale, weights, prices = multipliers
    jobs = len(data.processing)
    onward = np.cumsum(weights[::-1], axis=0)[::-1]
    rates = np.zeros(data.processing.shape, dtype=np.int64)
    rates[:, :-1] = lag_cost(data) * onward
    rates[:, 1:] -= lag_cost(data) * (onward - weights)
    rates[:, -1] += scale * (jobs - np.arange(jobs) if data.flowtime else 1)
    # Doubles multiply far faster, and are exact up to here.
    small = lag_cost(data) * scale * int(data.processing.sum(axis=1).max()) < 2**53
    times = data.processing.T.astype(np.float64 if small else np.int64)
    step = max(_CELLS_AT_ONCE // jobs, 1)
    for first in range(0, jobs, step):
        run = slice(first, first + step)
        yield (rates[run] @ times).astype(np.int64) - prices[run, None]


def cheapest_costs(data: NoIdleData, multipliers: Multipliers) -> Ints:
    """Each job's least net cost."""
    return np.min([costs.min(axis=0) for costs in net_costs(data, multipliers)], axis=0)
