"""The best bound that takes no time to speak of."""

from ...instances import ParallelSetup
from ..proof import Bound
from .assignment import job_count_bound, matched_duals
from .balancing import balanced_duals
from .durations import machine_counts
from .potentials import assignment_bound
from .simple import simple_bound
from .subsets import best_schedule, subset_work

# The checker repeats the dynamic program, so this is what it can do in a moment.
_MAX_SUBSET_JOBS, _MAX_SUBSET_WORK = 15, 25_000_000
_MAX_MATCHED_JOBS = 400
_MAX_BALANCED_SETUPS = 3_000_000


def quick_bound(instance: ParallelSetup) -> Bound:
    data = instance.data
    if instance.job_count <= _MAX_SUBSET_JOBS and subset_work(data) <= _MAX_SUBSET_WORK:
        return Bound(best_schedule(data).objective, "subsets", {"kind": "subsets"})
    bounds: list[Bound | None] = [simple_bound(data)]
    if data.identical and instance.job_count <= _MAX_MATCHED_JOBS:
        even = assignment_bound(data, matched_duals(data), int(machine_counts(data)[0]))
        bounds += [even, job_count_bound(data, even.value)]
    elif not data.identical and data.setup.size <= _MAX_BALANCED_SETUPS:
        bounds.append(assignment_bound(data, balanced_duals(data, stages=3)))
    return max(filter(None, bounds), key=lambda bound: bound.value)
