"""Turns multipliers into a schedule: machines follow the softened flow, which is then re-solved."""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints
from ..proof import Link
from .grid import Routes
from .likely import Demand, Likely
from .network import NONE, Indices, Network
from .smoothing import Heat, Softened

_STEPS, _MOST_ROUNDS, _SETTLED = 15, 4, 0.01
# A move that raises the softened bound by this many temperatures is taken back.
_REGRET = 8.0
_LAST_RESORT = 1e6


class Manner(NamedTuple):
    temperature: float
    doubt: float  # how much missing flow the jobs placed between two re-solves may add up to
    lead: float  # how much flow a step of time ahead of the other machines must make up for
    noise: float
    retries: int = 0  # how many moves may be taken back
    rounds: int = _MOST_ROUNDS  # of each re-solve
    penalty: float = 0.5  # for missing a job, in typical multipliers


class _Walk(NamedTuple):
    leaving: Ints  # [node], the first of its likely edges
    sibling: Ints  # [likely edge], the next one with its tail
    machine: Ints  # [move]
    arc: Ints  # [move]
    sureness: Floats  # [move]


class Dive:
    def __init__(
        self, softened: Softened, whole: Demand, multipliers: Floats, manner: Manner
    ) -> None:
        self._softened, self._point, self._manner = softened, multipliers.copy(), manner
        start = np.repeat(whole.start, whole.machines)
        # Missing a job must be dear but possible, or one dead end would upset all multipliers.
        penalty = manner.penalty * float(np.abs(multipliers).mean()) + 20 * manner.temperature
        outside = np.minimum(whole.outside, multipliers + penalty)
        counts = np.ones_like(start), whole.copies.copy()
        self._demand = Demand(start, *counts, outside, whole.costs.copy(), whole.cap)
        self._retries = manner.retries
        self.routes: Routes = [[] for _ in start]  # jobs that the machines miss are on none

    def run(self, random: np.random.Generator, link: Link, seconds: float) -> None:
        """Places more jobs at a time if it would otherwise take longer than that."""
        demand, end, haste = self._demand, link.elapsed() + seconds, 1.0
        value, tiring = self._solve(3 * _MOST_ROUNDS), 0.0
        while (left := int(demand.copies.sum())) and not link.stopped():
            began, before = link.elapsed(), (demand.start.copy(), self._point.copy())
            machines, arcs, sureness = self._move(random, haste)
            if not len(arcs):
                return
            jobs, risen = self._softened.network.job[arcs], self._solve()
            regret = (risen + demand.costs[arcs].sum() - value) / self._manner.temperature
            if regret > _REGRET * haste and self._retries and sureness.min() < 0.9:
                self._retries -= 1
                demand.start[:], self._point[:] = before
                np.add.at(demand.copies, jobs, 1)
                demand.costs[arcs[sureness.argmin()]] = np.inf
                value = self._solve()
                continue
            value = risen
            for machine, job in zip(machines.tolist(), jobs.tolist(), strict=True):
                self.routes[machine].append(job)
            # The network shrinks with the jobs left, so they take half as long on average.
            tiring += 0.2 * ((link.elapsed() - began) / len(arcs) - tiring)
            late = link.elapsed() + tiring * left / 2 > end
            haste = min(haste * 1.1, left) if late else max(haste / 1.1, 1.0)

    def warm_up(self) -> None:
        self._solve()
        self._move(np.random.default_rng(0), 1.0)

    def _solve(self, rounds: int | None = None) -> float:
        heat = Heat(self._manner.temperature)
        for _ in range(rounds or self._manner.rounds):
            if self._softened.climb(self._demand, self._point, heat, _STEPS) < _SETTLED:
                break
        return self._softened.value

    def _move(self, random: np.random.Generator, haste: float) -> tuple[Ints, Ints, Floats]:
        network, likely = self._softened.network, self._softened.likely()
        likely.flow[:] *= 1 + self._manner.noise * random.random(len(likely.flow))
        left = int(self._demand.copies.sum())
        sizes = len(network.time), len(likely.flow), left, left
        leaving, sibling, machine, arc = (np.empty(size, dtype=np.int64) for size in sizes)
        walk = _Walk(leaving, sibling, machine, arc, np.empty(left))
        manner = self._manner._replace(doubt=self._manner.doubt * haste)
        moves = _advance(network, likely, self._demand, manner, walk)
        return machine[:moves], arc[:moves], walk.sureness[:moves]


@lean
def _advance(network: Network, likely: Likely, demand: Demand, manner: Manner, walk: _Walk) -> int:
    """Places the surest next jobs. Returns how many."""
    for node in range(len(walk.leaving)):
        walk.leaving[node] = NONE
    for edge in range(len(likely.flow)):
        walk.sibling[edge] = walk.leaving[likely.tail[edge]]
        walk.leaving[likely.tail[edge]] = edge
    doubt, moves = 0.0, 0
    while True:
        chosen, best, sureness = NONE, -np.inf, 0.0
        for machine in range(len(demand.start)):
            edge, flow = _next_job(network.job, likely, demand, walk, demand.start[machine], 0.0)
            score = flow - manner.lead * network.time[demand.start[machine]]
            score = score if flow > 0 else -_LAST_RESORT - flow
            if edge != NONE and score > best:
                chosen, best, sureness = machine, score, flow
        doubt += 1 - sureness
        if chosen == NONE or -1e-2 < sureness < 0 or (doubt > manner.doubt and moves):
            return moves
        edge, _ = _next_job(network.job, likely, demand, walk, demand.start[chosen], 1.0)
        demand.start[chosen] = likely.head[edge]
        demand.copies[network.job[likely.arc[edge]]] -= 1
        walk.machine[moves], walk.arc[moves] = chosen, likely.arc[edge]
        walk.sureness[moves] = sureness
        moves += 1


@inner
def _next_job(
    job: Indices, likely: Likely, demand: Demand, walk: _Walk, node: int, taken: float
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
            elif likely.arc[edge] == NONE or demand.copies[job[likely.arc[edge]]] > 0:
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
        node = int(likely.head[best])
