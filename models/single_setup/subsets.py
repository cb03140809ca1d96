"""The exact dynamic program over subsets of nodes (Bellman; Held and Karp), for a few jobs."""

import numpy as np

from ...instances.compiled import lean
from ...instances.exact import Ints
from .prices import NEVER

MAX_NODES = 17


def shortest_tour(distance: Ints) -> Ints:
    last = len(distance) - 1
    paths = np.full((1 << last, last), NEVER, dtype=np.int64)
    _fill(distance, paths)
    backwards, subset = [last], (1 << last) - 1
    while subset:
        backwards.append(int((paths[subset] + distance[:last, backwards[-1]]).argmin()))
        subset ^= 1 << backwards[-1]
    return np.array(backwards[::-1], dtype=np.int64)


@lean
def _fill(distance: Ints, paths: Ints) -> None:
    """paths[subset, end] is the shortest path from the last node through the subset to `end`."""
    last = len(distance) - 1
    for subset in range(1, len(paths)):
        for end in range(last):
            if subset >> end & 1:
                rest = subset ^ (1 << end)
                best = NEVER if rest else distance[last, end]
                for before in range(last):
                    best = min(best, paths[rest, before] + distance[before, end])
                paths[subset, end] = best
