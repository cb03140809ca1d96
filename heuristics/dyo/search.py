"""The tuned search: cycles of simulated annealing on per-machine sequences."""

from typing import Any

import numpy as np

from ...instances import Dyo, Sequences
from ...instances.base import INFEASIBLE
from ...instances.exact import Ints
from ...instances.parameters import Parameter
from ..cooling import Cycles
from ..randomness import new_random
from ..search import Method, Search, Settings
from .annealing import Best, Climate, anneal
from .construction import as_sequences, first_schedule
from .lines import new_lines
from .moves import Menu
from .pieces import new_move
from .similarity import similar_jobs

_MOVES_PER_STEP = 20_000
_FIRST_CYCLE_MOVES_PER_JOB = 1_000
_LONGEST_CYCLE_MOVES_PER_JOB = 150_000
_SHARES = np.cumsum([0.07, 0.43, 0.4, 0.1])
_TAILS = 0.3
_PENALTY_STEP = 1.1


class Annealing(Search):
    def __init__(self, instance: Dyo, settings: Settings) -> None:
        data = self._data = instance.data
        jobs, cap = instance.job_count, settings.parameters.get("makespan_cap")
        self._limit = data.horizon if cap is None else min(cap, data.horizon)
        self._random = new_random(settings.seed)
        self._choices = np.random.default_rng(settings.seed)
        machine, position = np.zeros((2, jobs), dtype=np.int64)
        self._best = Best(machine, position, np.array([INFEASIBLE, self._limit]), self._limit)
        self._cycles = Cycles(
            max(jobs * _FIRST_CYCLE_MOVES_PER_JOB // _MOVES_PER_STEP, 3),
            jobs * _LONGEST_CYCLE_MOVES_PER_JOB // _MOVES_PER_STEP,
        )
        self._menu = Menu(_SHARES, _TAILS, similar_jobs(data))
        self._moves = 0
        self._calibrate(settings.parameters)
        self.offer(settings.start or first_schedule(data))

    def _calibrate(self, parameters: Any) -> None:
        """Temperatures follow what it costs to delay a typical job by a typical job."""
        data = self._data
        times = np.maximum(data.processing.sum(axis=0, dtype=float), 1)
        times /= np.maximum(data.allowed.sum(axis=0), 1)
        typical_time = float(np.where(data.allowed, data.processing, np.inf).min(axis=1).mean())
        weight = float(data.weight[data.allowed].mean())
        self._makespan_only = weight == 0
        self._price = self._makespan_only * 0.3 * times.min() / times
        self._least_penalty = max(data.makespan_weight / len(data.group), weight / 20, 1e-3)
        self._penalty = 1.0 if self._makespan_only else self._least_penalty
        self._cap: int | None = None
        scale = max(typical_time, 1) * (
            0.3 if self._makespan_only else weight + self._least_penalty
        )
        self._hottest = scale * parameters.get("hot", PARAMETERS["hot"].default)
        self._coldest = scale * parameters.get("cold", PARAMETERS["cold"].default)

    @property
    def objective(self) -> int | None:
        value = int(self._best.score[0])
        return None if value == INFEASIBLE else value

    def sequences(self) -> Sequences:
        order = np.argsort(self._best.position, kind="stable")
        return as_sequences(len(self._data.group), self._best.machine, order)

    def offer(self, sequences: Sequences) -> None:
        self._lines = new_lines(self._data, sequences)
        self._move = new_move(self._lines)
        self._anneal(1.0, self._limit, 0)

    def statistics(self) -> dict[str, Any]:
        return {"evaluations": self._moves}

    def step(self, progress: float) -> None:
        begins, phase = self._cycles.advance(progress)
        if begins:
            self._cap = self._next_cap()
        temperature = self._hottest * (self._coldest / self._hottest) ** phase
        if self._makespan_only:
            self._anneal(temperature, int(self._best.score[1]) - (self.objective is not None))
        elif self._cap is None:
            self._anneal(temperature, self._floating_cap(phase))
        else:
            within = self._anneal(temperature, self._cap)
            self._penalty *= 1 / _PENALTY_STEP if within else _PENALTY_STEP
            self._penalty = min(max(self._penalty, self._least_penalty), 100 * self._hottest)

    def _next_cap(self) -> int | None:
        """None lets the cap float; fixed caps at and under the best makespan are tried in turn."""
        if self._data.makespan_weight == 0 or self.objective is None:
            return self._limit
        span, turn = int(self._best.score[1]), self._cycles.number % 3
        if turn == 0:
            return None
        return span if turn == 2 else span - int(self._choices.integers(1, 2 + span // 200))

    def _floating_cap(self, phase: float) -> int:
        """Charges for the mean of the latest machines, fewer of them as the cycle cools."""
        ends = np.sort(self._ends())[::-1]
        charged = max(len(ends) / 2, 1) ** (1 - phase)
        self._penalty = self._data.makespan_weight / charged
        return min(int(ends[min(int(charged), len(ends) - 1)]) - (len(ends) == 1), self._limit)

    def _ends(self) -> Ints:
        lines = self._lines
        return lines.time[np.arange(len(lines.count)), lines.count]

    def _anneal(self, temperature: float, cap: int, moves: int = _MOVES_PER_STEP) -> int:
        climate = Climate(
            float(temperature), int(cap), float(self._penalty), self._price, self._menu
        )
        self._moves += moves
        return anneal(self._data, self._lines, self._move, self._best, climate, self._random, moves)


PARAMETERS = {
    "hot": Parameter(0.22, "First temperature of a cycle, in typical delays", low=1e-6),
    "cold": Parameter(0.01, "Last temperature of a cycle, in typical delays", low=1e-6),
    "makespan_cap": Parameter(None, "Longest makespan, in steps of time", low=0, kind=int),
}
METHOD = Method("Simulated annealing with insert, swap and block moves", Annealing, PARAMETERS)
