"""Özdemir's bound: all the processing and the smallest setups, shared evenly."""

import numpy as np

from ...instances import ParallelSetupData
from ...instances.exact import total
from ..proof import Bound


def simple_bound(data: ParallelSetupData) -> Bound:
    """Also at least the longest job, each job taken at its shortest."""
    jobs = len(data.processing)
    machines = min(data.machines, jobs)
    others = ~np.eye(jobs, dtype=np.bool_)
    setups, needed = data.setup.min(axis=0)[others], jobs - machines
    work = total(data.processing.min(axis=1))
    if needed:
        work += total(np.partition(setups, needed - 1)[:needed])
    cheapest = np.minimum(data.setup.min(axis=1, where=others, initial=2**62).T, data.initial_setup)
    longest = int((data.processing + cheapest).min(axis=1).max())
    return Bound(max(-(-work // machines), longest), "simple bound", {"kind": "simple"})
