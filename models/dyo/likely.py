"""The kernels of the softened paths: which edges are likely, and the flow along them.

Costs and multipliers count in temperatures here.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints
from .network import Indices, Network

NEGLIGIBLE_COST = 18.0
_NEGLIGIBLE_FLOW = 1e-6
_ENTRIES_PER_UNIT = 64
_ODDS = np.append(np.exp(-np.arange(0, NEGLIGIBLE_COST, 1 / _ENTRIES_PER_UNIT)), 0.0)
# These spare numba a test for a negative index.
Unsigned = NDArray[np.uint32]


class Demand(NamedTuple):
    """What is to be scheduled on a network."""

    start: Ints  # [machine], the node where it stands
    machines: Ints  # [machine], how many stand there
    copies: Ints  # [type]
    outside: Floats  # [type], the cost of taking no arc
    costs: Floats  # [arc + 1], infinite where an arc may not be used
    cap: int


class Likely(NamedTuple):
    """The edges that carry flow, in the network's order."""

    tail: Unsigned
    head: Indices
    arc: Indices
    odds: Floats
    flow: Floats


class Runs(NamedTuple):
    """Stretches of likely edges with one head and one type, which are summed in a register."""

    first: Unsigned  # [run + 1]
    head: Unsigned
    job: Unsigned


class Scratch(NamedTuple):
    onward: Floats  # [node], the paths from it
    reaching: Floats  # [node], the paths to it
    ends: Floats  # [node], 1 at a sink and 0 elsewhere
    costs: Floats  # [arc + 1]
    factors: Floats  # [type + 1]
    gradient: Floats  # [type + 1]
    stretch: Floats  # [type]; many jobs of a type curve the bound more, so it takes smaller steps


@lean
def soften(
    network: Network, demand: Demand, point: Floats, temperature: float, scratch: Scratch
) -> float:
    """Puts each node's soft cost to a sink in `onward`. Returns that of all the machines."""
    soft, total, costs = scratch.onward, scratch.reaching, scratch.costs
    for arc in range(len(costs) - 1):
        job = network.job[arc]
        costs[arc] = (
            (demand.costs[arc] - point[job]) / temperature if demand.copies[job] else math.inf
        )
    costs[-1] = 0.0
    for node in range(len(soft)):
        soft[node], total[node] = math.inf, 0.0
    for sink in network.sink:
        soft[sink], total[sink] = 0.0, 1.0
    now = demand.cap
    for node in demand.start:
        now = min(now, network.time[node])
    for node in range(len(soft) - 1, -1, -1):
        if total[node] == 0 or network.time[node] > demand.cap or 0 < network.time[node] < now:
            soft[node] = math.inf
            continue
        soft[node] -= math.log(total[node])
        for edge in range(network.first[node], network.first[node + 1]):
            tail, cost = network.tail[edge], costs[network.arc[edge]] + soft[node]
            odds, lower = odds_of(abs(cost - soft[tail])), cost < soft[tail]
            total[tail] = 1 + total[tail] * odds if lower else total[tail] + odds
            soft[tail] = cost if lower else soft[tail]
    paths = 0.0
    for machine, node in enumerate(demand.start):
        paths += demand.machines[machine] * soft[node]
    return paths


@lean
def sift(
    network: Network, demand: Demand, scratch: Scratch, likely: Likely, runs: Runs
) -> tuple[int, int]:
    """Sends the machines along the soft costs. Returns the counts of likely edges and runs."""
    soft, flow, kept, count = scratch.onward, scratch.reaching, 0, 0
    for node in range(len(flow)):
        flow[node] = 0.0
    for machine, node in enumerate(demand.start):
        flow[node] += demand.machines[machine]
    for node in range(len(soft)):
        first, last_job = network.first[node], -1
        for edge in range(first, network.first[node + 1] if soft[node] < math.inf else first):
            tail, arc = network.tail[edge], network.arc[edge]
            if flow[tail] > 0:
                odds = odds_of(abs(scratch.costs[arc] + soft[node] - soft[tail]))
                if flow[tail] * odds > _NEGLIGIBLE_FLOW:
                    flow[node] += flow[tail] * odds
                    if network.job[arc] != last_job:
                        last_job = network.job[arc]
                        runs.first[count], runs.head[count], runs.job[count] = kept, node, last_job
                        count += 1
                    likely.tail[kept], likely.head[kept] = tail, node
                    likely.arc[kept], likely.odds[kept] = arc, odds
                    kept += 1
    runs.first[count] = kept
    return kept, count


@inner
def odds_of(extra: float) -> float:
    """exp(-extra) to six digits, from a table: the library's would take most of a round."""
    place = (extra if extra < NEGLIGIBLE_COST else NEGLIGIBLE_COST) * _ENTRIES_PER_UNIT
    rest = (place - int(place)) / _ENTRIES_PER_UNIT
    return _ODDS[np.uint32(int(place))] * (1 - rest * (1 - rest / 2))


@inner
def soft_paths(likely: Likely, runs: Runs, demand: Demand, scratch: Scratch) -> float:
    """The machines' soft shortest paths. `gradient` gets how often they run each type."""
    onward, reaching, usage = scratch.onward, scratch.reaching, scratch.gradient
    for job in range(len(usage)):
        usage[job] = 0.0
    for head in runs.head:
        reaching[head] = 0.0
        onward[head] = scratch.ends[head]
    for node in demand.start:
        onward[node] = reaching[node] = 0.0
    for run in range(len(runs.head) - 1, -1, -1):
        after = scratch.factors[runs.job[run]] * onward[runs.head[run]]
        for edge in range(runs.first[run], runs.first[run + 1]):
            onward[likely.tail[edge]] += likely.odds[edge] * after
    value = 0.0
    for machine, node in enumerate(demand.start):
        value -= demand.machines[machine] * math.log(onward[node])
        reaching[node] += demand.machines[machine] / onward[node]
    for run, head in enumerate(runs.head):
        arriving = 0.0
        for edge in range(runs.first[run], runs.first[run + 1]):
            arriving += reaching[likely.tail[edge]] * likely.odds[edge]
        arriving *= scratch.factors[runs.job[run]]
        reaching[head] += arriving
        usage[runs.job[run]] += arriving * onward[head]
    return value
