"""Ejection chains under adaptive penalties for overload (after Yagiura, Ibaraki and Glover).

An assignment's strain is the sum of its jobs' regrets, plus a price per unit of unused capacity
and a penalty per unit of overload. Without overload that is its cost, less a constant. Every term
is at least 0, so a chain that has spent more than it has gained can be abandoned.
"""

import math
from typing import NamedTuple

from ...instances.compiled import inner, lean
from ...instances.exact import Flags, Floats, Ints
from .pairs import Pairs

NONE = -1
_RISE, _DECAY, _MOST_RISE = 1.4, 0.99, 1e15
_STEERING = 0.6
# Evaluations after which one search for a chain stops, with a gain in hand and without.
_ENOUGH, _TOO_MANY = 10_000, 200_000


class Terms(NamedTuple):
    regret: Floats  # [agent, job], infinite where not allowed
    weight: Ints  # [agent, job]
    capacity: Ints  # [agent]
    slack_price: Floats  # [agent]
    penalty: Floats  # [agent]
    least_penalty: Floats  # [agent]
    tolerance: float  # smaller gains are rounding noise


class Assignment(NamedTuple):
    owner: Ints  # [job]
    weight: Ints  # [job], on its owner; kept here because the full table misses the cache
    regret: Floats  # [job], likewise
    load: Ints  # [agent]
    first: Ints  # [agent], the head of its linked list of jobs
    after: Ints  # [job]
    before: Ints  # [job]
    unsettled: Flags  # [agent], whether a chain from it may still gain
    turn: Ints  # [1], the agent that was tried last


class Tree(NamedTuple):
    """The chains that start at one agent. A node is a job that has been ejected."""

    job: Ints
    parent: Ints  # the node whose job took its place
    freed: Ints  # the weight that left the first agent
    gain: Floats  # so far, if the first agent were refilled exactly
    best_gain: Floats  # [job], 0 between searches


@lean
def rebuild(terms: Terms, state: Assignment) -> None:
    """Brings everything else in line with `owner`."""
    for agent in range(len(state.load)):
        state.load[agent], state.first[agent] = 0, NONE
    for job in range(len(state.owner)):
        _attach(terms, state, job, state.owner[job])


@lean
def fill(pairs: Pairs, terms: Terms, state: Assignment, order: Ints) -> None:
    """Places each job in turn, at prices that rise for an agent that fills up ahead of time."""
    for agent in range(len(state.load)):
        state.load[agent], state.first[agent] = 0, NONE
    for placed, job in enumerate(order):
        best, chosen, left = math.inf, NONE, 1 - placed / len(order)
        for pair in range(pairs.job_start[job], pairs.job_start[job + 1]):
            agent, weight = pairs.agent[pair], float(pairs.weight[pair])
            room, due = terms.capacity[agent] - state.load[agent], left * terms.capacity[agent]
            ahead = (due - room + weight / 2) / (due + weight + 1)
            added = pairs.regret[pair] + terms.least_penalty[agent] * weight * _STEERING * ahead
            added += max(weight - room, 0.0) * terms.penalty[agent]
            if added < best:
                best, chosen = added, agent
        _attach(terms, state, job, chosen)


@lean
def settle(
    pairs: Pairs, terms: Terms, state: Assignment, tree: Tree, effort: int, hasty: bool
) -> tuple[bool, int]:
    """Applies chains, and raises penalties when none gains, for about `effort` evaluations.

    It is done when nothing is overloaded and, unless `hasty`, no chain gains. Returns whether it
    is done, and the effort spent.
    """
    spent, agents = 0, len(state.load)
    while spent < effort:
        calm = True
        for _ in range(agents):
            agent = state.turn[0] = (state.turn[0] + 1) % agents
            if state.unsettled[agent]:
                if hasty and _fits(terms, state):
                    return True, spent
                state.unsettled[agent] = calm = False
                spent += apply_best_chain(pairs, terms, state, tree, agent)[1]
                if spent >= effort:
                    break
        spent += agents
        if calm and _fits(terms, state):
            return True, spent
        if calm:
            _adapt_penalties(terms, state)
    return False, spent


@lean
def apply_best_chain(
    pairs: Pairs, terms: Terms, state: Assignment, tree: Tree, root: int
) -> tuple[float, int]:
    """Grows chains from one agent, breadth first, and applies the best one found.

    Returns the fall in strain, and the number of evaluations.
    """
    size, root_load = 0, state.load[root]
    best, best_node, best_agent, best_ejected = terms.tolerance, NONE, NONE, NONE
    job = state.first[root]
    while job != NONE:
        tree.job[size], tree.parent[size], tree.freed[size] = job, NONE, state.weight[job]
        tree.gain[size] = state.regret[job] + _strain(terms, root, root_load)
        size, job = size + 1, state.after[job]
    starts, node, work = size, 0, size + 1
    while node < size and work < _TOO_MANY:
        if best_node != NONE and (node >= starts or work > _ENOUGH):
            break
        job, emptied = tree.job[node], root_load - tree.freed[node]
        if node < starts or tree.gain[node] >= tree.best_gain[job]:
            for pair in range(pairs.job_start[job], pairs.job_start[job + 1]):
                agent = pairs.agent[pair]
                gain = (
                    tree.gain[node] - pairs.regret[pair] + _strain(terms, agent, state.load[agent])
                )
                work += 2
                if gain <= best or _visits(state, tree, node, agent):
                    continue
                load = state.load[agent] + pairs.weight[pair]
                ended = gain - _strain(terms, agent, load) - _strain(terms, root, emptied)
                if ended > best:
                    best, best_node, best_agent, best_ejected = ended, node, agent, NONE
                other = state.first[agent]
                while other != NONE:
                    left = load - state.weight[other]
                    onward = gain + state.regret[other] - _strain(terms, agent, left)
                    if onward > best:
                        refilled = _strain(terms, root, emptied + terms.weight[root, other])
                        closed = onward - terms.regret[root, other] - refilled
                        if closed > best:
                            best, best_node, best_agent, best_ejected = closed, node, agent, other
                        if onward > tree.best_gain[other] and size < len(tree.job):
                            tree.job[size], tree.parent[size] = other, node
                            tree.freed[size], tree.gain[size] = tree.freed[node], onward
                            tree.best_gain[other], size = onward, size + 1
                    other, work = state.after[other], work + 1
        node += 1
    for node in range(starts, size):
        tree.best_gain[tree.job[node]] = 0.0
    if best_node == NONE:
        return 0.0, work
    if best_ejected != NONE:
        _move(terms, state, best_ejected, root)
    while best_node != NONE:
        job = tree.job[best_node]
        vacated = state.owner[job]
        _move(terms, state, job, best_agent)
        best_node, best_agent = tree.parent[best_node], vacated
    return best, work


@inner
def _fits(terms: Terms, state: Assignment) -> bool:
    for agent in range(len(state.load)):
        if state.load[agent] > terms.capacity[agent]:
            return False
    return True


@inner
def _adapt_penalties(terms: Terms, state: Assignment) -> None:
    for agent in range(len(state.load)):
        least = terms.least_penalty[agent]
        if state.load[agent] > terms.capacity[agent]:
            terms.penalty[agent] = min(_RISE * terms.penalty[agent], _MOST_RISE * least)
            state.unsettled[agent] = True
        else:
            terms.penalty[agent] = max(_DECAY * terms.penalty[agent], least)


@inner
def _strain(terms: Terms, agent: int, load: int) -> float:
    over = float(load - terms.capacity[agent])
    return max(over * terms.penalty[agent], -over * terms.slack_price[agent])


@inner
def _visits(state: Assignment, tree: Tree, node: int, agent: int) -> bool:
    while node != NONE and state.owner[tree.job[node]] != agent:
        node = tree.parent[node]
    return node != NONE


@inner
def _move(terms: Terms, state: Assignment, job: int, agent: int) -> None:
    old, before, after = state.owner[job], state.before[job], state.after[job]
    if before == NONE:
        state.first[old] = after
    else:
        state.after[before] = after
    if after != NONE:
        state.before[after] = before
    state.load[old] -= state.weight[job]
    state.unsettled[old] = state.unsettled[agent] = True
    _attach(terms, state, job, agent)


@inner
def _attach(terms: Terms, state: Assignment, job: int, agent: int) -> None:
    head = state.first[agent]
    if head != NONE:
        state.before[head] = job
    state.owner[job], state.before[job], state.after[job] = agent, NONE, head
    state.first[agent] = job
    state.weight[job], state.regret[job] = terms.weight[agent, job], terms.regret[agent, job]
    state.load[agent] += state.weight[job]
