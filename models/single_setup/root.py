"""Raises the relaxation's bound with cuts, and prices every arc so that the bound is certified."""

from collections.abc import Callable

import numpy as np

from ...instances.exact import Ints, total
from ...instances.problems.single_setup import SingleSetupData
from ..proof import Bound, Link
from .cuts import Labels
from .prices import Prices, first_prices, scan
from .separation import Separator
from .support import TOLERANCE, Support, new_support
from .tour_lp import TourLp
from .trees import nearest_neighbour_tour, tour_arcs

_PRICED_ARCS = 5
_STALL_ROUNDS = 5
_STALL_SHARE = 0.03  # of the gap, closed within those rounds
_USUAL_GAP = 0.02
_REPORT_SPACING = 1.1
_HINT_SPACING = 1.15


def best_tour(data: SingleSetupData, link: Link) -> Ints:
    if known := link.incumbent():
        return data.tour(known.sequences)
    tour = nearest_neighbour_tour(data.distance)
    link.found(data.sequences(tour), "nearest neighbour")
    return tour


class Root:
    """The relaxation of the whole problem. Lengths leave out the data's constant."""

    def __init__(
        self, data: SingleSetupData, link: Link, prices: Prices | None, directed: bool = False
    ) -> None:
        """`prices`, if given, suggest the first arcs and cuts."""
        self.data, self.link, nodes = data, link, len(data.distance)
        self.tour = best_tour(data, link)
        self.length = total(data.distance[tour_arcs(self.tour)])
        self.lp = TourLp(data, directed or not data.symmetric, self.length, link.seed)
        self.separator = Separator(nodes, link.seed)
        # The latest prices, what a pass over all arcs found with them, and their bound.
        self.prices = prices or first_prices(data)
        self.cheapest = scan(data, self.prices, self.tour, _PRICED_ARCS)
        self.scaled_bound = 0
        self.lp.add_arcs(
            np.append(self.cheapest.keys(), self.tour * nodes + np.roll(self.tour, -1))
        )
        self.lp.add_cuts(self.prices.cuts)
        self._best: tuple[int, Prices, str] | None = None
        self._reported, self._next_report, self._next_hint = -1, 0.0, 0.0

    @property
    def is_priced(self) -> bool:
        return self._best is not None

    def refresh(self) -> None:
        """Takes over the best tour so far."""
        known = self.link.incumbent()
        if known is not None and known.objective - self.data.constant < self.length:
            self.tour = self.data.tour(known.sequences)
            self.length = known.objective - self.data.constant

    def support(self) -> Support:
        return new_support(self.lp.nodes, self.lp.arcs, self.lp.values)

    def subtours(self, support: Support) -> Labels:
        return self.separator.subtours(support, self.tour)

    def subtours_and_combs(self, support: Support) -> Labels:
        return np.concatenate(
            [self.subtours(support), self.separator.combs(support, self.lp.binding)]
        )

    def tighten(self, source: str, separate: Callable[[Support], Labels] | None = None) -> None:
        """Adds arcs and cuts until there are none, or until they stop raising the bound."""
        lp, objectives = self.lp, []
        while not self.link.stopped() and lp.solve(self.link.seconds_left()):
            self.refresh()
            self._price(source)
            if self.prices.round_up(self.scaled_bound) >= self.length:
                break
            objectives.append(lp.objective)
            support = self.support()
            cuts = separate(support) if separate else lp.cuts[:0]
            if not len(cuts) and self.offer_if_tour(support):
                self.refresh()
            self.hint()
            self.separator.remember(lp.drop_idle_cuts())
            added = lp.add_arcs(self.cheapest.keys(below=self.prices.noise))
            lp.add_cuts(cuts)
            if not (added or len(cuts)) or self._stalled(objectives):
                break
        self._report()

    def offer_if_tour(self, support: Support) -> bool:
        """Reports the relaxation's solution if it is one tour."""
        if len(support.values) != 2 * self.lp.nodes or abs(support.values - 1).max() > 0.01:
            return False
        neighbours = support.heads.reshape(-1, 2).tolist()
        tour = [0, neighbours[0][0]]
        while (following := sum(neighbours[tour[-1]]) - tour[-2]) != 0:
            tour.append(following)
        if len(tour) < self.lp.nodes:
            return False
        ways = (np.array(tour), np.array(tour[::-1]))
        shorter = min(ways, key=lambda way: total(self.data.distance[tour_arcs(way)]))
        self.link.found(self.data.sequences(shorter), "branch and cut")
        return True

    def _price(self, source: str) -> None:
        self.prices = prices = self.lp.prices()
        self.cheapest = scan(self.data, prices, self.tour, _PRICED_ARCS)
        self.scaled_bound = prices.constant() + self.cheapest.least(edges=not self.lp.directed)
        if self._best is None or prices.round_up(self.scaled_bound) > self._best[0]:
            self._best = (prices.round_up(self.scaled_bound), prices, source)
        if self.link.elapsed() >= self._next_report:
            self._report()

    def _report(self) -> None:
        if self._best is not None and self._best[0] > self._reported:
            length, prices, source = self._best
            certificate = prices.certificate(self.tour)
            self.link.proved(Bound(self.data.constant + length, source, certificate))
            self._reported = length
            self._next_report = _REPORT_SPACING * self.link.elapsed()

    def _stalled(self, objectives: list[float]) -> bool:
        if len(objectives) <= _STALL_ROUNDS:
            return False
        recent = objectives[-_STALL_ROUNDS - 1 :]
        unpriced = recent[-1] - self.scaled_bound / self.prices.scale
        # A poor tour must not make good progress look small.
        gap = min(self.length - recent[-1], _USUAL_GAP * self.length)
        return max(max(recent) - min(recent), unpriced) <= _STALL_SHARE * gap

    def hint(self) -> None:
        """Now and then tells the search each node's successors: those in use, then cheap ones."""
        if self.link.elapsed() < self._next_hint:
            return
        lp, heads = self.lp, self.cheapest.heads
        used = np.zeros((lp.nodes, 2), dtype=np.int64) + heads[:, :1]
        for column in np.argsort(lp.values)[-np.count_nonzero(lp.values > TOLERANCE) :]:
            tail, head = lp.arcs.tails[column], lp.arcs.heads[column]
            used[tail] = head, used[tail, 0]
            if not lp.directed:
                used[head] = tail, used[head, 0]
        self.link.guide(np.hstack([used, heads]))
        self._next_hint = _HINT_SPACING * self.link.elapsed()
