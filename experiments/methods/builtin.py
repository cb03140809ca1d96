"""schedgap's own methods."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...hybrid.solving import solve
from .method import Method, Record, Request

# `solve` takes no limit at all to mean its default.
_FOREVER = 1e9


@dataclass(frozen=True)
class Builtin(Method):
    method: str
    formulation: str | None
    parameters: Mapping[str, Any]
    gap: float

    def identity(self) -> Any:
        return vars(self)

    def solve(self, request: Request) -> Record:
        endless = request.time_limit is None and request.iterations is None
        return solve(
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
        ).to_dict()
