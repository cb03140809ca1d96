"""Reads a solution in any of the forms that people and programs write."""

import numbers
import os
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from .base import Instance, Sequences
from .errors import InputError, shown, unknown
from .fields import is_list
from .formats import json_form
from .formats.solution_text import read_lines, read_tour
from .source import Source

SOLUTION_FORMATS = ("json", "tour", "lines", "assignment", "plan")
RESULT_SCHEMA = 1


class Solution(NamedTuple):
    sequences: Sequences | None  # None for a result that holds no schedule
    claims: Mapping[str, Any]  # the whole of a result or JSON solution; otherwise empty


def read_solution(
    instance: Instance,
    solution: Any,
    solution_format: str | None = None,
    index_base: int | None = None,
) -> Solution:
    """Takes lists of jobs, a result, a dictionary or a path. Feasibility is the checker's job."""
    if solution_format not in (None, *SOLUTION_FORMATS):
        raise unknown("solution format", solution_format, SOLUTION_FORMATS)
    if index_base not in (None, 0, 1):
        raise InputError(f"is {shown(index_base)}; give 0 or 1", "--index-base")
    if not isinstance(solution, (str, os.PathLike)):
        return _from_value(instance, solution, index_base or 0)
    try:
        return _from_file(instance, Source(solution), solution_format, index_base)
    except InputError as error:
        error.file = error.file or os.fspath(solution)
        raise


def stored_options(solution: Any) -> dict[str, Any]:
    """The reading options that a result recorded; empty for any other solution."""
    if isinstance(solution, (str, os.PathLike)):
        source = Source(solution)
        solution = json_form.load(source) if _format_of(source) == "json" else {}
    record = solution.to_dict() if hasattr(solution, "to_dict") else solution
    options = record.get("options") if isinstance(record, Mapping) else None
    if not isinstance(options, Mapping):
        return {}
    return {"problem": record.get("problem"), **options}


def _format_of(source: Source) -> str | None:
    if source.is_workbook:
        return "plan"
    if source.text.lstrip().startswith(("{", "[")) or source.path.suffix.lower() == ".json":
        return "json"
    if re.search(r"^\s*TOUR_SECTION", source.text, re.MULTILINE):
        return "tour"
    from .formats import plan

    return "plan" if plan.announces(source) else None


def _from_file(
    instance: Instance, source: Source, solution_format: str | None, index_base: int | None
) -> Solution:
    form = solution_format or _format_of(source)
    if form == "json":
        return _from_value(instance, json_form.load(source), index_base or 0)
    if form == "tour":
        return Solution(read_tour(source), {})
    if form == "plan":
        from .formats import plan

        return Solution(plan.read_plan(instance, source), {})
    return Solution(read_lines(instance, source, form, index_base), {})


def _from_value(instance: Instance, value: Any, base: int) -> Solution:
    claims: Mapping[str, Any] = {}
    if hasattr(value, "to_dict"):
        value = value.to_dict()
    if isinstance(value, Mapping):
        claims = value
        if claims.get("schema", RESULT_SCHEMA) != RESULT_SCHEMA:
            message = f"is {shown(claims['schema'])}, which this release cannot read; upgrade"
            raise InputError(message, "schema")
        if "sequences" not in claims:
            raise InputError("is missing; give one list of jobs per machine", "sequences")
        value = claims["sequences"]
        if value is None:
            return Solution(None, claims)
    if is_list(value) and instance.sequence_count == 1 and not any(map(is_list, value)):
        value = [value]
    if not is_list(value) or not all(map(is_list, value)):
        raise InputError(f"is {shown(value)}; give one list of jobs per machine", "sequences")
    names = {name: job for job, name in enumerate(instance.job_names or ())}
    return Solution(
        [
            [_job(job, names, base, machine, position) for position, job in enumerate(jobs)]
            for machine, jobs in enumerate(value)
        ],
        claims,
    )


def _job(value: Any, names: Mapping[str, int], base: int, machine: int, position: int) -> int:
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return int(value) - base
    if isinstance(value, float) and value.is_integer():
        return int(value) - base
    if isinstance(value, str) and value in names:
        return names[value]
    message = f"{shown(value)} is not a job; give its number or its name"
    raise InputError(message, f"sequences[{machine}][{position}]")
