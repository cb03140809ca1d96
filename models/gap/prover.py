"""Proves generalized assignments: the knapsack relaxation, then branch and bound on it."""

import numpy as np

from ...instances import Gap
from ...instances.base import INFEASIBLE
from ...instances.packing import Packing, gap_packing
from ...instances.prices import FULL_CELLS, cost_prices, load_prices
from ..knapsacks.closing import SOURCE, Closer, best_known, report
from ..knapsacks.lagrangian import Lagrangian
from ..knapsacks.reduced_model import solve_reduced
from ..knapsacks.tree_search import TreeSearch, useful_pairs, warm_up
from ..proof import Bound, Link, Relaxation
from .quick import quick_bound

__all__ = ["RELAXATIONS", "prove", "warm_up"]

_RELAXATION = "knapsack relaxation"
_ROUNDS = (120, 500, 2000)


def prove(instance: Gap, link: Link) -> None:
    packing = gap_packing(instance)
    if not packing.allowed.any(axis=1).all():
        link.proved(quick_bound(instance))
        return
    root = _relax(packing, link, share=0.15)
    if link.incumbent() is None:
        _decide_feasibility(packing, link)
    if link.incumbent() is not None:
        _CostCloser(root, link).close()


class _CostCloser(Closer):
    def __init__(self, root: Lagrangian, link: Link) -> None:
        super().__init__(link)
        self._root, self._guided_for = root, INFEASIBLE

    def tree_for(self, target: int) -> TreeSearch:
        return TreeSearch(self._root, target)

    def ask_highs(self, seconds: float) -> None:
        root, below = self._root, best_known(self.link)
        solve_reduced(root.packing, useful_pairs(root, below - 1), self.link, below, seconds)

    def between_slices(self) -> None:
        if best_known(self.link) < self._guided_for and not self.link.stopped():
            self._guided_for = best_known(self.link)
            self.link.guide(useful_pairs(self._root, self._guided_for - 1))


def _relax(packing: Packing, link: Link, share: float) -> Lagrangian:
    """Ascends in ever longer rounds, each within `share` of the time, while a rise is in sight."""
    root = Lagrangian(packing)
    root.start_from_prices(cost_prices(packing))
    hope = max(0.05 * len(packing.capacity) * float(np.mean(root.dual.best)), root.scale)
    for iterations in _ROUNDS:
        before, best = root.value, best_known(link)
        rise = min(hope, max(root.scaled(best) - before, root.scale))
        owner = root.ascend(link, iterations, rise, best - 1, share * link.seconds_left())
        report(link, owner, packing, _RELAXATION)
        certificate = {**root.certificate(), "scale": root.scale}
        link.proved(Bound(root.bound, _RELAXATION, certificate))
        gain = root.value - before
        if link.stopped() or root.scaled(root.bound) - root.value > gain:
            break
        hope = max(2 * gain, rise / 4)
    return root


def _refute(packing: Packing, link: Link) -> Lagrangian:
    """Looks for multipliers which show, costs aside, that the jobs cannot fit."""
    root = Lagrangian(packing.without_costs())
    root.start_from_prices(load_prices(packing))
    for iterations in _ROUNDS:
        if link.stopped() or link.incumbent() is not None:
            break
        report(link, root.rule_out(link, iterations, link.seconds_left() / 8), packing, _RELAXATION)
        certificate = {**root.certificate(), "scale": 0}
        if root.bound > 0:
            reason = "the sets of jobs that fit each agent cannot cover all the jobs"
            link.proved(Bound(INFEASIBLE, reason, certificate))
    return root


def _decide_feasibility(packing: Packing, link: Link) -> None:
    """Runs until either side has a schedule, or there is shown to be none."""
    tree = TreeSearch(_refute(packing, link), 0)
    while not link.stopped() and link.incumbent() is None and not tree.exhausted:
        report(link, tree.advance(link), packing, SOURCE)
    if tree.exhausted:
        link.proved(Bound(INFEASIBLE, "an exhaustive search found no assignment that fits"))


def _linear(instance: Gap, link: Link) -> None:
    link.proved(quick_bound(instance, FULL_CELLS))


def _knapsacks(instance: Gap, link: Link) -> None:
    packing = gap_packing(instance)
    if packing.allowed.any(axis=1).all():
        _relax(packing, link, share=0.4)
        _refute(packing, link)
    else:
        link.proved(quick_bound(instance))


RELAXATIONS = {
    "linear": Relaxation("Jobs may be split among agents", _linear),
    "knapsacks": Relaxation("Each agent packs whole jobs; 'each job once' is priced", _knapsacks),
}
