"""`audit`: how far someone else's solution is from optimal."""

import dataclasses
import os
from typing import Any

from ..instances import InputError, Instance
from ..instances.solutions import read_solution
from ..validation.verdict import check
from .result import Result
from .solving import require_instance, solve
from .tracker import relative_gap


def audit(
    instance: Instance,
    solution: Any,
    *,
    solution_format: str | None = None,
    index_base: int | None = None,
    **settings: Any,
) -> Result:
    """Solves from the given solution; `settings` are those of `solve`.

    The result adds `given_objective`, and `given_gap_at_least` and `given_gap_at_most` as
    fractions of it. An infeasible solution raises an `InputError` that says why.
    """
    require_instance(instance)
    file = solution if isinstance(solution, (str, os.PathLike)) else None
    sequences = read_solution(instance, solution, solution_format, index_base).sequences
    if sequences is None:
        raise InputError("the result holds no schedule; give one that does", file=file)
    verdict = check(instance, sequences)
    if verdict.objective is None:
        raise InputError(f"the solution is infeasible: {'; '.join(verdict.errors)}", file=file)
    result = solve(instance, start=sequences, **settings)
    given = verdict.objective
    return dataclasses.replace(
        result,
        given_objective=given,
        given_gap_at_least=relative_gap(given, result.objective),
        given_gap_at_most=None if result.bound is None else relative_gap(given, result.bound),
    )
