"""The best schedule and bound of a run. Both sides report here, and it decides when to stop."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

from ..instances import Instance, SolverError
from ..instances.base import INFEASIBLE
from ..instances.exact import Number, plain
from ..models.proof import Bound, Schedule
from .budget import Clock


class Progress(NamedTuple):
    """How a run stands; `solve` passes one to its `progress` callback ten times a second."""

    seconds: float
    objective: Number | None
    bound: Number | None
    gap: float | None
    source: str | None  # of the latest improvement
    compiling: bool


class Tracker:
    def __init__(self, instance: Instance, gap: float = 0.0) -> None:
        self.instance = instance
        self.clock = Clock()
        self.schedule: Schedule | None = None
        self.bound: Bound | None = None
        self.certified: Bound | None = None
        # The cheapest to check, which stands in if the checker finds the best one too large.
        self.first_certified: Bound | None = None
        self.hint: Any = None
        self.trace: list[dict[str, Any]] = []
        self.statistics: dict[str, Any] = {}
        self.notices: list[str] = []
        self.compiling = False
        self.stopped = threading.Event()
        self.stopped_by: str | None = None
        self.error: BaseException | None = None
        self.on_improvement: Callable[[], None] = lambda: None
        self.lock = threading.RLock()
        self._wanted_gap = gap

    def improves(self, objective: int) -> bool:
        schedule = self.schedule
        return schedule is None or objective < schedule.objective

    def found(self, schedule: Schedule, source: str, iteration: int | None = None) -> None:
        with self.lock:
            if self.improves(schedule.objective):
                self.schedule = schedule
                if iteration is not None:
                    self.statistics["best_iteration"] = iteration
                self._improved(source)

    def proved(self, bound: Bound) -> None:
        """The one place where a bound's scope is applied."""
        whole = Bound(min(bound.proven, INFEASIBLE), bound.source, bound.certificate)
        with self.lock:
            if whole.certificate and (not self.certified or whole.value > self.certified.value):
                self.certified, self.first_certified = whole, self.first_certified or whole
            if self.bound is None or whole.value > self.bound.value:
                self.bound = whole
                self._improved(whole.source)

    def guide(self, hint: Any) -> None:
        self.hint = hint

    def record(self, statistics: dict[str, Any]) -> None:
        with self.lock:
            if "nodes" in statistics:
                statistics["nodes"] += self.statistics.get("nodes", 0)
            self.statistics.update(statistics)

    def notice(self, text: str) -> None:
        if text not in self.notices:
            self.notices.append(text)

    def stop(self, reason: str) -> None:
        """The first reason stands."""
        with self.lock:
            self.stopped_by = self.stopped_by or reason
            self.stopped.set()

    def fail(self, error: BaseException) -> None:
        self.error = self.error or error
        self.stop("finished")

    @property
    def infeasible(self) -> bool:
        return self.bound is not None and self.bound.value == INFEASIBLE

    @property
    def gap(self) -> float | None:
        if self.schedule is None or self.bound is None:
            return None
        return relative_gap(self.schedule.objective, self.bound.value)

    def in_user_units(self, units: int | None) -> Number | None:
        return None if units in (None, INFEASIBLE) else plain(units * self.instance.unit)

    def progress(self) -> Progress:
        with self.lock:
            last = self.trace[-1] if self.trace else {}
            figures = (last.get("objective"), last.get("bound"), self.gap, last.get("source"))
            return Progress(self.clock.now(), *figures, self.compiling)

    def _improved(self, source: str) -> None:
        objective = None if self.schedule is None else self.schedule.objective
        bound = None if self.bound is None else self.bound.value
        self.trace.append(
            {
                "seconds": round(self.clock.now(), 4),
                "objective": self.in_user_units(objective),
                "bound": self.in_user_units(bound),
                "source": source,
            }
        )
        if self.bound is not None and objective is not None and self.bound.value > objective:
            claim = "infeasibility" if self.infeasible else f"the bound {self.in_user_units(bound)}"
            schedule = f"a schedule of {self.in_user_units(objective)}"
            self.fail(SolverError(f"{claim} from {self.bound.source} contradicts {schedule}"))
        elif self.infeasible or self.gap == 0:
            self.stop("proof")
        elif self.gap is not None and self.gap <= self._wanted_gap:
            self.stop("gap")
        self.on_improvement()


def relative_gap(objective: Any, bound: Any) -> float | None:
    if objective == bound:
        return 0.0
    return None if objective == 0 else float(abs(objective - bound) / abs(objective))
