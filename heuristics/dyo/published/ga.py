"""The genetic algorithm, with the selection of Kızılay (2014, 4.2) or of the DABC paper."""

from typing import NamedTuple

from ....instances.compiled import halted, inner, lean
from ....instances.problems.dyo import DyoData
from ...evolution.moves import copy, segment
from ...evolution.population import Population, store
from ...evolution.run import Run
from ...evolution.selection import tournament
from ...randomness import below, uniform
from .encoding import WITH_VNS, Space, score
from .operators import disturb, ptl

_MUTATION_MOVES = 2


class Breeding(NamedTuple):
    offspring: Population
    survivors: Population
    mutation_rate: float
    replace_at_once: bool  # the thesis's scheme


@lean
def generation(
    data: DyoData, run: Run, space: Space, parents: Population, breeding: Breeding
) -> None:
    for member in range(len(parents.cost)):
        if halted(run.halt):
            return
        mate, _ = tournament(run.random, parents.cost)
        copy(parents.genes[member], space.genes)
        cut, front = segment(run.random, len(space.jobs)), uniform(run.random) < 0.5
        ptl(data.allowed, space.genes, parents.genes[member], parents.genes[mate], cut, front)
        if uniform(run.random) < breeding.mutation_rate:
            disturb(run.random, data.allowed, space.genes, _MUTATION_MOVES, _MUTATION_MOVES)
        cost = score(data, run, space, WITH_VNS)
        if not breeding.replace_at_once:
            store(breeding.offspring, member, space.genes, cost)
        elif cost < parents.cost[member]:
            store(parents, member, space.genes, cost)
    if not breeding.replace_at_once:
        _select(run, parents, breeding)


@inner
def _select(run: Run, parents: Population, breeding: Breeding) -> None:
    """Gives each place to the better of a random parent and a random offspring."""
    members, offspring, survivors = len(parents.cost), breeding.offspring, breeding.survivors
    for member in range(members):
        old, new = below(run.random, members), below(run.random, members)
        if offspring.cost[new] < parents.cost[old]:
            store(survivors, member, offspring.genes[new], offspring.cost[new])
        else:
            store(survivors, member, parents.genes[old], parents.cost[old])
    for member in range(members):
        store(parents, member, survivors.genes[member], survivors.cost[member])
