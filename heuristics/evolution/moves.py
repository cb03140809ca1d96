"""The moves on an order of jobs."""

from typing import Any

from numpy.typing import NDArray

from ...instances.compiled import inner
from ...instances.exact import Ints
from ..randomness import Random, below


@inner
def copy(source: NDArray[Any], target: NDArray[Any]) -> None:
    for position in range(len(source)):
        target[position] = source[position]


@inner
def number(order: Ints) -> None:
    """Fills an order with 0, 1, 2 and so on."""
    for position in range(len(order)):
        order[position] = position


@inner
def insert(order: Ints, source: int, target: int) -> None:
    """Takes the job at `source` out and puts it back so that it stands at `target`."""
    job = order[source]
    for position in range(source, target):
        order[position] = order[position + 1]
    for position in range(source, target, -1):
        order[position] = order[position - 1]
    order[target] = job


@inner
def swap(order: Ints, first: int, second: int) -> None:
    order[first], order[second] = order[second], order[first]


@inner
def another(random: Random, count: int, taken: int) -> int:
    """A number below `count` that differs from `taken`, unless that is the only one."""
    if count < 2:
        return taken
    drawn = below(random, count - 1)
    return drawn + (drawn >= taken)


@inner
def two_of(random: Random, count: int) -> tuple[int, int]:
    """Two numbers below `count` that differ, unless there is only one."""
    first = below(random, count)
    return first, another(random, count, first)


@inner
def segment(random: Random, count: int) -> tuple[int, int]:
    """The start and the end (exclusive) of the genes between two random cut points."""
    first, second = two_of(random, count + 1)
    return min(first, second), max(first, second)


@inner
def insert_at_random(random: Random, order: Ints) -> None:
    source, target = two_of(random, len(order))
    insert(order, source, target)
