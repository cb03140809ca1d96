"""Multipliers from the assignment problem, in which each node picks a different successor."""

import numpy as np

from ..compiled import lean
from ..exact import Ints
from ..problems.single_setup import SingleSetupData

_NEVER = 2**62
_CELLS = 60_000_000


def assignment_prices(data: SingleSetupData) -> Ints:
    """For leaving and for entering each node, so that no arc's reduced cost is negative."""
    nodes = len(data.distance)
    leaving, entering = values = np.zeros((2, nodes), dtype=np.int64)
    _take_column_minima(data, entering)
    _augment(data.distance, entering, np.full((4, nodes), -1, dtype=np.int64), _CELLS)
    for node in range(nodes):
        row = data.distance[node] - entering
        row[node] = _NEVER
        leaving[node] = row.min()
    return values


def _take_column_minima(data: SingleSetupData, entering: Ints) -> None:
    """Over the jobs only, since the idle machine's row is often all zeros."""
    if data.jobs > 1:
        entering[:] = _NEVER
        for job in range(data.jobs):
            own = entering[job]
            np.minimum(entering, data.distance[job], out=entering)
            entering[job] = own


@lean
def _augment(distance: Ints, entering: Ints, work: Ints, cells: int) -> None:
    """Gives each row a column by a shortest augmenting path, until `cells` have been read."""
    owner, reach, via, waiting = work[0], work[1], work[2], work[3]
    nodes = len(distance)
    for first in range(nodes):
        for head in range(nodes):
            reach[head], waiting[head] = _NEVER, head
        tail, column, offset, left = first, -1, 0, nodes
        while tail >= 0:
            best, least = 0, _NEVER
            for slot in range(left):
                head = waiting[slot]
                cost = offset + distance[tail, head] - entering[head]
                if cost < reach[head] and head != tail:
                    reach[head], via[head] = cost, column
                if reach[head] < least or (reach[head] == least and owner[head] < 0):
                    best, least = slot, reach[head]
            cells, left, column = cells - left, left - 1, waiting[best]
            waiting[best], waiting[left], tail = waiting[left], column, owner[column]
            offset = least - distance[tail, column] + entering[column]
        for head in waiting[left:]:
            entering[head] += reach[head] - least
        while column >= 0:
            owner[column] = owner[via[column]] if via[column] >= 0 else first
            column = via[column]
        if cells < 0:
            return
