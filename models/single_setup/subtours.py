"""Finds violated subtour inequalities."""

import numpy as np

from ...instances.compiled import lean
from ...instances.exact import Ints
from ...instances.problems.single_setup import SingleSetupData
from .cuts import Labels
from .prices import Arcs, Prices
from .support import TOLERANCE, Flow, Support, new_flow, source_side
from .trees import components, dense_tree

_ENOUGH = 2 - 1e-4
_FAMILY_GAP = 2


def violated_subtours(support: Support, order: Ints) -> Labels:
    """Finds one whenever there is one. Quick if neighbours in `order` are near each other."""
    found = np.zeros((len(order), len(order)), dtype=np.int16)
    return found[: _cut_from_earlier(support, new_flow(support, support.values), order, found)]


@lean
def _cut_from_earlier(support: Support, flow: Flow, order: Ints, found: Labels) -> int:
    """Some node is the first on its side of a light cut, so each is cut from all before it."""
    count = 0
    for place in range(1, len(order)):
        node, lean_back = order[place], 0.0
        flow.sinks[order[place - 1]] = True
        for slot in range(support.starts[node], support.starts[node + 1]):
            lean_back += support.values[slot] * (1 if flow.sinks[support.heads[slot]] else -1)
        # A node tied as much to earlier nodes as to later ones can join them at no cost.
        if lean_back < -TOLERANCE:
            size = source_side(support, flow, node, np.float64(_ENOUGH))
            for index in range(size):
                found[count, flow.reached[index]] = 1
            count += size > 0
    return count


def families(data: SingleSetupData, prices: Prices) -> Ints | None:
    """Numbers the groups of nodes that are far closer to each other than to the rest, if any.

    Within such a group the relaxation has countless equally cheap subtours, which would hide
    the few cuts that matter.
    """
    nodes = len(data.distance)
    zeros = np.zeros(nodes, dtype=np.int64)
    tree = dense_tree(data.distance, data.symmetric, prices._replace(leaving=zeros, entering=zeros))
    lengths = data.distance[tree]
    longer_half = np.sort(lengths)[(len(lengths) - 1) // 2 :]
    # The first jump, since a lone remote node makes a later one.
    jumps = longer_half[1:] > _FAMILY_GAP * longer_half[:-1]
    if not jumps.any():
        return None
    short = lengths <= longer_half[jumps.argmax()]
    leaders = components(Arcs(tree.tails[short], tree.heads[short]), nodes)
    return np.unique(leaders, return_inverse=True)[1]
