"""schedgap's own methods."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...hybrid.solving import solve
from ...instances import InputError
from ...instances.generating import generate
from .method import Method, Record, Request

# `solve` takes no limit at all to mean its default.
_FOREVER = 1e9

# The formulations that the exact process has solved, by problem.
_rehearsed: set[tuple[str, str | None]] = set()


@dataclass(frozen=True)
class Builtin(Method):
    method: str
    formulation: str | None
    parameters: Mapping[str, Any]
    gap: float

    def identity(self) -> Any:
        return vars(self)

    def solve(self, request: Request) -> Record:
        if self.method == "milp" or self.formulation is not None:
            _rehearse(request.case.problem, self.formulation)
        endless = request.time_limit is None and request.iterations is None
        result = solve(
            request.case.instance(),
            method=self.method,
            formulation=self.formulation,
            parameters=self.parameters,
            gap=self.gap,
            seed=request.seed,
            time_limit=_FOREVER if endless else request.time_limit,
            iterations=request.iterations,
            threads=request.threads,
            start=request.start,
        )
        if result.stopped_by == "time":
            _rehearsed.clear()  # the exact process may have been replaced
        return result.to_dict()


def _rehearse(problem: str, formulation: str | None) -> None:
    """A first model pays for imports, which would count against every study's first cold run."""
    if (problem, formulation) not in _rehearsed:
        with contextlib.suppress(InputError):
            solve(generate(problem, jobs=3), method="milp", formulation=formulation, time_limit=1)
        _rehearsed.add((problem, formulation))
