"""Raises the price bound: by flat prices, and where the jobs are many by sloped ones."""

import logging
from dataclasses import dataclass

import numpy as np

from ...instances import Dyo
from ...instances.exact import Floats, Ints
from ..proof import Link
from .dealing import Dealer
from .dispatching import dispatched, rounded
from .jobs import Jobs, least
from .ledger import Goal, excess
from .load import Load
from .prices import Prices, price_bound, rising_prices
from .quick import likely_horizon
from .slopes import Fluid, knot_count, sloped_prices

log = logging.getLogger(__name__)

# The checker prices every job, group and interval.
_MOST_INTERVALS, _MOST_CELLS = 256, 2_000_000
_MOST_SLOPED_INTERVALS, _MOST_SLOPED_CELLS = 512, 5_000_000
_MANY_TYPES, _ENOUGH_KNOTS = 400, 32
_SETTLED_RISE = 1.02


@dataclass(frozen=True)
class Pricer:
    instance: Dyo
    jobs: Jobs
    type_of: Ints
    load: Load
    dealer: Dealer
    goal: Goal
    link: Link

    def run(self, fine: bool) -> Floats:
        """Reports the price bound, and returns what each type pays as its multiplier."""
        jobs, load, cells = self.jobs, self.load, self.instance.data.processing.size
        if not jobs.weight.any() or not load.makespan:
            sizes = least(jobs, np.array(load.shares)[:, None] * jobs.processing) + 1.0
            return 10 * sizes / sizes.mean()
        horizon = likely_horizon(self.instance, load)
        knots = knot_count(jobs, horizon) if fine or len(jobs.copies) >= _MANY_TYPES else 0
        fine = fine and knots < _ENOUGH_KNOTS
        intervals = min(_MOST_INTERVALS if fine else 32, _MOST_CELLS // cells)
        for prices in rising_prices(jobs, horizon, max(intervals, 1), 60 if fine else 25):
            value, paid = self._report(prices)
            if self.link.stopped():
                return paid
        if knots:
            intervals = min(_MOST_SLOPED_INTERVALS, _MOST_SLOPED_CELLS // cells)
            sloped, sloped_paid = self._by_slopes(prices, knots, max(intervals, 1))
            paid = sloped_paid if sloped > value else paid
        return paid

    def _by_slopes(self, rough: Prices, knots: int, intervals: int) -> tuple[int, Floats]:
        """Cools for as long as the bound rises."""
        before = -1
        for prices, fluid in sloped_prices(self.jobs, rough, knots, intervals):
            value, paid = self._report(prices)
            self._round(fluid)
            if self.link.stopped() or before < value < _SETTLED_RISE * before:
                break
            before = value
        return value, paid

    def _round(self, fluid: Fluid) -> None:
        data = self.instance.data
        for sequences in dispatched(data, rounded(data, fluid, self.type_of)):
            if excess(self.goal, *self.dealer.totals(sequences)) < 0:
                self.goal.found(sequences, "rounded prices")

    def _report(self, prices: Prices) -> tuple[int, Floats]:
        bound, paid = price_bound(self.instance, self.jobs, self.load, prices)
        self.link.proved(bound)
        log.debug("prices on %d intervals: %d", prices.rates.shape[1], bound.value)
        return bound.value, paid
