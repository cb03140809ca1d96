"""How far a study has come, and how long the rest will take."""

import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .methods.method import Record
from .planning.plan import Run


class Failure(NamedTuple):
    instance: str
    method: str
    seed: int
    error: str


@dataclass(frozen=True)
class Progress:
    """Counts of runs. `done` includes the failed ones and those `reused` from the folder."""

    total: int
    done: int
    reused: int
    failures: tuple[Failure, ...]
    seconds_left: float | None


class Tracker:
    """Expects each method to use the same share of its time limits as it has so far."""

    def __init__(self, total: int, waiting: Sequence[Run], failures: Sequence[Failure]) -> None:
        self._total = total
        self._done = self._reused = total - len(waiting)
        self._failures = tuple(failures)
        self._began = time.monotonic()
        self._left: dict[str, float] = defaultdict(float)
        self._allowed: dict[str, float] = defaultdict(float)
        self._used: dict[str, float] = defaultdict(float)
        self._busy = 0.0
        self._started: set[tuple[str, int | None]] = set()
        for run in waiting:
            self._left[run.entrant.name] += _weight(run)

    def add(self, run: Run, record: Record) -> None:
        name = run.entrant.name
        self._done += 1
        self._left[name] -= _weight(run)
        self._allowed[name] += _weight(run)
        wall, place = record["run"]["wall_seconds"], (name, record["run"].get("process"))
        self._busy += wall * run.task.cores
        # A method's first run in a process includes loading and compiling, which will not recur.
        typical = wall if place in self._started else record.get("seconds", wall)
        self._used[name] += typical * run.task.cores
        self._started.add(place)
        if record["status"] == "failed":
            self._failures += (failure_of(run, record),)

    def progress(self) -> Progress:
        return Progress(self._total, self._done, self._reused, self._failures, self._seconds_left())

    def _seconds_left(self) -> float | None:
        if self._done == self._total:
            return 0.0
        if not self._busy:
            return None
        usual = sum(self._used.values()) / sum(self._allowed.values())
        work = sum(
            left * (self._used[name] / self._allowed[name] if name in self._allowed else usual)
            for name, left in self._left.items()
        )
        return max(work, 0) * (time.monotonic() - self._began) / self._busy


def failure_of(run: Run, record: Record) -> Failure:
    return Failure(run.task.case.name, run.entrant.name, run.task.seed, str(record.get("error")))


def _weight(run: Run) -> float:
    stage = run.task.stage
    return run.task.cores * (stage.time_limit or (stage.iterations or 1) * run.task.case.jobs)
