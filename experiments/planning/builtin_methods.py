"""The `method` entries of a study, checked before anything runs."""

from typing import Any

from ...hybrid.catalogue import find_method, formulation_name
from ...instances import InputError
from ...instances.parameters import resolve
from ..methods.builtin import Builtin
from ..methods.method import Method
from .section import Section


def builtin(
    entry: Section, problems: list[str], formulation: Any, parameters: dict[str, Any], gap: float
) -> tuple[Builtin, list[str]]:
    """The method, and those of the study's problems that have it and its formulation."""
    name = str(entry.text("method"))
    if formulation is not None and name not in ("hybrid", "milp"):
        raise entry.error(f"{name} uses none; drop it, or use milp or hybrid", "formulation")
    suited, refusals = [], []
    for problem in problems:
        try:
            with entry.blamed("method"):
                known = {} if name == "milp" else find_method(problem, _search(name)).parameters
            if formulation is not None:
                with entry.blamed("formulation"):
                    formulation_name(problem, formulation)
        except InputError as error:
            refusals.append(error)
            continue
        with entry.blamed("parameters"):
            resolved = resolve(known, parameters)
        suited.append(problem)
    if not suited:
        raise refusals[0]
    return Builtin(name, formulation, {key: resolved[key] for key in parameters}, gap), suited


def require_start(entry: Section, method: Method, problems: list[str]) -> None:
    if not isinstance(method, Builtin):
        raise entry.error("only schedgap's methods take a start; drop it", "warm_start")
    for problem in problems:
        if method.method != "milp" and not find_method(problem, _search(method.method)).takes_start:
            raise entry.error(f"{method.method} takes no start; drop it", "warm_start")


def _search(name: str) -> str:
    return "heuristic" if name == "hybrid" else name
