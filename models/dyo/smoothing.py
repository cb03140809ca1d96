"""The path bound with each minimum softened, which makes it smooth enough to climb quickly.

A path's weight is exp(-cost / temperature). Around one set of multipliers the weights are
turned into each node's odds of leaving by each edge. Nearby multipliers only rescale those
odds, so a value and its gradient take two passes of multiplications over the likely edges.
Inside the kernels, costs and multipliers count in temperatures.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints
from .climbing import Climber, best_value, new_climber, restart, tell
from .grid import Grid, outside_cost
from .network import Indices, Network

# How many temperatures a multiplier may move before the dropped edges could matter.
_REACH = 5.0
_NEGLIGIBLE_COST = 18.0


class Demand(NamedTuple):
    """What is to be scheduled on a network."""

    start: Ints  # [machine], the node where it stands
    machines: Ints  # [machine], how many stand there
    count: Ints  # [type]
    outside: Floats  # [type], the cost of taking no arc
    costs: Floats  # [arc + 1], infinite where an arc may not be used
    cap: int


def whole_demand(grid: Grid, network: Network, cap: int) -> Demand:
    sources = np.append(0, network.sink[:-1] + 1).astype(np.int64)
    outside, costs = outside_cost(grid, cap) / grid.scale, network.cost / grid.scale
    return Demand(sources, grid.machines, grid.count, outside, costs, int(cap))


class Heat(NamedTuple):
    temperature: float
    damping: float = 0.0  # a pull back to the centre, for when the likely edges mislead
    least_flow: float = 1e-6  # of a likely edge


class Likely(NamedTuple):
    """The edges that carry flow, in the network's order. Unsigned indices spare a sign test."""

    tail: NDArray[np.uint32]
    head: NDArray[np.uint32]
    job: NDArray[np.uint32]
    arc: Indices
    odds: Floats
    flow: Floats


class _Scratch(NamedTuple):
    onward: Floats  # [node], the paths from it
    reaching: Floats  # [node], the paths to it
    costs: Floats  # [arc + 1]
    factors: Floats  # [type + 1]
    gradient: Floats  # [type + 1]
    stretch: Floats  # [type]; many jobs of a type curve the bound more, so it takes smaller steps


class Softened:
    """Climbs in rounds: each weighs the whole network once, and then works on its likely edges."""

    def __init__(self, network: Network, types: int, climber: Climber | None = None) -> None:
        nodes, edges = len(network.time), len(network.tail)
        self.network = network
        self.climber = climber or new_climber(types, longest_step=2.0)
        self.centre = self.value = -math.inf  # before and after the last round
        sizes = (nodes, nodes, len(network.job), types + 1, types + 1, types)
        self._scratch = _Scratch(*(np.ones(size) for size in sizes))
        tail, head, job = np.empty((3, edges), dtype=np.uint32)
        self._room = Likely(tail, head, job, np.empty(edges, np.int32), *np.empty((2, edges)))
        self._kept = 0

    def climb(self, demand: Demand, point: Floats, heat: Heat, steps: int) -> float:
        """Moves `point`, sets `centre` and `value`, and returns the gain in temperatures a job."""
        scratch, temperature = self._scratch, heat.temperature
        self._kept, paths = _weigh(self.network, demand, point, heat, scratch, self._room)
        restart(self.climber, 0.0)
        base = point @ demand.count + temperature * paths
        first, last = _climb(self.likely(), demand, point, heat, scratch, self.climber, steps)
        self.centre, self.value = base + temperature * first, base + temperature * last
        return (last - first) / max(int(demand.count.sum()), 1)

    def at_wall(self) -> bool:
        """Whether the last round was stopped by the limit of its reach."""
        return bool(np.abs(self.climber.point * self._scratch.stretch).max() > 0.8 * _REACH)

    def likely(self) -> Likely:
        """With the flows that the last round ended on."""
        return Likely._make(column[: self._kept] for column in self._room)


@lean
def _weigh(
    network: Network,
    demand: Demand,
    point: Floats,
    heat: Heat,
    scratch: _Scratch,
    likely: Likely,
) -> tuple[int, float]:
    """Fills in the likely edges. Returns how many they are, and the soft cost of the paths."""
    soft, total, costs = scratch.onward, scratch.reaching, scratch.costs
    temperature = heat.temperature
    for arc in range(len(costs) - 1):
        job = network.job[arc]
        costs[arc] = (
            (demand.costs[arc] - point[job]) / temperature if demand.count[job] else math.inf
        )
    costs[-1] = 0.0
    for node in range(len(soft)):
        soft[node], total[node] = math.inf, 0.0
    for sink in network.sink:
        soft[sink], total[sink] = 0.0, 1.0
    for node in range(len(soft) - 1, -1, -1):
        if total[node] == 0 or network.time[node] > demand.cap:
            soft[node], total[node] = math.inf, 0.0
            continue
        soft[node] -= math.log(total[node])
        total[node] = 0.0
        for edge in range(network.first[node], network.first[node + 1]):
            tail, cost = network.tail[edge], costs[network.arc[edge]] + soft[node]
            if cost < soft[tail]:
                total[tail] = 1 + total[tail] * _odds(soft[tail] - cost)
                soft[tail] = cost
            else:
                total[tail] += _odds(cost - soft[tail])
    flow, paths, kept = total, 0.0, 0
    for machine, node in enumerate(demand.start):
        flow[node] += demand.machines[machine]
        paths += demand.machines[machine] * soft[node]
    for node in range(len(soft)):
        for edge in range(network.first[node], network.first[node + 1]):
            tail, arc = network.tail[edge], network.arc[edge]
            if flow[tail] > 0:
                odds = _odds(costs[arc] + soft[node] - soft[tail])
                if flow[tail] * odds > heat.least_flow:
                    flow[node] += flow[tail] * odds
                    likely.tail[kept], likely.head[kept], likely.arc[kept] = tail, node, arc
                    likely.job[kept], likely.odds[kept] = network.job[arc], odds
                    kept += 1
    for node in range(len(soft)):
        scratch.onward[node] = 0.0
    for sink in network.sink:
        scratch.onward[sink] = 1.0
    return kept, paths


@inner
def _odds(extra: float) -> float:
    return math.exp(-extra) if extra < _NEGLIGIBLE_COST else 0.0


@lean
def _climb(
    likely: Likely,
    demand: Demand,
    point: Floats,
    heat: Heat,
    scratch: _Scratch,
    climber: Climber,
    steps: int,
) -> tuple[float, float]:
    """Returns the first and the last value, beyond the centre's paths and multipliers."""
    temperature, damping, _ = heat
    first, gradient = 0.0, scratch.gradient[:-1]
    for job in range(len(point)):
        scratch.stretch[job] = 1 / math.sqrt(max(demand.count[job], 1))
    for step in range(steps + 1):
        # The last evaluation is at the best point, for the sake of its flows.
        moves = climber.trial if step < steps else climber.point
        for job in range(len(point)):
            scratch.factors[job] = math.exp(moves[job] * scratch.stretch[job])
        value = _paths(likely, demand, scratch)
        wall = math.exp(-_REACH)
        for job in range(len(point)):
            move, factor = moves[job] * scratch.stretch[job], scratch.factors[job]
            beyond = move - (demand.outside[job] - point[job]) / temperature
            odds, inside, pull = _odds(abs(beyond)), 1.0, damping * move
            value -= demand.count[job] * pull * move / 2
            if beyond > -_NEGLIGIBLE_COST:
                inside = (odds if beyond > 0 else 1.0) / (1 + odds)
                move -= max(beyond, 0.0) + math.log1p(odds)
            value += demand.count[job] * (move - wall * (factor + 1 / factor - 2))
            slope = (
                demand.count[job] * (inside - pull - wall * (factor - 1 / factor)) - gradient[job]
            )
            gradient[job] = slope * scratch.stretch[job]
        first = first if step else value
        if step == steps or not tell(climber, value, gradient):
            break
    for job in range(len(point)):
        point[job] += temperature * scratch.stretch[job] * climber.point[job]
    return first, best_value(climber)


@inner
def _paths(likely: Likely, demand: Demand, scratch: _Scratch) -> float:
    """The machines' soft shortest paths. `gradient` gets how often they run each type."""
    onward, reaching, usage = scratch.onward, scratch.reaching, scratch.gradient
    for job in range(len(usage)):
        usage[job] = 0.0
    for tail in likely.tail:
        onward[tail] = reaching[tail] = 0.0
    for edge in range(len(likely.odds) - 1, -1, -1):
        share = likely.odds[edge] * scratch.factors[likely.job[edge]]
        likely.flow[edge] = share
        onward[likely.tail[edge]] += share * onward[likely.head[edge]]
    value = 0.0
    for machine, node in enumerate(demand.start):
        value -= demand.machines[machine] * math.log(onward[node])
        reaching[node] += demand.machines[machine] / onward[node]
    for edge in range(len(likely.odds)):
        arriving = reaching[likely.tail[edge]] * likely.flow[edge]
        reaching[likely.head[edge]] += arriving
        likely.flow[edge] = arriving * onward[likely.head[edge]]
        usage[likely.job[edge]] += likely.flow[edge]
    return value
