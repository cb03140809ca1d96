"""The few successors that moves try for each node, and first tours built from them."""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, kernel
from ...instances.exact import Ints
from ...instances.kernels.assignment import assignment_prices
from ...instances.problems.single_setup import SingleSetupData
from ..randomness import Random, below, uniform

_NEAREST = 6
_OWN = 9
_HINTED = 4
_FAR = 2**62


class Graph(NamedTuple):
    distance: Ints
    symmetric: bool
    jobs: int
    near: Ints  # [node, rank], the likeliest successor first; -1 ends a row
    # Added to every arc into a node. It changes all tours alike, but stops a node that is cheap
    # to enter from filling every list.
    toll: Ints


def new_graph(data: SingleSetupData) -> Graph:
    nodes = len(data.distance)
    near = np.full((nodes, _OWN + _HINTED), -1, dtype=np.int64)
    toll = np.zeros(nodes, dtype=np.int64) if data.symmetric else -assignment_prices(data)[1]
    if data.symmetric:
        toll[data.jobs :] = -data.distance[: data.jobs, data.jobs :].min(axis=0)
    graph = Graph(data.distance, data.symmetric, data.jobs, near, toll)
    _fill(graph, np.empty(nodes, dtype=np.int64))
    return graph


def with_hint(graph: Graph, hint: Ints) -> Graph:
    """The graph with each node's first few successors in `hint` put before its own."""
    near = _without_repeats(np.hstack([_without_repeats(hint)[:, :_HINTED], graph.near]))
    return graph._replace(near=np.ascontiguousarray(near[:, : graph.near.shape[1]]))


def _without_repeats(rows: Ints) -> Ints:
    dropped = np.tril(rows[:, :, None] == rows[:, None, :], -1).any(axis=2) | (rows < 0)
    ranks = np.argsort(dropped, axis=1, kind="stable")
    return np.take_along_axis(np.where(dropped, -1, rows), ranks, axis=1)


@inner
def tolled(graph: Graph, tail: int, head: int) -> int:
    return graph.distance[tail, head] + graph.toll[head]


@kernel
def _fill(graph: Graph, scratch: Ints) -> None:
    for node in range(len(graph.near)):
        _add_spread(graph, node, _add_nearest(graph, node), scratch)


@inner
def _add_nearest(graph: Graph, node: int) -> int:
    """Ties go to the nodes that follow this one, so that equal jobs get different lists."""
    nodes, near, count, worst = len(graph.near), graph.near[node], 0, _FAR
    for step in range(node + 1, node + nodes):
        other = step if step < nodes else step - nodes
        cost = tolled(graph, node, other)
        if cost < worst:
            count = min(count + 1, _NEAREST)
            rank = count - 1
            while rank > 0 and tolled(graph, node, near[rank - 1]) > cost:
                near[rank] = near[rank - 1]
                rank -= 1
            near[rank] = other
            if count == _NEAREST:
                worst = tolled(graph, node, near[count - 1])
    return count


@inner
def _add_spread(graph: Graph, node: int, count: int, left: Ints) -> None:
    """Adds near jobs that lie behind no nearer one, so that lists lead out of clusters."""
    near, size = graph.near[node], 0
    for other in range(graph.jobs):
        left[size] = other
        size += other != node
    while size > 0 and count < _OWN:
        pick, least = -1, _FAR
        for index in range(size):
            if tolled(graph, node, left[index]) < least:
                pick, least = left[index], tolled(graph, node, left[index])
        listed = False
        for rank in range(count):
            listed |= near[rank] == pick
        if not listed:
            near[count] = pick
            count += 1
        kept, own = 0, graph.distance[node]
        for index in range(size):
            other = left[kept] = left[index]
            kept += graph.distance[pick, other] >= max(own[other], own[pick] + 1)
        size = kept


@kernel
def walk_to_neighbours(graph: Graph, noise: float, random: Random) -> Ints:
    """A nearest-neighbour tour from a random job; `noise` is the chance to skip a neighbour."""
    nodes = len(graph.near)
    tour, visited = np.empty(nodes, dtype=np.int64), np.zeros(nodes, dtype=np.int64)
    for node in range(graph.jobs, nodes):
        tour[node], visited[node] = node, 1
    node = below(random, graph.jobs)
    for place in range(graph.jobs):
        tour[place], visited[node] = node, 1
        following, least = -1, _FAR
        for other in graph.near[node]:
            if other >= 0 and not visited[other]:
                following = other
                if uniform(random) >= noise:
                    break
        if following < 0:
            for other in range(nodes):
                if not visited[other] and tolled(graph, node, other) < least:
                    following, least = other, tolled(graph, node, other)
        node = following
    return tour
