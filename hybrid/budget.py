"""When a run stops, and the clock that it stops by."""

import math
import threading
import time
from dataclasses import dataclass, replace
from typing import Any, Self

from ..instances.parameters import Parameter

DEFAULT_SECONDS = 10.0
_FREE_START_UP_SECONDS = 1.2
_MOST_CHARGED_SHARE = 0.08


@dataclass(frozen=True)
class Budget:
    seconds: float = math.inf
    iterations: int | None = None
    gap: float = 0.0

    @classmethod
    def checked(cls, time_limit: Any, iterations: Any = None, gap: Any = 0.0) -> Self:
        count = Parameter(None, "", low=0, kind=int).parse(iterations, "--iterations")
        seconds = Parameter(None, "", low=0, kind=float).parse(time_limit, "--time-limit")
        if seconds is None:
            seconds = DEFAULT_SECONDS if count is None else math.inf
        return cls(seconds, count, Parameter(0.0, "", low=0, high=1).parse(gap or 0, "--gap"))

    def after_start_up(self, seconds: float) -> Self:
        """A slow start-up takes a little off the limit, so that the command still ends on time."""
        charge = min(max(seconds - _FREE_START_UP_SECONDS, 0), _MOST_CHARGED_SHARE * self.seconds)
        return replace(self, seconds=self.seconds - charge)

    def progress(self, iterations: int, began: float, now: float) -> float:
        """The share used. It follows the iterations where they are limited, so runs repeat."""
        if self.iterations is not None:
            return iterations / max(self.iterations, 1)
        return min((now - began) / max(self.seconds - began, 1e-9), 1.0)


class Clock:
    """Solving time. It stands still until started, and while a kernel compiles."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holds = 1
        self._counted = 0.0
        self._since = 0.0

    def release(self) -> None:
        with self._lock:
            self._holds -= 1
            if self._holds == 0:
                self._since = time.perf_counter()

    def hold(self) -> None:
        with self._lock:
            if self._holds == 0:
                self._counted += time.perf_counter() - self._since
            self._holds += 1

    def now(self) -> float:
        with self._lock:
            return self._counted + (0 if self._holds else time.perf_counter() - self._since)
