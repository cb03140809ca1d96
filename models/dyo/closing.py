"""Closes the margins that the multipliers leave: dives from above, HiGHS and branching below."""

import logging
import math
from collections import Counter
from collections.abc import Callable

import numpy as np

from .bounding import Bounds
from .branching import Tree, roots
from .diver import Diver
from .settling import Settler
from .sweep import Sweep

log = logging.getLogger(__name__)

_TURN_SECONDS = 0.1
_QUICK_COLUMNS, _MOST_COLUMNS = 1200, 60_000
# Past this share of the floor, a margin needs better schedules more than finer multipliers.
_WIDE = 0.03


class Closer:
    """Shares the time among the ways to close a margin, by what each is likely to bring."""

    def __init__(self, bounds: Bounds, sweep: Sweep) -> None:
        self._bounds, self._sweep, self._link = bounds, sweep, bounds.link
        self._grid, self._ledger = sweep.relaxed.grid, sweep.ledger
        self._diver = Diver(self._grid, self._ledger, bounds.dealer, self._link)
        self._settler = Settler(sweep, bounds.dealer, self._link)
        # One tree for each cap that is settled for its own sake, or one under None for all.
        self._trees: dict[int | None, Tree] = {}
        self._tree_gain = 0
        self._used: dict[Callable[[float], None], float] = Counter()  # type: ignore[assignment]
        self._turns = 0

    def run(self) -> bool:
        """Until no cap is live. Returns True if it needs a longer grid to get there."""
        while self._goes_on():
            if not self._wide():
                self._sweep.run()
            elif self._sweep.is_rough():
                self._sweep.tune(self._sweep.first_cap())
            if self._goes_on():
                shares = self._shares()
                turn = min(shares, key=lambda one: self._used[one] / shares[one])
                began = self._link.elapsed()
                turn(began + _TURN_SECONDS)
                self._used[turn] += max(self._link.elapsed() - began, _TURN_SECONDS / 2)
            if self._goes_on() and self._outgrown():
                return True
        return False

    def _shares(self) -> dict[Callable[[float], None], float]:
        """On a tie the first goes first."""
        exact, singles, late = self._grid.step == 1, self._bounds.singles, self._grid.weight.any()
        shares: dict[Callable[[float], None], float] = {}
        each_cap, tree = self._ledger.goal.each_cap, self._trees.get(None)
        spent = tree is not None and not tree.can_grow
        if exact and (spent or each_cap or not singles):
            slow = self._grid.changeover.any() or singles
            shares[self._by_highs] = 0.4 if slow and not spent else 3
        if late or singles or not exact or self._used[self._by_highs] > 1:
            shares[self._full_dives] = 0.7
            shares[self._partial_dives] = max(0.5 * self._diver.partial_promise, 0.03)
        if self._wide():
            shares[self._sweep.run] = 0.05 if self._diver.is_slow else 0.15
        if exact and singles and each_cap:
            shares[self._branch] = 1
        elif exact and singles and not spent:
            closed = self._tree_gain / (self._tree_gain + self._ledger.margins().max())
            young = tree is not None and tree.nodes < 20 and self._used[self._branch] < 0.4
            shares[self._branch] = 1 if young else min(0.05 + 6 * closed, 3)
        return shares

    def _goes_on(self, until: float = math.inf) -> bool:
        over = self._link.stopped() or self._link.elapsed() > until
        return not over and len(self._ledger.live()) > 0

    def _wide(self) -> bool:
        margins = self._ledger.margins()
        widest = margins.argmax()
        slow = self._grid.changeover.any() or self._bounds.singles
        slow = slow and not self._ledger.goal.each_cap
        return bool(slow and margins[widest] > _WIDE * self._ledger.floors[widest] + 20)

    def _outgrown(self) -> bool:
        """Whether jobs past the horizon are what keeps the open cap live."""
        ledger, longest = self._ledger, self._bounds.instance.data.horizon
        beyond, margins = int(ledger.makespans[-1]), ledger.margins()
        if beyond > longest or margins[-1] < margins.max():
            return False
        best = ledger.goal.best(longest)
        if ledger.first < ledger.open and best and self._bounds.dealer.totals(best)[0] > beyond:
            return True
        return any(tree.overflows() for tree in self._trees.values())

    def _by_highs(self, until: float) -> None:
        """HiGHS starts afresh each time, so its turns grow."""
        self._settle(_MOST_COLUMNS, until + 0.4 + self._used[self._by_highs])

    def _settle(self, most_columns: int, until: float) -> None:
        while self._goes_on(until):
            if not self._settler.settle(most_columns, until - self._link.elapsed()):
                return
            self._sweep.run(until)

    def _full_dives(self, until: float) -> None:
        self._dive(until, partial=False)

    def _partial_dives(self, until: float) -> None:
        self._dive(until, partial=True)

    def _dive(self, until: float, partial: bool) -> None:
        margins, cap = self._ledger.margins(), self._ledger.focus()
        if cap is None:
            return
        margin = int(margins[cap])
        if not self._ledger.goal.each_cap:
            # The relaxation fills its cap to the brim, so schedules do better with a little more.
            near = cap + np.flatnonzero(margins[cap:] >= 0.8 * margins[cap])
            cap = int(near[(len(near) - 1) * (1, 0, 2)[self._turns % 3] // 4])
        self._turns += 1
        if self._wide():
            cap = self._sweep.nearest_tuned(self._ledger.open if self._diver.is_slow else cap)
        else:
            self._sweep.tune(cap)
        if self._wide() and self._grid.changeover.any():
            # A dive cannot warm cold multipliers up by itself: its rounds would overshoot.
            point = self._sweep.warm_point(cap, self._diver.temperature)
        else:
            point = self._sweep.point(cap)
        self._diver.aim(self._sweep.relaxed, cap, point, margin)
        until = max(until, self._link.elapsed() + _TURN_SECONDS / 2)
        while self._goes_on(until):
            self._diver.dive(partial)

    def _branch(self, until: float) -> None:
        ledger, live = self._ledger, self._ledger.live()
        cap = ledger.focus() if ledger.goal.each_cap else None
        self._trees = {key: one for key, one in self._trees.items() if key is None or key in live}
        if cap not in self._trees:
            if cap is not None:
                self._sweep.tune(cap)
                live = live[ledger.ceilings()[live] == ledger.ceilings()[cap]]
            elif not self._wide():
                self._settle(_QUICK_COLUMNS, until)
                live = ledger.live()
            if not self._goes_on() or not (nodes := roots(self._sweep, live)):
                return
            self._trees[cap] = Tree(self._grid, ledger, self._diver, nodes)
        tree, floors = self._trees[cap], ledger.floors.copy()
        before, until = tree.nodes, self._link.elapsed() + _TURN_SECONDS
        while tree.can_grow and self._goes_on(until):
            tree.expand()
        widest = self._ledger.margins().argmax()
        tree.report()
        self._tree_gain += int(self._ledger.floors[widest] - floors[widest])
        self._link.record(nodes=tree.nodes - before)
        log.debug("%d nodes, margin %d", tree.nodes, self._ledger.margins().max())
