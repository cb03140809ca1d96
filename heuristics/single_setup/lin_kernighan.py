"""Lin-Kernighan search with don't-look bits, and its iteration with double-bridge kicks."""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import Halt, halted, inner, lean
from ...instances.exact import Ints
from ..randomness import Random, below
from .exchanges import NONE, best_exchange, list_flips
from .neighbours import Graph
from .tour import Tour, ahead, copy_tour, flip, wrapped

_LONGEST_KICKED = 30
_FRONT, _WAITING, _CHAIN = range(3)


class Descent(NamedTuple):
    """Working space. Only nodes in the queue are looked at."""

    queue: Ints
    queued: Ints  # [node]
    used: Ints  # [node], the last chain that changed it
    flips: Ints  # [count, 2], the reversals of the current chain
    touched: Ints  # the nodes of the current chain
    counters: Ints
    depth: int
    halt: Halt


def new_descent(nodes: int, depth: int, halt: Halt) -> Descent:
    shapes = (nodes, nodes, nodes, (3 * depth, 2), 4 * depth, 3)
    queue, queued, used, flips, touched, counters = (np.zeros(s, dtype=np.int64) for s in shapes)
    return Descent(queue, queued, used, flips, touched, counters, depth, halt)


@lean
def improve(graph: Graph, tour: Tour, descent: Descent) -> int:
    """Looks at every node and descends to a local optimum. Returns the gain."""
    for node in tour.order:
        _wake(descent, node)
    return _descend(graph, tour, descent)


@lean
def kick_and_repair(
    graph: Graph, tour: Tour, trial: Tour, descent: Descent, kicks: int, random: Random
) -> int:
    """Keeps each kick that ends no worse. Needs four nodes, and returns the gain."""
    total = 0
    for _ in range(kicks):
        copy_tour(tour, trial)
        gain = _double_bridge(graph, trial, descent, random) + _descend(graph, trial, descent)
        if gain >= 0:
            copy_tour(trial, tour)
            total += gain
    return total


@inner
def _double_bridge(graph: Graph, tour: Tour, descent: Descent, random: Random) -> int:
    """Puts three short stretches in the opposite order, which no chain can simply undo."""
    longest = min(_LONGEST_KICKED, (len(tour.order) - 1) // 3)
    first = below(random, len(tour.order))
    second = ahead(tour, first, 1 + below(random, longest))
    third = ahead(tour, second, 1 + below(random, longest))
    fourth = ahead(tour, third, 1 + below(random, longest))
    tails = (first, second, third, fourth)
    heads = (
        ahead(tour, first, 1),
        ahead(tour, second, 1),
        ahead(tour, third, 1),
        ahead(tour, fourth, 1),
    )
    gain = 0
    for index in range(4):
        tail, head = tails[index], heads[index]
        gain += graph.distance[tail, head] - graph.distance[tail, heads[(index + 2) % 4]]
        _wake(descent, tail)
        _wake(descent, head)
    for index in range(3):
        flip(tour, heads[index], tails[index + 1])
    flip(tour, second, heads[2])
    return gain


@inner
def _wake(descent: Descent, node: int) -> None:
    if not descent.queued[node]:
        back = descent.counters[_FRONT] + descent.counters[_WAITING]
        descent.queue[wrapped(back, len(descent.queue))] = node
        descent.queued[node] = 1
        descent.counters[_WAITING] += 1


@lean
def _descend(graph: Graph, tour: Tour, descent: Descent) -> int:
    counters, total = descent.counters, 0
    while counters[_WAITING] > 0 and not halted(descent.halt):
        node = descent.queue[counters[_FRONT]]
        counters[_FRONT] = wrapped(counters[_FRONT] + 1, len(descent.queue))
        counters[_WAITING] -= 1
        descent.queued[node] = 0
        for _ in range(2 if graph.symmetric else 1):
            total += _chain(graph, tour, descent, node)
            if graph.symmetric:
                tour.direction[0] = -tour.direction[0]
    return total


@inner
def _chain(graph: Graph, tour: Tour, descent: Descent, origin: int) -> int:
    """Makes exchanges from one node until the tour is shorter, or else undoes them all."""
    first, last, flipped = ahead(tour, origin, 1), origin, 0
    gain, flips, touched = graph.distance[last, first], descent.flips, descent.touched
    descent.counters[_CHAIN] += 1
    chain = descent.counters[_CHAIN]
    for depth in range(1, descent.depth + 1):
        exchange = best_exchange(graph, tour, last, gain, descent.used, chain)
        closed = exchange.gain - graph.distance[exchange.end, first]
        if exchange.kind == NONE or (closed <= 0 and depth == descent.depth):
            break
        done, flipped = flipped, list_flips(exchange, last, flips, flipped)
        for index in range(done, flipped):
            flip(tour, flips[index, 0], flips[index, 1])
        changed = (exchange.second, exchange.third, exchange.fourth, exchange.end)
        for index in range(4):
            touched[4 * depth - 4 + index] = changed[index]
        if closed > 0:
            _wake(descent, origin)
            _wake(descent, first)
            for index in range(4 * depth):
                _wake(descent, touched[index])
            return closed
        descent.used[exchange.second] = descent.used[exchange.fourth] = chain
        last, gain = exchange.end, exchange.gain
    for index in range(flipped - 1, -1, -1):
        flip(tour, flips[index, 1], flips[index, 0])
    return 0
