"""The tuned search: cycles of simulated annealing on per-machine sequences."""

from dataclasses import dataclass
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
from .lines import Lines, new_lines
from .moves import Menu
from .pieces import Move, new_move
from .similarity import similar_jobs

_MOVES_PER_STEP = 20_000
_FIRST_CYCLE_MOVES_PER_JOB = 1_000
_LONGEST_CYCLE_MOVES_PER_JOB = 150_000
_SHARES = np.cumsum([0.07, 0.43, 0.4, 0.1])
_TAILS = 0.3
_PENALTY_STEP = 1.1
_POLISH_MOVES_PER_JOB = 1_500
# Shares of a whole cycle's first temperature.
_POLISH_HEAT, _LEAST_HEAT = 0.16, 0.08
_SHAKEN_JOBS = 80


@dataclass
class _Bout:
    """A short cooling from a good schedule."""

    walk: tuple[Lines, Move]
    hottest: float
    cap: int | None
    steps: int
    done: int = 0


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
        self._guided = False
        self._hint: Sequences | None = None
        self._polishing: _Bout | None = None
        self._reheating: _Bout | None = None
        # Steps of reheating less steps of polishing, so that a stream of hints gets half the time.
        self._credit = 0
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
        self._walk = self._begin(sequences)
        self._anneal(1.0, self._limit, 0)
        self._reheating = None

    def guide(self, hint: Sequences) -> None:
        """Takes a schedule that the prover dived to, better than the best or not."""
        self._hint, self._guided = hint, True

    def statistics(self) -> dict[str, Any]:
        return {"evaluations": self._moves}

    def step(self, progress: float) -> None:
        if self._guided and not self._makespan_only:
            self._refine()
            return
        begins, phase = self._cycles.advance(progress)
        if begins:
            self._cap = self._next_cap(self._cycles.number)
        self._cool(self._hottest, phase, self._cap)

    def _refine(self) -> None:
        """Dives beat whole cycles, so the search polishes them and gently reheats its best."""
        if self._polishing is None and self._hint is not None and self._credit >= 0:
            self._polishing = self._bout(self._hint, _POLISH_HEAT, _POLISH_MOVES_PER_JOB, turn=0)
            self._hint = None
        if self._polishing is None and self._reheating is None:
            heat, length, turn = self._choices.random(3)
            moves = _POLISH_MOVES_PER_JOB * (2 + 4 * length)
            # The more jobs, the less of what heat undoes can a short cooling put right.
            most = min(1.0, (_SHAKEN_JOBS / len(self._data.release)) ** 0.7)
            heat = _LEAST_HEAT * max(most / _LEAST_HEAT, 1) ** heat
            self._reheating = self._bout(self.sequences(), heat, moves, int(3 * turn))
        bout, before = self._polishing or self._reheating, self.objective
        assert bout is not None
        bout.done += 1
        self._walk = bout.walk
        self._cool(bout.hottest, bout.done / bout.steps, bout.cap)
        if bout is self._polishing:
            self._credit -= 1
            self._polishing = bout if bout.done < bout.steps else None
            self._reheating = self._reheating if self.objective == before else None
        else:
            self._credit = min(self._credit + 1, 0)
            self._reheating = bout if bout.done < bout.steps else None

    def _begin(self, sequences: Sequences) -> tuple[Lines, Move]:
        lines = new_lines(self._data, sequences)
        return lines, new_move(lines)

    def _bout(self, sequences: Sequences, heat: float, moves_per_job: float, turn: int) -> _Bout:
        steps = 3 + int(min(len(self._data.release) * moves_per_job / _MOVES_PER_STEP, 400))
        hottest = max(heat * self._hottest, self._coldest)
        return _Bout(self._begin(sequences), hottest, self._next_cap(turn), steps)

    def _cool(self, hottest: float, phase: float, cap: int | None) -> None:
        temperature = hottest * (self._coldest / hottest) ** phase
        if self._makespan_only:
            self._anneal(temperature, int(self._best.score[1]) - (self.objective is not None))
        elif cap is None:
            self._anneal(temperature, self._floating_cap(phase))
        else:
            within = self._anneal(temperature, cap)
            self._penalty *= 1 / _PENALTY_STEP if within else _PENALTY_STEP
            self._penalty = min(max(self._penalty, self._least_penalty), 100 * self._hottest)

    def _next_cap(self, turn: int) -> int | None:
        """None lets the cap float; fixed caps at and under the best makespan are tried in turn."""
        if self._data.makespan_weight == 0 or self.objective is None:
            return self._limit
        span = int(self._best.score[1])
        if turn % 3 == 0:
            return None
        return span if turn % 3 == 2 else span - int(self._choices.integers(1, 2 + span // 200))

    def _floating_cap(self, phase: float) -> int:
        """Charges for the mean of the latest machines, fewer of them as the cycle cools."""
        ends = np.sort(self._ends())[::-1]
        charged = max(len(ends) / 2, 1) ** (1 - phase)
        self._penalty = self._data.makespan_weight / charged
        return min(int(ends[min(int(charged), len(ends) - 1)]) - (len(ends) == 1), self._limit)

    def _ends(self) -> Ints:
        lines, _ = self._walk
        return lines.time[np.arange(len(lines.size)), lines.size]

    def _anneal(self, temperature: float, cap: int, moves: int = _MOVES_PER_STEP) -> int:
        climate = Climate(
            float(temperature), int(cap), float(self._penalty), self._price, self._menu
        )
        self._moves += moves
        return anneal(self._data, *self._walk, self._best, climate, self._random, moves)


PARAMETERS = {
    "hot": Parameter(0.22, "First temperature of a cycle, in typical delays", low=1e-6),
    "cold": Parameter(0.01, "Last temperature of a cycle, in typical delays", low=1e-6),
    "makespan_cap": Parameter(None, "Longest makespan, in steps of time", low=0, kind=int),
}
METHOD = Method("Simulated annealing with insert, swap and block moves", Annealing, PARAMETERS)
