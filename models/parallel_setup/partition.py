"""Decides makespans by set partitioning over the sequences that a schedule could use."""

import logging
from enum import Enum, auto

import numpy as np

from ...instances import ParallelSetupData
from ...instances.exact import Ints
from ..proof import Bound, Link
from .branching import EXHAUSTED, FOUND, branch, new_tree, restart
from .durations import place
from .enumeration import Pool, enumerate_paths
from .networks import Grid
from .pricing import Pricer

logger = logging.getLogger(__name__)

_SOURCE = "set partitioning"
_WORK_PER_SLICE = 300_000
_FEWEST_PATHS, _MOST_PATHS = 30_000, 600_000


class Answer(Enum):
    MET = auto()
    REFUTED = auto()
    NOT_IN_POOL = auto()
    OUT_OF_TIME = auto()


class Partitioning:
    """Each sweep tries makespans between the bound and the incumbent, with more effort."""

    def __init__(self, data: ParallelSetupData, grid: Grid, prices: Ints, link: Link) -> None:
        self._data, self._grid, self._prices, self._link = data, grid, prices, link
        self._most, self._seconds = _FEWEST_PATHS, 0.2
        self._answers: dict[int, Answer] = {}

    def sweep(self) -> bool:
        """Says whether another sweep could achieve more."""
        link, ceiling, self._answers = self._link, self._grid.ceiling, {}
        # Upwards from the bound in growing strides, for as long as the proofs come.
        stride = 1
        while (
            stride and (low := link.best_bound()) <= self._highest(ceiling) and not link.stopped()
        ):
            refuted = self.decide(min(low + stride - 1, self._highest(ceiling))) is Answer.REFUTED
            stride = 2 * stride if refuted else int(stride > 1)
        low, high = link.best_bound(), ceiling
        while low <= (high := self._highest(high)) and not link.stopped():
            middle = (low + high + 1) // 2
            met = self.decide(middle) is Answer.MET
            low, high = (low, middle - 1) if met else (middle + 1, high)
        more = self._most < _MOST_PATHS or Answer.OUT_OF_TIME in self._answers.values()
        self._most, self._seconds = min(4 * self._most, _MOST_PATHS), 3 * self._seconds
        return more and link.best_bound() <= ceiling

    def decide(self, makespan: int) -> Answer:
        """Reports a schedule of that makespan, or a proof that there is none, if it finds one."""
        # Makespans within one step of the grid are the same question.
        key = makespan // self._grid.step
        if key not in self._answers:
            pricer = Pricer(self._grid, self._grid.fitting(makespan))
            pool = enumerate_paths(pricer, self._prices, makespan, self._most, self._link.stopped)
            self._answers[key] = answer = self._search(pool, makespan)
            logger.debug("makespan %d, %d sequences: %s", makespan, len(pool.kinds), answer.name)
        if self._answers[key] is Answer.REFUTED:
            self._link.proved(Bound((key + 1) * self._grid.step, _SOURCE))
        return self._answers[key]

    def _search(self, pool: Pool, makespan: int) -> Answer:
        link, counts = self._link, self._grid.counts
        tree, odds = new_tree(pool, counts, self._prices)
        random = np.random.default_rng([link.seed, self._most])
        end, slices = link.elapsed() + self._seconds, 4 + len(pool.kinds) // 1000
        while True:
            for _ in range(slices):
                status = branch(pool.kinds, pool.jobs, tree, odds, _WORK_PER_SLICE)
                if status == FOUND:
                    paths = [pool.path(index) for index in tree.chosen[: tree.depth[0]]]
                    link.found(place(self._data, paths), _SOURCE)
                if status == FOUND or self._highest(makespan) < makespan:
                    return Answer.MET
                if status == EXHAUSTED:
                    return Answer.REFUTED if pool.complete else Answer.NOT_IN_POOL
                if link.elapsed() > end or link.stopped():
                    return Answer.OUT_OF_TIME
            # An early choice may be wrong. The runs grow, so that one of them ends.
            slices += slices // 4
            odds.bias[:] = random.lognormal(0, 0.5, len(pool.kinds))
            restart(tree, counts)

    def _highest(self, ceiling: int) -> int:
        """The largest makespan, up to the ceiling, that would be an improvement."""
        best = self._link.incumbent()
        return ceiling if best is None else min(ceiling, best.objective - 1)
