"""The genetic algorithm (Özdemir 2010, 4.7)."""

from typing import NamedTuple

from ....instances.compiled import halted, inner, lean
from ....instances.exact import Flags, Floats, Ints
from ...evolution.keys import largest_order
from ...evolution.moves import another, segment
from ...evolution.population import Population, store
from ...evolution.run import Run
from ...evolution.selection import build_wheel, spin
from ...randomness import below, uniform
from .encoding import Plan, Shop, draw_genes, score


class Genetics(NamedTuple):
    parents: Population
    children: Population
    family: Population  # two parents, then their two offspring
    numbers: Floats  # [member]: keys to rank by, and later the roulette wheel
    ranking: Ints  # [member]
    buckets: Ints
    taken: Flags  # [job], all false between crossovers
    elite: int
    crossover_rate: float
    mutation_rate: float


@lean
def populate(shop: Shop, run: Run, plan: Plan, parents: Population) -> None:
    """Puts the run's first solution beside random ones."""
    store(parents, 0, run.best, run.cost[0])
    for member in range(1, len(parents.cost)):
        if halted(run.halt):
            return
        draw_genes(run.random, shop.machines, parents.genes[member])
        parents.cost[member] = score(shop, run, plan, parents.genes[member])


@lean
def generation(shop: Shop, run: Run, plan: Plan, genetics: Genetics) -> None:
    parents, children, family = genetics.parents, genetics.children, genetics.family
    members, jobs = len(parents.cost), len(plan.jobs)
    _keep_elite(genetics)
    build_wheel(parents.cost, genetics.numbers)
    survivors = 0, 1
    for member in range(genetics.elite, members):
        if halted(run.halt):
            return
        turn = (member - genetics.elite) % 2
        if turn == 0:
            survivors = _mate(shop, run, plan, genetics)
        store(children, member, family.genes[survivors[turn]], family.cost[survivors[turn]])
        if uniform(run.random) < genetics.mutation_rate:
            genes, gene = children.genes[member], jobs + below(run.random, jobs)
            genes[gene] = another(run.random, shop.machines, genes[gene])
            children.cost[member] = score(shop, run, plan, genes)
    for member in range(members):
        store(parents, member, children.genes[member], children.cost[member])


@lean
def extended_order(
    donor: Ints, other: Ints, start: int, end: int, child: Ints, taken: Flags
) -> None:
    """Copies the other parent, with the donor's segment where the first of its jobs stood."""
    jobs, length, placed = len(taken), 0, False
    for position in range(start, end):
        taken[donor[position]] = True
    for position in range(jobs):
        if not taken[other[position]]:
            child[length], child[jobs + length] = other[position], other[jobs + position]
            length += 1
        elif not placed:
            for source in range(start, end):
                child[length], child[jobs + length] = donor[source], donor[jobs + source]
                length += 1
            placed = True
    for position in range(start, end):
        taken[donor[position]] = False


@inner
def _keep_elite(genetics: Genetics) -> None:
    parents = genetics.parents
    for member in range(len(parents.cost)):
        genetics.numbers[member] = -parents.cost[member]
    largest_order(genetics.numbers, genetics.ranking, genetics.buckets)
    for rank in range(genetics.elite):
        member = genetics.ranking[rank]
        store(genetics.children, rank, parents.genes[member], parents.cost[member])


@inner
def _mate(shop: Shop, run: Run, plan: Plan, genetics: Genetics) -> tuple[int, int]:
    """Fills the family from two spins of the wheel, and returns its best two."""
    parents, family = genetics.parents, genetics.family
    for parent in range(2):
        member = spin(run.random, genetics.numbers)
        store(family, parent, parents.genes[member], parents.cost[member])
    best, second = (1, 0) if family.cost[1] < family.cost[0] else (0, 1)
    if uniform(run.random) >= genetics.crossover_rate:
        return best, second
    for donor in range(2):
        start, end = segment(run.random, len(plan.jobs))
        child, genes = donor + 2, family.genes
        extended_order(genes[donor], genes[1 - donor], start, end, genes[child], genetics.taken)
        family.cost[child] = score(shop, run, plan, genes[child])
        if family.cost[child] < family.cost[best]:
            best, second = child, best
        elif family.cost[child] < family.cost[second]:
            second = child
    return best, second
