"""Branch and cut, best bound first, on the arcs that the root's reduced costs leave."""

import heapq
import itertools
from typing import NamedTuple

import numpy as np

from ...instances.exact import Flags, Ints, total
from ..proof import Bound
from .branching import Brancher
from .prices import Arcs, Prices, reduced_blocks, reduced_costs
from .root import Root

_SOURCE = "branch and cut"
_WORTH_ANOTHER_ROUND = 0.1  # the share of a node's gap that its last cuts closed
_NO_COLUMNS = np.zeros(0, dtype=np.int64)


class _Node(NamedTuple):
    """What is fixed here besides all that is fixed in the parent."""

    parent: "_Node | None"
    zeros: Ints
    ones: Ints


class Tree:
    """Looks for tours shorter than `target`. Every bound that prunes is computed in integers."""

    def __init__(self, root: Root, most_arcs: int) -> None:
        self._root, self._lp, self._link = root, root.lp, root.link
        self._brancher = Brancher(root.lp)
        self._ceiling, self._keys, self._penalties = _survivors(root, most_arcs)
        self._counter = itertools.count()
        first = _Node(None, _NO_COLUMNS, _NO_COLUMNS)
        self._open = [(root.prices.round_up(root.scaled_bound), 0, first)]
        if self._open[0][0] < self.target:
            self._lp.drop_arcs(~np.isin(self._lp.keys, self._keys))
        self._sifted_for = -1
        self._outside = self._keys  # surviving arcs that are not columns
        self._barred = _NO_COLUMNS  # columns that no longer survive

    @property
    def target(self) -> int:
        return min(self._ceiling, self._root.length)

    def search(self) -> None:
        reported = -1
        while True:
            self._root.refresh()
            bound = min(self._open[0][0], self.target) if self._open else self.target
            if bound > reported:
                self._link.proved(Bound(self._root.data.constant + bound, _SOURCE))
                reported = bound
            if bound >= self.target or self._link.stopped():
                return
            bound, _, node = heapq.heappop(self._open)
            self._sift()
            self._link.record(nodes=1)
            if not self._explore(node, bound):
                return

    def _explore(self, node: _Node, bound: int) -> bool:
        """Prunes the node or splits it. False if HiGHS could not help with either."""
        root, lp, previous = self._root, self._lp, -np.inf
        while not self._link.stopped():
            lower, upper = self._bounds(node)
            if (lower > upper).any():
                return True
            lp.set_bounds(lower, upper)
            solved = lp.solve(self._link.seconds_left())
            prices = lp.prices() if solved else lp.refutation(self.target)
            if prices is None:
                return False
            scaled, costs, wanted = self._evaluate(prices, lower, upper)
            bound = max(bound, prices.round_up(scaled))
            if bound >= self.target:
                return True
            if len(wanted):
                lp.add_arcs(wanted)
                self._outside = np.setdiff1d(self._outside, wanted, assume_unique=True)
                continue
            if not solved:
                return False
            support, objective = root.support(), lp.objective
            whole = abs(lp.values - np.rint(lp.values)).max() < 1e-4
            if whole and root.offer_if_tour(support):
                root.refresh()
                if bound >= self.target:
                    return True
            elif whole or objective - previous > _WORTH_ANOTHER_ROUND * (self.target - objective):
                cuts, previous = root.subtours_and_combs(support), objective
                if len(cuts):
                    root.separator.remember(lp.drop_idle_cuts())
                    lp.add_cuts(cuts)
                    continue
            root.hint()
            # Moving one of these off its bound would take the node's bound to the target.
            settled = (lower < upper) & (abs(costs) > (self.target - 1) * prices.scale - scaled)
            node = _Node(node, *(np.flatnonzero(settled & side) for side in (costs > 0, costs < 0)))
            self._split(node, bound, lower < upper, max(self.target - objective, 1))
            return True
        return False

    def _split(self, node: _Node, bound: int, free: Flags, gap: float) -> None:
        """With no column to choose, the node holds one solution only, and that has been seen."""
        column = self._brancher.choose(free, gap)
        if column is not None:
            fixed = np.array([column])
            for child in (_Node(node, fixed, _NO_COLUMNS), _Node(node, _NO_COLUMNS, fixed)):
                heapq.heappush(self._open, (bound, -next(self._counter), child))

    def _evaluate(self, prices: Prices, lower: Flags, upper: Flags) -> tuple[int, Ints, Ints]:
        """The node's scaled bound, the columns' reduced costs, and the arcs worth adding."""
        lp, columns = self._lp, len(lower)
        arcs = Arcs.of(np.concatenate([lp.keys, self._outside]), lp.nodes)
        costs, others = np.split(reduced_costs(self._root.data, prices, arcs), [columns])
        taken = total(costs[lower | (upper & (costs < 0))]) + total(others[others < 0])
        wanted = np.flatnonzero(others < prices.noise)
        wanted = wanted[np.argsort(others[wanted])[: lp.nodes]]
        return prices.constant() + taken, costs, self._outside[wanted]

    def _bounds(self, node: _Node | None) -> tuple[Flags, Flags]:
        lower = np.zeros(len(self._lp.keys), dtype=np.bool_)
        upper = ~lower
        upper[self._barred] = False
        while node is not None:
            lower[node.ones], upper[node.zeros], node = True, False, node.parent
        return lower, upper

    def _sift(self) -> None:
        """A better tour rules out more arcs."""
        if self._sifted_for != self.target:
            self._sifted_for = self.target
            alive = self._keys[self._penalties <= _room(self._root, self.target)]
            self._outside = np.setdiff1d(alive, self._lp.keys)
            self._barred = np.flatnonzero(~np.isin(self._lp.keys, alive))


def _room(root: Root, target: int) -> int:
    """The largest penalty that an arc of a tour shorter than the target can have."""
    return (target - 1) * root.prices.scale - root.scaled_bound


def _survivors(root: Root, most: int) -> tuple[int, Ints, Ints]:
    """The highest target that leaves at most `most` arcs; those arcs; and their penalties.

    A tour that uses an arc lies at least its penalty above the root's scaled bound.
    """
    target, nodes = root.length, root.lp.nodes
    keys = costs = _NO_COLUMNS
    # The arc would take the place of the dearest one that the bound counts at its ends.
    dearest = root.cheapest.costs[:, 0 if root.lp.directed else 1]
    for tails, block in reduced_blocks(root.data, root.prices, root.tour):
        replaced = dearest[tails, None]
        block -= replaced if root.lp.directed else (replaced + dearest + 1) // 2
        distinct = np.not_equal if root.lp.directed else np.less
        alive = (block <= _room(root, target)) & distinct(tails[:, None], np.arange(nodes))
        rows, heads = np.nonzero(alive)
        keys = np.concatenate([keys, tails[rows] * nodes + heads])
        costs = np.concatenate([costs, block[rows, heads]])
        if len(keys) > most:
            first_out = int(np.partition(costs, most)[most])
            target = root.prices.round_up(root.scaled_bound + first_out)
            kept = costs <= _room(root, target)
            keys, costs = keys[kept], costs[kept]
    return target, keys, costs
