"""Schedules for identical machines, by a beam search that looks ahead with the assignment bound.

It fills one machine after another up to a target, and the last takes what is left. A partial
schedule is judged by the cheapest matching that completes it, plus the time that it wastes.
"""

from collections.abc import Callable

import numpy as np

from ...instances import ParallelSetupData, Sequences
from ...instances.exact import Ints
from ..proof import Link
from .assignment import dropped_bits, matching_costs
from .beam_steps import CODE, LAST, ROOM, VALUE, States, fix_arcs, price_children, price_endings
from .durations import machine_counts
from .matching import COLUMN_OF, COLUMN_PRICE, FIXED, FORBIDDEN, ROW_PRICE, cheapest_matching

_MAX_NODES = 1_000_000  # over all the states of a beam
_FOLLOWERS = 10
_CELLS_PER_JOB = 1024
_JOBS_AHEAD = 6


class Beam:
    def __init__(self, data: ParallelSetupData, seed: int) -> None:
        self._data = data
        self._jobs, self._machines = len(data.processing), int(machine_counts(data)[0])
        self._shift = dropped_bits(data)
        self._cost = cost = matching_costs(data, self._machines)
        self._root = root = cheapest_matching(cost)
        self._loss = (cost - root[ROW_PRICE] - root[COLUMN_PRICE, :, None]).T
        self._total = int(root[[ROW_PRICE, COLUMN_PRICE]].sum())
        self._typical = self._total // self._jobs + 1
        self._step = self._typical // _CELLS_PER_JOB + 1
        self._random = np.random.default_rng(seed)
        self._codes = self._random.integers(2**40, size=(2, len(cost)))
        self._width, self._aim = 1, FORBIDDEN

    def improve(self, link: Link, seconds: float) -> None:
        """Searches with ever wider beams, each aimed at what the one before suggests."""
        end = link.elapsed() + seconds
        while not link.stopped() and (best := link.incumbent()):
            began, target = link.elapsed(), min(self._aim, (best.objective - 1) >> self._shift)
            if self._aim == FORBIDDEN:
                # A large instance may get one search only, so the first aims well below the best.
                target = (target + 2 * self._total // self._machines) // 3
            result = self.search(target, self._width, link.stopped)
            if result is None:
                return
            sequences, value = result
            link.found(sequences, "beam search")
            self._aim = min(self._aim, -(-value // self._machines))
            took, left = link.elapsed() - began, end - link.elapsed()
            if left < took / 4:
                return
            growth = min(1 if self._aim < target else 1.6, left / max(took, 1e-3) / 1.3)
            self._width = min(int(self._width * growth) + 1, _MAX_NODES // len(self._cost))

    def search(
        self, target: int, width: int, stopped: Callable[[], bool]
    ) -> tuple[Sequences, int] | None:
        """A schedule and its value: the target for each machine but the last, plus its load."""
        states = States(self._root[None].copy(), np.array([[0, 0, self._total, 0]]))
        for machine in range(self._machines):
            final = machine == self._machines - 1
            states.figures[:, LAST] = self._jobs + machine
            states.figures[:, ROOM] = FORBIDDEN - 1 if final else target
            endings = None if final else self._endings(states)
            closed = _pick(states, np.arange(0))
            while len(states.figures):
                if stopped():
                    return None
                states, closed = self._advance(states, closed, machine, endings, width)
            states = closed
        return self._sequences(states.matchings[0]), int(states.figures[0, VALUE])

    def _advance(
        self, states: States, closed: States, machine: int, endings: Ints | None, width: int
    ) -> tuple[States, States]:
        """Adds a job to each open state, or closes its machine."""
        jobs, count = self._jobs, len(states.figures)
        trees = np.empty((count, 3, len(self._cost)), dtype=np.int64)
        values = np.empty((count, jobs + 1), dtype=np.int64)
        price_children(self._cost, states, trees, jobs + machine, values)
        room, least = states.figures[:, ROOM], values[:, :jobs].min(axis=1)
        full = least >= FORBIDDEN
        if endings is not None:
            full |= room < self._typical
            values[:, jobs] += room
        # Closed states have paid for their waste, so they compete with each other only.
        cutoff = closed.figures[-1, VALUE] if len(closed.figures) == width else FORBIDDEN
        parents = np.flatnonzero(full & (values[:, jobs] < cutoff))
        if len(parents):
            columns = np.full(len(parents), jobs + machine)
            fresh = self._children(states, trees, parents, columns, values[parents, jobs])
            closed = States(*map(np.concatenate, zip(closed, fresh)))
            closed = _pick(
                closed, self._best(closed.figures[:, VALUE], closed.figures[:, CODE], width)
            )
        parents, columns = np.nonzero(values[:, :jobs] < cutoff)
        ranks = values[parents, columns]
        if endings is not None:
            left = room[parents] - self._cost[columns, states.figures[parents, LAST]]
            ranks += endings[columns, np.minimum(left // self._step, endings.shape[1] - 1)]
        codes = states.figures[parents, CODE] + self._codes[1, columns]
        kept = self._best(ranks, codes, width)
        parents, columns = parents[kept], columns[kept]
        return self._children(states, trees, parents, columns, values[parents, columns]), closed

    def _best(self, ranks: Ints, codes: Ints, width: int) -> Ints:
        """The indices of the lowest ranks, in order, with one for each code."""
        order = np.arange(len(ranks))
        if len(ranks) > 2 * width:
            order = np.argpartition(ranks, 2 * width)[: 2 * width]
        order = order[np.argsort(ranks[order] + self._random.random(len(order)))]
        return order[np.sort(np.unique(codes[order], return_index=True)[1])[:width]]

    def _children(
        self, states: States, trees: Ints, parents: Ints, columns: Ints, values: Ints
    ) -> States:
        children = _pick(states, parents)
        fix_arcs(children, trees, parents, columns)
        figures = children.figures
        figures[:, ROOM] -= self._cost[columns, figures[:, LAST]]
        figures[:, CODE] += self._codes[0, columns]
        figures[:, LAST], figures[:, VALUE] = columns, values
        return children

    def _endings(self, states: States) -> Ints:
        """[job, room in steps]: an estimate of the loss in filling the room after the job."""
        jobs = self._jobs
        placed = states.matchings[:, FIXED, :jobs].all(axis=0)
        losses = np.where(placed, FORBIDDEN, self._loss[:jobs, :jobs])
        followers = np.argpartition(losses, min(_FOLLOWERS, jobs - 1))[:, :_FOLLOWERS].copy()
        cells = self._cost[followers, np.arange(jobs)[:, None]] / self._step
        rooms = np.arange(_JOBS_AHEAD * self._typical // self._step + 1) * self._step
        endings = self._loss[:jobs, jobs, None] + rooms
        losses = np.take_along_axis(losses, followers, axis=1)
        price_endings(followers, np.rint(cells).clip(1).astype(np.int64), losses, endings)
        # The last cell stands for all the rooms too large to look through.
        endings[:, -1] = int(np.median(endings[:, -self._typical // self._step - 1 :].min(axis=1)))
        return endings

    def _sequences(self, matching: Ints) -> Sequences:
        following = matching[COLUMN_OF].tolist()
        sequences: Sequences = [[] for _ in range(self._data.machines)]
        for sequence, job in zip(sequences, following[self._jobs :]):
            while job < self._jobs:
                sequence.append(job)
                job = following[job]
        return sequences


def _pick(states: States, indices: Ints) -> States:
    return States(states.matchings[indices], states.figures[indices])
