"""Runs the branch and bound in slices, on the pairs that survive the root's multipliers."""

import numpy as np

from ...instances.exact import Flags, Ints
from ...instances.packing import Packing
from ..proof import Link
from .branching import ALIVE, EXHAUSTED, FOUND, NODES, Node, Tree, explore
from .dual import Items, Pace, ascend
from .fixing import Losses, price_items
from .knapsack import NOTHING
from .lagrangian import SLICE, Lagrangian

_SAVED_LEVELS = 64


def useful_pairs(root: Lagrangian, target: int) -> Flags:
    """The pairs that a packing of cost at most `target` could use."""
    gap = root.scaled(target) - root.evaluate_best()
    useful = np.zeros_like(root.packing.allowed)
    if gap >= 0:
        losses = _new_losses(root)
        price_items(root.items, root.jobs, root.dual, root.space, losses, gap)
        useful[root.items.job, root.agent] = losses.item <= gap
    return useful


class TreeSearch:
    """Looks for a packing that costs at most `target`."""

    def __init__(self, root: Lagrangian, target: int) -> None:
        self.root, self.packing, self.target = root, root.packing, target
        self.nodes, self.exhausted = 0, False
        self._inner = inner = Lagrangian(root.packing, useful_pairs(root, target))
        inner.dual.best[:] = root.dual.best
        count, jobs = len(inner.agent), len(inner.jobs)
        died, branch = np.full(count, ALIVE, dtype=np.int64), np.zeros(jobs + 1, dtype=np.int64)
        saved = np.zeros((min(jobs, _SAVED_LEVELS), jobs))
        counters = np.zeros(2, dtype=np.int64)
        self._tree = Tree(inner.items, inner.extra, died, branch, saved, counters, inner.scale)
        open_jobs, choices, chosen = np.zeros((3, jobs), dtype=np.int64)
        items = Items(*(np.zeros_like(column) for column in inner.items))
        self._node = Node(items, np.zeros_like(died), open_jobs, choices, chosen)
        self._losses = _new_losses(inner)

    def advance(self, link: Link) -> Ints | None:
        """One slice of work. Returns the jobs' agents if it finds a packing."""
        state, counters = self._explore(), self._tree.counters
        link.record(nodes=int(counters[NODES]))
        self.nodes += int(counters[NODES])
        counters[NODES], self.exhausted = 0, state == EXHAUSTED
        return self._inner.agent[self._node.chosen] if state == FOUND else None

    def _explore(self) -> int:
        inner, budget = self._inner, self.target - self._inner.base
        return explore(self._tree, self._node, inner.dual, inner.space, self._losses, budget, SLICE)


def _new_losses(relaxation: Lagrangian) -> Losses:
    return Losses(np.zeros_like(relaxation.agent), np.zeros_like(relaxation.jobs))


def warm_up() -> None:
    """Compiles the kernels of both provers."""
    weight = np.array([[2, 3], [3, 2], [2, 2]], dtype=np.int64)
    root = Lagrangian(Packing(weight, weight, np.array([4, 3], dtype=np.int64), weight > 0))
    pace = Pace(1, 1.0, 1.0, 1.0, 0.5)
    ascend(root.items, root.jobs, root.dual, root.space, pace, NOTHING, 0)
    TreeSearch(root, 9)._explore()
