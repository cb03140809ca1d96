"""The discrete artificial bee colony (Kızılay 2014, 4.1)."""

from ....instances.compiled import halted, lean
from ....instances.exact import Ints
from ....instances.problems.dyo import DyoData
from ...evolution.moves import copy
from ...evolution.population import Population, store
from ...evolution.run import Run
from ...evolution.selection import tournament
from .encoding import WITH_VNS, Space, score
from .operators import disturb


@lean
def cycle(
    data: DyoData, run: Run, space: Space, sources: Population, strategy: Ints, scouts: int
) -> None:
    """An employed bee and an onlooker for each food source, and then the scouts.

    A source's strategy is how many shifts, and as many swaps, lead to a neighbour.
    """
    members = len(sources.cost)
    for bee in range(2 * members + scouts):
        if halted(run.halt):
            return
        source, scouting = bee, bee >= 2 * members
        if bee >= members:
            better, worse = tournament(run.random, sources.cost)
            source = worse if scouting else better
        copy(sources.genes[source], space.genes)
        disturb(run.random, data.allowed, space.genes, strategy[source], strategy[source])
        cost = score(data, run, space, WITH_VNS)
        if scouting or cost < sources.cost[source]:
            store(sources, source, space.genes, cost)
