"""One run of a study, and how a worker carries it out."""

import hashlib
import json
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ...instances import InputError
from ...instances.solutions import RESULT_SCHEMA
from ..case import Case
from ..methods.method import Method, MethodError, Record, Request

# A warm-started solve gets this long even if its starter has overrun the whole limit.
_LEAST_SECONDS = 1e-3


class Stage(NamedTuple):
    method: Method
    time_limit: float | None
    iterations: int | None
    threads: int

    def identity(self) -> Any:
        return [self.method.identity(), self.time_limit, self.iterations, self.threads]


@dataclass(frozen=True)
class Task:
    case: Case
    seed: int
    stage: Stage
    starter: Stage | None
    timeout: float | None  # seconds after which the run is killed

    @cached_property
    def key(self) -> str:
        """Names the run's file, so it must mean the same in every release. Names play no part."""
        starter = self.starter and self.starter.identity()
        essence = [self.case.sha256, self.seed, self.stage.identity(), starter]
        return hashlib.sha256(json.dumps(essence, sort_keys=True).encode()).hexdigest()[:24]

    @property
    def stages(self) -> list[Stage]:
        return [self.stage] if self.starter is None else [self.starter, self.stage]

    @property
    def cores(self) -> int:
        return max(stage.threads for stage in self.stages)

    @property
    def needs(self) -> tuple[int, str | None]:
        """Tasks with equal needs can share a process."""
        return self.cores, self.stages[0].method.imports_from

    def perform(self, remote: bool, on_start: Callable[[], None]) -> Record:
        for stage in self.stages:
            stage.method.prepare(remote)
        on_start()
        if self.starter is None:
            return self._solve(self.stage)
        first = self._solve(self.starter)
        limit = self.stage.time_limit
        left = limit and max(limit - first["seconds"], _LEAST_SECONDS)
        return _joined(first, self._solve(self.stage._replace(time_limit=left), first["sequences"]))

    def _solve(self, stage: Stage, start: Any = None) -> Record:
        limits = (stage.time_limit, stage.iterations, stage.threads)
        return stage.method.solve(Request(self.case, self.seed, *limits, start))


def failure(reason: str | BaseException) -> Record:
    """The record of a run that gave no result."""
    record = {"schema": RESULT_SCHEMA, "status": "failed", "sequences": None, "error": str(reason)}
    if isinstance(reason, BaseException) and not isinstance(reason, (MethodError, InputError)):
        record["error"] = f"{type(reason).__name__}: {reason}"
        record["log"] = "".join(traceback.format_exception(reason))
    return record


def _joined(first: Record, second: Record) -> Record:
    """The starter's time and schedules are charged to the run. Its bound is left out."""
    found, best = [], None
    for point in first["trace"]:
        if point["objective"] != best:
            found.append({**point, "bound": None})
            best = point["objective"]
    later = [
        {
            **point,
            "seconds": round(point["seconds"] + first["seconds"], 6),
            "objective": best if point["objective"] is None else point["objective"],
        }
        for point in second["trace"]
    ]
    return {
        **second,
        "seconds": round(first["seconds"] + second["seconds"], 6),
        "trace": found + later,
        "start": {key: first[key] for key in ("method", "objective", "seconds")},
    }
