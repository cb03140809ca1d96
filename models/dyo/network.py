"""Chosen arcs joined into an explicit network, with a source and a sink for each group.

A paired network also knows each job's predecessor. It lets no job follow itself, and no two
jobs of a product meet in an order that swapping them would improve.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from .grid import Grid, tardiness
from .pairs import may_follow
from .paths import DONE, READY, WAITING, Arcs, entry

Indices = NDArray[np.int32]
NONE = -1


class Network(NamedTuple):
    """Nodes in an order that every edge follows, and edges stored by their head."""

    first: Indices  # [node + 1], the range of the node's incoming edges; none for a source
    time: Indices  # [node], 0 for a sink
    tail: Indices  # [edge]
    arc: Indices  # [edge], or NONE
    sink: Indices  # [group]
    # [arc + 1], the last entry being for edges with no arc: a dummy type, at no cost.
    job: Indices
    cost: Ints
    arcs: Arcs


class _Scratch(NamedTuple):
    hub: Indices  # [time, state, product], a node or NONE
    ending: Indices  # [time, product, 2], the range of the arcs that end there
    node_of: Indices  # [arc], in a paired network
    size: Ints  # nodes and edges so far


def connect(grid: Grid, arcs: Arcs) -> Network:
    network = _built(grid, arcs, paired=False, most_pairs=0)
    assert network is not None
    return network


def connect_pairs(grid: Grid, arcs: Arcs, most_pairs: int) -> Network | None:
    """The paired network, or None if it would take over `most_pairs` more edges."""
    places = len(grid.machines) * grid.horizon * len(grid.changeover)
    # Arcs spread evenly make the fewest pairs, and about half of those are dominated.
    if len(arcs.job) ** 2 > 3 * places * most_pairs:
        return None
    return _built(grid, arcs, paired=True, most_pairs=most_pairs)


def _built(grid: Grid, arcs: Arcs, paired: bool, most_pairs: int) -> Network | None:
    groups, times, products = len(grid.machines), grid.horizon + 1, len(grid.changeover)
    count = len(arcs.job)
    nodes = groups * (3 * times * products + 2) + count * paired
    edges = groups * (times * products * (products + 5) + 1) + 2 * count + most_pairs
    first, time, tail, arc, sink = (
        np.empty(size, dtype=np.int32) for size in (nodes + 1, nodes, edges, edges, groups)
    )
    job = np.append(arcs.job, np.int32(len(grid.copies)))
    network = Network(first, time, tail, arc, sink, job, np.zeros(count + 1, dtype=np.int64), arcs)
    hub, ending, node_of = (
        np.empty(shape, dtype=np.int32)
        for shape in ((times, 3, products), (times, products, 2), count)
    )
    scratch = _Scratch(hub, ending, node_of, np.zeros(2, dtype=np.int64))
    _connect(grid, arcs, paired, network, scratch)
    nodes, used = scratch.size
    if used > edges:
        return None
    return Network(first[: nodes + 1], time[:nodes], tail[:used], arc[:used], *network[4:])


@inner
def _edge(network: Network, size: Ints, tail: int, arc: int) -> None:
    """Adds an edge into the node being built."""
    if tail != NONE:
        if size[1] < len(network.tail):
            network.tail[size[1]], network.arc[size[1]] = tail, arc
        size[1] += 1


@inner
def _node(network: Network, size: Ints, time: int) -> int:
    """Closes the node being built, unless nothing reaches it."""
    if size[1] == network.first[size[0]]:
        return NONE
    network.time[size[0]] = time
    size[0] += 1
    network.first[size[0]] = size[1]
    return size[0] - 1


@lean
def _connect(grid: Grid, arcs: Arcs, paired: bool, network: Network, scratch: _Scratch) -> None:
    hub, ending, node_of, size = scratch
    products, arc = len(grid.changeover), 0
    for group in range(len(grid.machines)):
        source = size[0]
        network.first[source], network.time[source] = size[1], 0
        size[0] += 1
        network.first[size[0]] = size[1]
        for time in range(grid.horizon + 1):
            if size[1] > len(network.tail):
                return
            for product in range(products):
                ending[time, product, 0] = arc
                while (
                    arc < len(arcs.job)
                    and arcs.group[arc] == group
                    and arcs.end[arc] == time
                    and grid.product[arcs.job[arc]] == product
                ):
                    job = int(arcs.job[arc])
                    network.cost[arc] = tardiness(grid, group, job, time)
                    start = time - grid.length[group, job]
                    _edge(network, size, hub[start, entry(grid, job, start), product], arc)
                    if paired:
                        middle = start - grid.changeover[product, product]
                        if middle >= 0 and start > grid.release[job]:
                            for other in range(
                                ending[middle, product, 0], ending[middle, product, 1]
                            ):
                                if may_follow(grid, group, arcs.job[other], job, middle, time):
                                    _edge(network, size, node_of[other], arc)
                        node_of[arc] = _node(network, size, time)
                    arc += 1
                ending[time, product, 1] = arc
                if paired:
                    for other in range(ending[time, product, 0], arc):
                        _edge(network, size, node_of[other], NONE)
                hub[time, DONE, product] = _node(network, size, time)
            for product in range(products):
                _edge(network, size, NONE if time else source, NONE)
                for previous in range(products):
                    end = time - grid.changeover[previous, product]
                    if end >= 0 and not (paired and previous == product):
                        _edge(network, size, hub[end, DONE, previous], NONE)
                hub[time, READY, product] = _node(network, size, time)
                if time <= grid.last_release:
                    _edge(network, size, hub[time, READY, product], NONE)
                    if time:
                        _edge(network, size, hub[time - 1, WAITING, product], NONE)
                    end = time - grid.changeover[product, product]
                    if paired and end >= 0:
                        _edge(network, size, hub[end, DONE, product], NONE)
                hub[time, WAITING, product] = _node(network, size, time)
        _edge(network, size, source, NONE)
        for time in range(grid.horizon + 1):
            for product in range(products):
                _edge(network, size, hub[time, DONE, product], NONE)
        network.sink[group] = _node(network, size, 0)
