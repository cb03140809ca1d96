"""A cheapest matching of predecessors (rows) to successors (columns) that can be repaired.

A matching is one array, so that the beam search copies it in one piece.
"""

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints

ROW_PRICE, COLUMN_PRICE, COLUMN_OF, ROW_OF, FIXED = range(5)
FREE = -1
# Costs stay under 2**COST_BITS, so that a distance and an index fit one integer.
COST_BITS = 28
FORBIDDEN = 2**44
_INDEX_BITS = 15
_INDEX = 2**_INDEX_BITS - 1
_FAR = 2**62


def cheapest_matching(cost: Ints) -> Ints:
    """The optimal matching, with its prices, for costs given as [column, row]."""
    matching = np.zeros((5, len(cost)), dtype=np.int64)
    matching[COLUMN_PRICE] = cost.min(axis=1)
    matching[[COLUMN_OF, ROW_OF]] = FREE
    _match_all(cost, matching, np.zeros((3, len(cost)), dtype=np.int64))
    return matching


@lean
def _match_all(cost: Ints, matching: Ints, tree: Ints) -> None:
    for column in range(len(cost)):
        for row in range(len(cost)):
            if matching[COLUMN_OF, row] == FREE and not reduced(cost, matching, column, row):
                matching[COLUMN_OF, row], matching[ROW_OF, column] = column, row
                break
    for column in range(len(cost)):
        if matching[ROW_OF, column] == FREE:
            augment(matching, tree, explore(cost, matching, tree, column))


@inner
def reduced(cost: Ints, matching: Ints, column: int, row: int) -> int:
    return cost[column, row] - matching[ROW_PRICE, row] - matching[COLUMN_PRICE, column]


@inner
def distance(tree: Ints, row: int) -> int:
    return tree[0, row] >> _INDEX_BITS


@lean
def explore(cost: Ints, matching: Ints, tree: Ints, column: int) -> int:
    """Dijkstra's search from a free column, over rows that are not fixed.

    Returns the first free row that it reaches, or FREE once it has reached every row.
    """
    keys, settled, visited = tree[0], tree[1], tree[2]
    prices = matching[ROW_PRICE]
    for row in range(len(cost)):
        keys[row] = _FAR
        settled[row] = _FAR * matching[FIXED, row]
    reached = 0
    for step in range(len(cost)):
        visited[step] = column
        base, arcs, nearest = reached - matching[COLUMN_PRICE, column], cost[column], _FAR
        # Packing the indices into the keys lets this loop be vectorised.
        for row in range(len(cost)):
            key = min(keys[row], (base + arcs[row] - prices[row]) << _INDEX_BITS | step)
            keys[row] = key
            nearest = min(nearest, max(key & ~_INDEX | row, settled[row]))
        if nearest == _FAR:
            break
        row, reached = nearest & _INDEX, nearest >> _INDEX_BITS
        settled[row] = _FAR
        column = matching[COLUMN_OF, row]
        if column == FREE:
            return row
    return FREE


@lean
def augment(matching: Ints, tree: Ints, row: int) -> None:
    """Rematches along the explored path, so that `row` lets go and the free column is taken."""
    source, length = tree[2, 0], distance(tree, row)
    matching[COLUMN_PRICE, source] += length
    for other in range(matching.shape[1]):
        lead = length - distance(tree, other)
        if lead > 0 and not matching[FIXED, other]:
            matching[ROW_PRICE, other] -= lead
            matching[COLUMN_PRICE, matching[COLUMN_OF, other]] += lead
    column = FREE
    while column != source:
        column = tree[2, tree[0, row] & _INDEX]
        previous = matching[ROW_OF, column]
        matching[COLUMN_OF, row], matching[ROW_OF, column] = column, row
        row = previous
