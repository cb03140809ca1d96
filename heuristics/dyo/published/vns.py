"""Variable neighbourhood search on a single solution (Kızılay 2014, 4.3)."""

from ....instances.compiled import halted, lean
from ....instances.exact import Ints
from ....instances.problems.dyo import DyoData
from ...evolution.moves import copy
from ...evolution.run import Run
from .encoding import WITH_VNS, Space, score
from .operators import disturb

# As many as the employed bees and onlookers of one cycle, so that iterations compare fairly.
_CANDIDATES = 20


@lean
def iteration(data: DyoData, run: Run, space: Space, swapping: Ints) -> None:
    """Tries a shift, or a swap if a shift has just failed. `swapping` is one cell, 0 or 1."""
    for _ in range(_CANDIDATES):
        if halted(run.halt):
            return
        best = run.cost[0]
        copy(run.best, space.genes)
        disturb(run.random, data.allowed, space.genes, 1 - swapping[0], swapping[0])
        improved = score(data, run, space, WITH_VNS) < best
        swapping[0] = 0 if improved else 1 - swapping[0]
