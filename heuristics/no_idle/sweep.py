"""Annealing by sweeps, with every move priced in O(m).

A sweep visits the positions from first to last. At each it prices three moves with every later
position within reach, and draws one of them, or none, with Boltzmann's probabilities. Moves never
touch what lies before the position, so the tables need mending only where jobs have moved.
"""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from ...instances.kernels.lanes import (
    Lanes,
    in_lanes,
    lane_sum,
    lane_table,
    larger,
    load,
    minus,
    narrowest,
    plus,
    store,
)
from ...instances.kernels.position_weights import lag_cost
from ...instances.kernels.two_ended import reach_of_lags
from ...instances.problems.no_idle import NoIdleData
from ..randomness import Random, below

# The job here moves there; the job there moves here; the two change places.
DELAY, ADVANCE, SWAP = 0, 1, 2
CURRENT, BEST = 0, 1
# Noise counts in fractions of a unit, so that it still chooses among equal moves when cold.
GRAIN = 8


class Walk(NamedTuple):
    """An order, with the lag that each position needs of each pair of machines."""

    order: Ints
    best: Ints
    objectives: Ints  # [CURRENT or BEST]
    lag_cost: int
    flow_times: Ints  # [job]: its time on the last machine for flow time, otherwise 0
    upstream: Lanes  # [job]: its time on the pair's first machine
    surplus: Lanes  # [job]: that, less its time on the second
    ahead: Lanes  # [position]: the surplus of the jobs before it
    early: Lanes  # [position]: the largest need before it
    late: Lanes  # [position]: the largest need from it on
    changes: Ints  # [3 * distance + move]: what a move does to the objective


def new_walk(data: NoIdleData) -> Walk:
    times = data.processing
    jobs, pairs = len(times), times.shape[1] - 1
    surplus = times[:, :-1] - times[:, 1:]
    # No move changes a lag by more than twice the longest time, and 32 lanes are added up.
    dtype = narrowest(max(int(reach_of_lags(data).max(initial=0)), 64 * int(times.max())))
    return Walk(
        np.arange(jobs),
        np.arange(jobs),
        np.zeros(2, dtype=np.int64),
        lag_cost(data),
        times[:, -1] * data.flowtime,
        in_lanes(times[:, :-1], dtype),
        in_lanes(surplus, dtype),
        lane_table(jobs + 1, pairs, dtype),
        lane_table(jobs + 1, pairs, dtype),
        lane_table(jobs + 1, pairs, dtype),
        np.zeros(3 * jobs, dtype=np.int64),
    )


@lean
def anneal(walk: Walk, random: Random, noise: Ints, reach: int, sweeps: int) -> None:
    """With Gumbel draws times the temperature as `noise`, the cheapest move is a Boltzmann draw."""
    jobs = len(walk.order)
    for _ in range(sweeps):
        prepare(walk)
        unsaved = False
        for here in range(jobs - 1):
            count = min(reach, jobs - 1 - here)
            price_moves(walk, here, count)
            draws = noise[below(random, len(noise) - 3 * count) :]
            chosen = _draw(walk.changes, draws, 3 * count)
            if chosen >= 0:
                change = walk.changes[chosen]
                if unsaved and change > 0:
                    _save(walk)
                    unsaved = False
                make_move(walk, here, here + 1 + chosen // 3, chosen % 3)
                walk.objectives[CURRENT] += change
                if walk.objectives[CURRENT] < walk.objectives[BEST]:
                    walk.objectives[BEST] = walk.objectives[CURRENT]
                    unsaved = True
            move_on(walk, here)
        if unsaved:
            _save(walk)


@lean
def prepare(walk: Walk) -> None:
    """Readies the tables for the first position."""
    _mend(walk, 0, len(walk.order) - 1)


@lean
def price_moves(walk: Walk, here: int, count: int) -> None:
    """Fills `walk.changes` for the `count` positions after `here`."""
    job = walk.order[here]
    own, passed = walk.flow_times[job], 0
    for step in range(count):
        other = walk.flow_times[walk.order[here + 1 + step]]
        walk.changes[3 * step + DELAY] = passed + other - (step + 1) * own
        walk.changes[3 * step + ADVANCE] = (step + 1) * other - passed - own
        walk.changes[3 * step + SWAP] = (step + 1) * (other - own)
        passed += other
    for group in range(len(walk.ahead)):
        first, surplus = load(walk.upstream, group, job), load(walk.surplus, group, job)
        ahead, early = load(walk.ahead, group, here), load(walk.early, group, here)
        lag = larger(early, load(walk.late, group, here))
        # The largest need between the two positions, once this job is taken out.
        between = ahead
        for step in range(count):
            there = here + 1 + step
            other_first = load(walk.upstream, group, walk.order[there])
            other_surplus = load(walk.surplus, group, walk.order[there])
            outside = larger(early, load(walk.late, group, there + 1))
            other_here = larger(outside, plus(ahead, other_first))
            job_there = plus(minus(load(walk.ahead, group, there + 1), surplus), first)
            pushed = larger(plus(ahead, first), plus(between, surplus))
            advance = larger(other_here, plus(pushed, other_surplus))
            swap = larger(larger(other_here, job_there), plus(between, other_surplus))
            need = plus(minus(load(walk.ahead, group, there), surplus), other_first)
            between = larger(between, need)
            delay = larger(larger(outside, job_there), between)
            walk.changes[3 * step + DELAY] += walk.lag_cost * lane_sum(minus(delay, lag))
            walk.changes[3 * step + ADVANCE] += walk.lag_cost * lane_sum(minus(advance, lag))
            walk.changes[3 * step + SWAP] += walk.lag_cost * lane_sum(minus(swap, lag))


@lean
def make_move(walk: Walk, here: int, there: int, move: int) -> None:
    order = walk.order
    job, other = order[here], order[there]
    if move == DELAY:
        for position in range(here, there):
            order[position] = order[position + 1]
    elif move == ADVANCE:
        for position in range(there, here, -1):
            order[position] = order[position - 1]
    if move != DELAY:
        order[here] = other
    if move != ADVANCE:
        order[there] = job
    _mend(walk, here, there)


@inner
def _draw(changes: Ints, draws: Ints, count: int) -> int:
    least = draws[count]
    for move in range(count):
        least = min(least, GRAIN * changes[move] + draws[move])
    if least < draws[count]:
        for move in range(count):
            if GRAIN * changes[move] + draws[move] == least:
                return move
    return -1


@inner
def _mend(walk: Walk, first: int, last: int) -> None:
    for group in range(len(walk.ahead)):
        ahead = load(walk.ahead, group, first)
        for position in range(first, last + 1):
            ahead = plus(ahead, load(walk.surplus, group, walk.order[position]))
            store(walk.ahead, group, position + 1, ahead)
        late = load(walk.late, group, last + 1)
        for position in range(last, first - 1, -1):
            late = larger(late, _need(walk, group, position))
            store(walk.late, group, position, late)


@lean
def move_on(walk: Walk, position: int) -> None:
    """Readies the tables for the next position."""
    for group in range(len(walk.ahead)):
        early = larger(load(walk.early, group, position), _need(walk, group, position))
        store(walk.early, group, position + 1, early)


@inner
def _need(walk: Walk, group: int, position: int) -> Lanes:
    return plus(load(walk.ahead, group, position), load(walk.upstream, group, walk.order[position]))


@inner
def _save(walk: Walk) -> None:
    for position in range(len(walk.order)):
        walk.best[position] = walk.order[position]
