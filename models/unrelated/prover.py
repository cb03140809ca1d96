"""Proves makespans: a limit is ruled out by the knapsack relaxation, or by branching on it."""

from ...instances import Unrelated
from ...instances.exact import Floats, total
from ...instances.packing import makespan_packing, shortest_times
from ...instances.prices import FULL_CELLS, load_prices
from ..knapsacks.closing import Closer, best_known, report
from ..knapsacks.lagrangian import Lagrangian
from ..knapsacks.reduced_model import solve_reduced
from ..knapsacks.tree_search import TreeSearch, useful_pairs, warm_up
from ..proof import Bound, Certificate, Link, Relaxation
from .cases import rule_out_by_cases
from .quick import counting_bound, linear_bound, quick_bound

__all__ = ["RELAXATIONS", "prove", "warm_up"]

_RELAXATION = "knapsack relaxation"
_ROUNDS = (120, 600)
_TREE_ROOT_ITERATIONS = 300
_SHORT_MAKESPAN, _FEW_NODES = 500, 300


class _Limits(Closer):
    """Tries limits on the makespan, each from the multipliers of the one before."""

    def __init__(self, instance: Unrelated, link: Link) -> None:
        super().__init__(link)
        self.instance = instance
        self.multipliers: Floats | None = None
        first = quick_bound(instance)
        link.proved(first)
        self.certified = first.value

    def relax(self, limit: int, iterations: int) -> Lagrangian:
        link, root = self.link, Lagrangian(makespan_packing(self.instance, limit))
        if self.multipliers is None:
            root.start_from_prices(load_prices(root.packing))
        else:
            root.dual.best[:] = self.multipliers
        owner = root.rule_out(link, iterations, link.seconds_left() / 10)
        report(link, owner, root.packing, _RELAXATION)
        certificate = {**root.certificate(), "limit": limit}
        if root.bound > 0:
            self.certified = max(self.certified, limit + 1)
            link.proved(Bound(limit + 1, _RELAXATION, certificate))
        if root.bound > 0 or self.multipliers is None:
            self.multipliers = root.dual.best
        return root

    def bisect(self, rounds: tuple[int, ...]) -> None:
        """Finds the highest limit that the relaxation rules out, with more effort each round."""
        link = self.link
        for iterations in rounds:
            high = min(best_known(link), total(shortest_times(self.instance)))
            # The search is usually at the optimum by now, and one probe then settles it.
            limit = high - 1 if link.incumbent() else (self.certified + high) // 2
            while self.certified < high and not link.stopped():
                if self.relax(limit, iterations).bound <= 0:
                    high = limit
                high = min(high, best_known(link))
                limit = (self.certified + high) // 2

    def tree_for(self, target: int) -> TreeSearch:
        return TreeSearch(self.relax(target, _TREE_ROOT_ITERATIONS), 0)

    def certificate(self, tree: TreeSearch) -> Certificate | None:
        short = self.certified <= tree.packing.capacity[0] < _SHORT_MAKESPAN
        if not short or tree.nodes > _FEW_NODES:
            return None
        return rule_out_by_cases(tree.root, self.link, min(self.link.seconds_left() / 3, 1.5))

    def ask_highs(self, seconds: float) -> None:
        below = best_known(self.link)
        if self.link.best_bound() < below:
            root = self.relax(below - 1, _TREE_ROOT_ITERATIONS)
            solve_reduced(
                root.packing, useful_pairs(root, 0), self.link, below, seconds, makespan=True
            )


def prove(instance: Unrelated, link: Link) -> None:
    limits = _Limits(instance, link)
    if link.incumbent() is None:
        packing = makespan_packing(instance, total(shortest_times(instance)))
        fastest = (packing.weight == shortest_times(instance)[:, None]) & packing.allowed
        report(link, fastest.argmax(axis=1), packing, "fastest machines")
    limits.bisect(_ROUNDS)
    limits.close()


RELAXATIONS = {
    "counts": Relaxation(
        "Each machine runs its own shortest jobs",
        lambda instance, link: link.proved(counting_bound(instance)),
    ),
    "linear": Relaxation(
        "Jobs may be split among machines",
        lambda instance, link: link.proved(linear_bound(instance, FULL_CELLS)),
    ),
    "knapsacks": Relaxation(
        "Each machine packs whole jobs; 'each job once' is priced",
        lambda instance, link: _Limits(instance, link).bisect((*_ROUNDS, 2000)),
    ),
}
