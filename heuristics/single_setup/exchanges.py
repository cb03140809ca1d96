"""The exchanges of up to three arcs from which Lin-Kernighan chains are made.

Without its arc from `last` to `first`, the tour is a path. An exchange joins `last` to `second`,
which frees `third`; joins that to `fourth`; and so frees `end`, the path's new last node.
"""

from typing import NamedTuple

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from .neighbours import Graph, tolled
from .tour import Tour, ahead, steps_between

NONE = 0
SWAP = 1  # two stretches change places; it reverses nothing, so it suits asymmetric data
REVERSE_BOTH = 2  # two stretches are reversed where they stand
REVERSE = 3  # two arcs only: `third` is the new end
REVERSE_TWICE = 4


class Exchange(NamedTuple):
    kind: int
    second: int
    third: int
    fourth: int
    end: int
    gain: int  # how much shorter the path then is than the tour that the chain began with


@lean
def best_exchange(
    graph: Graph, tour: Tour, last: int, gain: int, used: Ints, chain: int
) -> Exchange:
    """The first exchange that closes into a shorter tour, or else the most promising one.

    Nodes whose `used` entry equals `chain` are left alone, so that a chain does not undo itself.
    """
    distance, first = graph.distance, ahead(tour, last, 1)
    best, promise = Exchange(NONE, 0, 0, 0, 0, 0), -graph.toll[first]
    for second in graph.near[last]:
        if second < 0:
            break
        if second == first or gain + graph.toll[first] <= tolled(graph, last, second):
            continue
        for side in range(-1, 2 if graph.symmetric else 0, 2):
            third = ahead(tour, second, side)
            if third == last:
                continue
            freed = gain - distance[last, second] + distance[third, second]
            if side > 0 and freed > distance[third, first]:
                return Exchange(REVERSE, second, third, third, third, freed)
            tail = steps_between(tour, second, last)
            for fourth in graph.near[third]:
                if fourth < 0:
                    break
                if fourth == second or freed + graph.toll[first] <= tolled(graph, third, fourth):
                    continue
                in_tail = steps_between(tour, second, fourth) <= tail
                for turn in range(-1, 2, 2):
                    end = ahead(tour, fourth, turn)
                    if side > 0:
                        kind = REVERSE_TWICE
                        valid = in_tail == (turn < 0) and end != third and fourth != first
                    else:
                        kind = SWAP if turn < 0 else REVERSE_BOTH
                        valid = in_tail and (turn < 0 or (graph.symmetric and fourth != last))
                    if not valid:
                        continue
                    total = freed - distance[third, fourth] + distance[end, fourth]
                    if total > distance[end, first]:
                        return Exchange(kind, second, third, fourth, end, total)
                    ahead_gain = total - tolled(graph, end, graph.near[end, 0])
                    if ahead_gain > promise and used[second] != chain and used[fourth] != chain:
                        best = Exchange(kind, second, third, fourth, end, total)
                        promise = ahead_gain
    return best


@inner
def list_flips(exchange: Exchange, last: int, flips: Ints, count: int) -> int:
    """Appends the reversals that make the exchange, and returns the new length of the list."""
    kind, second, third, fourth, end, _ = exchange
    if kind == SWAP:
        stretches, added = (second, end, fourth, last, end, fourth), 3
    elif kind == REVERSE_BOTH:
        stretches, added = (second, fourth, end, last, end, end), 2
    else:
        stretches, added = (third, last, end, third, end, end), 1 if kind == REVERSE else 2
    for index in range(added):
        flips[count + index, 0] = stretches[2 * index]
        flips[count + index, 1] = stretches[2 * index + 1]
    return count + added
