"""The nearest-neighbour rule (Özdemir 2010, 4.8)."""

from typing import Any

from numpy.typing import NDArray

from ...instances.compiled import inner
from ...instances.errors import InputError
from ...instances.exact import Ints
from ...instances.parameters import Parameter
from .moves import insert, number

FIRST_JOB = {"first_job": Parameter(0, "the job that opens the sequence, counted from 0", 0)}


def checked_first_job(first: int, jobs: int) -> int:
    if first >= jobs:
        raise InputError(f"is {first}; give 0 to {jobs - 1}", "first_job")
    return first


@inner
def nearest_neighbour(setup: NDArray[Any], first: int, order: Ints) -> None:
    """Follows each job with the waiting one of shortest setup; ties go to the lowest number."""
    number(order)
    nearest = first
    for position in range(len(order) - 1):
        insert(order, nearest, position)  # keeps the waiting jobs in order
        row, nearest = setup[order[position]], position + 1
        for waiting in range(position + 2, len(order)):
            if row[order[waiting]] < row[order[nearest]]:
                nearest = waiting
