"""Chooses the dives: their network, their manner, and which machines keep their routes."""

import logging

import numpy as np

from ...instances import Sequences
from ...instances.exact import Floats
from ..proof import Link
from .dealing import Dealer
from .diving import Dive, Manner
from .grid import Grid, Routes, scaled
from .ledger import Ledger, excess
from .relaxed import Relaxed
from .smoothing import Softened, whole_demand

log = logging.getLogger(__name__)

_MOST_EDGES = 250_000
_MOST_FREED_JOBS = 250
_FEW_MACHINES = 6
_SHORT_DIVE_JOBS, _LONG_DIVE_JOBS = 200, 500
_MOST_MISSED_SHARE = 0.02
_SHARE_OF_TIME_LEFT = 0.6
_QUICK_SECONDS, _QUICK_SHARE = 1.5, 0.18
# Temperatures, in typical delays.
_WARMTH, _WARMTH_WITH_CHANGEOVERS = 0.008, 0.03


class Diver:
    def __init__(self, grid: Grid, ledger: Ledger, dealer: Dealer, link: Link) -> None:
        self._grid, self._ledger, self._dealer, self._link = grid, ledger, dealer, link
        self._random = np.random.default_rng(link.seed)
        # The latest schedule that was as good as the best: partial dives drift along such ties.
        self._level: Sequences | None = None
        self._aim: tuple[Relaxed, int, Floats, Softened] | None = None
        self._warmth = 1.0
        self._jobs, self._changes = int(grid.copies.sum()), bool(grid.changeover.any())
        # There is then time for only a few dives, which are best spent whole and on a roomy cap.
        self.is_slow = self._changes and self._jobs > 1.5 * _SHORT_DIVE_JOBS
        self.partial_promise = 0.1 if self.is_slow else 1.0  # fades while they find nothing better
        # Changeovers take a long dive far from the relaxation, so it needs a wider network.
        self._breadth = min(max(self._jobs / _LONG_DIVE_JOBS, 1), 2) if self._changes else 1
        lengths = grid.length.min(axis=0)
        lengths = lengths[lengths <= grid.horizon]
        self._length = float(lengths.mean()) if len(lengths) else 1.0
        # What it costs to delay a typical job by a typical job.
        weight = max(float(grid.weight.max(axis=0).mean()) / grid.scale, 0.1)
        self._delay = weight * self._length * grid.step

    @property
    def temperature(self) -> float:
        """Of a usual dive."""
        if not self._changes:
            return self._delay * _WARMTH * self._warmth
        # The longer a dive, the more alternatives it needs in order to miss no job.
        size = min(max(self._jobs / _SHORT_DIVE_JOBS, 1) ** 0.45, 2) * self._breadth**0.75
        return self._delay * _WARMTH_WITH_CHANGEOVERS * size * self._warmth

    def _excess(self, sequences: Sequences) -> int:
        return excess(self._ledger.goal, *self._dealer.totals(sequences))

    def aim(self, relaxed: Relaxed, cap: int, point: Floats, margin: float) -> None:
        """Builds the network of the next dives, from the arcs that they could need."""
        if self._aim is not None and self._aim[:2] == (relaxed, cap) and margin > self._delay:
            return
        multipliers = scaled(self._grid, point)
        widest, most = 0.6 * self._breadth**1.7 * self._delay, _MOST_EDGES * self._breadth**2.5
        limit = int(min(margin + 0.05 * self._delay, widest) * self._grid.scale)
        while True:
            network = relaxed.network(multipliers, cap, limit)
            if network is not None and ((network.arc >= 0).sum() <= most or limit < 1):
                break
            limit = limit * 3 // 4 - 1
        self._aim = relaxed, cap, point.copy(), Softened(network, len(point))

    def dive(self, partial: bool) -> None:
        """A partial dive keeps most of the best schedule's machines as they are."""
        assert self._aim is not None
        _, cap, point, softened = self._aim
        grid, goal = self._grid, self._ledger.goal
        demand, kept = whole_demand(grid, softened.network, cap), self._kept(cap, partial)
        groups = np.repeat(np.arange(len(grid.machines)), grid.machines)
        free = np.bincount(groups[[route is None for route in kept]], minlength=groups[-1] + 1)
        done = np.bincount([job for route in kept for job in route or ()], minlength=len(point))
        demand = demand._replace(machines=free, copies=grid.copies - done.astype(np.int64))
        manner = self._manner()
        dive = Dive(softened, demand, point, manner)
        dive.run(self._random, self._link, self._seconds())
        fresh = iter(dive.routes)
        routes: Routes = [next(fresh) if route is None else route for route in kept]
        if self._link.stopped():
            return
        missed = self._jobs - sum(map(len, routes))
        if not partial:
            # A cold dive sees too few alternatives, and that shows in the jobs that it misses.
            self._warmth = min(max(self._warmth * (1.2 if missed else 0.95), 0.6), 2.0)
        sequences = self._dealer.sequences(routes)
        over = self._excess(sequences)
        if partial:
            fading = 0.97 if over == 0 else 0.7
            self.partial_promise = 1.0 if over < 0 else fading * self.partial_promise
        if over <= 0:
            self._level = sequences
        if over < self._delay or (not partial and missed <= 3 + _MOST_MISSED_SHARE * self._jobs):
            goal.found(sequences, "dive")
        log.debug("dive under cap %d on %d machines: %+d", cap, free.sum(), over)

    def _seconds(self) -> float:
        """With changeovers, the best of several quick dives beats one slow dive."""
        left, elapsed = self._link.seconds_left(), self._link.elapsed()
        quick = max(_QUICK_SECONDS, _QUICK_SHARE * (left + elapsed)) if self._changes else left
        return min(_SHARE_OF_TIME_LEFT * left, quick)

    def _kept(self, cap: int, partial: bool) -> list[list[int] | None]:
        """Each machine's route, or None if the dive is to find one."""
        machines, random = int(self._grid.machines.sum()), self._random
        best = self._ledger.goal.best(int(self._ledger.makespans[cap]))
        if not partial or best is None or machines < 3:
            return [None] * machines
        if self._level is not None and self._excess(self._level) <= 0:
            best = self._level
        most = min(2 + machines // 2, max(_MOST_FREED_JOBS * machines // self._jobs, 2))
        freed = random.permutation(machines)[: random.integers(max(2, most // 2), most + 1)]
        return [None if m in freed else route for m, route in enumerate(self._dealer.routes(best))]

    def _manner(self) -> Manner:
        draw = self._random.random
        # With few machines one wrong move decides a dive. With many, most regrets are false.
        careful = self._grid.machines.sum() <= _FEW_MACHINES and draw() < 0.8
        spread = 0.5 if self._changes else 1.0
        manner = Manner(
            temperature=self.temperature * 2 ** (spread * (draw() - 0.5)),
            doubt=0.4 + 0.6 * draw(),
            lead=0.06 * 10 ** (spread * draw()) / self._length,
            noise=0.2 * spread * draw(),
            retries=self._jobs // 4 if careful else 0,
        )
        if not self._changes or careful:
            return manner
        return manner._replace(rounds=1, penalty=2.0 if self.is_slow else manner.penalty)
