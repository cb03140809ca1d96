"""Multipliers as scaled integers, and the exact reduced costs and bounds that follow from them.

Any multipliers give a valid bound, so nothing here depends on a solver's tolerances.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...instances.compiled import lean
from ...instances.exact import Ints, total
from ...instances.kernels.assignment import assignment_prices
from ...instances.problems.single_setup import SingleSetupData
from ..proof import Certificate
from .cuts import Labels, coefficient, limits, no_cuts

NEVER = 2**62  # the reduced cost of a loop
ROOM = 2**59  # for a scaled distance or multiplier
_BLOCK_CELLS = 100_000
_FIRST_SCALE = 2**10
_FINEST_SCALE = 2**24


class Arcs(NamedTuple):
    tails: Ints
    heads: Ints

    @classmethod
    def of(cls, keys: Ints, nodes: int) -> "Arcs":
        """Sets of arcs are kept as keys: tail * nodes + head."""
        return cls(keys // nodes, keys % nodes)


class Prices(NamedTuple):
    """An arc costs scale * distance - leaving - entering + the weighted cuts' coefficients."""

    scale: int
    leaving: Ints
    entering: Ints
    cuts: Labels
    weights: Ints

    def constant(self) -> int:
        """A scaled tour length is at least this plus the reduced costs of the tour's arcs."""
        pairs = zip(self.weights.tolist(), limits(self.cuts).tolist())
        return total(self.leaving) + total(self.entering) - sum(w * limit for w, limit in pairs)

    @property
    def noise(self) -> int:
        """Reduced costs above this may be negative through rounding alone."""
        return -2 - self.scale // 10**5

    def round_up(self, scaled: int) -> int:
        return -(-scaled // self.scale)

    def certificate(self, order: Ints) -> Certificate:
        """Along a good tour a cut's labels seldom change, so they are stored as runs."""
        cuts = []
        for weight, labels in zip(self.weights.tolist(), self.cuts[:, order]):
            starts = [0, *(np.flatnonzero(labels[1:] != labels[:-1]) + 1).tolist()]
            cuts.append({"weight": weight, "starts": starts, "labels": labels[starts].tolist()})
        return {"kind": "cuts", **self.of_nodes(), "order": order.tolist(), "cuts": cuts}

    def of_nodes(self) -> Certificate:
        leaving, entering = self.leaving.tolist(), self.entering.tolist()
        return {"scale": self.scale, "leaving": leaving, "entering": entering}


class Scan(NamedTuple):
    """What one pass over every arc finds."""

    heads: Ints  # [node, rank], its cheapest successors
    costs: Ints  # [node, rank]

    def least(self, edges: bool) -> int:
        """No tour's reduced costs add up to less.

        A tour leaves each node once. If costs are the same both ways, `edges` uses more: a tour
        has two different edges at each node, and each edge has two ends.
        """
        return total(self.costs[:, :2]) // 2 if edges else total(self.costs[:, 0])

    def keys(self, below: int = NEVER) -> Ints:
        nodes = len(self.heads)
        return (np.arange(nodes)[:, None] * nodes + self.heads)[self.costs < below]


def first_prices(data: SingleSetupData) -> Prices:
    """Symmetric data get zeros, which treat both ways alike."""
    nodes = len(data.distance)
    values = np.zeros((2, nodes), dtype=np.int64) if data.symmetric else assignment_prices(data)
    largest = max(int(data.distance.max()), int(abs(values).max()), 1)
    scale = max(min(_FIRST_SCALE, ROOM // largest), 1)
    return Prices(scale, scale * values[0], scale * values[1], no_cuts(nodes), values[0, :0])


def finest_scale(reach: float) -> int:
    """For reduced costs whose terms add up to at most `reach`; 0 if no scale is safe."""
    return int(min(_FINEST_SCALE, 2**61 / (reach + 1))) if np.isfinite(reach) else 0


def scan(data: SingleSetupData, prices: Prices, order: Ints, width: int) -> Scan:
    nodes = len(order)
    heads = np.zeros((nodes, min(width, nodes - 1)), dtype=np.int64)
    costs = np.full_like(heads, NEVER)
    for tails, block in reduced_blocks(data, prices, order):
        _keep_cheapest(block, tails, heads, costs)
    return Scan(heads, costs)


def reduced_blocks(
    data: SingleSetupData, prices: Prices, order: Ints
) -> Iterator[tuple[Ints, Ints]]:
    """Some tails and the reduced costs of their arcs. Quick if `order` is a good tour."""
    nodes = len(order)
    height = max(_BLOCK_CELLS // nodes, 1)
    labels, shared = np.zeros(len(prices.cuts), dtype=np.int16), -prices.entering
    for first in range(0, nodes, height):
        tails = order[first : first + height]
        block = np.empty((len(tails), nodes), dtype=np.int64)
        _fill_block(data.distance, prices, tails, labels, shared, block)
        yield tails, block


def reduced_costs(data: SingleSetupData, prices: Prices, arcs: Arcs) -> Ints:
    costs = prices.scale * data.distance[arcs]
    costs -= prices.leaving[arcs.tails] + prices.entering[arcs.heads]
    _add_cuts(np.ascontiguousarray(prices.cuts.T), prices.weights, arcs, costs)
    return costs


@lean
def _add_cuts(by_node: Labels, weights: Ints, arcs: Arcs, costs: Ints) -> None:
    for arc in range(len(costs)):
        tail, head, added = by_node[arcs.tails[arc]], by_node[arcs.heads[arc]], 0
        for cut in range(len(weights)):
            added += weights[cut] * coefficient(tail[cut], head[cut])
        costs[arc] += added


@lean
def _fill_block(
    distance: Ints, prices: Prices, tails: Ints, labels: Labels, shared: Ints, block: Ints
) -> None:
    """`shared` holds the heads' terms for a tail with these `labels`, and moves with the tail."""
    for row in range(len(tails)):
        tail = tails[row]
        for cut in range(len(labels)):
            own, weight = prices.cuts[cut], prices.weights[cut]
            old, new = labels[cut], own[tail]
            if old != new:
                labels[cut] = new
                for head in range(len(shared)):
                    change = coefficient(new, own[head]) - coefficient(old, own[head])
                    shared[head] += weight * change
        costs, lengths, leaving = block[row], distance[tail], prices.leaving[tail]
        for head in range(len(shared)):
            costs[head] = prices.scale * lengths[head] - leaving + shared[head]
        costs[tail] = NEVER


@lean
def _keep_cheapest(block: Ints, tails: Ints, heads: Ints, costs: Ints) -> None:
    nodes, last = block.shape[1], heads.shape[1] - 1
    for row in range(len(tails)):
        tail, worst = tails[row], NEVER
        # Starting behind the tail gives equal jobs different successors.
        for step in range(tail + 1, tail + nodes):
            head = step if step < nodes else step - nodes
            cost, rank = block[row, head], last
            if cost < worst:
                while rank > 0 and costs[tail, rank - 1] > cost:
                    heads[tail, rank] = heads[tail, rank - 1]
                    costs[tail, rank] = costs[tail, rank - 1]
                    rank -= 1
                heads[tail, rank], costs[tail, rank] = head, cost
                worst = costs[tail, last]
