"""Hybrid discrete differential evolution (Büyükdağlı 2013, 3.4).

The walk's current order is the thesis's π_g, the good order from which most mutants are made.
"""

from typing import NamedTuple

from ....instances.compiled import halted, lean
from ....instances.exact import Ints
from ...evolution.moves import another, copy, insert_at_random, number, segment, swap
from ...evolution.population import Population, store
from ...evolution.run import Run
from ...randomness import shuffle, uniform
from ..evaluation import Shop
from .operators import referenced_insertion, score
from .walks import Walk, greedy_round, move_to


class Breeding(NamedTuple):
    targets: Population
    trials: Population
    place: Ints  # [job], work space
    mutation_rate: float
    crossover_rate: float


@lean
def begin(shop: Shop, run: Run, walk: Walk, breeding: Breeding) -> None:
    """Starts from the walk's order, its local optimum, and random orders."""
    targets, order = breeding.targets, walk.candidate
    copy(walk.current, order)
    store(targets, 0, order, walk.cost[0])
    store(targets, 1, order, referenced_insertion(shop, run, order, walk.cost[0], walk.current))
    for member in range(2, len(targets.cost)):
        if halted(run.halt):
            return
        number(order)
        shuffle(run.random, order)
        store(targets, member, order, score(shop, run, order))
    move_to(walk, run.best, run.cost[0])


@lean
def generation(shop: Shop, run: Run, walk: Walk, breeding: Breeding) -> None:
    targets, trials, mutant = breeding.targets, breeding.trials, walk.candidate
    members, best = len(targets.cost), run.cost[0]
    for member in range(members):
        if halted(run.halt):
            return
        if uniform(run.random) < breeding.mutation_rate:
            copy(walk.current, mutant)
        else:
            copy(targets.genes[another(run.random, members, member)], mutant)
        insert_at_random(run.random, mutant)
        trial = trials.genes[member]
        if uniform(run.random) < breeding.crossover_rate:
            copy(targets.genes[member], trial)
            start, end = segment(run.random, len(mutant))
            partially_mapped(mutant, trial, start, end, breeding.place)
        else:
            copy(mutant, trial)
        trials.cost[member] = score(shop, run, trial)
    for member in range(members):
        if trials.cost[member] <= targets.cost[member]:
            store(targets, member, trials.genes[member], trials.cost[member])
    if run.cost[0] < best:
        move_to(walk, run.best, run.cost[0])
    greedy_round(shop, run, walk, walk.destruction, run.best)


@lean
def partially_mapped(donor: Ints, child: Ints, start: int, end: int, place: Ints) -> None:
    """Swaps the child's jobs until it agrees with the donor between the cut points."""
    for position in range(len(child)):
        place[child[position]] = position
    for position in range(start, end):
        wanted, displaced = donor[position], child[position]
        swap(child, position, place[wanted])
        swap(place, wanted, displaced)
