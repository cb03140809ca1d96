"""A population of tours under edge assembly crossover (Nagata and Kobayashi).

A child replaces its mother. Of a pair's children, the one chosen gains the most length for the
least loss of entropy in the population's arcs.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.compiled import Halt, halted, inner, lean
from ...instances.exact import Floats, Ints
from ..randomness import Random
from .alternating import Cycles, find_cycles, new_cycles
from .evaluation import tour_length
from .neighbours import Graph
from .offspring import Child, assemble, new_child, take_after

_CHILDREN = 30
_NO_LOSS = 1e-9


class Population(NamedTuple):
    links: Ints  # [member, node, side]
    lengths: Ints  # [member]
    holders: NDArray[np.int16]  # [tail, head], how many members have the arc
    entropy: Floats  # [holders], what such an arc contributes


class Nursery(NamedTuple):
    cycles: Cycles
    child: Child
    halt: Halt


def new_nursery(nodes: int, halt: Halt) -> Nursery:
    return Nursery(new_cycles(nodes), new_child(nodes), halt)


def new_population(graph: Graph, tours: list[Ints]) -> Population:
    nodes, shares = len(graph.near), np.arange(1, len(tours) + 2) / len(tours)
    population = Population(
        links=np.empty((len(tours), nodes, 2), dtype=np.int64),
        lengths=np.empty(len(tours), dtype=np.int64),
        holders=np.zeros((nodes, nodes), dtype=np.int16),
        entropy=np.append(0.0, -shares * np.log(shares)),
    )
    for member, tour in enumerate(tours):
        _admit(graph, population, member, tour)
    return population


def replace(graph: Graph, population: Population, member: int, tour: Ints) -> None:
    population.holders[_arcs(graph, population.links[member])] -= 1
    _admit(graph, population, member, tour)


def _admit(graph: Graph, population: Population, member: int, tour: Ints) -> None:
    links = population.links[member]
    links[tour, 0], links[tour, 1] = np.roll(tour, 1), np.roll(tour, -1)
    population.lengths[member] = tour_length(graph.distance, tour)
    population.holders[_arcs(graph, links)] += 1


def _arcs(graph: Graph, links: Ints) -> tuple[Ints, Ints]:
    tails, heads = np.arange(len(links)), links[:, 1]
    if graph.symmetric:
        return np.minimum(tails, heads), np.maximum(tails, heads)
    return tails, heads


@lean
def breed(
    graph: Graph, population: Population, parents: Ints, nursery: Nursery, random: Random
) -> None:
    """Crosses each of `parents` but the last with the next one."""
    cycles, child = nursery.cycles, nursery.child
    for index in range(len(parents) - 1):
        if halted(nursery.halt):
            return
        member, mate = parents[index], parents[index + 1]
        mother, father = population.links[member], population.links[mate]
        count = find_cycles(mother, father, graph.symmetric, cycles, _CHILDREN, random)
        take_after(child, mother)
        chosen, best_merit, best_gain = -1, 0.0, 0
        for cycle in range(count):
            changed = assemble(graph, child, cycles, cycle)
            gain = _gain_and_reset(graph, child, changed, mother)
            # A child as long as its father is most likely his copy.
            if gain > 0 and population.lengths[member] - gain != population.lengths[mate]:
                loss = _count(graph, population, child.changes[:changed], 1)
                _count(graph, population, child.changes[:changed], -1)
                if gain / max(loss, _NO_LOSS) > best_merit:
                    chosen, best_merit, best_gain = cycle, gain / max(loss, _NO_LOSS), gain
        if chosen >= 0:
            changed = assemble(graph, child, cycles, chosen)
            _count(graph, population, child.changes[:changed], 1)
            population.lengths[member] -= best_gain
            _orient(child.links, mother)


@inner
def _gain_and_reset(graph: Graph, child: Child, changed: int, mother: Ints) -> int:
    gain = 0
    for index in range(changed):
        tail, head = child.changes[index, 0], child.changes[index, 1]
        gain -= child.changes[index, 2] * graph.distance[tail, head]
        for side in range(2):
            child.links[tail, side] = mother[tail, side]
            child.links[head, side] = mother[head, side]
    return gain


@inner
def _count(graph: Graph, population: Population, changes: Ints, way: int) -> float:
    """Enters the changes in `holders`, or takes them out again. Returns the entropy lost."""
    loss = 0.0
    for step in range(len(changes)):
        index = step if way > 0 else len(changes) - 1 - step
        tail, head = changes[index, 0], changes[index, 1]
        if graph.symmetric and tail > head:
            tail, head = head, tail
        loss += population.entropy[population.holders[tail, head]]
        population.holders[tail, head] += way * changes[index, 2]
        loss -= population.entropy[population.holders[tail, head]]
    return loss


@inner
def _orient(links: Ints, target: Ints) -> None:
    """Copies links so that side 1 leads on all the way round."""
    previous, node = links[0, 0], 0
    for _ in range(len(links)):
        following = links[node, 1 if links[node, 0] == previous else 0]
        target[node, 0], target[node, 1] = previous, following
        previous, node = node, following
