"""Finds violated subtour inequalities."""

import numpy as np

from ...instances.compiled import lean
from ...instances.exact import Ints
from .cuts import Labels
from .support import TOLERANCE, Flow, Support, new_flow, source_side

_ENOUGH = 2 - 1e-4


def violated_subtours(support: Support, order: Ints) -> Labels:
    """Finds one whenever there is one. Quick if neighbours in `order` are near each other."""
    found = np.zeros((len(order), len(order)), dtype=np.int16)
    return found[: _cut_from_earlier(support, new_flow(support, support.values), order, found)]


@lean
def _cut_from_earlier(support: Support, flow: Flow, order: Ints, found: Labels) -> int:
    """Some node is the first on its side of a light cut, so each is cut from all before it."""
    count, stamp = 0, len(order)
    for place in range(1, len(order)):
        node, lean_back = order[place], 0.0
        flow.sinks[order[place - 1]] = True
        for slot in range(support.starts[node], support.starts[node + 1]):
            lean_back += support.values[slot] * (1 if flow.sinks[support.heads[slot]] else -1)
        # A node tied as much to earlier nodes as to later ones can join them at no cost.
        if lean_back < -TOLERANCE:
            size = source_side(support, flow, node, _ENOUGH, stamp)
            for index in range(size):
                found[count, flow.reached[index]] = 1
            count += size > 0
    return count
