"""The tuned search: rounds of growing effort, each a beam search and then an annealing."""

import math
from collections.abc import Generator, Iterator
from typing import Any

import numpy as np

from ...instances import NoIdle, Sequences
from ...instances.exact import Ints
from ...instances.kernels.position_weights import Multipliers, without_weights
from ...instances.kernels.two_ended import MAX_JOBS, Nodes, Rules, new_rules
from ...instances.parameters import Parameter
from ..randomness import new_random
from ..search import Method, Search, Settings
from .beam import Beam, widest
from .evaluation import Shop, best_insertion, evaluate, insert, new_shop
from .sweep import BEST, CURRENT, GRAIN, anneal, new_walk

# Children priced by the beam, or pairs of positions by a sweep, in one step.
_STEP_WORK = 400_000
_MOST_REACH = 250
_MOST_INSERTION_WORK = 60_000_000
_GROWTH = 3
# Temperatures in standard deviations of a machine's times. The ends of an order freeze first.
_HOT, _COLD = 0.2, 0.015
_REHEATS = {False: (0.1, 0.2), True: (0.04, 0.07)}


class NoIdleSearch(Search):
    def __init__(self, instance: NoIdle, settings: Settings) -> None:
        self._data = data = instance.data
        self._shop, self._walk = new_shop(data), new_walk(data)
        self._random, self._generator = (
            new_random(settings.seed),
            np.random.default_rng(settings.seed),
        )
        jobs, groups = instance.job_count, len(self._walk.ahead)
        self._step_work = max(_STEP_WORK // groups, 1)
        self._reach = max(min(jobs - 1, _MOST_REACH, 4 * self._step_work // jobs), 1)
        self._noise = -self._generator.gumbel(size=4096)
        spread = float(np.sqrt(data.processing.var(axis=0).mean()))
        self._degree = settings.parameters.get("temperature", 1) * spread * self._walk.lag_cost
        self._width_limit = settings.parameters.get("beam_width")
        self._trees: dict[str, tuple[Rules, Nodes]] = {}
        self._counts = {"beam_width": 0, "sweeps": 0}
        self._best = _first_order(self._shop)
        self._objective = evaluate(self._shop, self._best, jobs)
        if settings.start is not None:
            self.offer(settings.start)
        self._progress = 0.0
        self._steps = self._rounds()
        self.finished = jobs == 1

    @property
    def objective(self) -> int:
        return self._objective

    def sequences(self) -> Sequences:
        return [self._best.tolist()]

    def step(self, progress: float) -> None:
        self._progress = progress
        next(self._steps)

    def offer(self, sequences: Sequences) -> None:
        self._consider(np.array(sequences[0], dtype=np.int64))

    def guide(self, hint: Multipliers) -> None:
        restart = not self._trees
        self._plant("weighted", hint)
        if restart:
            self._steps = self._rounds()

    def statistics(self) -> dict[str, Any]:
        return dict(self._counts)

    def _rounds(self) -> Iterator[None]:
        # Without weights the bound says too little about flow time to steer a beam.
        if not self._data.flowtime:
            self._plant("plain", without_weights(self._data))
        effort, count = 1.0, 0
        while True:
            began, start = self._progress, None
            work = effort * len(self._best) ** 2
            if trees := list(self._trees.values()):
                start = yield from self._beam(*trees[count % len(trees)], int(effort))
                reheats = _REHEATS[self._data.flowtime]
                yield from self._anneal(start, reheats[count % len(reheats)], work / 3)
            else:
                yield from self._anneal(start, _HOT if count % 2 else _HOT / 4, 10 * work)
            # The last round takes all that is left, rather than being cut off half way.
            affordable = 0.85 * (1 - self._progress) / max(self._progress - began, 1e-9)
            effort = max(effort * (_GROWTH if affordable > _GROWTH**2 else affordable), 1)
            if trees:
                effort = min(effort, self._width_limit or math.inf, max(widest(trees[0][1]), 1))
            count += 1

    def _plant(self, name: str, multipliers: Multipliers) -> None:
        if len(self._best) <= MAX_JOBS and self._width_limit != 0:
            floors = np.zeros(multipliers.weights.shape[1], dtype=np.int64)
            self._trees[name] = new_rules(self._data, multipliers, floors)

    def _beam(self, rules: Rules, root: Nodes, width: int) -> Generator[None, None, Ints | None]:
        # A little above the best, so that the annealing also gets to start from other ends.
        ceiling = self._objective + int(self._generator.random() * self._objective / 200)
        beam = Beam(rules, root, width, ceiling, self._generator)
        while not beam.finished:
            beam.advance(self._step_work)
            if not beam.finished:
                yield
        self._counts["beam_width"] = max(self._counts["beam_width"], width)
        if (order := beam.best()) is not None:
            self._consider(order)
        return order

    def _anneal(self, start: Ints | None, hot: float, work: float) -> Iterator[None]:
        walk, jobs = self._walk, len(self._best)
        walk.order[:] = walk.best[:] = self._best if start is None else start
        walk.objectives[[CURRENT, BEST]] = evaluate(self._shop, walk.order, jobs)
        # Flow time feels every position, so its differences are finer the more jobs there are.
        cold = min(_COLD, 0.2 / jobs) if self._data.flowtime else _COLD
        sweep_work = jobs * (self._reach + 10)
        sweeps = max(int(2 * work / sweep_work), 4)
        at_once = max(min(self._step_work // sweep_work, sweeps // 4), 1)
        for temperature in np.geomspace(hot, cold, sweeps // at_once):
            noise = (GRAIN * self._degree * temperature * self._noise).clip(-(2**61), 2**61)
            anneal(walk, self._random, noise.astype(np.int64), self._reach, at_once)
            self._counts["sweeps"] += at_once
            if walk.objectives[BEST] < self._objective:
                self._best, self._objective = walk.best.copy(), int(walk.objectives[BEST])
            yield

    def _consider(self, order: Ints) -> None:
        objective = evaluate(self._shop, order, len(order))
        if objective < self._objective:
            self._best, self._objective = order, objective


def _first_order(shop: Shop) -> Ints:
    """Best insertion of the longest jobs first, or where that is too slow, Palmer's slope order."""
    jobs, machines = shop.processing.shape
    if jobs * jobs * (machines + 40) > _MOST_INSERTION_WORK:
        return np.argsort(shop.processing @ np.linspace(1, -1, machines), kind="stable")
    order = np.argsort(-shop.processing.sum(axis=1), kind="stable")
    for length, job in enumerate(order.tolist()):
        insert(order, length, best_insertion(shop, order, length, job)[0], job)
    return order


def _warm_up() -> None:
    """Kernels are compiled for each width of lane, and the size of the times chooses it."""
    for longest in (9, 10**4, 10**9):
        search = NoIdleSearch(NoIdle([[1, longest], [2, 1], [3, 2]]), Settings())
        search.step(0)


METHOD = Method(
    "Beam search from both ends of the order, and annealing over insertions and swaps",
    NoIdleSearch,
    {
        "beam_width": Parameter(
            None, "widest beam, or 0 for annealing alone; memory also limits it", 0, 10**6, kind=int
        ),
        "temperature": Parameter(1.0, "multiplies every annealing temperature", low=0, high=1000),
    },
    warm_up=_warm_up,
)
