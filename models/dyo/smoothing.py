"""The path bound with each minimum softened, which makes it smooth enough to climb quickly.

A path's weight is exp(-cost / temperature). Around one set of multipliers the weights are
turned into each node's odds of leaving by each edge. Nearby multipliers only rescale those
odds, so a value and its gradient take two passes of multiplications over the likely edges.
"""

import math
from typing import NamedTuple

import numpy as np

from ...instances.compiled import lean
from ...instances.exact import Floats
from .climbing import Climber, best_value, new_climber, restart, tell
from .grid import Grid, outside_cost
from .likely import (
    NEGLIGIBLE_COST,
    Demand,
    Likely,
    Runs,
    Scratch,
    sift,
    soft_paths,
    soften,
)
from .network import Network

# How many temperatures a multiplier may move before the dropped edges could matter.
_REACH = 5.0


def whole_demand(grid: Grid, network: Network, cap: int) -> Demand:
    sources = np.append(0, network.sink[:-1] + 1).astype(np.int64)
    outside, costs = outside_cost(grid, cap) / grid.scale, network.cost / grid.scale
    return Demand(sources, grid.machines, grid.copies, outside, costs, int(cap))


class Heat(NamedTuple):
    temperature: float
    damping: float = 0.0  # a pull back to the centre, for when the likely edges mislead


class Softened:
    """Climbs in rounds: each weighs the whole network once, and then works on its likely edges."""

    def __init__(self, network: Network, types: int, climber: Climber | None = None) -> None:
        nodes, edges = len(network.time), len(network.tail)
        self.network = network
        self.climber = climber or new_climber(types, longest_step=2.0)
        self.centre = self.value = -math.inf  # before and after the last round
        sizes = (nodes, nodes, nodes, len(network.job), types + 1, types + 1, types)
        self._scratch = Scratch(*(np.ones(size) for size in sizes))
        self._scratch.ends[:] = 0
        self._scratch.ends[network.sink] = 1
        tail, *runs = np.empty((4, edges + 1), dtype=np.uint32)
        self._room = Likely(tail, *np.empty((2, edges), np.int32), *np.empty((2, edges)))
        self._runs = Runs(*runs)
        self._kept = 0

    def climb(self, demand: Demand, point: Floats, heat: Heat, steps: int) -> float:
        """Moves `point`, sets `centre` and `value`, and returns the gain in temperatures a job."""
        network, scratch, temperature = self.network, self._scratch, heat.temperature
        paths = soften(network, demand, point, temperature, scratch)
        self._kept, count = sift(network, demand, scratch, self._room, self._runs)
        runs = Runs(self._runs.first, self._runs.head[:count], self._runs.job)
        restart(self.climber, 0.0)
        base = float(point @ demand.copies) + temperature * paths
        first, last = _climb(self._room, runs, demand, point, heat, scratch, self.climber, steps)
        self.centre, self.value = base + temperature * first, base + temperature * last
        return (last - first) / max(int(demand.copies.sum()), 1)

    def at_wall(self) -> bool:
        """Whether the last round was stopped by the limit of its reach."""
        return bool(np.abs(self.climber.point * self._scratch.stretch).max() > 0.8 * _REACH)

    def likely(self) -> Likely:
        """With the flows that the last round ended on."""
        return Likely._make(column[: self._kept] for column in self._room)


@lean
def _climb(
    likely: Likely,
    runs: Runs,
    demand: Demand,
    point: Floats,
    heat: Heat,
    scratch: Scratch,
    climber: Climber,
    steps: int,
) -> tuple[float, float]:
    """Returns the first and the last value, beyond the centre's paths and multipliers."""
    temperature, damping = heat
    first, gradient = 0.0, scratch.gradient[:-1]
    for job in range(len(point)):
        scratch.stretch[job] = 1 / math.sqrt(max(demand.copies[job], 1))
    for step in range(steps + 1):
        # The last evaluation is at the best point, for the sake of its flows.
        moves = climber.trial if step < steps else climber.point
        for job in range(len(point)):
            scratch.factors[job] = math.exp(moves[job] * scratch.stretch[job])
        value = soft_paths(likely, runs, demand, scratch)
        wall = math.exp(-_REACH)
        for job in range(len(point)):
            move, factor = moves[job] * scratch.stretch[job], scratch.factors[job]
            beyond = move - (demand.outside[job] - point[job]) / temperature
            inside, pull = 1.0, damping * move
            value -= demand.copies[job] * pull * move / 2
            if beyond > -NEGLIGIBLE_COST:
                odds = math.exp(-abs(beyond))
                inside = (odds if beyond > 0 else 1.0) / (1 + odds)
                move -= max(beyond, 0.0) + math.log1p(odds)
            value += demand.copies[job] * (move - wall * (factor + 1 / factor - 2))
            slope = (
                demand.copies[job] * (inside - pull - wall * (factor - 1 / factor)) - gradient[job]
            )
            gradient[job] = slope * scratch.stretch[job]
        first = first if step else value
        if step == steps or not tell(climber, value, gradient):
            break
    for run, head in enumerate(runs.head):
        onward = scratch.factors[runs.job[run]] * scratch.onward[head]
        for edge in range(runs.first[run], runs.first[run + 1]):
            likely.flow[edge] = scratch.reaching[likely.tail[edge]] * likely.odds[edge] * onward
    for job in range(len(point)):
        point[job] += temperature * scratch.stretch[job] * climber.point[job]
    return first, best_value(climber)
