"""Sequences each machine's set of jobs: a cheapest cover by cycles, patched into one sequence.

With asymmetric setups this is close to the best order, and when one job comes or goes, one
shortest path repairs the cover.
"""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints

# A cover's rows, by slot. Slot 0 is the depot. ORDER is NEXT after patching.
JOB, OUT_PRICE, IN_PRICE, NEXT, PREVIOUS, ORDER = range(6)
NOBODY = -1
# Durations stay under 2**DURATION_BITS, so that a distance and a slot fit one integer.
DURATION_BITS = 33
_FORBIDDEN = 2**44
_SLOT_BITS = 15
_SLOT = 2**_SLOT_BITS - 1
_FAR = 2**62


class Covers(NamedTuple):
    cost: Ints  # [machine, slot before, slot after]
    cover: Ints  # [machine, row, slot]
    draft: Ints  # the same, with a change on trial
    size: Ints  # [machine], slots in use
    load: Ints  # [machine]
    machine_of: Ints  # [job]
    slot_of: Ints  # [job]
    work: Ints  # [2, slot]


class Change(NamedTuple):
    """A job that leaves a machine and one that arrives. Either may be NOBODY."""

    machine: int
    leaving: int
    arriving: int


def empty_covers(machines: int, jobs: int, slots: int) -> Covers:
    rows = (machines, 6, slots)
    shapes = ((machines, slots, slots), rows, rows, machines, machines, jobs, jobs, (2, slots))
    covers = Covers(*(np.zeros(shape, dtype=np.int64) for shape in shapes))
    covers.cover[:, JOB, 0] = jobs
    covers.size[:] = 1
    return covers


@lean
def outline(table: Ints, covers: Covers, change: Change) -> int:
    """Starts a draft of the change, and returns a floor on the load that it will have."""
    machine, leaving, arriving = change
    cost, cover, draft = covers.cost[machine], covers.cover[machine], covers.draft[machine]
    size, floor = covers.size[machine], 0
    gone = NOBODY if leaving == NOBODY else covers.slot_of[leaving]
    out_price, in_price = _FAR, _FAR
    for slot in range(size):
        if slot != gone:
            floor += cover[OUT_PRICE, slot] + cover[IN_PRICE, slot]
            if arriving != NOBODY:
                cost[size, slot] = table[machine, arriving, cover[JOB, slot]]
                cost[slot, size] = table[machine, cover[JOB, slot], arriving]
                out_price = min(out_price, cost[size, slot] - cover[IN_PRICE, slot])
                in_price = min(in_price, cost[slot, size] - cover[OUT_PRICE, slot])
    if arriving == NOBODY:
        return floor
    cost[size, size] = _FORBIDDEN
    draft[JOB, size], draft[OUT_PRICE, size], draft[IN_PRICE, size] = arriving, out_price, in_price
    draft[NEXT, size] = draft[PREVIOUS, size] = NOBODY
    return floor + out_price + in_price


@lean
def repair(covers: Covers, change: Change) -> int:
    """Completes the draft's cover and returns its cost, a higher floor."""
    machine, leaving, arriving = change
    cost, cover, draft = covers.cost[machine], covers.cover[machine], covers.draft[machine]
    size = covers.size[machine]
    for row in range(ORDER):
        for slot in range(size):
            draft[row, slot] = cover[row, slot]
    size += arriving != NOBODY
    if leaving != NOBODY:
        gone = covers.slot_of[leaving]
        draft[NEXT, draft[PREVIOUS, gone]] = draft[PREVIOUS, draft[NEXT, gone]] = NOBODY
        draft[JOB, gone] = NOBODY
    floor = 0
    for slot in range(size):
        if draft[JOB, slot] != NOBODY and draft[NEXT, slot] == NOBODY:
            _give_successor(cost, draft, covers.work, size, slot)
    for slot in range(size):
        if draft[JOB, slot] != NOBODY:
            floor += cost[slot, draft[NEXT, slot]]
    return floor


@inner
def _give_successor(cost: Ints, draft: Ints, work: Ints, size: int, source: int) -> None:
    """One step of the Hungarian method."""
    keys, settled, in_price = work[0], work[1], draft[IN_PRICE]
    for slot in range(size):
        keys[slot], settled[slot] = _FAR, _FAR * (draft[JOB, slot] == NOBODY)
    before, after, reached = source, source, 0
    while before != NOBODY:
        base, arcs, nearest = reached - draft[OUT_PRICE, before], cost[before], _FAR
        for slot in range(size):
            key = (base + arcs[slot] - in_price[slot]) << _SLOT_BITS | before
            keys[slot] = min(keys[slot], max(key, settled[slot]))
            nearest = min(nearest, max(keys[slot] & ~_SLOT | slot, settled[slot]))
        after, reached = nearest & _SLOT, nearest >> _SLOT_BITS
        settled[after], before = _FAR, draft[PREVIOUS, after]
    draft[OUT_PRICE, source] += reached
    for slot in range(size):
        lead = reached - (keys[slot] >> _SLOT_BITS)
        if lead > 0:
            in_price[slot] -= lead
            draft[OUT_PRICE, draft[PREVIOUS, slot]] += lead
    while after != NOBODY:
        before = keys[after] & _SLOT
        draft[PREVIOUS, after] = before
        draft[NEXT, before], after = after, draft[NEXT, before]


@lean
def patch(covers: Covers, change: Change) -> int:
    """Joins the draft's cycles to the depot's, one at a time, and returns what that adds."""
    cost, draft = covers.cost[change.machine], covers.draft[change.machine]
    size = covers.size[change.machine] + (change.arriving != NOBODY)
    order, joined, members = draft[ORDER], covers.work[0], covers.work[1]
    for slot in range(size):
        order[slot], joined[slot] = draft[NEXT, slot], draft[JOB, slot] == NOBODY
    count, added, slot = 0, 0, 0
    while True:
        while not joined[slot]:
            joined[slot], members[count], count, slot = 1, slot, count + 1, order[slot]
        best, outside, inside = _FAR, NOBODY, NOBODY
        for other in range(size):
            if not joined[other]:
                after = order[other]
                for member in members[:count]:
                    extra = cost[other, order[member]] + cost[member, after]
                    extra -= cost[other, after] + cost[member, order[member]]
                    if extra < best:
                        best, outside, inside = extra, other, member
        if outside == NOBODY:
            return added
        order[outside], order[inside] = order[inside], order[outside]
        added, slot = added + best, order[inside]


@lean
def commit(covers: Covers, change: Change, load: int) -> None:
    """Adopts the draft. The last slot moves into that of the job that left."""
    machine = change.machine
    cost, cover, draft = covers.cost[machine], covers.cover[machine], covers.draft[machine]
    size = covers.size[machine] + (change.arriving != NOBODY)
    gone = NOBODY
    for slot in range(size):
        for row in range(len(cover)):
            cover[row, slot] = draft[row, slot]
        if draft[JOB, slot] == NOBODY:
            gone = slot
    if gone != NOBODY:
        size -= 1
        for row in range(len(cover)):
            cover[row, gone] = cover[row, size]
        for slot in range(size):
            cost[gone, slot], cost[slot, gone] = cost[size, slot], cost[slot, size]
            for row in range(NEXT, len(cover)):
                if cover[row, slot] == size:
                    cover[row, slot] = gone
        cost[gone, gone] = _FORBIDDEN
    for slot in range(1, size):
        covers.machine_of[cover[JOB, slot]], covers.slot_of[cover[JOB, slot]] = machine, slot
    covers.size[machine], covers.load[machine] = size, load
