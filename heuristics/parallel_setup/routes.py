"""A schedule that moves can price in constant time and change in place."""

from typing import NamedTuple

import numpy as np

from ...instances import Sequences
from ...instances.compiled import inner, lean
from ...instances.exact import Ints


class Routes(NamedTuple):
    """Each machine's jobs stand at positions 1 to its size, with the depot on both sides."""

    jobs: Ints  # [machine, position]
    finish: Ints  # [machine, position]
    size: Ints  # [machine]
    load: Ints  # [machine]
    machine_of: Ints  # [job]
    position_of: Ints  # [job]
    spare: Ints  # [2, position], where a move assembles new sequences


class Exchange(NamedTuple):
    """Swaps the jobs at positions (start, end] of one machine with those of another.

    Either stretch may be empty. On a single machine the two are neighbours, in this order.
    """

    machine: int
    start: int
    end: int
    other: int
    other_start: int
    other_end: int


def new_routes(table: Ints, sequences: Sequences) -> Routes:
    machines, jobs = len(sequences), table.shape[1] - 1
    grid = (machines, jobs + 2)
    shapes = (grid, grid, machines, machines, jobs, jobs, (2, jobs + 2))
    routes = Routes(*(np.zeros(shape, dtype=np.int64) for shape in shapes))
    for machine, sequence in enumerate(sequences):
        routes.jobs[machine, : len(sequence) + 1] = [jobs, *sequence]
        _refresh(table, routes, machine, 0, len(sequence))
    return routes


@inner
def exchange(table: Ints, routes: Routes, move: Exchange) -> None:
    machine, start, end, other, other_start, other_end = move
    jobs, count = routes.jobs, routes.size
    mine, theirs = routes.spare[0], routes.spare[1]
    size = _copy(jobs[other], other_start, other_end, mine, start)
    if machine == other:
        size = _copy(jobs[machine], start, end, mine, size)
        _copy(mine, start, size, jobs[machine], start)
        _refresh(table, routes, machine, start, count[machine])
        return
    size = _copy(jobs[machine], end, count[machine], mine, size)
    other_size = _copy(jobs[machine], start, end, theirs, other_start)
    other_size = _copy(jobs[other], other_end, count[other], theirs, other_size)
    _copy(mine, start, size, jobs[machine], start)
    _copy(theirs, other_start, other_size, jobs[other], other_start)
    _refresh(table, routes, machine, start, size)
    _refresh(table, routes, other, other_start, other_size)


@inner
def _copy(source: Ints, start: int, end: int, target: Ints, after: int) -> int:
    """Copies positions (start, end] to just behind `after`; returns the last position filled."""
    for offset in range(1, end - start + 1):
        target[after + offset] = source[start + offset]
    return after + end - start


@lean
def _refresh(table: Ints, routes: Routes, machine: int, start: int, count: int) -> None:
    """Brings a machine up to date, given that its jobs up to `start` have not changed."""
    kind = min(machine, len(table) - 1)
    jobs, finish = routes.jobs[machine], routes.finish[machine]
    jobs[count + 1] = jobs[0]
    for position in range(start + 1, count + 1):
        job = jobs[position]
        finish[position] = finish[position - 1] + table[kind, jobs[position - 1], job]
        routes.machine_of[job] = machine
        routes.position_of[job] = position
    routes.size[machine] = count
    routes.load[machine] = finish[count]
