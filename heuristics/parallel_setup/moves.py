"""Moves that make a chosen job the successor of a chosen position.

None reverses anything, since setups are asymmetric. Each function returns the best such move
that it sees and the change in strain, which is infinite if there is none.
"""

import math
from typing import NamedTuple

from ...instances.compiled import inner
from ...instances.exact import Ints
from .aim import Aim, strain
from .routes import Exchange, Routes

_LONGEST_STRETCH = 24


class Wish(NamedTuple):
    """That `job` should follow that position of that machine."""

    machine: int
    position: int
    job: int


@inner
def reorder(
    table: Ints, followers: Ints, routes: Routes, aim: Aim, wish: Wish
) -> tuple[float, Exchange]:
    """Within one machine: moves a stretch that begins with the job."""
    machine, position, job = wish
    kind = min(machine, len(table) - 1)
    time, jobs = table[kind], routes.jobs[machine]
    first = routes.position_of[job]
    last = routes.size[machine] if first > position else position - 1
    before, after, left = jobs[position], jobs[position + 1], jobs[first - 1]
    best, end = _reconnect(time, jobs, first, left, after), first
    if last - first < followers.shape[2]:
        for place in range(first + 1, last + 1):
            change = _reconnect(time, jobs, place, left, after)
            if change < best:
                best, end = change, place
    else:
        # In a long sequence, try only the ends that close the hole well.
        for rank in range(followers.shape[2] + 1):
            place = last
            if rank < followers.shape[2]:
                right = followers[kind, left, rank]
                place = routes.position_of[right] - 1 if routes.machine_of[right] == machine else 0
            if first < place <= last:
                change = _reconnect(time, jobs, place, left, after)
                if change < best:
                    best, end = change, place
    best += time[before, job] - time[before, after] - time[left, job]
    cost = strain(aim, routes.load[machine], routes.load[machine] + best)
    if first > position:
        return cost, Exchange(machine, position, first - 1, machine, first - 1, end)
    return cost, Exchange(machine, first - 1, end, machine, end, position)


@inner
def _reconnect(time: Ints, jobs: Ints, end: int, left: int, after: int) -> int:
    return time[jobs[end], after] + time[left, jobs[end + 1]] - time[jobs[end], jobs[end + 1]]


@inner
def trade(
    table: Ints, routes: Routes, aim: Aim, wish: Wish, taken: int, given: int
) -> tuple[float, Exchange]:
    """Between machines: takes a few jobs, from the job on, and gives a few in return."""
    machine, start, job = wish
    other, other_start = routes.machine_of[job], routes.position_of[job] - 1
    end = min(start + given, routes.size[machine])
    other_end = min(other_start + taken, routes.size[other])
    move = Exchange(machine, start, end, other, other_start, other_end)
    mirrored = Exchange(other, other_start, other_end, machine, start, end)
    cost = strain(aim, routes.load[machine], _load_after(table, routes, move))
    return cost + strain(aim, routes.load[other], _load_after(table, routes, mirrored)), move


@inner
def _load_after(table: Ints, routes: Routes, move: Exchange) -> int:
    """The load of the move's first machine."""
    machine, start, end, other, other_start, other_end = move
    time, jobs = table[min(machine, len(table) - 1)], routes.jobs
    total, before, after = (
        routes.finish[machine, start],
        jobs[machine, start],
        jobs[machine, end + 1],
    )
    for position in range(other_start + 1, other_end + 1):
        total += time[before, jobs[other, position]]
        before = jobs[other, position]
    total += time[before, after] - time[jobs[machine, end], after]
    return total + routes.load[machine] - routes.finish[machine, end]


@inner
def cross(time: Ints, routes: Routes, aim: Aim, wish: Wish) -> tuple[float, Exchange]:
    """Between identical machines: swaps two stretches of any length that keep the balance."""
    machine, start, job = wish
    other, other_start = routes.machine_of[job], routes.position_of[job] - 1
    mine, theirs = routes.jobs[machine], routes.jobs[other]
    finish, other_finish = routes.finish[machine], routes.finish[other]
    count, other_count = routes.size[machine], routes.size[other]
    load, other_load = routes.load[machine], routes.load[other]
    best, best_end, best_other_end = math.inf, start, other_start
    if start < count:
        after, left = mine[start + 1], theirs[other_start]
        gain = time[mine[start], job] - time[left, job]
        other_gain = time[left, after] - time[mine[start], after]
        end = start + 1
        for step in range(min(other_count - other_start, _LONGEST_STRETCH)):
            # The last try is the whole tail.
            other_end = other_start + 1 + step if step < _LONGEST_STRETCH - 1 else other_count
            taken = other_finish[other_end] - other_finish[other_start]
            even = finish[start] + taken + (load - other_load) // 2
            while end < count and finish[end + 1] - even < even - finish[end]:
                end += 1
            shift = taken - (finish[end] - finish[start])
            right, other_right = mine[end + 1], theirs[other_end + 1]
            join = time[theirs[other_end], right] - time[mine[end], right]
            other_join = time[mine[end], other_right] - time[theirs[other_end], other_right]
            cost = strain(aim, load, load + shift + gain + join)
            cost += strain(aim, other_load, other_load - shift + other_gain + other_join)
            if cost < best:
                best, best_end, best_other_end = cost, end, other_end
    return best, Exchange(machine, start, best_end, other, other_start, best_other_end)
