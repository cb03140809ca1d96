"""Simulated annealing towards a makespan one unit below the best so far."""

import math

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from ..randomness import Random, below, uniform
from .aim import Aim, Best, Climate, aim_below
from .moves import Wish, cross, reorder, trade
from .routes import Routes, exchange

# A move that costs this many temperatures is refused without drawing a number.
_HOPELESS = 12


@lean
def anneal(
    table: Ints,
    followers: Ints,
    routes: Routes,
    best: Best,
    climate: Climate,
    random: Random,
    tries: int,
) -> None:
    aim = _aim(routes, best, climate)
    for _ in range(tries):
        wish = _wish(followers, routes, random)
        machine, position, job = wish
        if routes.machine_of[job] == machine:
            if 0 <= routes.position_of[job] - position <= 1:
                continue
            cost, move = reorder(table, followers, routes, aim, wish)
        else:
            shape = below(random, 16)
            if len(table) == 1 and shape >= 2:
                if shape >= 4 and not _promising(table[0], routes, wish, climate.temperature):
                    continue
                cost, move = cross(table[0], routes, aim, wish)
            else:
                taken, given = 1 + (shape >= 10) + (shape >= 14), shape % 2 + (shape % 8 == 7)
                cost, move = trade(table, routes, aim, wish, taken, given)
        if cost > 0:
            heat = cost / climate.temperature
            if heat > _HOPELESS or uniform(random) > math.exp(-heat):
                continue
        exchange(table, routes, move)
        if max(routes.load[move.machine], routes.load[move.other]) <= aim.target:
            aim = _aim(routes, best, climate)


@inner
def _wish(followers: Ints, routes: Routes, random: Random) -> Wish:
    """A random position, and mostly a job that follows it cheaply."""
    jobs, ranks = len(routes.machine_of), followers.shape[2]
    before = below(random, jobs + len(routes.load))
    if before >= jobs:
        machine, position, before = before - jobs, 0, jobs
    else:
        machine, position = routes.machine_of[before], routes.position_of[before]
    draw = uniform(random)
    rank = int(draw * draw * 1.15 * ranks)
    if rank >= ranks or (before == jobs and len(followers) == 1):
        return Wish(machine, position, below(random, jobs))
    return Wish(machine, position, followers[min(machine, len(followers) - 1), before, rank])


@inner
def _promising(time: Ints, routes: Routes, wish: Wish, temperature: float) -> bool:
    """Whether the first two setups of a `cross` are good enough to look for the other two."""
    machine, position, job = wish
    before, after = routes.jobs[machine, position], routes.jobs[machine, position + 1]
    left = routes.jobs[routes.machine_of[job], routes.position_of[job] - 1]
    change = time[before, job] + time[left, after] - time[before, after] - time[left, job]
    return change < 3 * temperature


@inner
def _aim(routes: Routes, best: Best, climate: Climate) -> Aim:
    """Keeps the schedule if it is the best so far, and aims just below the best."""
    makespan = 0
    for load in routes.load:
        makespan = max(makespan, load)
    if makespan < best.makespan[0]:
        best.makespan[0] = makespan
        for job in range(len(best.machine_of)):
            best.machine_of[job] = routes.machine_of[job]
            best.position_of[job] = routes.position_of[job]
    return aim_below(best, climate)
