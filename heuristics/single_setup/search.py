"""The tuned search: iterated Lin-Kernighan, in turn with ever larger populations of its tours."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...instances import Sequences, SingleSetup
from ...instances.exact import Ints
from ...instances.parameters import Parameter, resolve
from ..randomness import new_random
from ..search import Method, Search, Settings
from .evaluation import tour_length
from .lin_kernighan import improve, kick_and_repair, new_descent
from .neighbours import new_graph, walk_to_neighbours, with_hint
from .offspring import take_after
from .population import Population, breed, new_nursery, new_population, replace
from .tour import new_tour

_PARAMETERS = {
    "population": Parameter(30, "tours in the first population; each later one doubles", 2, 1000),
    "depth": Parameter(None, "exchanges in a chain: 5, or 10 if asymmetric", 1, 100, kind=int),
}
_LARGEST_POPULATION = 1000
_NOISE = 0.2
_KICKS_PER_STEP = 50
_PAIRS_PER_STEP = 16
_IDLE_GENERATIONS = 4


class TourSearch(Search):
    def __init__(self, instance: SingleSetup, settings: Settings) -> None:
        self._data = data = instance.data.made_symmetric()
        self._parameters = resolve(_PARAMETERS, settings.parameters)
        self._random = new_random(settings.seed)
        self._pairing = np.random.default_rng(settings.seed)
        self._graph = self._own_graph = new_graph(data)
        self._nodes = len(data.distance)
        # Chains that reverse nothing are cheaper and weaker, so they go deeper and get more kicks.
        depth = self._parameters["depth"] or (5 if data.symmetric else 10)
        self._kicks = self._nodes // 2 if data.symmetric else 3 * self._nodes
        self._descent = new_descent(self._nodes, depth, settings.halt)
        self._nursery = new_nursery(self._nodes, settings.halt)
        self._best = walk_to_neighbours(self._graph, 0.0, self._random)
        self._length = tour_length(data.distance, self._best)
        if settings.start is not None:
            self.offer(settings.start)
        self._progress = 0.0
        self._counts = {"kicks": 0, "generations": 0, "populations": 0}
        self._steps = self._run()
        self._guided_steps: Iterator[None] | None = None

    @property
    def objective(self) -> int:
        return self._length + self._data.constant

    def sequences(self) -> Sequences:
        return self._data.sequences(self._best)

    def step(self, progress: float) -> None:
        self._progress = progress
        self.finished = next(self._steps, True) is True
        if self._guided_steps is not None and next(self._guided_steps, True):
            self._guided_steps = None

    def offer(self, sequences: Sequences) -> None:
        self._consider(self._data.tour(sequences))

    def guide(self, hint: Ints) -> None:
        """Takes each node's likeliest successors in the prover's relaxation."""
        self._graph = with_hint(self._own_graph, hint)
        tour = self._improved(walk_to_neighbours(self._graph, 0.0, self._random))
        # On asymmetric data the relaxation is nearly a tour, often a better start than the best.
        if self._guided_steps is None and not self._data.symmetric and self._nodes >= 4:
            self._guided_steps = self._kick(tour)

    def statistics(self) -> dict[str, Any]:
        return dict(self._counts)

    def _run(self) -> Iterator[None]:
        if self._nodes < 4:
            self._consider(self._best[::-1].copy())
            return
        self._improved(self._best)
        size = self._parameters["population"]
        while True:
            yield from self._kick(self._best)
            began = self._progress
            yield from self._evolve(size)
            # Time grows with size, and a population that cannot converge in time finds nothing.
            fitting = 0.8 * (1 - self._progress) / max(self._progress - began, 1e-9)
            growth = fitting if fitting < 4 else 2
            size = int(np.clip(growth * size, self._parameters["population"], _LARGEST_POPULATION))

    def _kick(self, nodes: Ints) -> Iterator[None]:
        tour, trial = new_tour(nodes), new_tour(nodes)
        for _ in range(0, self._kicks, _KICKS_PER_STEP):
            kick_and_repair(self._graph, tour, trial, self._descent, _KICKS_PER_STEP, self._random)
            self._consider(tour.nodes())
            self._counts["kicks"] += _KICKS_PER_STEP
            yield

    def _evolve(self, size: int) -> Iterator[None]:
        tours = []
        for _ in range(size):
            tours.append(self._improved(walk_to_neighbours(self._graph, _NOISE, self._random)))
            yield
        population = new_population(self._graph, tours)
        self._counts["populations"] += 1
        yield from self._converge(population)
        # Any earlier, the best tour would crowd out the others' ideas.
        replace(self._graph, population, int(population.lengths.argmax()), self._best)
        yield from self._converge(population)

    def _converge(self, population: Population) -> Iterator[None]:
        idle, lengths = 0, population.lengths
        while idle < _IDLE_GENERATIONS:
            before, ring = lengths.copy(), self._pairing.permutation(len(lengths))
            ring = np.append(ring, ring[0])
            for first in range(0, len(lengths), _PAIRS_PER_STEP):
                parents = ring[first : first + _PAIRS_PER_STEP + 1]
                breed(self._graph, population, parents, self._nursery, self._random)
                if lengths.min() < self._length:
                    take_after(self._nursery.child, population.links[lengths.argmin()])
                    self._consider(self._nursery.child.order.copy())
                yield
            self._counts["generations"] += 1
            idle = idle + 1 if (lengths == before).all() else 0

    def _improved(self, nodes: Ints) -> Ints:
        tour = new_tour(nodes)
        improve(self._graph, tour, self._descent)
        self._consider(tour.nodes())
        return tour.nodes()

    def _consider(self, tour: Ints) -> None:
        """Ties are taken, so that kicks wander over plateaus."""
        data = self._data
        if tour_length(data.distance, tour) <= self._length:
            # A tour that parts the start from the end is longer than its schedule.
            self._best = data.tour(data.sequences(tour))
            self._length = tour_length(data.distance, self._best)


def _warm_up() -> None:
    search = TourSearch(SingleSetup(np.arange(25).reshape(5, 5)), Settings())
    while not search.statistics()["generations"]:
        search.step(0.0)


METHOD = Method(
    "iterated Lin-Kernighan with edge assembly crossover", TourSearch, _PARAMETERS, warm_up=_warm_up
)
