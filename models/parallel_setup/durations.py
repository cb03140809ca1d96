"""The arcs that every relaxation is built on: one job following another, or coming first."""

import numpy as np

from ...instances import ParallelSetupData, Sequences
from ...instances.exact import Ints


def durations_into(data: ParallelSetupData, kind: int) -> Ints:
    """Setup plus processing, as [job, before]. The last `before` is the depot: the job is first.

    No job follows itself, so callers must pass over the diagonal.
    """
    jobs = len(data.processing)
    table = np.empty((jobs, jobs + 1), dtype=np.int64)
    table[:, :jobs] = data.setup[kind].T
    table[:, jobs] = data.initial_setup[:, kind]
    table += data.processing[:, kind, None]
    return table


def longest_duration(data: ParallelSetupData) -> int:
    return int(data.processing.max()) + int(max(data.setup.max(), data.initial_setup.max()))


def machine_counts(data: ParallelSetupData) -> Ints:
    """How many machines of each kind a schedule can use."""
    jobs, kinds = data.processing.shape
    return np.full(kinds, min(data.machines, jobs) if data.identical else 1, dtype=np.int64)


def place(data: ParallelSetupData, paths: list[tuple[int, tuple[int, ...]]]) -> Sequences:
    """The schedule that puts each (kind, jobs) path on a machine of its kind."""
    sequences: Sequences = [[] for _ in range(data.machines)]
    for number, (kind, jobs) in enumerate(paths):
        sequences[number if data.identical else kind] = list(jobs)
    return sequences
