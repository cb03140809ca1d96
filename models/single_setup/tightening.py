"""Bends combs towards a fractional solution, one node at a time."""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from .cuts import Labels, coefficient
from .support import TOLERANCE, Support

_PASSES = 4


class _Work(NamedTuple):
    stack: Ints
    stacked: Ints  # [node]
    holders: Ints  # [label], how many nodes have it


def tighten(support: Support, combs: Labels) -> Labels:
    """Changes the combs in place. They stay valid, and none gets less violated."""
    _tighten(support, combs, _Work(*np.zeros((3, combs.shape[1] + 2), dtype=np.int64)))
    return combs


@lean
def _tighten(support: Support, combs: Labels, work: _Work) -> None:
    """Sets grow and shrink in turn, also when that gains nothing, since a gain may lie beyond."""
    for comb in range(len(combs)):
        labels = combs[comb]
        for label in range(len(work.holders)):
            work.holders[label] = 0
        for label in labels:
            if label > 1:
                work.holders[label] += 1
        gain = 0.0
        for turn in range(_PASSES):
            gain += _sweep(support, labels, work, turn % 2 == 0)
            if turn % 2 and gain < TOLERANCE:
                break


@inner
def _sweep(support: Support, labels: Labels, work: _Work, growing: bool) -> float:
    height, gain = 0, 0.0
    for node in range(len(labels)):
        if labels[node]:
            for slot in range(support.starts[node], support.starts[node + 1]):
                if labels[support.heads[slot]] != labels[node]:
                    height = _push(work, height, support.heads[slot] if growing else node)
    while height > 0:
        height -= 1
        node = work.stack[height]
        old, work.stacked[node] = labels[node], 0
        # A tooth must keep a node on either side of the handle.
        if old > 1 and work.holders[old] == 1:
            continue
        new = _better_label(support, labels, node, growing)
        if new == old:
            continue
        labels[node] = new
        work.holders[old] -= 1
        work.holders[new] += 1
        gain += coefficient(old, old) - coefficient(new, new)
        for slot in range(support.starts[node], support.starts[node + 1]):
            label = labels[support.heads[slot]]
            gain += support.values[slot] * (coefficient(new, label) - coefficient(old, label))
            height = _push(work, height, support.heads[slot])
    return gain


@inner
def _push(work: _Work, height: int, node: int) -> int:
    if work.stacked[node]:
        return height
    work.stack[height], work.stacked[node] = node, 1
    return height + 1


@inner
def _better_label(support: Support, labels: Labels, node: int, growing: bool) -> int:
    """Being in a set adds the node's edges into it to the left side, and 1 to the right side."""
    first, last = support.starts[node], support.starts[node + 1]
    handle, tooth = labels[node] & 1, labels[node] >> 1
    to_handle, to_own, other, to_other = 0.0, 0.0, 0, 0.0
    for slot in range(first, last):
        label = labels[support.heads[slot]]
        to_handle += support.values[slot] * (label & 1)
        if label >> 1 == tooth:
            to_own += support.values[slot]
        elif label > 1:
            tie = 0.0
            for again in range(slot, last):
                tie += support.values[again] * (labels[support.heads[again]] >> 1 == label >> 1)
            if tie > to_other:
                other, to_other = label >> 1, tie
    if growing:
        handle |= to_handle > 1 - TOLERANCE
        if to_other > (to_own + TOLERANCE if tooth else 1 - TOLERANCE):
            tooth = other
    else:
        handle &= to_handle > 1 + TOLERANCE
        tooth *= to_own > 1 + TOLERANCE
    return 2 * tooth + handle
