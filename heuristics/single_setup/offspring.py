"""One child of edge assembly crossover: the mother with one alternating cycle exchanged.

That leaves subtours, which are joined, smallest first, by the cheapest exchange of two arcs.
"""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from .alternating import Cycles
from .neighbours import Graph

_NEVER = 2**62


class Child(NamedTuple):
    links: Ints  # [node, side]
    changes: Ints  # [count, 3]: tail, head, and 1 for an added arc or -1 for a removed one
    order: Ints  # the mother's nodes in turn
    place: Ints  # [node]
    # The removed arcs cut `order` into pieces.
    ends: Ints  # [piece], its last place
    subtour: Ints  # [piece], a piece of the same subtour; one of them names itself
    size: Ints  # [piece], the nodes of the subtour that it names
    members: Ints  # the nodes of the subtour being joined
    inside: Ints  # [node], whether it is one of those


def new_child(nodes: int) -> Child:
    shapes = ((nodes, 2), (8 * nodes, 3), *[nodes] * 7)
    return Child(*(np.zeros(shape, dtype=np.int64) for shape in shapes))


@lean
def take_after(child: Child, mother: Ints) -> None:
    """Makes the child a copy of the mother."""
    node = 0
    for place in range(len(mother)):
        child.order[place], child.place[node] = node, place
        child.links[node, 0], child.links[node, 1] = mother[node, 0], mother[node, 1]
        node = mother[node, 1]


@lean
def assemble(graph: Graph, child: Child, cycles: Cycles, which: int) -> int:
    """Turns a copy of the mother into the child, and returns the number of changes."""
    cycle = cycles.nodes[cycles.starts[which] : cycles.starts[which + 1]]
    pieces = len(cycle) // 2
    for index in range(pieces):
        tail, head = cycle[2 * index], cycle[2 * index + 1]
        _change(child, index, tail, head, -1)
        low, high = child.place[tail], child.place[head]
        end = min(low, high) if abs(low - high) == 1 else max(low, high)
        while index > 0 and child.ends[index - 1] > end:
            child.ends[index] = child.ends[index - 1]
            index -= 1
        child.ends[index] = end
    for piece in range(pieces):
        start = child.ends[piece - 1] if piece > 0 else child.ends[pieces - 1] - len(child.order)
        child.subtour[piece], child.size[piece] = piece, child.ends[piece] - start
    subtours = pieces
    for index in range(pieces):
        tail, head = cycle[2 * index], cycle[2 * index - 1]
        _change(child, pieces + index, tail, head, 1)
        subtours -= _unite(child, pieces, tail, head)
    for join in range(subtours - 1):
        _join_smallest(graph, child, pieces, 2 * pieces + 4 * join)
    return 2 * pieces + 4 * (subtours - 1)


@inner
def _change(child: Child, index: int, tail: int, head: int, sign: int) -> None:
    """Adds or removes an arc. On symmetric data a node's sides may end up in either order."""
    child.changes[index, 0], child.changes[index, 1], child.changes[index, 2] = tail, head, sign
    old_head, new_head = (-1, head) if sign > 0 else (head, -1)
    old_tail, new_tail = (-1, tail) if sign > 0 else (tail, -1)
    child.links[tail, 1 if child.links[tail, 1] == old_head else 0] = new_head
    child.links[head, 0 if child.links[head, 0] == old_tail else 1] = new_tail


@inner
def _subtour_of(child: Child, pieces: int, node: int) -> int:
    low, high = 0, pieces
    while low < high:
        middle = (low + high) // 2
        if child.ends[middle] < child.place[node]:
            low = middle + 1
        else:
            high = middle
    piece = low if low < pieces else 0
    while child.subtour[piece] != piece:
        child.subtour[piece] = child.subtour[child.subtour[piece]]
        piece = child.subtour[piece]
    return piece


@inner
def _unite(child: Child, pieces: int, node: int, other: int) -> bool:
    one, two = _subtour_of(child, pieces, node), _subtour_of(child, pieces, other)
    if one != two:
        child.subtour[one] = two
        child.size[two] += child.size[one]
    return one != two


@inner
def _join_smallest(graph: Graph, child: Child, pieces: int, changed: int) -> None:
    smallest, size = 0, _NEVER
    for piece in range(pieces):
        if child.subtour[piece] == piece and child.size[piece] < size:
            smallest, size = piece, child.size[piece]
    node = child.order[child.ends[smallest]]
    previous = child.links[node, 0]
    for index in range(size):
        child.members[index], child.inside[node] = node, 1
        previous, node = node, child.links[node, 1 if child.links[node, 0] == previous else 0]
    best = (_NEVER, 0, 0, 0, 0)
    for index in range(size):
        node = child.members[index]
        best = _cheapest_join(graph, child, node, graph.near[node], best)
    if best[0] == _NEVER:
        best = _cheapest_join(graph, child, node, child.order, best)
    for index in range(size):
        child.inside[child.members[index]] = 0
    _, node, after, before, other = best
    arcs = (node, after, before, other, node, other, before, after)
    for index in range(4):
        _change(child, changed + index, arcs[2 * index], arcs[2 * index + 1], (index & 2) - 1)
    _unite(child, pieces, node, other)


Join = tuple[int, int, int, int, int]  # its cost, then the two arcs that it removes


@inner
def _cheapest_join(graph: Graph, child: Child, node: int, others: Ints, best: Join) -> Join:
    distance, links, sides = graph.distance, child.links, 2 if graph.symmetric else 1
    for other in others:
        if other < 0:
            break
        if child.inside[other]:
            continue
        for side in range(sides):
            before = links[other, side]
            opened = distance[node, other] - distance[before, other]
            for own_side in range(sides):
                after = links[node, 1 - own_side]
                cost = opened + distance[before, after] - distance[node, after]
                if cost < best[0]:
                    best = (cost, node, after, before, other)
    return best
