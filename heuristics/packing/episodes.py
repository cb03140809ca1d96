"""What the two searches share: a best assignment, and an endless generator cut into steps."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...instances import Instance, Sequences
from ...instances.exact import Ints
from ...instances.packing import Packing, owned, owners
from ...instances.prices import cost_prices
from ..search import Search, Settings
from .packer import SLICE, Packer
from .propagation import propagate


class PackingSearch(Search):
    def __init__(self, instance: Instance, settings: Settings) -> None:
        self.random = np.random.default_rng(settings.seed)
        self.best = np.zeros(0, dtype=np.int64)
        self.propagations = 0
        self._value: int | None = None
        self._agents = instance.sequence_count
        self._work = self.episodes()
        if settings.start is not None:
            self.offer(settings.start)

    @abstractmethod
    def value(self, owner: Ints) -> int:
        """The objective of a feasible assignment."""

    @abstractmethod
    def episodes(self) -> Iterator[int]:
        """Searches for as long as there is a point, yielding the effort spent."""

    @property
    def objective(self) -> int | None:
        return self._value

    def sequences(self) -> Sequences:
        return owned(self.best, self._agents)

    def record(self, owner: Ints) -> int:
        """Keeps a feasible assignment if it is as good as the best; returns its objective."""
        value = self.value(owner)
        if self._value is None or value <= self._value:
            self._value, self.best = value, owner.copy()
        return value

    def step(self, progress: float) -> None:
        spent = 0
        for effort in self._work:
            spent += effort + 1000
            if spent >= SLICE:
                return
        self.finished = True

    def offer(self, sequences: Sequences) -> None:
        self.record(owners(sequences))

    def statistics(self) -> dict[str, Any]:
        return {"propagations": self.propagations}


def warm_up() -> None:
    weight = np.array([[2, 3], [3, 2], [2, 2]], dtype=np.int64)
    packing = Packing(weight, weight, np.array([4, 3], dtype=np.int64), weight > 0)
    packer = Packer(packing, cost_prices(packing), np.random.default_rng(0))
    packer.construct()
    next(packer.settle(100, hasty=True))
    sum(propagate(packer, 1.0, 1.0))
