"""The Held-Karp bound, for symmetric and asymmetric setups alike.

A tour is a spanning tree of all nodes but the last, plus an arc out of the last and one into it.
Multipliers stand in for the rule that each node is left once and entered once.
"""

import numpy as np

from ...instances import SingleSetup
from ...instances.exact import Floats, Ints, total
from ...instances.problems.single_setup import SingleSetupData
from ..proof import Bound
from .prices import ROOM, Arcs, Prices, first_prices, scan
from .trees import dense_tree, nearest_neighbour_tour, sparse_tree, tour_arcs

_NEIGHBOURS = 6
_STEPS = 150
_MEMORY = 0.5
_STEP_RANGE = (3.0, 0.005)  # in units of the first gap per node
_CELLS = 12_000_000  # how many arcs may be looked at to renew the sparse graph


def quick_bound(instance: SingleSetup) -> Bound:
    data = instance.data.made_symmetric()
    nodes = len(data.distance)
    prices = first_prices(data)
    length, tree = _evaluate(data, prices)
    best, tour = (length, prices), nearest_neighbour_tour(data.distance)
    gap = (total(data.distance[tour_arcs(tour)]) - length / prices.scale) / nodes
    rounds = int(np.clip(_CELLS // nodes**2, 1, 3)) if nodes > 2 and gap > 0 else 0
    steps = gap * np.geomspace(*_STEP_RANGE, _STEPS).reshape(max(rounds, 1), -1)
    # With a tour among its arcs, the sparse graph cannot send the multipliers off for ever.
    keys = tour * nodes + np.roll(tour, -1)
    for sizes in steps[:rounds]:
        near = scan(data, prices, tour, _NEIGHBOURS).keys()
        keys = np.concatenate([keys, near, tree.tails * nodes + tree.heads])
        prices = _ascend(data, prices, Arcs.of(_distinct(data, keys), nodes), sizes)
        length, tree = _evaluate(data, prices)
        best = max(best, (length, prices), key=lambda entry: entry[0])
    length, prices = best
    certificate = {"kind": "one-tree", **prices.of_nodes()}
    return Bound(data.constant + prices.round_up(length), "one-tree", certificate)


def _distinct(data: SingleSetupData, keys: Ints) -> Ints:
    """The distinct arcs; on symmetric data, an arc from its lower node stands for both ways."""
    if data.symmetric:
        tails, heads = Arcs.of(keys, len(data.distance))
        keys = np.minimum(keys, heads * len(data.distance) + tails)
    return np.unique(keys)


def _evaluate(data: SingleSetupData, prices: Prices) -> tuple[int, Arcs]:
    """The scaled bound over all arcs, and the tree that attains it."""
    if len(data.distance) == 1:
        return 0, Arcs(prices.weights, prices.weights)
    tree = dense_tree(data.distance, data.symmetric, prices)
    arcs = _closed(data, prices.scale, prices.leaving, prices.entering, tree)
    costs = prices.scale * data.distance[arcs]
    costs -= prices.leaving[arcs.tails] + prices.entering[arcs.heads]
    return prices.constant() + total(costs), tree


def _closed(
    data: SingleSetupData, scale: int, leaving: Ints | Floats, entering: Ints | Floats, tree: Arcs
) -> Arcs:
    """The tree plus the last node's cheapest arcs out and in, at two different neighbours."""
    last = len(leaving) - 1
    out = scale * data.distance[last, :last] - entering[:last]
    into = scale * data.distance[:last, last] - leaving[:last]
    head, tail = out.argmin(), into.argmin()
    if head == tail and last > 1:
        heads, tails = (np.argpartition(costs, 1)[:2] for costs in (out, into))
        pairs = [(one, other) for one in heads for other in tails if one != other]
        head, tail = min(pairs, key=lambda pair: out[pair[0]] + into[pair[1]])
    return Arcs(np.append(tree.tails, [last, int(tail)]), np.append(tree.heads, [int(head), last]))


def _ascend(data: SingleSetupData, prices: Prices, arcs: Arcs, sizes: Floats) -> Prices:
    """Subgradient steps of the given sizes, with trees drawn from `arcs` only."""
    nodes = len(data.distance)
    among_rest = np.maximum(*arcs) < nodes - 1
    arcs = Arcs(arcs.tails[among_rest], arcs.heads[among_rest])
    lengths = data.distance[arcs].astype(np.float64)
    values = np.array([prices.leaving, prices.entering]) / prices.scale
    direction = np.zeros_like(values)
    for size in sizes:
        ranking = np.argsort(lengths - values[0, arcs.tails] - values[1, arcs.heads])
        chosen = sparse_tree(arcs, ranking, nodes)
        used = _closed(data, 1, values[0], values[1], Arcs(arcs.tails[chosen], arcs.heads[chosen]))
        missing = 1 - np.array([np.bincount(ends, minlength=nodes) for ends in used])
        direction = _MEMORY * direction + (missing.mean(axis=0) if data.symmetric else missing)
        values += size * direction
    leaving, entering = np.rint(np.clip(values * prices.scale, -ROOM, ROOM)).astype(np.int64)
    return prices._replace(leaving=leaving, entering=entering)
