"""Finds violated comb inequalities, as blossoms of ever more shrunken graphs."""

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints
from .cuts import Labels, with_small_handles
from .prices import Arcs
from .support import TOLERANCE, Flow, Support, new_flow, source_side
from .tightening import tighten
from .trees import components

_ONE = 1 - TOLERANCE
# A blossom is violated below 1. Those a little above may be once they are tightened.
_PROMISING = 1.25


def promising_combs(support: Support, levels: int, random: np.random.Generator) -> Labels:
    groups, found = np.arange(len(support.starts) - 1), []
    for level in range(levels):
        merged = _merge_paths(support, random.uniform(0.2, 0.8) if level else 0.0, random)
        support, groups = support.contracted(merged), merged[groups]
        found.append(tighten(support, with_small_handles(_blossoms(support))).take(groups, axis=1))
    return np.concatenate(found)


def _merge_paths(support: Support, chance: float, random: np.random.Generator) -> Ints:
    """Shrinks each path of whole edges to one edge or, by chance, to one node."""
    nodes = len(support.starts) - 1
    whole = (support.values > _ONE) & (support.tails < support.heads)
    edges = Arcs(support.tails[whole], support.heads[whole])
    firsts = np.unique(components(edges, nodes)[edges.tails], return_index=True)[1]
    shrunk = np.ones(len(edges.tails), dtype=np.bool_)
    shrunk[firsts] = random.random(len(firsts)) < chance
    leaders = components(Arcs(edges.tails[shrunk], edges.heads[shrunk]), nodes)
    return np.unique(leaders, return_inverse=True)[1]


def _blossoms(support: Support) -> Labels:
    nodes = len(support.starts) - 1
    capacities = np.minimum(support.values, 1 - support.values)
    fractional = capacities > TOLERANCE
    parents = components(Arcs(support.tails[fractional], support.heads[fractional]), nodes)
    found = np.zeros((nodes, nodes), dtype=np.int16)
    return found[: _try_handles(support, new_flow(support, capacities), parents, found)]


@lean
def _try_handles(support: Support, flow: Flow, parents: Ints, found: Labels) -> int:
    """The handles are the components of the fractional edges and Gusfield's cuts within them."""
    count = 0
    for node in range(len(parents)):
        parent = parents[node]
        flow.sinks[parent] = parent != node
        size = source_side(support, flow, node, _PROMISING, node + 1)
        flow.sinks[parent] = False
        handle, labels = flow.reached[:size], found[count]
        for member in handle:
            if parent != node and member > node and parents[member] == parent:
                parents[member] = node
        if size >= 3 and _grow_teeth(support, flow.capacities, handle, labels):
            count += 1
        elif size >= 3:
            for other in range(len(labels)):
                labels[other] = 0
    return count


@inner
def _grow_teeth(support: Support, capacities: Floats, handle: Ints, labels: Labels) -> bool:
    """Makes teeth of an odd number of the heaviest edges that leave the handle."""
    for node in handle:
        labels[node] = 1
    teeth, weight, spare, cheapest = 0, 0.0, -1, 2.0
    for heavy in (True, False):
        for node in handle:
            for slot in range(support.starts[node], support.starts[node + 1]):
                head, value = support.heads[slot], support.values[slot]
                if labels[head] & 1 or (value > 0.5) != heavy:
                    continue
                free = labels[node] == 1 and labels[head] == 0
                weight += capacities[slot] if free else value
                if free and abs(1 - 2 * value) < cheapest:
                    spare, cheapest = slot, abs(1 - 2 * value)
                if free and heavy:
                    teeth += 1
                    labels[node], labels[head] = 2 * teeth + 1, 2 * teeth
    if teeth % 2 == 0 and spare >= 0:
        weight += cheapest
        inside, outside = support.tails[spare], support.heads[spare]
        if labels[outside] == 0:
            teeth += 1
            labels[inside], labels[outside] = 2 * teeth + 1, 2 * teeth
        else:
            # The last tooth takes the number of the one that goes.
            shift = 2 * teeth - labels[outside]
            labels[inside], labels[outside] = 1, 0
            for node in range(len(labels)):
                labels[node] -= shift * (labels[node] >> 1 == teeth)
            teeth -= 1
    return teeth >= 3 and teeth % 2 == 1 and weight < _PROMISING
