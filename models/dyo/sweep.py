"""Tunes multipliers for the caps that hold the bound down. Any multipliers bound every cap."""

import math
from typing import NamedTuple

import numpy as np

from ...instances.exact import Floats, Ints
from ..proof import Link
from .ascent import Ascent
from .grid import whole_units
from .ledger import Ledger
from .relaxed import Relaxed

# The share of a cap's margin that may be lost to smoothing, or to a neighbour's multipliers.
_TOLERANCE = 0.02
_MOST_ADVANCES = 60
# Changeovers put the start far from the top, where a free first round would overshoot.
_DAMPING_WITH_CHANGEOVERS = 2.0


class Pricing(NamedTuple):
    multipliers: Ints
    values: Ints  # [cap], scaled


class Sweep:
    def __init__(self, relaxed: Relaxed, ledger: Ledger, link: Link, temperature: float) -> None:
        self.relaxed, self.ledger, self._link = relaxed, ledger, link
        self.on_rise = lambda: None
        self._grid, self._hottest = relaxed.grid, temperature
        self._jobs = int(relaxed.grid.copies.sum())
        self._late = bool(relaxed.grid.weight.any())
        self._ascents: dict[int, Ascent] = {}
        self._best: list[Pricing] = []
        self.values = np.full(ledger.open + 1, -(2**62))

    def best(self, cap: int) -> Pricing:
        return self._best[cap]

    def point(self, cap: int) -> Floats:
        if cap in self._ascents and self._ascents[cap].settled:
            return self._ascents[cap].point.copy()
        return self._best[cap].multipliers / self._grid.scale

    def warm_point(self, cap: int, temperature: float) -> Floats:
        """Where the climb settled nearest to that temperature."""
        stops = self._ascents[cap].stops if cap in self._ascents else {}
        if not stops:
            return self.point(cap)
        return stops[min(stops, key=lambda other: abs(math.log(other / temperature)))].copy()

    def offer(self, multipliers: Ints) -> None:
        pricing = Pricing(multipliers, self.relaxed.values(multipliers))
        self._best = self._best or [pricing] * len(self.values)
        better = np.flatnonzero(pricing.values > self.values)
        for cap in better.tolist():
            self._best[cap] = pricing
        if len(better):
            self.values = np.maximum(self.values, pricing.values)
            self.on_rise()
            self.ledger.lift(whole_units(self._grid, self.values), "Lagrangian paths")

    def run(self, until: float = math.inf) -> None:
        """Until no cap has clearly more margin than the tuned ones."""
        while len(live := self.ledger.live()) and not self._over(until):
            margins = np.zeros(len(self.values))
            margins[live] = self._margins()[live]
            tuned = [margins[cap] for cap in self._ascents if self._cold(cap)]
            needy = margins > (1 + _TOLERANCE) * max(tuned, default=0) + 0.05
            lowest_is_possible = int(live[0]) in self._ascents and self._cold(int(live[0]))
            if not needy.any() or (lowest_is_possible and not self._late):
                return
            # A cap's multipliers serve lower caps well, and halving finds the worst one quickly.
            low = top = int(margins.argmax())
            while low > 0 and needy[low - 1]:
                low -= 1
            while top + 1 < len(needy) and needy[top + 1]:
                top += 1
            begun = [cap for cap in self._ascents if margins[cap] > 0 and not self._cold(cap)]
            if not (self._ascents and self._late):
                begun = [self.first_cap()]
            self.tune(begun[0] if begun else (low + top + 1) // 2, until=until)

    def first_cap(self) -> int:
        """The top one bounds all others. With no tardiness, only the lowest possible one counts."""
        live = self.ledger.live()
        return int(live[-1 if self._late else 0]) if len(live) else self.ledger.open

    def is_rough(self) -> bool:
        return not any(map(self._cold, self._ascents))

    def nearest_tuned(self, cap: int) -> int:
        """The first cap from that one up whose multipliers are worth following."""
        tuned = [other for other, ascent in self._ascents.items() if ascent.settled]
        return min((other for other in tuned if other >= cap), default=self.ledger.open)

    def tune(self, cap: int, coldest: float = 0.0, until: float = math.inf) -> Floats:
        """Climbs under one cap until it is settled or cold, and returns where the climb stands."""
        if cap not in self._ascents:
            temperature, start = self._hottest, self.point(cap)
            if not self._late:
                start = start * (4 * temperature / max(np.abs(start).mean(), 1e-9))
            elif self._ascents:
                temperature = min(temperature / 4, max(self._margins()[cap], 1) / self._jobs)
            damping = _DAMPING_WITH_CHANGEOVERS * self._grid.changeover.any()
            damping /= 4 if self._ascents else 1
            self._ascents[cap] = Ascent(self.relaxed, cap, start, temperature, damping)
        ascent = self._ascents[cap]
        while self.ledger.margins()[cap] > 0 and not self._cold(cap) and not self._over(until):
            ascent.advance()
            self._take(cap, ascent.multipliers)
            if ascent.settled and ascent.temperature <= coldest:
                break
        return ascent.point

    def _take(self, cap: int, multipliers: Ints) -> None:
        self.offer(multipliers)
        if self.values[cap] > 0 and not self._late:
            # With no tardiness the bound scales with the multipliers: the cap is impossible.
            multipliers = self._best[cap].multipliers
            room = self._grid.largest_multiplier // int(np.abs(multipliers).max())
            self.offer(multipliers * min(room, 2**30))

    def _over(self, until: float) -> bool:
        return self._link.stopped() or self._link.elapsed() > until

    def _margins(self) -> Floats:
        return self.ledger.ceilings() - np.maximum(self.values, 0) / self._grid.scale

    def _cold(self, cap: int) -> bool:
        """Smoothing costs about half a temperature a job."""
        ascent, value = self._ascents[cap], self.values[cap] / self._grid.scale
        margin = min(self._margins()[cap], 0.1 * abs(value))
        allowed = max(0.1, _TOLERANCE * margin, 1e-6 * value)
        cold = ascent.settled and (ascent.temperature * self._jobs / 2 <= allowed or not self._late)
        return cold or ascent.advances >= _MOST_ADVANCES
