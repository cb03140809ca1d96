"""Beam search over orders built from both ends, keeping the nodes with the least bounds."""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints
from ...instances.kernels.two_ended import (
    BACK,
    CLOSED,
    FRONT,
    Nodes,
    Rules,
    choose_end,
    coarseness,
    new_nodes,
    place,
)

_MOST_BYTES = 250_000_000


class Shortlist(NamedTuple):
    """The best children of one level so far, as a heap with the worst on top."""

    ranks: Floats  # the bound, plus a fraction of a unit that breaks ties
    moves: Ints  # (parent * 2 + end) * jobs + slot
    bounds: Ints
    size: Ints  # one number


class Level(NamedTuple):
    nodes: Nodes
    hashes: Ints  # [node]: of the free jobs and the front position


class Scratch(NamedTuple):
    codes: Ints  # [job], random; the last one stands for a step of the front
    bounds: Ints  # [end, slot]
    holders: Ints  # [hash]: the shortlist's best entry with that hash


def widest(root: Nodes) -> int:
    return _MOST_BYTES // (2 * (root.order.nbytes + root.state.nbytes) + 150)


class Beam:
    """One run, in slices. It looks only for orders with an objective up to `ceiling`."""

    def __init__(
        self, rules: Rules, root: Nodes, width: int, ceiling: int, random: np.random.Generator
    ) -> None:
        jobs = root.order.shape[1]
        self._rules, self._limit = rules, ceiling * rules.scale
        self._shift = coarseness(root, self._limit)
        self._level, self._next = (Level(new_nodes(root, width), _zeros(width)) for _ in range(2))
        self._shortlist = Shortlist(np.zeros(width), _zeros(width), _zeros(width), _zeros(1))
        holders = _zeros(4 << width.bit_length())
        self._scratch = Scratch(random.integers(2**62, size=jobs + 1), _zeros((2, jobs)), holders)
        self._count, self._done, self._free = 1, 0, jobs
        self.children = 0

    @property
    def finished(self) -> bool:
        return self._free == 0 or self._count == 0

    def advance(self, children: int) -> None:
        """Prices about that many more children."""
        goal = self.children + children
        while self.children < goal and not self.finished:
            stop = min(self._count, self._done + 1 + children // (2 * self._free))
            work = (self._rules, self._level, self._shortlist, self._scratch)
            shortlist_children(*work, self._done, stop, self._limit, self._shift)
            # A call from Python costs about as much as a few thousand children.
            self.children += 2 * self._free * (stop - self._done) + 3000
            self._done = stop
            if stop == self._count:
                self._count, self._done = adopt_children(*work, self._next), 0
                self._level, self._next, self._free = self._next, self._level, self._free - 1

    def best(self) -> Ints | None:
        """The best order of a finished run, if any survived."""
        if self._count == 0:
            return None
        nodes = self._level.nodes
        return nodes.order[np.argmin(nodes.cost[: self._count])].astype(np.int64)


@lean
def shortlist_children(
    rules: Rules,
    level: Level,
    shortlist: Shortlist,
    scratch: Scratch,
    start: int,
    stop: int,
    limit: int,
    shift: int,
) -> None:
    nodes, jobs = level.nodes, len(rules.kinds)
    for parent in range(start, stop):
        full = shortlist.size[0] == len(shortlist.ranks)
        if full and nodes.bound[parent] >= shortlist.ranks[0]:
            continue
        end = choose_end(rules, nodes, parent, limit, shift, scratch.bounds)
        if end < 0:
            continue
        for slot in range(nodes.span[parent, FRONT], nodes.span[parent, BACK] + 1):
            bound = scratch.bounds[end, slot]
            if bound != CLOSED and not (full and bound >= shortlist.ranks[0]):
                move = (parent * 2 + end) * jobs + slot
                chance = (_hash(level, scratch, parent, end, slot) >> 40) * 2.0**-22
                _offer(shortlist, bound + chance * rules.scale, move, bound)


@lean
def adopt_children(
    rules: Rules, level: Level, shortlist: Shortlist, scratch: Scratch, following: Level
) -> int:
    """Builds the shortlisted children, only the best of any with the same middle; counts them."""
    size, jobs, mask = shortlist.size[0], len(rules.kinds), len(scratch.holders) - 1
    count = 0
    for entry in range(size):
        side, slot = divmod(shortlist.moves[entry], jobs)
        parent, end, bound = side >> 1, side & 1, shortlist.bounds[entry]
        code = _hash(level, scratch, parent, end, slot)
        node = scratch.holders[code & mask]
        if node >= count or following.hashes[node] != code:
            node = scratch.holders[code & mask] = count
            count += 1
        elif following.nodes.bound[node] <= bound:
            continue
        place(rules, level.nodes, parent, end, slot, following.nodes, node)
        following.nodes.bound[node], following.hashes[node] = bound, code
    shortlist.size[0] = 0
    return count


@inner
def _hash(level: Level, scratch: Scratch, parent: int, end: int, slot: int) -> int:
    code = scratch.codes[level.nodes.order[parent, slot]] + (1 - end) * scratch.codes[-1]
    return (level.hashes[parent] + code) & (2**62 - 1)


@inner
def _offer(shortlist: Shortlist, rank: float, move: int, bound: int) -> None:
    ranks, size = shortlist.ranks, shortlist.size[0]
    if size < len(ranks):
        hole = size
        shortlist.size[0] += 1
        while hole > 0 and ranks[(hole - 1) >> 1] < rank:
            hole = _fill(shortlist, hole, (hole - 1) >> 1)
    elif rank < ranks[0]:
        hole = 0
        while 2 * hole + 1 < size:
            worse = 2 * hole + 1
            worse += worse + 1 < size and ranks[worse + 1] > ranks[worse]
            if ranks[worse] <= rank:
                break
            hole = _fill(shortlist, hole, worse)
    else:
        return
    ranks[hole], shortlist.moves[hole], shortlist.bounds[hole] = rank, move, bound


@inner
def _fill(shortlist: Shortlist, hole: int, entry: int) -> int:
    shortlist.ranks[hole] = shortlist.ranks[entry]
    shortlist.moves[hole] = shortlist.moves[entry]
    shortlist.bounds[hole] = shortlist.bounds[entry]
    return entry


def _zeros(shape: int | tuple[int, int]) -> Ints:
    return np.zeros(shape, dtype=np.int64)
