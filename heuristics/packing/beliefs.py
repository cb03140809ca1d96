"""Belief propagation between the jobs and the agents' knapsacks.

Each job tells each agent the odds that it comes, given what its other agents said. Each agent
sums over all its feasible sets of jobs, by dynamic programming, and tells each job how well it
fits. Feeding the beliefs back into the priors makes them harden into one assignment.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba.extending import intrinsic
from numpy.typing import NDArray

from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints
from .pairs import Pairs

Singles = NDArray[np.float32]

# Added to every table entry: it keeps products of two entries out of the slow denormal range.
_FLOOR = np.float32(1e-18)
_STRONGEST = 1e8
# Past these odds a job counts as absent or present, and needs no row of the table.
_SURE = 1e3
# The share of what was learned that survives a sweep. Forgetting lets a wrong turn be undone.
_MEMORY = 0.9


class Beliefs(NamedTuple):
    merit: Floats  # [pair], minus its regret over the temperature
    learned: Floats  # [pair], what reinforcement has added to the merit
    prior: Floats  # [pair], exp(merit + learned)
    fit: Floats  # [pair], the agent's message to the job
    choice: Ints  # [job], its likeliest pair


class Knapsacks(NamedTuple):
    capacity: Ints  # [agent]
    slack_cost: Floats  # [agent], per unused unit, over the temperature
    odds: Floats  # for each of one agent's pairs, the job's message to it
    standing: Ints  # for each of those: -1 absent, 0 undecided, 1 present
    table: Singles  # a row for each undecided job, a column for each amount of room


def new_beliefs(pairs: Pairs, merit: Floats, learned: Floats) -> Beliefs:
    prior = np.exp(np.maximum(merit + learned, -60))
    return Beliefs(merit, learned, prior, np.ones(len(merit)), pairs.job_start[:-1].copy())


def new_knapsacks(pairs: Pairs, capacity: Ints, slack_cost: Floats) -> Knapsacks:
    counts = np.diff(pairs.agent_start)
    cells = ((counts + 1) * (capacity + pairs.weight.max() + 1)).max()
    odds, standing = np.zeros(counts.max()), np.zeros(counts.max(), dtype=np.int64)
    return Knapsacks(capacity, slack_cost, odds, standing, np.empty(cells, dtype=np.float32))


@lean
def sweep(pairs: Pairs, beliefs: Beliefs, knapsacks: Knapsacks) -> int:
    """Moves every agent's messages halfway to their new values; returns the table cells used."""
    cells = 0
    for agent in range(len(knapsacks.capacity)):
        own = pairs.by_agent[pairs.agent_start[agent] : pairs.agent_start[agent + 1]]
        room, rows, heaviest = _hear_jobs(pairs, beliefs, knapsacks, own, knapsacks.capacity[agent])
        width = room + heaviest + 1
        _sum_backward(pairs, knapsacks, own, rows, width, knapsacks.slack_cost[agent])
        first = knapsacks.table
        for slot, pair in enumerate(own):
            size = pairs.weight[pair]
            if knapsacks.standing[slot] > 0:
                _tell(beliefs, pair, first[room] / first[room + size])
            elif knapsacks.standing[slot] < 0:
                _tell(beliefs, pair, first[room - size] / first[room] if size <= room else 0.0)
        _sum_forward(pairs, beliefs, knapsacks, own, room, width)
        cells += (rows + 8) * width
    return cells


@lean
def reinforce(pairs: Pairs, beliefs: Beliefs, growth: float) -> float:
    """Moves the priors towards the beliefs; returns the doubt that is left, summed over jobs."""
    doubt = 0.0
    for job in range(len(beliefs.choice)):
        first, end = pairs.job_start[job], pairs.job_start[job + 1]
        best = total = 0.0
        for pair in range(first, end):
            belief = beliefs.prior[pair] * beliefs.fit[pair]
            total += belief
            if belief > best:
                best, beliefs.choice[job] = belief, pair
        doubt += 1 - best / total
        for pair in range(first, end):
            share = np.float32(beliefs.prior[pair] * beliefs.fit[pair] / best + 1e-20)
            learned = _MEMORY * beliefs.learned[pair] + (1 - _MEMORY + growth) * math.log(share)
            beliefs.learned[pair] = max(learned, -28.0)
            beliefs.prior[pair] = math.exp(np.float32(beliefs.merit[pair] + beliefs.learned[pair]))
    return doubt


@inner
def _hear_jobs(
    pairs: Pairs, beliefs: Beliefs, knapsacks: Knapsacks, own: Ints, capacity: int
) -> tuple[int, int, int]:
    """Returns the room for the undecided jobs, their number, and the largest weight."""
    present = heaviest = 0
    for slot, pair in enumerate(own):
        job, elsewhere = pairs.job[pair], 1e-200
        for other in range(pairs.job_start[job], pairs.job_start[job + 1]):
            elsewhere += beliefs.prior[other] * beliefs.fit[other] if other != pair else 0.0
        odds = knapsacks.odds[slot] = min(beliefs.prior[pair] / elsewhere, _STRONGEST)
        belief = odds * beliefs.fit[pair]
        knapsacks.standing[slot] = (min(odds, belief) > _SURE) - (max(odds, belief) < 1 / _SURE)
        present += pairs.weight[pair] if knapsacks.standing[slot] > 0 else 0
        heaviest = max(heaviest, pairs.weight[pair])
    rows = undecided = 0
    for slot, pair in enumerate(own):
        if present > capacity:
            knapsacks.standing[slot] = min(knapsacks.standing[slot], 0)
        if knapsacks.standing[slot] == 0:
            rows, undecided = rows + 1, undecided + pairs.weight[pair]
    room = capacity if present > capacity else capacity - present
    return min(room, undecided + heaviest), rows, heaviest


@inner
def _sum_backward(
    pairs: Pairs, knapsacks: Knapsacks, own: Ints, rows: int, width: int, slack_cost: float
) -> None:
    """Row k, by room left: the weight of all ways to go on with the undecided jobs from k."""
    last, ending, decay = knapsacks.table[rows * width :], 1.0, math.exp(-slack_cost)
    for left in range(width):
        last[left] = ending + _FLOOR
        ending = ending * decay + 1e-30
    for slot in range(len(own) - 1, -1, -1):
        if knapsacks.standing[slot] == 0:
            rows -= 1
            size, (stay, come) = pairs.weight[own[slot]], _chances(knapsacks.odds[slot])
            row, later = knapsacks.table[rows * width :], knapsacks.table[(rows + 1) * width :]
            for left in range(size):
                row[left] = stay * later[left] + _FLOOR
            upper, kept = row[size:], later[size:]
            for left in range(width - size):
                upper[left] = stay * kept[left] + come * later[left] + _FLOOR


@inner
def _sum_forward(
    pairs: Pairs, beliefs: Beliefs, knapsacks: Knapsacks, own: Ints, room: int, width: int
) -> None:
    """Overwrites row k with the chance of each room after k jobs, and tells each job its fit."""
    row = knapsacks.table[0:]
    for left in range(room + 1):
        row[left] = left == room
    for slot, pair in enumerate(own):
        if knapsacks.standing[slot] == 0:
            size, (stay, come) = min(pairs.weight[pair], room + 1), _chances(knapsacks.odds[slot])
            later, upper = row[width:], row[size:]
            within = without = np.float32(0)
            for left in range(room + 1 - size):
                within = _add_in_any_order(within, upper[left] * later[left])
                without = _add_in_any_order(without, row[left] * later[left])
                later[left] = stay * row[left] + come * upper[left] + _FLOOR
            roomy, roomy_later = row[room + 1 - size :], later[room + 1 - size :]
            for left in range(size):
                without = _add_in_any_order(without, roomy[left] * roomy_later[left])
                roomy_later[left] = stay * roomy[left] + _FLOOR
            _tell(beliefs, pair, within / np.float64(without))
            row = later


@inner
def _chances(odds: float) -> tuple[np.float32, np.float32]:
    return np.float32(1 / (1 + odds)), np.float32(odds / (1 + odds) + 1e-12)


@inner
def _tell(beliefs: Beliefs, pair: int, fit: Any) -> None:
    bounded = min(max(fit, 1 / _STRONGEST), _STRONGEST)
    beliefs.fit[pair] = math.sqrt(bounded * beliefs.fit[pair])


@intrinsic
def _add_in_any_order(typing_context: Any, left: Any, right: Any) -> Any:
    """An addition that the compiler may reorder, which lets it vectorise a sum."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fadd(*arguments, flags=("reassoc", "nsz"))

    return left(left, left), generate
