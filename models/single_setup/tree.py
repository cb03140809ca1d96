"""Branch and cut, best bound first, on the arcs that the root's reduced costs leave."""

import contextlib
import heapq
import itertools
from typing import NamedTuple

import numpy as np

from ...instances.exact import Flags, Ints, total
from ..proof import Bound
from .branching import Brancher
from .prices import Arcs, Prices, reduced_costs
from .root import Root
from .survivors import survivors

_WORTH_ANOTHER_ROUND = 0.1  # the share of a node's gap that its last cuts closed
_WHOLE = 1e-4
_NO_COLUMNS = np.zeros(0, dtype=np.int64)


class _Node(NamedTuple):
    """What is fixed here besides all that is fixed in the parent."""

    parent: "_Node | None"
    bound: int
    zeros: Ints = _NO_COLUMNS
    ones: Ints = _NO_COLUMNS


class _UnsolvedError(Exception):
    """Time ran out, or HiGHS gave neither a solution nor a proof that there is none."""


class Tree:
    """Looks for tours shorter than `target`. Every bound that prunes is computed in integers."""

    def __init__(self, root: Root, most_arcs: int) -> None:
        self._root, self._lp, self._link = root, root.lp, root.link
        self._survivors = survivors(root, most_arcs)
        self._first = _Node(None, root.prices.round_up(root.scaled_bound))
        if self._first.bound < self.target:
            self._lp.drop_arcs(~np.isin(self._lp.keys, self._survivors.keys))
        self._sifted_for: int | None = None
        self._outside = _NO_COLUMNS  # the keys of surviving arcs that are not columns
        self._barred = _NO_COLUMNS  # columns that no longer survive

    @property
    def target(self) -> int:
        return min(self._survivors.ceiling, self._root.length)

    def search(self) -> None:
        waiting, brancher = [(self._first.bound, 0, self._first)], Brancher(self._lp)
        with contextlib.suppress(_UnsolvedError):
            for count in itertools.count():
                self._root.refresh()
                bound = min(waiting[0][0], self.target) if waiting else self.target
                self._link.proved(Bound(self._root.data.constant + bound, "branch and cut"))
                if bound >= self.target:
                    return
                self._link.record(nodes=1)
                if node := self._relax(heapq.heappop(waiting)[2]):
                    for side, child in enumerate(self._children(node, brancher)):
                        heapq.heappush(waiting, (child.bound, -2 * count - side, child))

    def _children(self, node: _Node, brancher: Brancher) -> list[_Node]:
        """With no column to choose, the node holds one solution only, and that has been seen."""
        lower, upper = self._bounds(node.parent)
        column = brancher.choose(lower < upper, max(self.target - self._lp.objective, 1))
        if column is None:
            return []
        fixed = np.array([column])
        return [_Node(node, node.bound, zeros=fixed), _Node(node, node.bound, ones=fixed)]

    def _relax(self, node: _Node) -> _Node | None:
        """A child of the node with all that its relaxation settles, or None if it is pruned."""
        root, lp, bound, previous = self._root, self._lp, node.bound, -np.inf
        self._sift()
        while not self._link.stopped():
            lower, upper = self._bounds(node)
            if (lower > upper).any():
                return None
            lp.set_bounds(lower, upper)
            solved = lp.solve(self._link.seconds_left())
            prices = lp.prices() if solved else lp.refutation(self.target)
            if prices is None:
                break
            scaled, costs, wanted = self._evaluate(prices, lower, upper)
            bound = max(bound, prices.round_up(scaled))
            if bound >= self.target:
                return None
            if lp.add_arcs(wanted):
                self._outside = np.setdiff1d(self._outside, wanted, assume_unique=True)
                continue
            if not solved:
                break
            support, objective = root.support(), lp.objective
            whole = abs(lp.values - np.rint(lp.values)).max() < _WHOLE
            root.hint()
            if whole and root.offer_if_tour(support):
                root.refresh()
            elif whole or objective - previous > _WORTH_ANOTHER_ROUND * (self.target - objective):
                cuts = root.subtours_and_combs(support)
                if len(cuts):
                    root.separator.remember(lp.drop_idle_cuts())
                    lp.add_cuts(cuts)
                    previous = objective
                    continue
            # Moving one of these off its bound would take the node's bound to the target.
            settled = (lower < upper) & (abs(costs) > (self.target - 1) * prices.scale - scaled)
            zeros, ones = (np.flatnonzero(settled & side) for side in (costs > 0, costs < 0))
            return _Node(node, bound, zeros, ones) if bound < self.target else None
        raise _UnsolvedError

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
            alive = self._survivors.below(self.target)
            self._outside = np.setdiff1d(alive, self._lp.keys)
            self._barred = np.flatnonzero(~np.isin(self._lp.keys, alive))
