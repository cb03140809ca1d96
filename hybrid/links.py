"""The prover's side of a run: it keeps its own copy of the best schedule and bound."""

import math
import threading
from typing import Any

from ..instances import Instance, Sequences
from ..instances.base import INFEASIBLE
from ..models.proof import Bound, Schedule
from ..validation.schedules import evaluate
from ..validation.timetable import InfeasibleError
from .budget import DEFAULT_SECONDS, Clock


class LocalLink:
    """A `Link` with nothing at the other end, which only remembers what it is told."""

    def __init__(
        self,
        instance: Instance,
        *,
        seconds: float = math.inf,
        seed: int = 0,
        start: Sequences | None = None,
    ) -> None:
        self.instance = instance
        self.seed = seed
        self.seconds = seconds
        self.events: list[tuple[Any, ...]] = []
        self.clock = Clock()
        self.cancelled = False
        self._schedule: Schedule | None = None
        self._bound = instance._scaled.least
        self._lock = threading.Lock()
        if start is not None:
            self.found(start, "start")
        self.clock.release()

    @property
    def bounds(self) -> list[Bound]:
        return [event[1] for event in self.events if event[0] == "proved"]

    def incumbent(self) -> Schedule | None:
        return self._schedule

    def best_bound(self) -> int:
        return self._bound

    def elapsed(self) -> float:
        return self.clock.now()

    def seconds_left(self) -> float:
        if self.seconds == math.inf:
            return max(DEFAULT_SECONDS, self.elapsed())
        return max(self.seconds - self.elapsed(), 0.0)

    def stopped(self) -> bool:
        target = INFEASIBLE if self._schedule is None else self._schedule.objective
        met = self._bound >= target and self._bound_was_proved
        return self.cancelled or met or self.elapsed() >= self.seconds

    # Until something is proved, the loop knows no bound, not even the trivial one.
    _bound_was_proved = False

    def found(self, sequences: Sequences, source: str) -> int | None:
        sequences = [[int(job) for job in sequence] for sequence in sequences]
        try:
            objective = self.instance._units(evaluate(self.instance, sequences).objective)
        except InfeasibleError:
            return None
        schedule = Schedule(objective, sequences)
        if self.hear(schedule, None):
            self.send("found", schedule, source)
        return objective

    def proved(self, bound: Bound) -> None:
        news = bound.proven > self._bound or not self._bound_was_proved
        self.hear(None, bound.proven)
        if news or bound.certificate is not None:
            self.send("proved", bound)

    def guide(self, hint: Any) -> None:
        self.send("guide", hint)

    def record(self, **statistics: Any) -> None:
        plain = {
            name: getattr(one, "tolist", lambda v=one: v)() for name, one in statistics.items()
        }
        self.send("record", plain)

    def notice(self, text: str) -> None:
        self.send("notice", text)

    def hear(self, schedule: Schedule | None, bound: int | None) -> bool:
        """Takes in a schedule or a bound; says whether the schedule is the new best."""
        with self._lock:
            if bound is not None:
                self._bound, self._bound_was_proved = max(self._bound, bound), True
            if schedule is None or (self._schedule and self._schedule[0] <= schedule.objective):
                return False
            self._schedule = schedule
            return True

    def send(self, *event: Any) -> None:
        """An event is the name of a `Tracker` method and its arguments."""
        self.events.append(event)
