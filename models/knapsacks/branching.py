"""Depth-first branch and bound on the knapsack dual, for a packing that costs at most a target.

Every pruning step is exact integer arithmetic, so an exhausted tree is a proof at any magnitude.
"""

from typing import Any, NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints
from .dual import Dual, Items, Pace, ascend, evaluate
from .fixing import Losses, price_items
from .knapsack import NOTHING, Workspace

ALIVE = 2**40
PAUSED, FOUND, EXHAUSTED = 0, 1, 2
# Entries of `Tree.counters`.
DEPTH, NODES = 0, 1
_PRUNED, _SOLVED, _AGAIN = -1, -2, -3
# The ascent at a node.
_ITERATIONS, _OVERSHOOT, _FACTOR, _COOLING, _MEMORY = 36, 0.25, 0.15, 0.96, 0.82
# A node that rules out this share of its items is bounded again before it branches.
_MANY_KILLED = 0.3


class Tree(NamedTuple):
    root: Items
    extra: Ints  # [item], its true cost above the job's cheapest
    died: Ints  # [item], the depth at which it was ruled out, or ALIVE
    branch: Ints  # [depth], the item that was forced in on the way down
    saved: Floats  # [depth, job], multipliers; the deepest levels share a row
    counters: Ints
    scale: int


class Node(NamedTuple):
    items: Items  # those of the jobs that still have a choice
    origin: Ints  # [item], its index in the root
    jobs: Ints
    choices: Ints  # [job]
    chosen: Ints  # [job], a root item


@lean
def explore(
    tree: Tree, node: Node, dual: Dual, space: Workspace, losses: Losses, target: int, work: int
) -> int:
    """Goes on for about `work`. After FOUND, `node.chosen` holds a packing within the target."""
    while work > 0:
        depth = tree.counters[DEPTH]
        tree.counters[NODES] += 1
        verdict, spent = _visit(tree, node, dual, space, losses, target)
        work -= spent + 10 * len(tree.died)
        if verdict == _SOLVED:
            return FOUND
        if verdict == _PRUNED:
            if depth == 0:
                return EXHAUSTED
            for item in range(len(tree.died)):
                tree.died[item] = ALIVE if tree.died[item] >= depth else tree.died[item]
            # The other branch does without the item, and needs no level of its own.
            tree.died[tree.branch[depth - 1]] = tree.counters[DEPTH] = depth - 1
            _copy(tree.saved[min(depth - 1, len(tree.saved) - 1)], dual.best)
        elif verdict != _AGAIN:
            _copy(dual.best, tree.saved[min(depth, len(tree.saved) - 1)])
            tree.branch[depth], tree.counters[DEPTH] = verdict, depth + 1
            for item in range(len(tree.died)):
                if tree.root.job[item] == tree.root.job[verdict] and item != verdict:
                    tree.died[item] = min(tree.died[item], depth + 1)
    return PAUSED


@inner
def _visit(
    tree: Tree, node: Node, dual: Dual, space: Workspace, losses: Losses, target: int
) -> tuple[int, int]:
    """Bounds the current node; returns an item to branch on or a verdict, and the work."""
    open_jobs, spent = _narrow(tree, node)
    if open_jobs < 0 or spent > target:
        return _PRUNED, 0
    if open_jobs == 0:
        return _SOLVED, 0
    jobs, items, enough = node.jobs[:open_jobs], node.items, (target - spent) * tree.scale
    count, mass = items.start[len(items.room)], 0.0
    for item in range(count):
        dual.usage[item] = 0
    for job in jobs:
        dual.multiplier[job], dual.direction[job] = dual.best[job], 0
        mass += dual.best[job]
    unit = mass / open_jobs if dual.costless else max(tree.scale, 1e-3 * mass / open_jobs)
    pace = Pace(_ITERATIONS, enough + _OVERSHOOT * unit, _FACTOR, _COOLING, _MEMORY)
    # A literal would make numba compile the callee a second time.
    nothing: Any = np.int64(NOTHING)
    value, exact, work = ascend(items, jobs, dual, space, pace, nothing, enough)
    if value > enough:
        return _PRUNED, work
    if exact and _completes(tree, node, dual, jobs, target - spent):
        return _SOLVED, work
    _copy(dual.best, dual.multiplier)
    value, cells = evaluate(items, jobs, dual, space)
    if value > enough:
        return _PRUNED, work
    work += cells + price_items(items, jobs, dual, space, losses, enough - value)
    killed = 0
    for item in range(count):
        if losses.item[item] > enough - value:
            tree.died[node.origin[item]] = tree.counters[DEPTH]
            node.choices[items.job[item]] -= 1
            killed += 1
    return _AGAIN if killed > _MANY_KILLED * count else _most_doubtful(tree, node, dual), work


@inner
def _most_doubtful(tree: Tree, node: Node, dual: Dual) -> int:
    """An item that the knapsacks took about half the time, of a costly job with few choices."""
    items, best, verdict = node.items, -1.0, _AGAIN
    for item in range(items.start[len(items.room)]):
        job = items.job[item]
        if node.choices[job] > 1 and tree.died[node.origin[item]] == ALIVE:
            share = dual.usage[item] / (_ITERATIONS + 1)
            score = (share + 0.01) * (1.15 - share) * (dual.best[job] + 1) / node.choices[job]
            if score > best:
                best, verdict = score, node.origin[item]
    return verdict


@inner
def _narrow(tree: Tree, node: Node) -> tuple[int, int]:
    """Assigns the jobs with one choice, and lists the rest.

    Returns how many jobs are open, or -1 at a dead end, and the cost of the others.
    """
    root, items, changed = tree.root, node.items, True
    spent = count = 0
    while changed:
        for job in range(len(node.choices)):
            node.choices[job] = 0
        for item in range(len(tree.died)):
            node.choices[root.job[item]] += tree.died[item] == ALIVE
        changed, spent, count = False, 0, 0
        for agent in range(len(root.room)):
            room = root.room[agent]
            for item in range(root.start[agent], root.start[agent + 1]):
                if tree.died[item] == ALIVE and node.choices[root.job[item]] == 1:
                    node.chosen[root.job[item]] = item
                    room, spent = room - root.weight[item], spent + tree.extra[item]
            if room < 0:
                return -1, 0
            for item in range(root.start[agent], root.start[agent + 1]):
                if tree.died[item] == ALIVE and node.choices[root.job[item]] > 1:
                    if root.weight[item] > room:
                        tree.died[item], changed = tree.counters[DEPTH], True
                    items.job[count], items.weight[count] = root.job[item], root.weight[item]
                    items.cost[count], node.origin[count] = root.cost[item], item
                    count += 1
            items.room[agent], items.start[agent + 1] = room, count
    open_jobs = 0
    for job in range(len(node.choices)):
        if node.choices[job] == 0:
            return -1, 0
        node.jobs[open_jobs] = job
        open_jobs += node.choices[job] > 1
    return open_jobs, spent


@inner
def _completes(tree: Tree, node: Node, dual: Dual, jobs: Ints, budget: int) -> bool:
    """Whether the knapsacks' choice fits and is cheap enough in true weights and costs."""
    items = node.items
    for agent in range(len(items.room)):
        room = items.room[agent]
        for item in range(items.start[agent], items.start[agent + 1]):
            room -= items.weight[item] if dual.taker[items.job[item]] == item else 0
        if room < 0:
            return False
    for job in jobs:
        node.chosen[job] = node.origin[dual.taker[job]]
        budget -= tree.extra[node.chosen[job]]
    return budget >= 0


@inner
def _copy(source: Floats, target: Floats) -> None:
    for index in range(len(source)):
        target[index] = source[index]
