"""The undirected graph of a fractional solution, and minimum cuts in it."""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import lean
from ...instances.exact import Flags, Floats, Ints
from .prices import Arcs

TOLERANCE = 1e-6


class Support(NamedTuple):
    """Each edge has a slot at either end; a node's slots run from its start to the next one's."""

    starts: Ints
    tails: Ints
    heads: Ints
    values: Floats
    twins: Ints  # the same edge's slot at the other end

    def contracted(self, groups: Ints) -> "Support":
        """The graph of the groups, which are numbered from 0."""
        arcs = Arcs(groups[self.tails], groups[self.heads])
        return new_support(int(groups.max()) + 1, arcs, self.values / 2)


def new_support(nodes: int, arcs: Arcs, values: Floats) -> Support:
    kept = (values > TOLERANCE / 2) & (arcs.tails != arcs.heads)
    tails, heads, values = arcs.tails[kept], arcs.heads[kept], values[kept]
    both_ways = np.concatenate([tails * nodes + heads, heads * nodes + tails])
    keys, slots = np.unique(both_ways, return_inverse=True)
    sums = np.bincount(slots, np.concatenate([values, values])).astype(np.float64)
    tails, heads = Arcs.of(keys, nodes)
    starts = np.searchsorted(tails, np.arange(nodes + 1))
    return Support(starts, tails, heads, sums, np.searchsorted(keys, heads * nodes + tails))


class Flow(NamedTuple):
    """Working space for `source_side`."""

    capacities: Floats  # [slot]
    sinks: Flags  # [node]
    reached: Ints  # the result
    sent: Floats  # [slot], which counts only if its stamp is the current flow's
    slot_stamps: Ints
    node_stamps: Ints  # the last search that reached the node
    arrivals: Ints  # [node], the slot by which it did
    clock: Ints


def new_flow(support: Support, capacities: Floats) -> Flow:
    nodes, slots = len(support.starts) - 1, len(capacities)
    reached, node_stamps, arrivals = np.zeros((3, nodes), dtype=np.int64)
    sinks, clock = np.zeros(nodes, dtype=np.bool_), np.zeros(1, dtype=np.int64)
    stamps = np.zeros(slots, dtype=np.int64)
    return Flow(capacities, sinks, reached, np.zeros(slots), stamps, node_stamps, arrivals, clock)


@lean
def source_side(support: Support, flow: Flow, source: int, limit: float, stamp: int) -> int:
    """Puts the source's side of a minimum cut from the sinks in `reached`, and returns its size.

    Returns 0 if the cut is worth `limit` or more. Paths are shortest first, so that the work
    stays near the source. What was sent under the same `stamp` stays, which is right if it ran
    between nodes that are all sinks now.
    """
    value = 0.0
    while value < limit:
        flow.clock[0] += 1
        flow.reached[0], flow.node_stamps[source] = source, flow.clock[0]
        done, count, sink = 0, 1, -1
        while done < count and sink < 0:
            node = flow.reached[done]
            done += 1
            for slot in range(support.starts[node], support.starts[node + 1]):
                if flow.slot_stamps[slot] != stamp:
                    flow.slot_stamps[slot] = flow.slot_stamps[support.twins[slot]] = stamp
                    flow.sent[slot] = flow.sent[support.twins[slot]] = 0.0
                head, room = support.heads[slot], flow.capacities[slot] - flow.sent[slot]
                if room > TOLERANCE and flow.node_stamps[head] != flow.clock[0]:
                    flow.node_stamps[head], flow.arrivals[head] = flow.clock[0], slot
                    flow.reached[count] = head
                    count += 1
                    if flow.sinks[head]:
                        sink = head
        if sink < 0:
            return count
        room, node = limit, sink
        while node != source:
            slot = flow.arrivals[node]
            room, node = min(room, flow.capacities[slot] - flow.sent[slot]), support.tails[slot]
        while sink != source:
            slot = flow.arrivals[sink]
            flow.sent[slot] += room
            flow.sent[support.twins[slot]] -= room
            sink = support.tails[slot]
        value += room
    return 0
