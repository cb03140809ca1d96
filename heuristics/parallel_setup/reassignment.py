"""Annealing on which machine runs each job. Every trial sequences both machines afresh."""

import math

from ...instances import Sequences
from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from ..randomness import Random, below, uniform
from .aim import Aim, Best, Climate, aim_below, strain
from .covers import JOB, NOBODY, ORDER, Change, Covers, commit, empty_covers, outline, patch, repair


def new_covers(table: Ints, sequences: Sequences) -> Covers:
    jobs = table.shape[1] - 1
    most = min(max(3 * jobs // len(sequences), *map(len, sequences)) + 8, jobs)
    covers = empty_covers(len(sequences), jobs, most + 2)
    for machine, sequence in enumerate(sequences):
        for job in sequence:
            change = Change(machine, NOBODY, job)
            outline(table, covers, change)
            commit(covers, change, repair(covers, change) + patch(covers, change))
    return covers


@lean
def reassign(
    table: Ints,
    choices: Ints,
    covers: Covers,
    best: Best,
    climate: Climate,
    random: Random,
    tries: int,
) -> None:
    """Moves a job, or swaps two. `choices` lists each job's machines, the fastest first."""
    aim = _aim(covers, best, climate)
    for _ in range(tries):
        job = below(random, len(choices))
        home = covers.machine_of[job]
        rank = 0
        while choices[job, rank] == home or below(random, 5) < 2:
            rank = (rank + 1) % choices.shape[1]
        target, partner = choices[job, rank], NOBODY
        if below(random, 2) or covers.size[target] + 1 >= covers.cost.shape[1]:
            partner = _partner(table, covers, random, home, target)
        one, two = Change(home, job, partner), Change(target, partner, job)
        allowed = -climate.temperature * math.log(1 - uniform(random))
        old, other_old = covers.load[home], covers.load[target]
        load, other_load = outline(table, covers, one), outline(table, covers, two)
        # Each stage raises a floor on one of the loads, until it is the load itself.
        for stage in range(5):
            if strain(aim, old, load) + strain(aim, other_old, other_load) > allowed:
                break
            if stage == 0:
                other_load = repair(covers, two)
            elif stage == 1:
                load = repair(covers, one)
            elif stage == 2:
                other_load += patch(covers, two)
            elif stage == 3:
                load += patch(covers, one)
            else:
                commit(covers, one, load)
                commit(covers, two, other_load)
                aim = _aim(covers, best, climate)


@inner
def _partner(table: Ints, covers: Covers, random: Random, home: int, target: int) -> int:
    """Of a few jobs on the target machine, the one that loses least by going the other way."""
    depot, partner, least = table.shape[1] - 1, NOBODY, 2**62
    for _ in range((covers.size[target] + 2) // 4):
        job = covers.cover[target, JOB, 1 + below(random, covers.size[target] - 1)]
        loss = table[home, depot, job] - table[target, depot, job]
        if loss < least:
            partner, least = job, loss
    return partner


@inner
def _aim(covers: Covers, best: Best, climate: Climate) -> Aim:
    makespan = 0
    for load in covers.load:
        makespan = max(makespan, load)
    if makespan < best.makespan[0]:
        best.makespan[0] = makespan
        for machine, cover in enumerate(covers.cover):
            slot = 0
            for position in range(1, covers.size[machine]):
                slot = cover[ORDER, slot]
                best.machine_of[cover[JOB, slot]] = machine
                best.position_of[cover[JOB, slot]] = position
    return aim_below(best, climate)
