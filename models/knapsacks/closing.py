"""Closes the gap from below, by showing of ever higher targets that no schedule meets them."""

import logging
from collections.abc import Callable

from ...instances.base import INFEASIBLE
from ...instances.exact import Ints
from ...instances.packing import Packing, owned
from ..proof import Bound, Link
from .tree_search import TreeSearch

SOURCE = "knapsack branch and bound"
_QUICK_TREE_SLICES = 5
# One tree that takes this share of the time has stalled, and HiGHS gets a turn of the same length.
_PATIENCE = 0.3

_log = logging.getLogger(__name__)


def close_gap(
    link: Link,
    tree_for: Callable[[int], TreeSearch],
    alternative: Callable[[float], None],
    after_slice: Callable[[], None] = lambda: None,
) -> None:
    """Needs an incumbent. `alternative(seconds)` is tried whenever a tree stalls."""
    stride = max((best_known(link) - link.best_bound()) // 8, 1)
    while not link.stopped() and link.best_bound() < best_known(link):
        target = min(link.best_bound() + stride, best_known(link)) - 1
        tree, slices = tree_for(target), 0
        stalled = link.elapsed() + _PATIENCE * (link.elapsed() + link.seconds_left())
        while not link.stopped() and link.best_bound() <= target < best_known(link):
            report(link, tree.advance(link), tree.packing, SOURCE)
            slices += 1
            if tree.exhausted:
                link.proved(Bound(target + 1, SOURCE))
            elif link.elapsed() > stalled:
                alternative(_PATIENCE * (link.elapsed() + link.seconds_left()))
                stalled = link.elapsed() + 2 * _PATIENCE * (link.elapsed() + link.seconds_left())
                if stride > 1:
                    break
            after_slice()
        _log.debug("target %d: exhausted %s after %d slices", target, tree.exhausted, slices)
        if not tree.exhausted:
            stride = max(stride // 2, 1)
        elif slices <= _QUICK_TREE_SLICES:
            stride *= 2


def best_known(link: Link) -> int:
    incumbent = link.incumbent()
    return INFEASIBLE if incumbent is None else incumbent.objective


def report(link: Link, owner: Ints | None, packing: Packing, source: str) -> None:
    """Passes on an assignment, if there is one. The link checks it."""
    if owner is not None:
        link.found(owned(owner, len(packing.capacity)), source)
