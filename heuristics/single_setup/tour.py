"""A tour as an array that can be read in either direction, changed by reversing stretches."""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints


class Tour(NamedTuple):
    order: Ints  # [place]
    place: Ints  # [node]
    direction: Ints  # one cell: 1 to read `order` forwards, -1 backwards

    def nodes(self) -> Ints:
        return self.order[:: self.direction[0]].copy()


def new_tour(nodes: Ints) -> Tour:
    return Tour(nodes.copy(), np.argsort(nodes), np.ones(1, dtype=np.int64))


@inner
def wrapped(place: int, size: int) -> int:
    """A place that is at most one lap outside the tour; a remainder would be slower."""
    return place + size if place < 0 else place - size if place >= size else place


@inner
def ahead(tour: Tour, node: int, steps: int) -> int:
    return tour.order[wrapped(tour.place[node] + steps * tour.direction[0], len(tour.order))]


@inner
def steps_between(tour: Tour, first: int, last: int) -> int:
    return wrapped((tour.place[last] - tour.place[first]) * tour.direction[0], len(tour.order))


@lean
def flip(tour: Tour, first: int, last: int) -> None:
    """Reverses the stretch from `first` to `last`; `flip(tour, last, first)` undoes that."""
    order, place, size = tour.order, tour.place, len(tour.order)
    count = steps_between(tour, first, last) + 1
    low, high = place[first], place[last]
    if tour.direction[0] < 0:
        low, high = high, low
    if 2 * count > size:
        # Reversing all the rest and reading the other way gives the same tour for less work.
        low, high, count = wrapped(high + 1, size), wrapped(low - 1, size), size - count
        tour.direction[0] = -tour.direction[0]
    for _ in range(count // 2):
        left, right = order[low], order[high]
        order[low], order[high] = right, left
        place[left], place[right] = high, low
        low = low + 1 if low + 1 < size else 0
        high = high - 1 if high > 0 else size - 1


@inner
def copy_tour(source: Tour, target: Tour) -> None:
    for index in range(len(source.order)):
        target.order[index] = source.order[index]
    for index in range(len(source.order)):
        target.place[index] = source.place[index]
    target.direction[0] = source.direction[0]
