"""Lists the sequences that a schedule of a given makespan could use.

At any prices, a machine's loss is how much less its sequence earns than its best one. The losses
of a schedule add up to a known allowance, so none can exceed it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from .pricing import Path, Pricer

Rows = NDArray[np.int16]

_LONGEST_PATH = 24
_STEPS_PER_PATH = 40
_TOO_MANY = -1
_WORD = 63
# Stands for the first job of a finished sequence.
_WHOLE = -1
# The shares of the allowance that are tried in turn.
_SHARES = [0.0, *0.8 ** np.arange(20, 0, -1)]


class Pool(NamedTuple):
    """Sequences, one for each set of jobs. A row lists its jobs last first, padded with -1."""

    kinds: Ints
    jobs: Rows
    loss: int  # the most that one of them loses
    complete: bool

    def path(self, index: int) -> Path:
        row = self.jobs[index]
        return int(self.kinds[index]), tuple(row[row >= 0][::-1].tolist())


class _Machine(NamedTuple):
    """One kind of machine, by the nodes of its network."""

    jobs: Ints
    prices: Ints
    lengths: Ints  # [node, node before or the depot]
    best: Ints  # [time, node], at least what a sequence earns that ends there by then
    codes: Ints  # [2, node], random numbers that add up to a hash of a set and its first job


def enumerate_paths(
    pricer: Pricer, prices: Ints, makespan: int, most: int, stopped: Callable[[], bool]
) -> Pool:
    """All sequences within the allowance or, if they are too many, within a part of it."""
    grid, random, machines = pricer.grid, np.random.default_rng(0), {}
    for kind, (jobs, *_) in pricer.networks.items():
        best = pricer.label(kind, prices, int(grid.horizons(makespan)[kind])).copy()
        lengths = np.ascontiguousarray(grid.lengths[kind][np.ix_(jobs, np.append(jobs, -1))])
        codes = random.integers(-(2**63), 2**63, (2, len(jobs)))
        machines[kind] = _Machine(jobs, prices[jobs], lengths, best, codes)
    earnings = sum(int(grid.counts[kind]) * _best(machine) for kind, machine in machines.items())
    allowance = earnings - int(prices.sum())
    found = np.empty((most, _LONGEST_PATH), dtype=np.int16)
    lists: dict[int, Rows] = {}
    loss, complete = 0, False
    for limit in [*(int(share * allowance) for share in _SHARES if allowance > 0), allowance]:
        if stopped() or (longer := _listed(machines, limit, found)) is None:
            break
        lists, loss = longer, limit
    else:
        complete = True
    rows = [_distinct(listed) for listed in lists.values()]
    kinds = np.repeat(np.array(list(lists), dtype=np.int64), [len(part) for part in rows])
    jobs = np.concatenate([found[:0], *rows])
    return Pool(kinds, np.ascontiguousarray(jobs[:, (jobs >= 0).any(axis=0)]), loss, complete)


def _best(machine: _Machine) -> int:
    return max(int(machine.best[-1].max()), 0)


def _listed(machines: dict[int, _Machine], loss: int, found: Rows) -> dict[int, Rows] | None:
    lists = {}
    for kind, machine in machines.items():
        stack = np.zeros((5, len(machine.jobs) + 1), dtype=np.int64)
        slots = 1 << (4 * len(found) // len(machines)).bit_length()
        seen = np.zeros((slots, 3 + len(machine.jobs) // _WORD), dtype=np.int64)
        count = _walk(machine, _best(machine) - loss, stack, seen, found)
        if count == _TOO_MANY:
            return None
        lists[kind], found = found[:count].copy(), found[count:]
    return lists


def _distinct(rows: Rows) -> Rows:
    sets = np.sort(rows, axis=1).view(f"V{rows.itemsize * _LONGEST_PATH}")
    return rows[np.unique(sets, return_index=True)[1]]


@lean
def _walk(machine: _Machine, needed: int, stack: Ints, seen: Ints, found: Rows) -> int:
    """Searches from the last job to the first for sequences that earn what is needed.

    By depth, the stack holds a node, the time left for it and all before it, and the earnings
    and the code of the jobs from it on. Its last row is those jobs as a set of bits.
    Returns how many sequences it wrote.
    """
    jobs, prices, lengths, best, codes = machine
    node, room, earned, code, visited = stack[0], stack[1], stack[2], stack[3], stack[4]
    nodes, depth, count, start = len(jobs), 0, 0, 0
    room[0] = len(best) - 1
    for _ in range(_STEPS_PER_PATH * len(found)):
        before, left = -1, 0
        for other in range(start, nodes):
            left = max(room[depth] - (lengths[node[depth], other] if depth else 0), 0)
            useful = earned[depth] + best[left, other] >= needed and not _holds(visited, other)
            if useful and _improves(seen, code[depth] + codes[1, other], visited, other, left):
                before = other
                break
        if before < 0:
            if depth == 0:
                return count
            _flip(visited, node[depth])
            start, depth = node[depth] + 1, depth - 1
            continue
        if depth == _LONGEST_PATH or count == len(found):
            break
        _flip(visited, before)
        depth, start = depth + 1, 0
        node[depth], room[depth] = before, left
        earned[depth] = earned[depth - 1] + prices[before]
        code[depth] = code[depth - 1] + codes[0, before]
        whole = lengths[before, nodes] <= left and earned[depth] >= needed
        if whole and _improves(seen, code[depth], visited, _WHOLE, 1):
            for place in range(_LONGEST_PATH):
                found[count, place] = jobs[node[place + 1]] if place < depth else -1
            count += 1
    return _TOO_MANY


@inner
def _holds(bits: Ints, node: int) -> bool:
    return bits[node // _WORD] >> (node % _WORD) & 1 == 1


@inner
def _flip(bits: Ints, node: int) -> None:
    bits[node // _WORD] ^= 1 << (node % _WORD)


@inner
def _improves(seen: Ints, code: int, bits: Ints, first: int, room: int) -> bool:
    """Whether the same jobs have not been met before, in another order, with as much room.

    The code only picks the slot. A proof rests on this, so the slot holds the set itself.
    """
    entry = seen[code & (len(seen) - 1)]
    # No job is marked 0, which leaves that to the empty slots.
    mark = first - _WHOLE + 1
    met = entry[0] == mark and entry[1] >= room
    for word in range(len(entry) - 2):
        met = met and entry[2 + word] == bits[word]
        entry[2 + word] = bits[word]
    if not met:
        entry[0], entry[1] = mark, room
    return not met
