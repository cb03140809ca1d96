"""The path relaxations, behind the three questions that the prover asks of them."""

from typing import Protocol

import numpy as np

from ...instances.compiled import lean
from ...instances.exact import Ints
from .grid import UNREACHED, Grid, values_by_cap
from .network import Network, connect, connect_pairs
from .pairs import Before, near_paired_arcs, paired_before
from .paths import DONE, Arcs, costs_before, near_arcs

_MOST_ARCS = 3_000_000
_MOST_PAIRS = 10_000_000


def most_arcs(grid: Grid) -> int:
    return min(_MOST_ARCS, grid.length.size * grid.horizon)


class Relaxed(Protocol):
    grid: Grid

    def values(self, multipliers: Ints) -> Ints:
        """The scaled bound on the tardiness under each cap."""

    def arcs(self, multipliers: Ints, cap: int, limit: int) -> Arcs | None:
        """The arcs with a slack of at most `limit`, or None if they are too many."""

    def network(self, multipliers: Ints, cap: int, limit: int) -> Network | None:
        """A network with at least those arcs."""


class AllPaths:
    """Every path on the grid. Its bounds hold for the whole problem and have a certificate."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._last: tuple[Ints, Ints] | None = None

    def before(self, multipliers: Ints) -> Ints:
        if self._last is None or self._last[0] is not multipliers:
            self._last = multipliers, costs_before(self.grid, multipliers)
        return self._last[1]

    def values(self, multipliers: Ints) -> Ints:
        ends = self.before(multipliers)[:, :, DONE].min(axis=2)
        return values_by_cap(self.grid, multipliers, ends)

    def arcs(self, multipliers: Ints, cap: int, limit: int) -> Arcs | None:
        most = most_arcs(self.grid)
        return near_arcs(self.grid, multipliers, self.before(multipliers), cap, limit, most)[0]

    def network(self, multipliers: Ints, cap: int, limit: int) -> Network | None:
        arcs = self.arcs(multipliers, cap, limit)
        return None if arcs is None else connect(self.grid, arcs)


class SomePaths:
    """The paths on chosen arcs. Its bounds hold for the schedules that keep to those arcs."""

    def __init__(self, grid: Grid, arcs: Arcs, most_pairs: int) -> None:
        """The network is paired if that takes at most `most_pairs` edges."""
        self.grid, self._arcs = grid, arcs
        network = connect_pairs(grid, arcs, most_pairs)
        self.paired = network is not None
        self._network = network or connect(grid, arcs)
        self._last: tuple[Ints, tuple[Ints, Ints, Ints]] | None = None

    def values(self, multipliers: Ints) -> Ints:
        _, _, ends = self._forward(multipliers)
        return values_by_cap(self.grid, multipliers, ends)

    def arcs(self, multipliers: Ints, cap: int, limit: int) -> Arcs:
        costs, before, ends = self._forward(multipliers)
        after, slack = np.full(len(before), UNREACHED), np.full(len(costs), UNREACHED)
        after[self._network.sink] = -ends[:, : cap + 1].min(axis=1)
        _backward(self._network, costs, cap, before, after, slack)
        return self._arcs._replace(slack=slack[:-1]).where(slack[:-1] <= limit)

    def network(self, multipliers: Ints, cap: int, limit: int) -> Network | None:
        arcs = self.arcs(multipliers, cap, limit)
        if self.paired:
            return connect_pairs(self.grid, arcs, len(self._network.tail))
        return connect(self.grid, arcs)

    def _forward(self, multipliers: Ints) -> tuple[Ints, Ints, Ints]:
        if self._last is not None and self._last[0] is multipliers:
            return self._last[1]
        network = self._network
        costs = network.cost - np.append(multipliers, 0)[network.job]
        before = np.empty(len(network.time), dtype=np.int64)
        ends = np.full((len(network.sink), self.grid.horizon + 1), UNREACHED)
        _forward(network, costs, before, ends)
        self._last = multipliers, (costs, before, ends)
        return costs, before, ends


class AllPairs:
    """Every paired path on the grid. Its bounds, too, hold for the whole problem."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._last: tuple[Ints, Before] | None = None

    def values(self, multipliers: Ints) -> Ints:
        ends = self._before(multipliers).hubs[:, :, DONE].min(axis=2)
        return values_by_cap(self.grid, multipliers, ends)

    def arcs(self, multipliers: Ints, cap: int, limit: int) -> Arcs | None:
        most = most_arcs(self.grid)
        return near_paired_arcs(self.grid, multipliers, self._before(multipliers), cap, limit, most)

    def network(self, multipliers: Ints, cap: int, limit: int) -> Network | None:
        arcs = self.arcs(multipliers, cap, limit)
        return None if arcs is None else connect_pairs(self.grid, arcs, _MOST_PAIRS)

    def _before(self, multipliers: Ints) -> Before:
        if self._last is None or self._last[0] is not multipliers:
            self._last = multipliers, paired_before(self.grid, multipliers)
        return self._last[1]


@lean
def _forward(network: Network, costs: Ints, before: Ints, ends: Ints) -> None:
    for node in range(len(before)):
        first, last = network.first[node], network.first[node + 1]
        best = UNREACHED if first < last else 0
        for edge in range(first, last):
            best = min(best, before[network.tail[edge]] + costs[network.arc[edge]])
        before[node] = best
    for group, sink in enumerate(network.sink):
        for edge in range(network.first[sink], network.first[sink + 1]):
            node = network.tail[edge]
            ends[group, network.time[node]] = min(ends[group, network.time[node]], before[node])


@lean
def _backward(
    network: Network, costs: Ints, cap: int, before: Ints, after: Ints, slack: Ints
) -> None:
    for node in range(len(before) - 1, -1, -1):
        if network.time[node] <= cap:
            for edge in range(network.first[node], network.first[node + 1]):
                tail, arc = network.tail[edge], network.arc[edge]
                rest = costs[arc] + after[node]
                after[tail] = min(after[tail], rest)
                slack[arc] = min(slack[arc], before[tail] + rest)
