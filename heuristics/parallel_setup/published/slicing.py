"""Kurz and Askin's slicing heuristic, as Özdemir (2010, 4.8) gives it."""

from typing import NamedTuple

from ....instances.compiled import inner, lean
from ....instances.exact import Floats, Ints
from ....instances.problems.parallel_setup import ParallelSetupData
from ...evolution.nearest import nearest_neighbour
from .encoding import DEPOT, Shop, job_time

# The target may swing for ever between too many machines and too few.
_ATTEMPTS = 100


class OneMachine(NamedTuple):
    """The single-machine problem; unrelated machines are averaged."""

    setup: Floats  # [before, after]
    processing: float  # of all the jobs


def one_machine(data: ParallelSetupData) -> OneMachine:
    return OneMachine(data.setup.mean(axis=0), float(data.processing.mean(axis=1).sum()))


@lean
def slice_tour(shop: Shop, single: OneMachine, first: int, genes: Ints) -> None:
    """Cuts the nearest-neighbour tour from `first` into one piece per machine."""
    jobs = len(genes) // 2
    order, machine = genes[:jobs], genes[jobs:]
    nearest_neighbour(single.setup, first, order)
    length = single.processing
    for position in range(jobs):
        length += single.setup[order[position - 1], order[position]]
    target = length / shop.machines
    for _ in range(_ATTEMPTS):
        placed = _fill(shop, order, machine, target)
        used = machine[-1] + 1
        if placed < jobs:
            target *= jobs / placed
        elif used < min(shop.machines, jobs):
            target *= used / shop.machines
        else:
            return


@inner
def _fill(shop: Shop, order: Ints, machine: Ints, target: float) -> int:
    """Closes each machine at the target, and counts the jobs placed until the last one closed.

    Any other jobs go to the last machine, so every attempt leaves a schedule.
    """
    current, load, before, placed = 0, 0, DEPOT, len(order)
    for position in range(len(order)):
        machine[position] = current
        load += job_time(shop, current, before, order[position])
        before = order[position]
        if load >= target and current + 1 < shop.machines:
            current, load, before = current + 1, 0, DEPOT
        elif load >= target:
            placed = min(placed, position + 1)
    return placed
