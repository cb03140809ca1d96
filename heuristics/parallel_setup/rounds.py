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

_LONGEST_COVER = 300


class Terrain(NamedTuple):
    """What all rounds share."""

    table: Ints
    followers: Ints
    choices: Ints  # [job, rank], its machines from the fastest
    typical: int  # a job's duration
    random: Random


class Round(ABC):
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

    @abstractmethod
    def run(self, temperature: float) -> int:
        """Anneals for a few milliseconds, and returns the number of moves tried."""


class Stretches(Round):
    """Moves stretches of jobs. It suits any instance."""

    def run(self, temperature: float) -> int:
        table, followers, _, typical, random = self.terrain
        climate, tries = Climate(temperature, 2.0, typical // 2), 40_000
        anneal(table, followers, self.routes, self.best, climate, random, tries)
        return tries


class Reassignments(Round):
    """Moves jobs between unrelated machines. It suits long sequences with asymmetric setups."""

    def __init__(self, terrain: Terrain, start: Sequences) -> None:
        super().__init__(terrain, start)
        self.covers = new_covers(terrain.table, start)

    @staticmethod
    def applies(terrain: Terrain) -> bool:
        jobs, kinds = terrain.choices.shape
        small = terrain.table.max() < 2**DURATION_BITS
        return kinds > 1 and jobs <= _LONGEST_COVER * kinds and bool(small)

    def run(self, temperature: float) -> int:
        table, _, choices, typical, random = self.terrain
        climate = Climate(3 * temperature, 5.0, typical)
        tries = 10 + 5_000_000 // (int(self.covers.size.max()) ** 2 + 600)
        reassign(table, choices, self.covers, self.best, climate, random, tries)
        return tries
