"""The tuned search: a short trial of each annealer, ever longer rounds of the better, a polish."""

import bisect
from typing import Any

import numpy as np

from ...instances import ParallelSetup, Sequences
from ...instances.parameters import Parameter, resolve
from ..randomness import new_random
from ..search import Method, Search, Settings
from .construction import best_followers, cheapest_durations, greedy, typical_regret
from .evaluation import durations
from .rounds import Polish, Reassignments, Round, Stretches, Terrain

# Where in the budget the rounds begin and end. The first two are the trials.
_ROUNDS = (0.0, 0.02, 0.04, 0.12, 0.3, 0.95, 1.0)
_POLISH = len(_ROUNDS) - 2

PARAMETERS = {
    "temperature": Parameter(1.0, "scales every temperature", 1e-3, 1e3),
    "followers": Parameter(12, "how many cheap successors of a job are favoured", 1, 200),
}


class Annealing(Search):
    def __init__(self, instance: ParallelSetup, settings: Settings) -> None:
        data = instance.data
        parameters = resolve(PARAMETERS, settings.parameters)
        self._machines = data.machines
        # Identical machines beyond one per job stay idle.
        used = min(data.machines, instance.job_count) if data.identical else data.machines
        table = durations(data)
        cheapest = cheapest_durations(table)
        noise = np.random.default_rng(settings.seed)
        self._terrain = Terrain(
            table,
            best_followers(table, cheapest, parameters["followers"], noise),
            np.argsort(data.processing, axis=1, kind="stable").copy(),
            int(cheapest.mean()),
            parameters["temperature"] * typical_regret(data, used, noise),
            new_random(settings.seed),
        )
        self._greedy = greedy(table, cheapest, used)
        self._round: Round = Stretches(self._terrain, self._greedy)
        self._number, self._tries = 0, 0
        self._objective, self._best = self._round.makespan, self._greedy
        self._trials: dict[type[Round], int] = {}
        if settings.start is not None:
            self.offer(settings.start)

    @property
    def objective(self) -> int:
        return self._objective

    def sequences(self) -> Sequences:
        idle = self._machines - len(self._best)
        return [list(sequence) for sequence in self._best] + [[] for _ in range(idle)]

    def step(self, progress: float) -> None:
        number = min(bisect.bisect_right(_ROUNDS, progress) - 1, _POLISH)
        if number > self._number:
            self._number += 1
            self._round = self._next_round()
        begin, end = _ROUNDS[self._number : self._number + 2]
        cooled = min(max((progress - begin) / (end - begin), 0.0), 1.0)
        self._tries += self._round.run(cooled)
        self._keep(self._round)

    def offer(self, sequences: Sequences) -> None:
        if len(self._greedy) < self._machines:
            sequences = sorted(sequences, key=len, reverse=True)[: len(self._greedy)]
        offered = Polish(self._terrain, sequences)
        self._keep(offered)
        if self._number == _POLISH:
            self._round = offered

    def statistics(self) -> dict[str, Any]:
        return {"evaluations": self._tries}

    def _keep(self, source: Round) -> None:
        if source.makespan < self._objective:
            self._objective, self._best = source.makespan, source.sequences()

    def _next_round(self) -> Round:
        if self._number == _POLISH:
            return Polish(self._terrain, self._best)
        if self._number <= 2:
            self._trials[type(self._round)] = self._round.makespan
        if self._number == 1 and Reassignments.applies(self._terrain):
            return Reassignments(self._terrain, self._greedy)
        # Reassignments gain more from a longer round, so they win a tie.
        winner = min(reversed(self._trials), key=self._trials.__getitem__)
        return winner(self._terrain, self._greedy)


def _warm_up() -> None:
    search = Annealing(ParallelSetup([[1, 2], [2, 1]], np.ones((2, 2, 2))), Settings())
    search.step(_ROUNDS[1])


METHOD = Method(
    "Annealing that moves stretches of jobs, or reassigns jobs and sequences them by matching",
    Annealing,
    PARAMETERS,
    warm_up=_warm_up,
)
