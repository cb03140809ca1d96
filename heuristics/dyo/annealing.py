"""The annealing kernel.

The makespan is flat under nearly every move, so the energy replaces it by a charge on each
machine's time past a cap. The best schedule is still chosen by the true objective.
"""

import math
from typing import NamedTuple

from ...instances import DyoData
from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints
from ..randomness import Random, uniform
from .lines import Lines, end_time, machine_cost, makespan
from .moves import Menu, propose
from .pieces import FORBIDDEN, Move, apply, estimate, write_out

# A rise of this many temperatures is as good as never accepted.
_HOPELESS = 12.0


class Climate(NamedTuple):
    temperature: float
    cap: int
    penalty: float  # per step of time past the cap
    price: Floats  # [group], per step of any time; it guides a search with no tardiness to weigh
    menu: Menu


class Best(NamedTuple):
    machine: Ints  # [job]
    position: Ints  # [job]
    score: Ints  # the objective and the makespan
    limit: int  # a longer makespan does not count


@lean
def anneal(
    data: DyoData,
    lines: Lines,
    move: Move,
    best: Best,
    climate: Climate,
    random: Random,
    moves: int,
) -> int:
    """Tries that many moves. Returns how many of those made left every machine within the cap."""
    tardiness, within = 0, 0
    for machine in range(len(lines.size)):
        tardiness += machine_cost(lines, machine)
    _keep_if_best(data, lines, best, tardiness)
    for _ in range(moves):
        sides = propose(data, lines, move, climate.menu, random)
        rise = 0.0 if sides else math.inf
        for side in range(sides):
            end, cost = estimate(data, lines, move, side)
            rise += _rise(data, lines, climate, move.machine[side], end, cost)
        if rise > _HOPELESS * climate.temperature:
            continue
        allowance = -climate.temperature * math.log(1.0 - uniform(random))
        if rise > allowance:
            continue
        rise, change = 0.0, 0
        for side in range(sides):
            end, cost = write_out(data, lines, move, side)
            rise += _rise(data, lines, climate, move.machine[side], end, cost)
            change += cost - machine_cost(lines, move.machine[side])
        if rise <= allowance:
            apply(data, lines, move, sides)
            tardiness += change
            within += _keep_if_best(data, lines, best, tardiness) <= climate.cap
    return within


@inner
def _rise(
    data: DyoData, lines: Lines, climate: Climate, machine: int, end: int, cost: int
) -> float:
    """How much the energy rises if the machine gets this end time and tardiness."""
    if end == FORBIDDEN:
        return math.inf
    old_end = end_time(lines, machine)
    excess = max(end, climate.cap) - max(old_end, climate.cap)
    time_charge = climate.penalty * excess + climate.price[data.group[machine]] * (end - old_end)
    return cost - machine_cost(lines, machine) + time_charge


@inner
def _keep_if_best(data: DyoData, lines: Lines, best: Best, tardiness: int) -> int:
    """Returns the makespan."""
    span = makespan(lines)
    objective = data.makespan_weight * span + tardiness
    if objective < best.score[0] and span <= best.limit:
        best.score[0], best.score[1] = objective, span
        for job in range(len(lines.machine)):
            best.machine[job], best.position[job] = lines.machine[job], lines.position[job]
    return span
