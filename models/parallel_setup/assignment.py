"""Duals for identical machines: every job gets one predecessor and one successor."""

from collections.abc import Callable

import numpy as np

from ...instances import ParallelSetupData
from ...instances.exact import Ints
from ..proof import Bound
from .durations import durations_into, longest_duration, machine_counts
from .matching import COLUMN_OF, COST_BITS, FORBIDDEN, ROW_PRICE, cheapest_matching
from .potentials import Duals, assignment_bound


def dropped_bits(data: ParallelSetupData) -> int:
    """How far durations are shifted down to fit the matching."""
    return max(longest_duration(data).bit_length() - COST_BITS, 0)


def matching_costs(data: ParallelSetupData, machines: int) -> Ints:
    """[after, before], over the jobs and then a depot for each machine, which may stay idle."""
    jobs = len(data.processing)
    table = durations_into(data, 0) >> dropped_bits(data)
    np.fill_diagonal(table, FORBIDDEN)
    cost = np.zeros((jobs + machines, jobs + machines), dtype=np.int64)
    cost[:jobs, :jobs] = table[:, :jobs]
    cost[:jobs, jobs:] = table[:, jobs:]
    return cost


def matched_duals(data: ParallelSetupData) -> Duals:
    """The duals that are best for the mean load of all machines."""
    return _duals(data, cheapest_matching(matching_costs(data, machine_counts(data)[0])))


def job_count_bound(
    data: ParallelSetupData, to_beat: int, stopped: Callable[[], bool] = lambda: False
) -> Bound | None:
    """If r jobs are left over by an even split, some r machines each hold one more, on average.

    Only those machines are matched. A job stays off them by following itself, at a price that
    is bisected until enough jobs are on. None if the result is no more than `to_beat`.
    """
    jobs = len(data.processing)
    each, busiest = divmod(jobs, int(machine_counts(data)[0]))
    if not busiest:
        return None
    cost, indices = matching_costs(data, busiest), np.arange(jobs)
    low, high = 0, 2 * (longest_duration(data) >> dropped_bits(data)) + 1
    best = None
    while low <= high and not stopped():
        cost[indices, indices] = price = (low + high) // 2
        matching = cheapest_matching(cost)
        bound = assignment_bound(data, _duals(data, matching), busiest)
        if bound.value > to_beat:
            best, to_beat = bound, bound.value
        surplus = np.count_nonzero(matching[COLUMN_OF, :jobs] != indices) - busiest * (each + 1)
        if surplus == 0:
            break
        low, high = (price + 1, high) if surplus < 0 else (low, price - 1)
    return best


def _duals(data: ParallelSetupData, matching: Ints) -> Duals:
    jobs, shift = len(data.processing), dropped_bits(data)
    potentials = matching[ROW_PRICE, jobs] - matching[ROW_PRICE, :jobs]
    limit = 2**60 >> shift
    return Duals(np.ones(1, dtype=np.int64), potentials.clip(-limit, limit)[None] << shift)
