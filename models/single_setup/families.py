"""Bounds a problem whose jobs form families by the walk that a tour makes among them.

Within a family the full relaxation has countless equally cheap solutions, which hide the few
cuts that matter. Here z[F, G] counts the tour's arcs from family F to family G, at the price of
the cheapest. Each family is left as often as it is entered, at least once, and at most once per
member; and each set of families is left at least once.
"""

import numpy as np

from ...instances.exact import Flags, Floats, Ints, total
from ...instances.kernels.assignment import assignment_prices
from ...instances.problems.single_setup import SingleSetupData
from ..highs import new_highs, run_lp, run_milp
from ..program import Program
from ..proof import Bound, Link
from .cuts import no_cuts
from .prices import NEVER, Arcs, Prices, finest_scale, scan
from .subtours import violated_subtours
from .support import new_support
from .trees import components, dense_tree, tour_arcs

_JUMP = 2
_MOST_FAMILIES = 300
_NEARLY = 0.01
_TIME_SHARE = 0.7
_SMALL_SHARE = 0.1


def find_families(data: SingleSetupData) -> Ints | None:
    """Numbers the groups that a spanning tree joins by arcs far longer than those within them."""
    nodes = len(data.distance)
    zeros = np.zeros(nodes, dtype=np.int64)
    unpriced = Prices(1, zeros, zeros, no_cuts(nodes), zeros[:0])
    tree = dense_tree(data.distance, data.symmetric, unpriced)
    lengths = data.distance[tree]
    longest = np.sort(lengths)[-min(nodes // 2, _MOST_FAMILIES) :]
    # The first jump, since a lone remote job makes a later one.
    jumps = np.flatnonzero(longest[1:] > _JUMP * longest[:-1])
    if not len(jumps):
        return None
    short = lengths <= longest[jumps[0]]
    leaders = components(Arcs(tree.tails[short], tree.heads[short]), nodes)
    if data.jobs == nodes:
        # The tree leaves out the last node.
        away = np.minimum(data.distance[-1, :-1], data.distance[:-1, -1])
        if away.min() <= longest[jumps[0]]:
            leaders[-1] = leaders[away.argmin()]
    return np.unique(leaders, return_inverse=True)[1]


class Walk:
    def __init__(self, data: SingleSetupData, family: Ints, link: Link) -> None:
        self._data, self._family, self._link = data, family, link
        self._sizes = np.bincount(family)
        count = len(self._sizes)
        self._leaving, self._entering = assignment_prices(data)
        self._offset = data.constant + total(self._leaving) + total(self._entering)
        # What is left of the setups once the assignment bound is taken out; never negative.
        into = np.full((count, len(family)), NEVER, dtype=np.int64)
        for node, own in enumerate(family):
            np.minimum(into[own], data.distance[node] - self._leaving[node], out=into[own])
        self._costs = np.full((count, count), NEVER, dtype=np.int64)
        np.minimum.at(self._costs, family, (into - self._entering).T)
        self._costs = self._costs.T * ~np.eye(count, dtype=np.bool_)
        self._arcs = Arcs(*np.nonzero(~np.eye(count, dtype=np.bool_)))
        self._sets = np.eye(count, dtype=np.bool_)

    def relax(self, order: Ints) -> Prices | None:
        """Reports the linear relaxation's bound, and returns its multipliers for the nodes."""
        link = self._link
        highs = new_highs(self._program(integer=False), link.seed, presolve="off")
        while run_lp(highs, _TIME_SHARE * link.seconds_left()) and not link.stopped():
            solution = highs.getSolution()
            fresh = self._separate(np.array(solution.col_value))
            if not len(fresh):
                prices = self._lifted(np.array(solution.row_dual))
                scaled = prices.constant() + scan(self._data, prices, order, 2).least(edges=False)
                value = self._data.constant + prices.round_up(scaled)
                link.proved(Bound(value, "family LP", prices.certificate(order)))
                return prices
            for leaves in self._leaves(fresh):
                highs.addRow(1, np.inf, leaves.sum(), np.flatnonzero(leaves), np.ones(leaves.sum()))
        return None

    def solve(self, tour: Ints) -> None:
        """Finds the best walk, adding the sets that each integer solution never leaves.

        It gets time according to how much of a good tour's length the families account for.
        """
        link, known, (tails, heads) = self._link, -1, tour_arcs(tour)
        length = total(self._data.distance[tails, heads])
        explained = self._offset + total(self._costs[self._family[tails], self._family[heads]])
        missing = self._data.constant + length - explained
        share = _TIME_SHARE if missing == 0 else _SMALL_SHARE * (missing < _NEARLY * length)
        deadline = link.elapsed() + share * link.seconds_left()
        while known < len(self._sets) and link.elapsed() < deadline and not link.stopped():
            known = len(self._sets)
            run_milp(
                self._program(integer=True),
                link,
                seconds=deadline - link.elapsed(),
                on_solution=self._offer,
                on_bound=lambda value: link.proved(Bound(self._offset + value, "family walk")),
            )

    def _program(self, integer: bool) -> Program:
        count, columns = len(self._sizes), np.arange(len(self._arcs.tails))
        sets, leaving = np.nonzero(self._leaves(self._sets))
        entries = [(self._arcs.tails, columns, 1), (self._arcs.heads, columns, -1)]
        most = np.append(self._sizes, np.full(len(self._sets) - count, np.inf))
        return Program.from_entries(
            self._costs[self._arcs],
            [*entries, (count + sets, leaving, 1)],
            np.append(np.zeros(count), np.ones(len(self._sets))),
            np.append(np.zeros(count), most),
            upper=np.inf,
            integer=integer,
        )

    def _leaves(self, sets: Flags) -> Flags:
        return sets[:, self._arcs.tails] & ~sets[:, self._arcs.heads]

    def _separate(self, values: Floats) -> Flags:
        count = len(self._sizes)
        fresh = violated_subtours(new_support(count, self._arcs, values), np.arange(count)) > 0
        self._sets = np.concatenate([self._sets, fresh])
        return fresh

    def _lifted(self, duals: Floats) -> Prices:
        """To leave a set at least once is its subtour inequality, less its nodes' degrees."""
        reach = self._data.distance.max() + 2 * abs(self._entering).max() + 2 * abs(duals).sum()
        scale = finest_scale(2.0 * reach)
        rounded = np.rint(duals * scale).astype(np.int64)
        balance, weights = np.split(rounded, [len(self._sizes)])
        members, scale = self._sets[:, self._family], max(scale, 1)
        leaving = scale * self._leaving + balance[self._family] + weights @ members
        entering = scale * self._entering - balance[self._family]
        cuts = np.ascontiguousarray(members[weights > 0], dtype=np.int16)
        return Prices(scale, leaving, entering, cuts, weights[weights > 0])

    def _offer(self, values: Floats) -> None:
        """Each visit takes one member of its family, and the last takes all the rest."""
        import networkx as nx

        counts = np.rint(values).astype(np.int64)
        if len(self._separate(counts.astype(np.float64))):
            return
        graph = nx.MultiDiGraph(np.repeat(np.transpose(self._arcs), counts, axis=0).tolist())
        visits = np.array([tail for tail, _ in nx.eulerian_circuit(graph)])
        turn = np.empty_like(self._family)
        for own, size in enumerate(self._sizes):
            turns = np.flatnonzero(visits == own)
            turn[self._family == own] = turns[np.minimum(np.arange(size), len(turns) - 1)]
        self._link.found(self._data.sequences(np.argsort(turn, kind="stable")), "family walk")
