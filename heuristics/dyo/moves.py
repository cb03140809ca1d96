"""Draws a random move: blocks of jobs are inserted, swapped, or exchanged to the end."""

from typing import NamedTuple

from ...instances import DyoData
from ...instances.compiled import inner
from ...instances.exact import Floats, Ints
from ..randomness import Random, below, uniform
from .evaluation import changeover, finish_time, late_cost
from .lines import Lines, job_before, ready_time
from .pieces import Block, Move, set_piece

# Where a move's second block comes from: the same machine, the same time on another machine,
# beside a similar job, or anywhere, each block then going to a promising position.
REORDER, ALONGSIDE, SIMILAR, REPLACE = range(4)
_SCANNED_POSITIONS = 24


class Menu(NamedTuple):
    shares: Floats  # cumulative probabilities of the kinds of move
    tails: float  # the share of moves within a group that exchange all the later jobs too
    similar: Ints  # [job, rank]


@inner
def propose(data: DyoData, lines: Lines, move: Move, menu: Menu, random: Random) -> int:
    """Fills in the move. Returns how many machines it changes, 0 if the draw was void."""
    job = below(random, len(lines.machine))
    home, first = lines.machine[job], lines.position[job]
    end = min(first + _block_length(random), lines.size[home])
    draw = uniform(random)
    if draw < menu.shares[REORDER]:
        return _reorder(lines, move, random, home, first, end)
    replacing = draw >= menu.shares[SIMILAR]
    if draw < menu.shares[ALONGSIDE]:
        away = below(random, len(lines.size))
        other = _position_at(lines, away, home, first)
    else:
        partner = menu.similar[job, below(random, menu.similar.shape[1])]
        if replacing:
            partner = below(random, len(lines.machine))
        away, other = lines.machine[partner], lines.position[partner]
    other = min(max(other + (below(random, 5) + 1) // 2 - 1, 0), lines.size[away])
    if away == home:
        return 0
    other_end = other
    if (uniform(random) < menu.tails) & (data.group[home] == data.group[away]):
        end, other_end = lines.size[home], lines.size[away]
    elif below(random, 5) > 0:
        other_end = min(other + _block_length(random), lines.size[away])
    for side in range(2):
        at = first
        if replacing and other_end > other:
            at = _promising_position(data, lines, home, first, end, lines.jobs[away, other])
        _splice(lines, move, side, (home, first, end), (away, other, other_end), at)
        home, first, end, away, other, other_end = away, other, other_end, home, first, end
    return 2


@inner
def _block_length(random: Random) -> int:
    draw = below(random, 32)
    return 1 + (draw >= 22) + (draw >= 29) + (draw >= 31) * (1 + below(random, 3))


@inner
def _reorder(lines: Lines, move: Move, random: Random, machine: int, first: int, end: int) -> int:
    """Swaps the block with another on its machine, or with an empty one, which moves it."""
    count = lines.size[machine]
    distance = below(random, 1 + below(random, count))
    length = _block_length(random) * below(random, 2)
    if below(random, 2):
        other, other_end = end + distance, min(end + distance + length, count)
    else:
        other, other_end = first, end
        first, end = max(other - distance - length, 0), other - distance
    if end < 0 or other > count or distance + length == 0:
        return 0
    move.machine[0], move.kept[0] = machine, first
    set_piece(move, 0, 0, (machine, other, other_end))
    set_piece(move, 0, 1, (machine, end, other))
    set_piece(move, 0, 2, (machine, first, end))
    set_piece(move, 0, 3, (machine, other_end, count))
    return 1


@inner
def _position_at(lines: Lines, machine: int, home: int, position: int) -> int:
    """Where on the machine the time is what it is at that position of `home`."""
    count, time = lines.size[machine], lines.time[home, position]
    found = int(position * count / lines.size[home])
    while found < count and lines.time[machine, found] < time:
        found += 1
    while found > 0 and lines.time[machine, found] + lines.time[machine, found - 1] > 2 * time:
        found -= 1
    return found


@inner
def _promising_position(
    data: DyoData, lines: Lines, machine: int, first: int, end: int, job: int
) -> int:
    """Where the job would add least by the tangent's reckoning, with [first, end) taken out."""
    group, count = data.group[machine], lines.size[machine]
    freed = lines.time[machine, end] - lines.time[machine, first]
    freed_weight = lines.late_weight[machine, end] - lines.late_weight[machine, first]
    low, high, stride = 0, count, 1 + count // _SCANNED_POSITIONS
    best, least = first, 2**62
    while True:
        for position in range(low, high + 1, stride):
            if first < position <= end:
                continue
            free = lines.time[machine, position] - (freed if position > end else 0)
            finish = finish_time(data, group, job_before(lines, machine, position), free, job)
            cost = late_cost(data, group, job, finish)
            following = end if position == first else position
            if following < count:
                delay = finish + changeover(data, job, lines.jobs[machine, following])
                delay -= ready_time(data, lines, machine, following)
                delay += freed if following >= end else 0
                slope = lines.late_weight[machine, count] - lines.late_weight[machine, following]
                cost += delay * (slope - (freed_weight if position < first else 0))
            if cost <= least:
                best, least = position, cost
        if stride == 1:
            return best
        low, high, stride = max(best - stride, 0), min(best + stride, count), 1


@inner
def _splice(lines: Lines, move: Move, side: int, outgoing: Block, incoming: Block, at: int) -> None:
    """Takes one block out of its machine, and puts the other in at position `at`."""
    machine, first, end = outgoing
    move.machine[side], move.kept[side] = machine, min(at, first)
    set_piece(move, side, 0, (machine, end, max(at, end)))
    set_piece(move, side, 1, incoming)
    set_piece(move, side, 2, (machine, min(at, first), first))
    set_piece(move, side, 3, (machine, max(at, end), lines.size[machine]))
