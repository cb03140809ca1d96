"""Splits the arcs on which two tours differ into cycles that alternate between the two.

A tour is held as links: [node, 0] is the node before it and [node, 1] the node after it.
"""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from ..randomness import Random, below


class Cycles(NamedTuple):
    """In each cycle, the arcs 0→1, 2→3, … are the mother's and 2→1, 4→3, … the father's."""

    nodes: Ints
    starts: Ints  # [cycle], where it begins in `nodes`
    spare: Ints  # [parent, node, side], the links in no cycle yet, or -1
    seen: Ints  # [parent, node], the step at which the walk left it by that parent, or -1
    walk: Ints
    origins: Ints


def new_cycles(nodes: int) -> Cycles:
    shapes = (4 * nodes, nodes + 1, (2, nodes, 2), (2, nodes), 4 * nodes + 1, nodes)
    return Cycles(*(np.zeros(shape, dtype=np.int64) for shape in shapes))


@lean
def find_cycles(
    mother: Ints, father: Ints, symmetric: bool, cycles: Cycles, wanted: int, random: Random
) -> int:
    """Finds up to `wanted` cycles by random walks, and returns their number."""
    spare, seen, walk = cycles.spare, cycles.seen, cycles.walk
    origins = _keep_differences(mother, father, symmetric, cycles)
    found = 0
    while origins > 0 and found < wanted:
        pick = below(random, origins)
        walk[0], step = cycles.origins[pick], 0
        if spare[0, walk[0], 1] < 0 and (not symmetric or spare[0, walk[0], 0] < 0):
            origins -= 1
            cycles.origins[pick] = cycles.origins[origins]
            continue
        while found < wanted:
            parent, node = step % 2, walk[step]
            seen[parent, node] = step
            side = below(random, 2) if symmetric else 1 - parent
            if spare[parent, node, side] < 0:
                side = 1 - side
            following = spare[parent, node, side]
            spare[parent, node, side] = spare[parent, following, 1 - side] = -1
            step += 1
            walk[step] = following
            if seen[1 - parent, following] >= 0:
                step = _cut_off(cycles, found, seen[1 - parent, following], step)
                found += 1
                if step == 0:
                    break
    return found


@inner
def _keep_differences(mother: Ints, father: Ints, symmetric: bool, cycles: Cycles) -> int:
    origins = 0
    for node in range(len(mother)):
        for side in range(2):
            hers, his = mother[node, side], father[node, side]
            same = hers == his
            shares_hers = same or (symmetric and hers == father[node, 1 - side])
            shares_his = same or (symmetric and his == mother[node, 1 - side])
            cycles.spare[0, node, side] = -1 if shares_hers else hers
            cycles.spare[1, node, side] = -1 if shares_his else his
            cycles.seen[side, node] = -1
        cycles.origins[origins] = node
        origins += max(cycles.spare[0, node, 0], cycles.spare[0, node, 1]) >= 0
    return origins


@inner
def _cut_off(cycles: Cycles, cycle: int, first: int, last: int) -> int:
    """Moves a closed part of the walk into the list, and returns the step to go on from."""
    start = cycles.starts[cycle]
    for step in range(first, last):
        cycles.seen[step % 2, cycles.walk[step]] = -1
        cycles.nodes[start + step - first] = cycles.walk[step + first % 2]
    cycles.starts[cycle + 1] = start + last - first
    return first
