"""Checks what a user's method hands back, and records it as a result."""

import json
import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from ...instances import InputError, Instance
from ...instances.errors import shown
from ...instances.exact import Exact, plain
from ...instances.solutions import RESULT_SCHEMA, read_solution
from ...validation.schedules import evaluate
from ...validation.timetable import InfeasibleError
from .method import MethodError, Record


class Answers:
    """Keeps the best of the schedules that one run gives. A claimed bound needs a certificate."""

    def __init__(self, instance: Instance, source: str, reading: Mapping[str, Any]) -> None:
        self._instance = instance
        self._source = source
        self._reading = reading
        self._best: Exact | None = None
        self._record: Record = {
            "schema": RESULT_SCHEMA,
            "problem": instance.problem,
            "instance": instance.name,
            "options": instance._options(),
            "instance_sha256": instance.sha256,
            "sense": "min" if instance.unit > 0 else "max",
            "status": "unknown",
            **dict.fromkeys(["objective", "sequences", "bound", "bound_source", "gap"]),
            **dict.fromkeys(["certified_bound", "certificate"]),
            "metrics": {},
            "statistics": {},
            "method": source,
            "trace": [],
        }

    def add(self, answer: Any, seconds: float) -> None:
        if answer is None:
            return
        try:
            sequences, claims = read_solution(self._instance, answer, **self._reading)
            timetable = None if sequences is None else evaluate(self._instance, sequences)
        except InputError as error:
            error.file = None
            raise MethodError(f"its answer cannot be read: {error}") from None
        except InfeasibleError as error:
            raise MethodError(f"its schedule is infeasible: {'; '.join(error.args)}") from None
        self._record["statistics"].update(_storable(claims.get("statistics")))
        if timetable is None:
            return
        objective = plain(timetable.objective)
        claimed = claims.get("objective")
        if claimed is not None and not _agrees(claimed, objective):
            raise MethodError(f"it claims {shown(claimed)}, but its schedule scores {objective}")
        if self._best is None or (timetable.objective - self._best) / self._instance.unit < 0:
            self._best = timetable.objective
            metrics = {name: plain(value) for name, value in timetable.metrics.items()}
            self._record.update(objective=objective, sequences=sequences, metrics=metrics)
            point = {"seconds": seconds, "objective": objective, "bound": self._record["bound"]}
            self._record["trace"].append({**point, "source": self._source})
        if claims.get("certificate") is not None:
            self._certify(claims)

    def record(self, **facts: Any) -> Record:
        objective, bound = self._record["objective"], self._record["bound"]
        if objective is not None:
            self._record["status"] = "optimal" if objective == bound else "feasible"
        if objective is not None and bound is not None and (objective or not bound):
            self._record["gap"] = abs(objective - bound) / abs(objective or 1)
        return {**self._record, **facts}

    def _certify(self, claims: Mapping[str, Any]) -> None:
        from ...validation.verdict import check

        verdict = check(self._instance, claims, **self._reading)
        if verdict.errors:
            raise MethodError(f"its result fails the check: {'; '.join(verdict.errors)}")
        if verdict.certified_bound is not None:
            self._record.update(
                bound=verdict.certified_bound,
                certified_bound=verdict.certified_bound,
                certificate=claims["certificate"],
                bound_source="certificate",
            )


def _agrees(claimed: Any, objective: float) -> bool:
    """Users add in floating point, and print a few decimals."""
    if not isinstance(claimed, (int, float, np.number, Fraction)) or not -1e300 < claimed < 1e300:
        return False
    return math.isclose(float(claimed), objective, rel_tol=1e-9, abs_tol=1e-4)


def _storable(statistics: Any) -> dict[str, Any]:
    if not isinstance(statistics, Mapping):
        return {}
    text = json.dumps(statistics, skipkeys=True, default=_plain)
    return json.loads(text, parse_constant=lambda constant: None)


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)
