"""The most valuable sequences that fit a machine's time, by dynamic programming over time.

A label is a sequence that ends with a given job at a given time. Each job keeps the best two so
far that reach it from different jobs, so there is one to extend where the best may not go.
"""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints

NONE = -(2**62)
# Nothing ends at time 0, so the first label can stand for none.
_NO_LABEL = 0
_PARENT, _TAIL = range(2)


class Network(NamedTuple):
    """One kind of machine. Its nodes are some of the jobs, and its lengths are at least 1."""

    jobs: Ints  # [node]
    first: Ints  # [node], the length when it comes first
    starts: Ints  # [node], where its outgoing arcs begin, the shortest first
    heads: Ints  # [arc]
    lengths: Ints  # [arc]


class Labels(NamedTuple):
    """A label's index is (time * nodes + node) * 2 + rank."""

    value: Ints  # [label]
    past: Ints  # [label, 2]: the label that it extends, and that label's node
    leading: Ints  # [node, rank], the best labels so far
    best: Ints  # [time * nodes + node], the value of the best label by then


def new_labels(cells: int, nodes: int) -> Labels:
    shapes = (2 * cells, (2 * cells, 2), (nodes, 2), cells)
    return Labels(*(np.empty(shape, dtype=np.int64) for shape in shapes))


@lean
def label_paths(network: Network, prices: Ints, horizon: int, labels: Labels) -> None:
    """Fills the labels, for sequences in which a job may return, but not after just one other."""
    nodes, (value, past, leading, best) = len(prices), labels
    for label in range(2 * nodes * (horizon + 1)):
        value[label] = NONE
    past[_NO_LABEL, _TAIL] = -2
    for node in range(nodes):
        leading[node, 0] = leading[node, 1] = _NO_LABEL
        if network.first[node] <= horizon:
            label = (network.first[node] * nodes + node) * 2
            value[label] = prices[node]
            past[label, _PARENT], past[label, _TAIL] = _NO_LABEL, -1
    for time in range(horizon + 1):
        for node in range(nodes):
            cell = time * nodes + node
            if value[2 * cell] > value[leading[node, 1]]:
                for label in range(2 * cell, 2 * cell + 2):
                    _rank(labels, node, label)
                if max(leading[node, 0], leading[node, 1]) >= 2 * cell:
                    _extend(network, prices, labels, node, time, horizon)
            best[cell] = value[leading[node, 0]]


@inner
def _rank(labels: Labels, node: int, label: int) -> None:
    value, past, leading, _ = labels
    if value[label] > value[leading[node, 1]]:
        leader = leading[node, 0]
        if past[label, _TAIL] != past[leader, _TAIL]:
            leading[node, 1] = leader if value[label] > value[leader] else label
        if value[label] > value[leader]:
            leading[node, 0] = label


@inner
def _extend(
    network: Network, prices: Ints, labels: Labels, node: int, time: int, horizon: int
) -> None:
    """Follows each arc with the best label that may take it, unless that was done earlier."""
    nodes, (value, past, leading, _) = len(prices), labels
    first, second = leading[node, 0], leading[node, 1]
    tail, new = past[first, _TAIL], 2 * time * nodes
    for arc in range(network.starts[node], network.starts[node + 1]):
        head, end = network.heads[arc], time + network.lengths[arc]
        if end > horizon:
            break
        label = second if tail == head else first
        gain = value[label] + prices[head]
        if label < new or gain <= value[leading[head, 1]]:
            continue
        target = (end * nodes + head) * 2 + 1
        if gain > value[target]:
            if gain > value[target - 1]:
                value[target] = value[target - 1]
                for part in range(2):
                    past[target, part] = past[target - 1, part]
                target -= 1
            value[target] = gain
            past[target, _PARENT], past[target, _TAIL] = label, node


def trace(network: Network, labels: Labels, node: int) -> tuple[int, ...]:
    """The jobs of the node's best label, in order."""
    nodes, jobs = len(network.jobs), []
    label = labels.leading.item(node, 0)
    while label != _NO_LABEL:
        jobs.append(network.jobs.item(label // 2 % nodes))
        label = labels.past.item(label, _PARENT)
    return tuple(reversed(jobs))
