"""Depth-first enumeration of the orders whose bound is below a target."""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from ...instances.kernels.lanes import Lanes, lane_sum, lane_table, larger, load, minus, store
from ...instances.kernels.two_ended import (
    BACK,
    CLOSED,
    FRONT,
    Nodes,
    Rules,
    choose_end,
    new_nodes,
    place,
)

PAUSED, EXHAUSTED, FOUND = 0, 1, 2
DEPTH, VISITED = 0, 1
# The free jobs and the front position must fit one key.
_MOST_REMEMBERED_JOBS = 57
_MEMORY_BITS = 18


class Memory(NamedTuple):
    """Nodes whose subtrees are done, by their free jobs; with no slots it is switched off."""

    keys: Ints
    costs: Ints
    slacks: Lanes


class Tree(NamedTuple):
    path: Nodes  # [depth]
    ends: Ints  # [depth]: where the node grows
    children: Ints  # [depth, slot]: the bounds of those still to visit
    bounds: Ints  # [end, slot]
    counters: Ints  # [DEPTH or VISITED]


def new_tree(root: Nodes) -> Tree:
    jobs = root.order.shape[1]
    ends, children, bounds, counters = (
        np.zeros(shape, dtype=np.int64) for shape in (jobs, (jobs, jobs), (2, jobs), 2)
    )
    return Tree(new_nodes(root, jobs + 1), ends, children, bounds, counters)


def new_memory(root: Nodes, wanted: bool) -> Memory:
    groups, _, width = root.state.shape
    usable = wanted and root.order.shape[1] <= _MOST_REMEMBERED_JOBS
    slots = 1 << max(_MEMORY_BITS - (groups - 1).bit_length(), 0) if usable else 0
    keys, costs = np.zeros((2, slots), dtype=np.int64)
    return Memory(keys, costs, lane_table(slots, groups * width, root.state.dtype))


@lean
def explore(rules: Rules, tree: Tree, memory: Memory, limit: int, shift: int, until: int) -> int:
    """Visits nodes with bounds up to `limit` until it has visited `until` since the restart.

    Zero the counters to restart. After `FOUND`, the last node of the path is a whole order within
    the limit. The limit may fall between calls.
    """
    path, jobs = tree.path, len(tree.ends)
    depth, visited = tree.counters[DEPTH], tree.counters[VISITED]
    fresh, outcome = visited == 0, PAUSED
    while fresh or visited < until:
        first, last = path.span[depth, FRONT], path.span[depth, BACK]
        children, slot = tree.children[depth], -1
        if fresh:
            visited += 1
            end = tree.ends[depth] = choose_end(rules, path, depth, limit, shift, tree.bounds)
            if end >= 0:
                for free in range(first, last + 1):
                    children[free] = tree.bounds[end, free]
        least, fresh = limit + 1, False
        if tree.ends[depth] >= 0:
            for free in range(first, last + 1):
                if children[free] < least:
                    slot, least = free, children[free]
        if slot < 0:
            if depth == 0:
                outcome = EXHAUSTED
                break
            depth -= 1
            continue
        children[slot] = CLOSED
        place(rules, path, depth, tree.ends[depth], slot, path, depth + 1)
        path.bound[depth + 1] = least
        if depth + 1 == jobs:
            outcome = FOUND
            break
        if len(memory.keys) == 0 or not _dominated(rules, memory, path, depth + 1):
            depth, fresh = depth + 1, True
    tree.counters[DEPTH], tree.counters[VISITED] = depth, visited
    return outcome


@inner
def _dominated(rules: Rules, memory: Memory, path: Nodes, node: int) -> bool:
    """Whether a finished node with the same middle could buy this one's slack and be no dearer.

    If not, this node takes its slot.
    """
    first, last = path.span[node, FRONT], path.span[node, BACK]
    key = first << _MOST_REMEMBERED_JOBS
    for free in range(first, last + 1):
        key |= 1 << path.order[node, free]
    slot = ((key ^ (key >> 29)) * 0x5851F42D4C957F2D >> 40) & (len(memory.keys) - 1)
    if memory.keys[slot] == key:
        cost = memory.costs[slot]
        for group in range(len(memory.slacks)):
            theirs = load(memory.slacks, group, slot)
            lacking = minus(larger(load(path.state, group, 3 * node + FRONT), theirs), theirs)
            cost += rules.lag_cost * lane_sum(lacking)
        if cost <= path.cost[node]:
            return True
    memory.keys[slot], memory.costs[slot] = key, path.cost[node]
    for group in range(len(memory.slacks)):
        store(memory.slacks, group, slot, load(path.state, group, 3 * node + FRONT))
    return False
