"""Scores sequences from one table of durations."""

import numpy as np

from ...instances import ParallelSetupData
from ...instances.compiled import lean
from ...instances.exact import Ints


def durations(data: ParallelSetupData) -> Ints:
    """Setup plus processing, as [kind, before, after].

    The last index of both job axes is the depot, which stands before a machine's first job and
    after its last. Reaching it takes no time.
    """
    jobs, kinds = data.processing.shape
    table = np.zeros((kinds, jobs + 1, jobs + 1), dtype=np.int64)
    table[:, :jobs, :jobs] = data.setup
    table[:, jobs, :jobs] = data.initial_setup.T
    table[:, :, :jobs] += data.processing.T[:, None, :]
    return table


@lean
def load(table: Ints, machine: int, sequence: Ints) -> int:
    """When a machine that runs the sequence finishes."""
    kind, before = min(machine, len(table) - 1), table.shape[1] - 1
    total = 0
    for job in sequence:
        total += table[kind, before, job]
        before = job
    return total
