"""Turns multipliers into a schedule: machines follow the softened flow, which is then re-solved."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints
from .grid import Routes
from .network import NONE, Network
from .smoothing import Demand, Heat, Likely, Softened

_STEPS, _MOST_ROUNDS, _SETTLED = 15, 4, 0.01
_DAMPING, _LEAST_FLOW = 0.0, 1e-6
_LAST_RESORT = 1e6


class Manner(NamedTuple):
    temperature: float
    doubt: float  # how much missing flow the jobs placed between two re-solves may add up to
    lead: float  # how much flow a step of time ahead of the other machines must make up for
    noise: float


class _Walk(NamedTuple):
    leaving: Ints  # [node], the first of its likely edges
    sibling: Ints  # [likely edge], the next one with its tail
    placed: Ints  # [2 * job + 1]: how many are placed, then the machine and type of each


def dive(
    softened: Softened,
    whole: Demand,
    multipliers: Floats,
    manner: Manner,
    random: np.random.Generator,
    stopped: Callable[[], bool],
) -> Routes:
    """Jobs that the machines miss are on no route."""
    network, point = softened.network, multipliers.copy()
    start = np.repeat(whole.start, whole.machines)
    # Missing a job must be dear but possible, or one dead end would upset all multipliers.
    penalty = 0.5 * float(np.abs(point).mean()) + 20 * manner.temperature
    demand = whole._replace(
        start=start,
        machines=np.ones_like(start),
        count=whole.count.copy(),
        outside=np.minimum(whole.outside, point + penalty),
    )
    placed = np.zeros(2 * int(whole.count.sum()) + 1, dtype=np.int64)
    leaving = np.empty(len(network.time), dtype=np.int64)
    while demand.count.any() and not stopped():
        for _ in range(_MOST_ROUNDS):
            if (
                softened.climb(
                    demand, point, Heat(manner.temperature, _DAMPING, _LEAST_FLOW), _STEPS
                )
                < _SETTLED
            ):
                break
        likely = softened.likely()
        likely.flow[:] *= 1 + manner.noise * random.random(len(likely.flow))
        walk = _Walk(leaving, np.empty(len(likely.flow), dtype=np.int64), placed)
        if not _advance(network, likely, demand, manner, walk):
            break
    routes: Routes = [[] for _ in start]
    for machine, job in placed[1 : 1 + 2 * placed[0]].reshape(-1, 2).tolist():
        routes[machine].append(job)
    return routes


@lean
def _advance(network: Network, likely: Likely, demand: Demand, manner: Manner, walk: _Walk) -> bool:
    """Places the surest next jobs. Says whether there was any."""
    for node in range(len(walk.leaving)):
        walk.leaving[node] = NONE
    for edge in range(len(likely.flow)):
        walk.sibling[edge] = walk.leaving[likely.tail[edge]]
        walk.leaving[likely.tail[edge]] = edge
    doubt, before = 0.0, walk.placed[0]
    while True:
        chosen, best, sureness = NONE, -np.inf, 0.0
        for machine in range(len(demand.start)):
            edge, flow = _next_job(likely, demand, walk, demand.start[machine], 0.0)
            score = flow - manner.lead * network.time[demand.start[machine]]
            score = score if flow > 0 else -_LAST_RESORT - flow
            if edge != NONE and score > best:
                chosen, best, sureness = machine, score, flow
        doubt += 1 - sureness
        if (
            chosen == NONE
            or -1e-2 < sureness < 0
            or (doubt > manner.doubt and walk.placed[0] > before)
        ):
            return walk.placed[0] > before
        edge, _ = _next_job(likely, demand, walk, demand.start[chosen], 1.0)
        demand.start[chosen] = likely.head[edge]
        demand.count[likely.job[edge]] -= 1
        walk.placed[0] += 1
        walk.placed[2 * walk.placed[0] - 1], walk.placed[2 * walk.placed[0]] = (
            chosen,
            likely.job[edge],
        )


@inner
def _next_job(
    likely: Likely, demand: Demand, walk: _Walk, node: int, taken: float
) -> tuple[int, float]:
    """Follows the most flow to an arc. Returns its edge and the least flow on the way, up to 1.

    The flow is negated if the machine would more likely stop.
    """
    least, sign = 1.0, 1.0
    while True:
        edge, best, most, onward, stopping = walk.leaving[node], NONE, 0.0, 0.0, 0.0
        while edge != NONE:
            flow = likely.flow[edge]
            if likely.arc[edge] == NONE and walk.leaving[likely.head[edge]] == NONE:
                stopping += flow
            elif likely.arc[edge] == NONE or demand.count[likely.job[edge]] > 0:
                onward += flow
                if flow > most:
                    best, most = edge, flow
            edge = walk.sibling[edge]
        if best == NONE:
            return NONE, 0.0
        least = min(least, most)
        sign = -1.0 if onward < min(stopping, 0.5) else sign
        likely.flow[best] -= taken
        if likely.arc[best] != NONE:
            return best, sign * least
        node = np.int64(likely.head[best])
