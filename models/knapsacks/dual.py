"""The Lagrangian dual of "each job once", and its ascent by averaged subgradients.

Each job has a multiplier, and each agent packs the jobs whose multiplier exceeds their cost. The
multipliers less the agents' profits bound the cost. Everything is in scaled integers, and exact.
"""

from typing import NamedTuple

from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints
from .knapsack import Workspace, solve_knapsack


class Items(NamedTuple):
    """Job-agent pairs, agent by agent and then by weight."""

    start: Ints  # [agent + 1]
    job: Ints
    weight: Ints
    cost: Ints  # scaled, above the job's cheapest
    room: Ints  # [agent]


class Dual(NamedTuple):
    multiplier: Floats  # [job]
    rounded: Ints  # [job], the multipliers as last evaluated
    best: Floats  # [job], the multipliers of the best value
    direction: Floats  # [job]
    cover: Ints  # [job], how many agents took it
    taker: Ints  # [job], an item that took it
    usage: Floats  # [item], how often it was taken
    profit: Ints  # [agent]
    largest: float  # no multiplier exceeds it, so no sum overflows
    costless: bool  # then only the multipliers' ratios matter, and their sum is held


class Pace(NamedTuple):
    iterations: int
    aim: float  # a step of factor 1 would reach this value if the dual were linear
    factor: float
    cooling: float  # of the factor, per iteration
    memory: float  # the old direction's share of the new one


@lean
def evaluate(items: Items, jobs: Ints, dual: Dual, space: Workspace) -> tuple[int, int]:
    """The dual's value for these jobs at its multipliers, and the work it took."""
    value = work = 0
    for job in jobs:
        dual.rounded[job], dual.cover[job] = int(dual.multiplier[job]), 0
        value += dual.rounded[job]
    for agent in range(len(items.room)):
        count = 0
        for item in range(items.start[agent], items.start[agent + 1]):
            profit = dual.rounded[items.job[item]] - items.cost[item]
            space.label[count], space.profit[count] = item, profit
            space.weight[count] = items.weight[item]
            count += profit > 0
        dual.profit[agent], cells = solve_knapsack(space, count, items.room[agent], agent)
        value -= dual.profit[agent]
        work += cells + 4 * (items.start[agent + 1] - items.start[agent]) + 100
        for slot in range(count):
            if space.taken[slot]:
                item = space.label[slot]
                dual.cover[items.job[item]] += 1
                dual.taker[items.job[item]] = item
                dual.usage[item] += 1
    return value, work


@lean
def ascend(
    items: Items, jobs: Ints, dual: Dual, space: Workspace, pace: Pace, best: int, enough: int
) -> tuple[int, bool, int]:
    """Raises the value from `best` until it passes `enough`.

    Returns the best value, whether the last knapsacks took each job once, and the work.
    """
    factor, work = pace.factor, 0
    for _ in range(pace.iterations):
        value, cells = evaluate(items, jobs, dual, space)
        work += cells
        if value > best:
            best = value
            for job in jobs:
                dual.best[job] = dual.multiplier[job]
        if best > enough:
            break
        length = _turn(jobs, dual, pace.memory)
        if length == 0:
            return best, True, work
        step = factor * (pace.aim - best) / length
        for job in jobs:
            moved = dual.multiplier[job] + step * dual.direction[job]
            dual.multiplier[job] = min(max(moved, 0.0), dual.largest)
        factor *= pace.cooling
    return best, False, work


@inner
def _turn(jobs: Ints, dual: Dual, memory: float) -> float:
    """Blends the subgradient into the direction; returns a squared length, 0 if there is none."""
    missing = squares = 0
    for job in jobs:
        missing += 1 - dual.cover[job]
        squares += (1 - dual.cover[job]) * (1 - dual.cover[job])
    shift, length = missing / len(jobs) if dual.costless else 0.0, 0.0
    for job in jobs:
        slope = 1 - dual.cover[job] - shift
        dual.direction[job] = memory * dual.direction[job] + (1 - memory) * slope
        length += dual.direction[job] * dual.direction[job]
    return 0.0 if squares == 0 else max(length, 0.01)
