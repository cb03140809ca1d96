"""Minimum spanning trees of all nodes but the last, and a tour to go with them."""

import numpy as np

from ...instances.compiled import inner, kernel
from ...instances.exact import Ints
from .prices import NEVER, Arcs, Prices


@kernel
def dense_tree(distance: Ints, symmetric: bool, prices: Prices) -> Arcs:
    """Prim's algorithm, with each pair joined by the cheaper of its two arcs."""

    scale, leaving, entering = prices.scale, prices.leaving, prices.entering
    count = len(distance) - 2
    tails, heads = np.empty(count, dtype=np.int64), np.empty(count, dtype=np.int64)
    costs, waiting = np.empty(count, dtype=np.int64), np.empty(count, dtype=np.int64)
    for slot in range(count):
        costs[slot], waiting[slot] = NEVER, slot + 1
    node = 0
    for done in range(count):
        best = done
        for slot in range(done, count):
            other = waiting[slot]
            cost = scale * distance[node, other] - leaving[node] - entering[other]
            if cost < costs[slot]:
                costs[slot], tails[slot], heads[slot] = cost, node, other
            if not symmetric:
                cost = scale * distance[other, node] - leaving[other] - entering[node]
                if cost < costs[slot]:
                    costs[slot], tails[slot], heads[slot] = cost, other, node
            if costs[slot] < costs[best]:
                best = slot
        for values in (tails, heads, costs, waiting):
            values[done], values[best] = values[best], values[done]
        node = waiting[done]
    return Arcs(tails, heads)


@kernel
def sparse_tree(arcs: Arcs, ranking: Ints, nodes: int) -> Ints:
    """Kruskal's algorithm: which of the arcs, tried in the order given, join two components."""
    leader, chosen, count = singletons(nodes), np.empty(nodes, dtype=np.int64), 0
    for arc in ranking:
        one, other = find(leader, arcs.tails[arc]), find(leader, arcs.heads[arc])
        if one != other:
            leader[one], chosen[count] = other, arc
            count += 1
    return chosen[:count]


@kernel
def singletons(nodes: int) -> Ints:
    leader = np.empty(nodes, dtype=np.int64)
    for node in range(nodes):
        leader[node] = node
    return leader


@inner
def find(leader: Ints, node: int) -> int:
    while leader[node] != node:
        leader[node] = leader[leader[node]]
        node = leader[node]
    return node


@kernel
def components(arcs: Arcs, nodes: int) -> Ints:
    """For each node, one node of its component."""
    leader = singletons(nodes)
    for arc in range(len(arcs.tails)):
        leader[find(leader, arcs.tails[arc])] = find(leader, arcs.heads[arc])
    for node in range(nodes):
        leader[node] = find(leader, node)
    return leader


def nearest_neighbour_tour(distance: Ints) -> Ints:
    tour, barred = [len(distance) - 1], np.zeros(len(distance), dtype=np.int64)
    for _ in range(len(distance) - 1):
        barred[tour[-1]] = NEVER
        tour.append(int((distance[tour[-1]] + barred).argmin()))
    return np.array(tour, dtype=np.int64)


def tour_arcs(tour: Ints) -> Arcs:
    return Arcs(tour, np.roll(tour, -1))
