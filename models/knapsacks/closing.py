"""Closes the gap from below, by showing of ever higher targets that no schedule meets them."""

import logging
from abc import ABC, abstractmethod

from ...instances.base import INFEASIBLE
from ...instances.exact import Ints
from ...instances.packing import Packing, owned
from ..proof import Bound, Certificate, Link
from .tree_search import TreeSearch

SOURCE = "knapsack branch and bound"
_QUICK_TREE_SLICES = 5
# A tree has stalled once it has run for this share of the time; HiGHS then gets a shorter turn.
_PATIENCE, _TURN = 0.4, 0.25

_log = logging.getLogger(__name__)


class Closer(ABC):
    def __init__(self, link: Link) -> None:
        self.link = link

    @abstractmethod
    def tree_for(self, target: int) -> TreeSearch:
        """A search for a schedule whose objective is at most `target`."""

    @abstractmethod
    def ask_highs(self, seconds: float) -> None: ...

    def between_slices(self) -> None:  # noqa: B027
        """A chance to guide the search."""

    def certificate(self, tree: TreeSearch) -> Certificate | None:
        """A checkable proof of what an exhausted tree has shown, if one can be had."""
        return None

    def close(self) -> None:
        """Needs an incumbent."""
        link = self.link
        stride = max((best_known(link) - link.best_bound()) // 8, 1)
        while not link.stopped() and link.best_bound() < best_known(link):
            target = min(link.best_bound() + stride, best_known(link)) - 1
            tree = self.tree_for(target)
            slices = self._run(tree, target, may_give_up=target > link.best_bound())
            _log.debug("target %d: %d nodes, exhausted: %s", target, tree.nodes, tree.exhausted)
            if tree.exhausted:
                link.proved(Bound(target + 1, SOURCE, self.certificate(tree)))
                stride *= 2 if slices <= _QUICK_TREE_SLICES else 1
            else:
                stride = max(stride // 4, 1)

    def _run(self, tree: TreeSearch, target: int, may_give_up: bool) -> int:
        """Goes on while the target is in question; returns the number of slices."""
        link, slices = self.link, 0
        stalled = link.elapsed() + _PATIENCE * self._horizon() / (4 if may_give_up else 1)
        while not (link.stopped() or tree.exhausted):
            if not link.best_bound() <= target < best_known(link):
                break
            if link.elapsed() > stalled:
                if may_give_up:
                    break
                self.ask_highs(_TURN * self._horizon())
                stalled = link.elapsed() + _PATIENCE * self._horizon()
            report(link, tree.advance(link), tree.packing, SOURCE)
            self.between_slices()
            slices += 1
        return slices

    def _horizon(self) -> float:
        return self.link.elapsed() + self.link.seconds_left()


def best_known(link: Link) -> int:
    incumbent = link.incumbent()
    return INFEASIBLE if incumbent is None else incumbent.objective


def report(link: Link, owner: Ints | None, packing: Packing, source: str) -> None:
    """Passes on an assignment, if there is one. The link checks it."""
    if owner is not None:
        link.found(owned(owner, len(packing.capacity)), source)
