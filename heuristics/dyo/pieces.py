"""A move rebuilds one or two machines from pieces of the current sequences.

A piece that stays in its group only shifts in time, and its tardiness is convex in that shift.
So the tangent bounds it from below in constant time, and most moves are rejected on that alone.
"""

from typing import NamedTuple

import numpy as np

from ...instances import DyoData
from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from .evaluation import changeover, finish_time, late_cost
from .lines import Lines, job_before, ready_time, refresh

_MOST_PIECES = 4
FORBIDDEN = -1
# A machine, a first position and an end position.
Block = tuple[int, int, int]


class Move(NamedTuple):
    """Each side keeps its machine's first `kept` jobs, and follows them with its pieces."""

    machine: Ints  # [side]
    kept: Ints  # [side]
    pieces: Ints  # [side, piece]: a block
    jobs: Ints  # [side, position]: the new sequences, once written out
    size: Ints  # [side]


def new_move(lines: Lines) -> Move:
    machine, kept, count = np.zeros((3, 2), dtype=np.int64)
    pieces = np.zeros((2, _MOST_PIECES, 3), dtype=np.int64)
    return Move(machine, kept, pieces, np.zeros((2, lines.jobs.shape[1]), dtype=np.int64), count)


@inner
def set_piece(move: Move, side: int, piece: int, block: Block) -> None:
    move.pieces[side, piece, 0] = block[0]
    move.pieces[side, piece, 1] = block[1]
    move.pieces[side, piece, 2] = block[2]


@inner
def estimate(data: DyoData, lines: Lines, move: Move, side: int) -> tuple[int, int]:
    """Lower bounds on a side's end time and tardiness; the time is FORBIDDEN if it cannot be."""
    machine, count = move.machine[side], move.kept[side]
    group, before = data.group[machine], job_before(lines, machine, count)
    time, cost = lines.time[machine, count], lines.cost[machine, count]
    for piece in range(_MOST_PIECES):
        source, first = move.pieces[side, piece, 0], move.pieces[side, piece, 1]
        end = move.pieces[side, piece, 2]
        count += end - first
        if end - first > 1 and data.group[source] == group:
            ready = time + changeover(data, before, lines.jobs[source, first])
            shift = ready - ready_time(data, lines, source, first)
            # A job that waits for its release passes no shift on.
            reach = min(lines.next_wait[source, first], end)
            slope = lines.late_weight[source, reach] - lines.late_weight[source, first]
            cost += max(lines.cost[source, end] - lines.cost[source, first] + shift * slope, 0)
            time = max(lines.time[source, end] + (shift if reach == end else 0), ready)
            before = lines.jobs[source, end - 1]
            continue
        for position in range(first, end):
            job = lines.jobs[source, position]
            if not data.allowed[job, group]:
                return FORBIDDEN, 0
            time = finish_time(data, group, before, time, job)
            cost += late_cost(data, group, job, time)
            before = job
    return (time if count < lines.jobs.shape[1] else FORBIDDEN), cost


@inner
def write_out(data: DyoData, lines: Lines, move: Move, side: int) -> tuple[int, int]:
    """Writes a side's new jobs into the move, and returns its exact end time and tardiness."""
    machine, count = move.machine[side], move.kept[side]
    group, before = data.group[machine], job_before(lines, machine, count)
    time, cost = lines.time[machine, count], lines.cost[machine, count]
    for piece in range(_MOST_PIECES):
        source = move.pieces[side, piece, 0]
        for position in range(move.pieces[side, piece, 1], move.pieces[side, piece, 2]):
            job = lines.jobs[source, position]
            time = finish_time(data, group, before, time, job)
            cost += late_cost(data, group, job, time)
            move.jobs[side, count] = job
            before, count = job, count + 1
    move.size[side] = count
    return time, cost


@lean
def apply(data: DyoData, lines: Lines, move: Move, sides: int) -> None:
    """Makes a move that has been written out."""
    for side in range(sides):
        machine = move.machine[side]
        for position in range(move.kept[side], move.size[side]):
            lines.jobs[machine, position] = move.jobs[side, position]
        lines.size[machine] = move.size[side]
        refresh(data, lines, machine, move.kept[side])
