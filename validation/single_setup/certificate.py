"""Checks the bounds of one machine with setups.

Both kinds give each node a multiplier for `leaving` and one for `entering` it. A tour does each
once, so its scaled length is their sum plus the reduced costs of its arcs.
"""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances import SingleSetup
from ...instances.problems.single_setup import SingleSetupData
from ..certificates import integer, integers, parts, require, round_up, wide

Row = NDArray[Any]


class _Costs:
    """Reduced costs, in integers wide enough for two of them with `extra` on each."""

    def __init__(self, data: SingleSetupData, certificate: Any, extra: int = 0) -> None:
        self._distance = data.distance
        self.nodes = nodes = len(self._distance)
        self.scale = integer(certificate, "scale", low=1)
        leaving, entering = (integers(certificate, key, nodes) for key in ("leaving", "entering"))
        self.constant = sum(leaving) + sum(entering)
        self.symmetric = data.symmetric and leaving == entering
        longest = self.scale * max(int(self._distance.max()), 1)
        largest = longest + max(map(abs, leaving)) + max(map(abs, entering)) + extra
        self._leaving, self._entering = wide([leaving, entering], largest)
        self.dtype = self._leaving.dtype

    def between(self, tails: Any, heads: Any) -> Row:
        """One node against many, either way round."""
        lengths = self._distance[tails, heads].astype(self.dtype, copy=False)
        return self.scale * lengths - self._leaving[tails] - self._entering[heads]


def _graph(instance: SingleSetup, certificate: Any) -> SingleSetupData:
    """With multipliers for one more node, the idle machine is split into an end and a start.

    Each schedule is then a tour that is longer by `extra`, and the graph is symmetric.
    """
    distance, constant, jobs, _ = instance.data
    if len(parts(certificate, "leaving")) != len(distance) + 1:
        return instance.data
    setups = distance[:jobs, :jobs]
    require(len(distance) > jobs and (setups == setups.T).all(), "it has one multiplier too many")
    extra = int(setups.max()) + 1
    split = np.zeros((jobs + 2, jobs + 2), dtype=np.int64)
    split[:jobs, :jobs] = setups
    split[-1, :jobs] = split[:jobs, -1] = distance[jobs, :jobs] + extra
    return SingleSetupData(split, constant - extra, jobs, symmetric=True)


def _one_tree(instance: SingleSetup, certificate: Any) -> int:
    """Without its last node a tour is a spanning tree, and it meets that node by two arcs."""
    data = _graph(instance, certificate)
    costs = _Costs(data, certificate)
    last = costs.nodes - 1
    if last == 0:
        return data.constant
    rest = np.arange(last)
    out, into = costs.between(last, rest), costs.between(rest, last)
    ends = min(
        int(out[head]) + int(into[tail])
        for head in np.argsort(out)[:2]
        for tail in np.argsort(into)[:2]
        if head != tail or last == 1
    )
    tree = _spanning_tree(costs, last)
    return data.constant + round_up(costs.constant + ends + tree, costs.scale)


def _spanning_tree(costs: _Costs, count: int) -> int:
    node, waiting, nearest, weight = 0, np.arange(1, count), None, 0
    while len(waiting):
        links = costs.between(node, waiting)
        if not costs.symmetric:
            links = np.minimum(links, costs.between(waiting, node))
        nearest = links if nearest is None else np.minimum(nearest, links)
        best = nearest.argmin()
        node, weight = waiting[best], weight + int(nearest[best])
        waiting[best], nearest[best] = waiting[-1], nearest[-1]
        waiting, nearest = waiting[:-1], nearest[:-1]
    return weight


class _Cut(NamedTuple):
    """The arcs inside the handle and inside each tooth number at most `limit` in any tour."""

    weight: int
    limit: int
    starts: Row
    labels: Row

    def coefficients(self, label: int) -> Row:
        """Of an arc from a node with this label to each run."""
        in_handle = self.labels & (label & 1)
        return in_handle + (self.labels >> 1 == label >> 1) if label > 1 else in_handle


def _cuts(instance: SingleSetup, certificate: Any) -> int:
    """Adds weighted subtour and comb inequalities, then takes the cheapest arcs at each node."""
    data = _graph(instance, certificate)
    nodes = len(data.distance)
    order = np.array(integers(certificate, "order", nodes, 0, nodes - 1))
    require(len(set(order.tolist())) == nodes, "'order' repeats a node")
    require(nodes > 2, "cuts need three nodes")
    cuts = [_read_cut(record, nodes) for record in parts(certificate, "cuts")]
    costs = _Costs(data, certificate, extra=4 * sum(cut.weight for cut in cuts))
    changes: list[list[tuple[_Cut, int, int]]] = [[] for _ in range(nodes)]
    for cut in cuts:
        for start, labels in zip(cut.starts.tolist(), pairwise([0, *cut.labels.tolist()])):
            changes[start].append((cut, *labels))
    # The cuts' terms for the current tail, as differences along `order`.
    steps, twice = np.zeros(nodes, dtype=costs.dtype), 0
    for place, tail in enumerate(order):
        for cut, old, new in changes[place]:
            change = (cut.coefficients(new) - cut.coefficients(old)).astype(costs.dtype)
            change *= cut.weight
            steps[cut.starts] += change
            steps[cut.starts[1:]] -= change[:-1]
        row = np.delete(costs.between(tail, order) + np.cumsum(steps), place)
        # With symmetric costs, a tour has two different edges here, and each is met twice.
        twice += int(np.partition(row, 1)[:2].sum()) if costs.symmetric else 2 * int(row.min())
    constant = costs.constant - sum(cut.weight * cut.limit for cut in cuts)
    return data.constant + round_up(2 * constant + twice, 2 * costs.scale)


def _read_cut(record: Any, nodes: int) -> _Cut:
    weight, starts = integer(record, "weight", low=0), integers(record, "starts")
    labels = integers(record, "labels", len(starts), 0, nodes + 1)
    sizes = [end - start for start, end in pairwise([*starts, nodes])]
    require(starts[:1] == [0] and min(sizes) > 0, "a cut's runs do not rise from 0 within 'order'")
    present = set(labels)
    teeth = {label >> 1 for label in present} - {0}
    require(len(teeth) % 2 == 1 or not teeth, "a comb has an even number of teeth")
    for tooth in teeth:
        require({2 * tooth, 2 * tooth + 1} <= present, "a tooth does not cross its handle's border")
    require(teeth or present == {0, 1}, "a subtour's set is empty or holds every node")
    members = sum(size * ((label & 1) + (label > 1)) for size, label in zip(sizes, labels))
    return _Cut(weight, members - (3 * len(teeth) + 2) // 2, np.array(starts), np.array(labels))


KINDS = {"one-tree": _one_tree, "cuts": _cuts}
