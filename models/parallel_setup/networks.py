"""The networks that sequences are priced on: every arc, or the promising ones."""

import numpy as np

from ...instances import ParallelSetupData
from ...instances.exact import Flags, Ints
from .durations import durations_into, machine_counts
from .labels import Network
from .potentials import Duals, job_prices, reduced_costs

_FEWEST_ARCS_PER_JOB = 12
# Arcs times time steps in one round of pricing: what is aimed at, and what forces a coarser grid.
_USUAL_WORK = 1_500_000
_MOST_WORK = 16_000_000
_MOST_FULL_WORK = 1_500_000_000  # the same over all arcs
_MOST_CELLS = 8_000_000


class Grid:
    """Durations in whole steps, rounded down so that every schedule still fits."""

    def __init__(self, data: ParallelSetupData, duals: Duals, ceiling: int) -> None:
        jobs, kinds = data.processing.shape
        self.ceiling = ceiling  # the largest makespan that the step is chosen for
        self.counts = machine_counts(data)
        self.step = 1 + max(
            ceiling * jobs * _FEWEST_ARCS_PER_JOB // _MOST_WORK,
            ceiling * data.setup.size // _MOST_FULL_WORK,
            ceiling * jobs * kinds // _MOST_CELLS,
        )
        lengths = np.stack([durations_into(data, kind) for kind in range(kinds)]) // self.step
        lengths[:, np.arange(jobs), np.arange(jobs)] = 2**61
        # An arc of no length would be a loop in time. It gets one step, and the machine one more
        # step for each job that such an arc leads to.
        self._spare = (lengths == 0).any(axis=2).sum(axis=1)
        self.lengths = np.maximum(lengths, 1)  # [kind, job, before]
        self.losses = reduced_costs(data, duals)
        self.prices = np.maximum(job_prices(data, duals), 0) + 1e-3

    def horizons(self, makespan: int) -> Ints:
        """The steps that each kind of machine has."""
        return makespan // self.step + self._spare

    def fitting(self, makespan: int) -> Flags:
        """[kind, job, before]: the arcs that can be part of a sequence."""
        soonest = np.pad(self.lengths.min(axis=2), ((0, 0), (0, 1)))
        return self.lengths + soonest[:, None, :] <= self.horizons(makespan)[:, None, None]

    def promising(self, allowed: Flags, makespan: int) -> Flags:
        """The allowed arcs of least reduced cost into each job and out of it."""
        jobs = max(int(allowed.any(axis=(0, 2)).sum()), 1)
        count = max(_USUAL_WORK // (jobs * (makespan // self.step + 1)), _FEWEST_ARCS_PER_JOB)
        losses = np.where(allowed, self.losses, np.inf)
        chosen = np.zeros_like(allowed)
        for axis in (1, 2):
            rows = np.moveaxis(losses, axis, 0).reshape(losses.shape[axis], -1)
            rank = min(count * 3 // 4, rows.shape[1] - 1)
            limits = np.partition(rows, rank, axis=1)[:, rank]
            chosen |= losses <= np.expand_dims(limits, (0, 3 - axis))
        return chosen & allowed

    def network(self, kind: int, arcs: Flags) -> Network:
        """The network of the [job, before] arcs. Any job that they touch may come first."""
        jobs = np.flatnonzero(arcs.any(axis=1) | arcs[:, :-1].any(axis=0))
        heads, tails = np.nonzero(arcs[np.ix_(jobs, jobs)])
        lengths = self.lengths[kind, jobs[heads], jobs[tails]]
        order = np.lexsort((lengths, tails))
        starts = np.searchsorted(tails[order], np.arange(len(jobs) + 1))
        return Network(jobs, self.lengths[kind, jobs, -1], starts, heads[order], lengths[order])
