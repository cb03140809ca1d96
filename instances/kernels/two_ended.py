"""No-idle orders built from both ends, with a bound on every way to fill the middle.

The ends decide most of the lags, so few jobs can go next at one end or the other without raising
the bound. The beam search and the enumeration both grow their nodes at the end with less choice.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiled import inner, lean
from ..exact import Ints, total
from ..problems.no_idle import NoIdleData
from .lanes import (
    Lanes,
    in_lanes,
    lane_sum,
    lane_table,
    larger,
    load,
    minus,
    narrowest,
    plus,
    products,
    store,
)
from .position_weights import Multipliers, cheapest_costs, lag_cost, net_costs

# Time and memory grow with the square of the number of jobs.
MAX_JOBS = 6_000
FRONT, BACK, WEIGHT = 0, 1, 2
CLOSED = 2**62


class Rules(NamedTuple):
    times: Lanes  # [2 * job + end]: the job's time on the pair's first machine, or its second
    weights: Lanes  # [position]
    reduced: Ints  # [position, job]; a single row stands for every position
    kinds: Ints  # [job]: the first job with the same times
    flow_times: Ints  # [job]: its time on the last machine for flow time, otherwise 0
    lag_cost: int
    scale: int
    weighted: bool


class Nodes(NamedTuple):
    order: NDArray[np.int16]  # [node, position], with the free jobs in the middle, by kind
    span: Ints  # [node, end]: the next position to fill
    # [3 * node + end]: how long the next job there may take before it raises the lag;
    # [3 * node + WEIGHT]: the weight that rests on the lag so far.
    state: Lanes
    bound: Ints  # [node], scaled
    cost: Ints  # [node]: the objective of the lags so far and of the placed jobs


def new_rules(data: NoIdleData, multipliers: Multipliers, floors: Ints) -> tuple[Rules, Nodes]:
    """The tables and the root, given a lower bound on each lag."""
    times, scale, weights = data.processing, multipliers.scale, multipliers.weights
    jobs = len(times)
    surplus = times[:, :-1] - times[:, 1:]
    floors = np.maximum(floors, surplus.sum(axis=0))
    spare = scale - weights.sum(axis=0)
    reach = reach_of_lags(data)
    products_size = int((weights @ reach).max()) + scale * total(times.max(axis=0))
    dtype = narrowest(
        max(int(reach.max(initial=0)), 64 * int(times.max()), products_size >> 16, scale)
    )
    reduced, least = _reduced_costs(data, multipliers)
    _, firsts, groups = np.unique(times, axis=0, return_index=True, return_inverse=True)
    kinds = firsts[groups.ravel()]
    rules = Rules(
        in_lanes(np.stack([times[:, :-1], times[:, 1:]], axis=1).reshape(2 * jobs, -1), dtype),
        in_lanes(weights, dtype),
        reduced,
        kinds,
        times[:, -1] * data.flowtime,
        lag_cost(data),
        scale,
        bool(scale > 1 or weights.any()),
    )
    root = Nodes(
        np.argsort(kinds, kind="stable").astype(np.int16)[None],
        np.array([[0, jobs - 1]]),
        in_lanes(np.array([floors, floors - surplus.sum(axis=0), spare]), dtype),
        np.array([least + lag_cost(data) * int(spare @ floors)]),
        np.array([lag_cost(data) * total(floors) + (0 if data.flowtime else total(times[:, -1]))]),
    )
    return rules, root


def reach_of_lags(data: NoIdleData) -> Ints:
    """For each pair, a limit on the size of any lag, any part of one, or any wait."""
    surplus = data.processing[:, :-1] - data.processing[:, 1:]
    drift = np.maximum(surplus.clip(min=0).sum(axis=0), -surplus.clip(max=0).sum(axis=0))
    return drift + 3 * data.processing.max()


def new_nodes(root: Nodes, count: int) -> Nodes:
    """Room for `count` nodes, of which the first is the root."""
    groups, _, width = root.state.shape
    nodes = Nodes(
        np.zeros((count, root.order.shape[1]), dtype=np.int16),
        np.zeros((count, 2), dtype=np.int64),
        lane_table(3 * count, groups * width, root.state.dtype),
        np.full(count, root.bound[0]),
        np.full(count, root.cost[0]),
    )
    nodes.order[0], nodes.span[0], nodes.state[:, :3] = root.order[0], root.span[0], root.state
    return nodes


def coarseness(root: Nodes, limit: int) -> int:
    """The shift that leaves 16 bits of the room below `limit`, so that squares of it add up."""
    return max((limit - int(root.bound[0])).bit_length() - 16, 0)


@lean
def choose_end(rules: Rules, nodes: Nodes, node: int, limit: int, shift: int, bounds: Ints) -> int:
    """The end whose children have less room below `limit`, or -1 if one end has no child.

    Sets `bounds[end, slot]` for the job in each free slot; a child over the limit is `CLOSED`.
    """
    first, last = nodes.span[node, FRONT], nodes.span[node, BACK]
    order, room = nodes.order[node], limit - nodes.bound[node]
    chosen, least = -1, CLOSED
    for end in range(2):
        position, choice, kind = nodes.span[node, end], 0, -1
        reduced = rules.reduced[min(position, len(rules.reduced) - 1)]
        for slot in range(first, last + 1):
            job, bound = order[slot], CLOSED
            if reduced[job] <= room and rules.kinds[job] != kind:
                kind = rules.kinds[job]
                rise = reduced[job] + rules.lag_cost * _loss(rules, nodes, node, end, position, job)
                if rise <= room:
                    bound = nodes.bound[node] + rise
                    choice += (((room - rise) >> shift) + 1) ** 2
            bounds[end, slot] = bound
            if choice >= least:
                break
        if choice == 0:
            return -1
        if choice < least:
            chosen, least = end, choice
    return chosen


@lean
def place(
    rules: Rules, parents: Nodes, parent: int, end: int, slot: int, nodes: Nodes, node: int
) -> None:
    """Makes `node` the child that has the job in `slot` at that end; its bound is left unset."""
    before, order = parents.order[parent], nodes.order[node]
    job, position = before[slot], parents.span[parent, end]
    for other in range(len(order)):
        order[other] = before[other]
    for other in range(position, slot):
        order[other + 1] = before[other]
    for other in range(slot, position):
        order[other] = before[other + 1]
    order[position] = job
    nodes.span[node, end] = position + 1 - 2 * end
    nodes.span[node, 1 - end] = parents.span[parent, 1 - end]
    cost = parents.cost[parent] + (len(order) - position) * rules.flow_times[job]
    for group in range(len(rules.times)):
        slack = load(parents.state, group, 3 * parent + end)
        time = load(rules.times, group, 2 * job + end)
        rise, wait = minus(larger(slack, time), slack), minus(larger(slack, time), time)
        opposite = plus(load(parents.state, group, 3 * parent + 1 - end), rise)
        weight = load(parents.state, group, 3 * parent + WEIGHT)
        slack = plus(wait, load(rules.times, group, 2 * job + 1 - end))
        store(nodes.state, group, 3 * node + end, slack)
        store(nodes.state, group, 3 * node + 1 - end, opposite)
        weight = plus(weight, load(rules.weights, group, position))
        store(nodes.state, group, 3 * node + WEIGHT, weight)
        cost += rules.lag_cost * lane_sum(rise)
    nodes.cost[node] = cost


@inner
def _loss(rules: Rules, nodes: Nodes, node: int, end: int, position: int, job: int) -> int:
    """A job that raises a lag pays the weight so far; one that waits pays its position's."""
    if not rules.weighted:
        rises = 0
        for group in range(len(rules.times)):
            slack = load(nodes.state, group, 3 * node + end)
            rises += lane_sum(minus(larger(slack, load(rules.times, group, 2 * job + end)), slack))
        return rises
    losses = _losses(rules, nodes, node, end, position, job, 0)
    for group in range(1, len(rules.times)):
        losses = plus(losses, _losses(rules, nodes, node, end, position, job, group))
    return lane_sum(losses)


@inner
def _losses(
    rules: Rules, nodes: Nodes, node: int, end: int, position: int, job: int, group: int
) -> Lanes:
    slack, time = load(nodes.state, group, 3 * node + end), load(rules.times, group, 2 * job + end)
    rise, wait = minus(larger(slack, time), slack), minus(larger(slack, time), time)
    return plus(
        products(rise, load(nodes.state, group, 3 * node + WEIGHT)),
        products(wait, load(rules.weights, group, position)),
    )


def _reduced_costs(data: NoIdleData, multipliers: Multipliers) -> tuple[Ints, int]:
    """What a job costs at a position beyond its least, and the bound that the least costs give."""
    jobs = len(data.processing)
    if not (data.flowtime or multipliers.weights.any() or multipliers.prices.any()):
        return np.zeros((1, jobs), dtype=np.int64), multipliers.scale * total(
            data.processing[:, -1]
        )
    cheapest = cheapest_costs(data, multipliers)
    reduced, first = np.empty((jobs, jobs), dtype=np.int64), 0
    for costs in net_costs(data, multipliers):
        reduced[first : first + len(costs)] = costs - cheapest
        first += len(costs)
    return reduced, total(cheapest) + total(multipliers.prices)
