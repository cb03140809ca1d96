"""The bound that every method reports: the shared load, and rough prices for machine time."""

import numpy as np

from ...instances import Dyo
from ..proof import Bound
from .jobs import Jobs, each_job, sampled
from .load import Load, load_bound
from .prices import Prices, price_bound, rising_prices

_SAMPLED_CELLS = 900
# The checker prices every job, group and interval.
_CHECKED_CELLS = 1_000_000


def quick_bound(instance: Dyo) -> Bound:
    jobs = each_job(instance.data)
    load = load_bound(jobs)
    bound = load_only(instance, jobs, load)
    intervals = min(16, _CHECKED_CELLS // jobs.processing.size)
    sample = sampled(jobs, _SAMPLED_CELLS)
    if not sample.weight.any() or not load.makespan or not intervals:
        return bound
    *_, prices = rising_prices(sample, likely_horizon(instance, load), intervals, steps=20)
    priced, _ = price_bound(instance, jobs, load, prices)
    return priced if priced.value > bound.value else bound


def load_only(instance: Dyo, jobs: Jobs, load: Load) -> Bound:
    """The load bound on the makespan, plus each job's tardiness if it ran first."""
    free = Prices(1, np.zeros((len(jobs.machines), 1)))
    bound, _ = price_bound(instance, jobs, load, free)
    return Bound(bound.value, "load", bound.certificate)


def likely_horizon(instance: Dyo, load: Load) -> int:
    """A little more than good schedules take, changeovers aside."""
    return max(1, min(instance.data.horizon, load.makespan + load.makespan // 5))
