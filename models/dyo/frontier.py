"""The whole front of makespan against tardiness as the prover's goal."""

import bisect
import threading
from typing import NamedTuple

import numpy as np

from ...instances import Dyo, Sequences
from ...instances.exact import Ints
from .dealing import Dealer


class Trade(NamedTuple):
    makespan: int
    tardiness: int
    sequences: Sequences


class Standing(NamedTuple):
    """The trades found, and the least tardiness from each of `makespans` up to the next."""

    trades: list[Trade]
    makespans: list[int]
    floors: list[int]
    settled: bool  # every floor has met its ceiling, so there is no other trade


class Frontier:
    """A search in another thread may report schedules too."""

    each_cap = True

    def __init__(self, instance: Dyo) -> None:
        self._data = instance.data
        self._scorer = Dealer(instance.data)
        self._lock = threading.Lock()
        self._turn = 0
        self._worst = instance._scaled.largest
        self.standing = Standing([], [0], [0], False)

    def ceilings(self, makespans: Ints) -> Ints:
        trades, worst = self.standing.trades, self._worst
        values = np.array([worst + 1, *(trade.tardiness for trade in trades)])
        return values[np.searchsorted([trade.makespan for trade in trades], makespans, "right")]

    def focus(self, margins: Ints, ceilings: Ints) -> int:
        """The top live cap under each ceiling, in turn, so that a hard one holds up no other."""
        live = np.flatnonzero(margins > 0)
        live = live[np.diff(ceilings[live], append=-1) != 0]
        lower = live[live < self._turn]
        self._turn = int((lower if len(lower) else live)[-1])
        return self._turn

    def best(self, makespan: int) -> Sequences | None:
        trades = self.standing.trades
        place = bisect.bisect_right(trades, makespan, key=lambda trade: trade.makespan)
        return trades[max(place - 1, 0)].sequences if trades else None

    def found(self, sequences: Sequences, source: str) -> None:
        span, tardiness = self._scorer.totals(sequences)
        with self._lock:
            trades = self.standing.trades
            if any(old.makespan <= span and old.tardiness <= tardiness for old in trades):
                return
            trades = [old for old in trades if old.makespan < span or old.tardiness < tardiness]
            bisect.insort(trades, Trade(span, tardiness, sequences))
            # No schedule that ends sooner than all of these can be any later than this.
            late = self._data.weight * np.maximum(trades[0].makespan - self._data.due, 0)
            self._worst = int(late.max(axis=1).sum())
            self._update(self.standing._replace(trades=trades))

    def proved(self, makespans: Ints, floors: Ints, source: str) -> None:
        with self._lock:
            self._update(Standing(self.standing.trades, makespans.tolist(), floors.tolist(), False))

    def _update(self, standing: Standing) -> None:
        self.standing = standing
        settled = bool((self.ceilings(np.array(standing.makespans)) <= standing.floors).all())
        self.standing = standing._replace(settled=settled)
