"""One cooling, from hot to cold, by either of the two annealers."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from ...instances import Sequences
from ...instances.exact import Ints
from ..randomness import Random
from .aim import Best, Climate
from .annealing import anneal
from .covers import DURATION_BITS
from .reassignment import new_covers, reassign
from .routes import new_routes

_PENALTY = 2.0
_LONGEST_COVER = 300


class Terrain(NamedTuple):
    """What all rounds share."""

    table: Ints
    followers: Ints
    choices: Ints  # [job, rank], its machines from the fastest
    typical: int  # a job's duration
    regret: float  # what a job typically loses against its best case
    random: Random


class Round(ABC):
    # The first and the last temperature, in units of `Terrain.regret`.
    hot, cold = 1.0, 0.18

    def __init__(self, terrain: Terrain, start: Sequences) -> None:
        self.terrain = terrain
        self.routes = routes = new_routes(terrain.table, start)
        self.best = Best(
            routes.load.max(keepdims=True), routes.machine_of.copy(), routes.position_of.copy()
        )

    @property
    def makespan(self) -> int:
        return int(self.best.makespan[0])

    def sequences(self) -> Sequences:
        sequences: Sequences = [[] for _ in self.routes.load]
        machine_of = self.best.machine_of.tolist()
        for job in np.argsort(self.best.position_of).tolist():
            sequences[machine_of[job]].append(job)
        return sequences

    def temperature(self, cooled: float) -> float:
        return self.terrain.regret * self.hot ** (1 - cooled) * self.cold**cooled

    @abstractmethod
    def run(self, cooled: float) -> int:
        """Anneals for a few milliseconds, that far into the round. Returns the moves tried."""


class Stretches(Round):
    """Moves stretches of jobs. It suits any instance."""

    def run(self, cooled: float) -> int:
        table, followers, _, typical, _, random = self.terrain
        climate, tries = Climate(self.temperature(cooled), _PENALTY, typical // 2), 40_000
        anneal(table, followers, self.routes, self.best, climate, random, tries)
        return tries


class Polish(Stretches):
    """Too cold to leave its start far behind."""

    hot, cold = 0.18, 0.05


class Reassignments(Round):
    """Moves jobs between unrelated machines. It suits long sequences with asymmetric setups."""

    hot, cold = 1.3, 0.42

    def __init__(self, terrain: Terrain, start: Sequences) -> None:
        super().__init__(terrain, start)
        self.covers = new_covers(terrain.table, start)

    @staticmethod
    def applies(terrain: Terrain) -> bool:
        jobs, kinds = terrain.choices.shape
        small = terrain.table.max() < 2**DURATION_BITS
        return kinds > 1 and jobs <= _LONGEST_COVER * kinds and bool(small)

    def run(self, cooled: float) -> int:
        table, _, choices, typical, _, random = self.terrain
        climate = Climate(self.temperature(cooled), _PENALTY, 5 * typical)
        tries = 10 + 5_000_000 // (int(self.covers.size.max()) ** 2 + 600)
        reassign(table, choices, self.covers, self.best, climate, random, tries)
        return tries
