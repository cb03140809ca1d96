"""What every published method keeps, and the `Search` that drives its kernels."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...instances import Sequences
from ...instances.compiled import Halt, inner
from ...instances.exact import Ints
from ..randomness import Random, new_random
from ..search import Search, Settings
from .moves import copy

WORST = 2**63 - 1


class Run(NamedTuple):
    random: Random
    halt: Halt
    best: Ints  # the genes of the best solution so far
    cost: Ints  # one cell: its objective
    evaluations: Ints  # one cell: the candidates priced, whether in full or by their difference


def new_run(settings: Settings, genes: int) -> Run:
    best, cost = np.zeros(genes, dtype=np.int64), np.full(1, WORST, dtype=np.int64)
    return Run(new_random(settings.seed), settings.halt, best, cost, np.zeros(1, dtype=np.int64))


@inner
def record(run: Run, genes: Ints, cost: int) -> None:
    """Remembers a solution if it is the best so far."""
    if cost < run.cost[0]:
        run.cost[0] = cost
        copy(genes, run.best)


class Published(Search):
    """Calls `begin` in the first step, and `advance` in every step.

    `run` already holds a solution, which is the method's own first one: any other could beat the
    method and be reported in its name. A method with nothing to advance is finished from the start.
    """

    def __init__(
        self,
        run: Run,
        decode: Callable[[Ints], Sequences],
        advance: Callable[[], object] | None = None,
        begin: Callable[[], object] | None = None,
        last_step: int | None = None,
    ) -> None:
        self._run, self._decode = run, decode
        self._advance, self._begin = advance, begin
        self._steps, self._last_step = 0, last_step
        self.finished = advance is None

    @property
    def objective(self) -> int:
        return int(self._run.cost[0])

    def sequences(self) -> Sequences:
        return self._decode(self._run.best)

    def step(self, progress: float) -> None:
        if self._begin is not None:
            self._begin()
            if self._run.halt[0]:
                return  # the population may be incomplete
            self._begin = None
        if self._advance is not None:
            self._advance()
            self._steps += 1
            self.finished = self._steps == self._last_step and not self._run.halt[0]

    def statistics(self) -> dict[str, Any]:
        return {"evaluations": int(self._run.evaluations[0])}
