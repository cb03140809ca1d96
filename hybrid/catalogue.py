"""The methods, formulations and relaxations of each problem, by name."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..instances.errors import unknown
from ..instances.generating import recipes
from ..instances.parameters import Parameter
from ..instances.registry import PROBLEMS, problem_module

if TYPE_CHECKING:
    from ..heuristics.search import Method
    from ..models.formulation import Formulation
    from ..models.proof import Relaxation

_HYBRID = "The tuned search and the prover together, each feeding the other"
_MILP = "HiGHS alone on one formulation, warm-started if a start is given"


def methods(problem: str | None = None) -> dict[str, dict[str, Any]]:
    """Each problem's methods with their parameters, its formulations, relaxations and recipes."""
    return {name: _describe(name) for name in (PROBLEMS if problem is None else [problem])}


def find_method(problem: str, name: str) -> "Method":
    """The search behind `heuristic` or a published method."""
    if name == "heuristic":
        return problem_module(problem, "heuristics.{}.search").METHOD
    published = published_methods(problem)
    if not isinstance(name, str) or name not in published:
        raise unknown(f"{problem} method", name, ["hybrid", "heuristic", "milp", *published])
    return published[name]


def published_methods(problem: str) -> dict[str, "Method"]:
    try:
        return problem_module(problem, "heuristics.{}.published").METHODS
    except ModuleNotFoundError as error:
        if not (error.name or "").endswith(".published"):
            raise
        return {}


def formulations(problem: str) -> dict[str, "Formulation"]:
    return problem_module(problem, "models.{}.formulations").FORMULATIONS


def formulation_name(problem: str, name: str | None) -> str:
    """The name, checked, or else the default's."""
    known = formulations(problem)
    if name is None:
        return next(iter(known))
    if not isinstance(name, str) or name not in known:
        raise unknown(f"{problem} formulation", name, known)
    return name


def find_formulation(problem: str, name: str | None) -> "Formulation":
    return formulations(problem)[formulation_name(problem, name)]


def relaxations(problem: str) -> dict[str, "Relaxation"]:
    return problem_module(problem, "models.{}.prover").RELAXATIONS


def _describe(problem: str) -> dict[str, Any]:
    tuned = _describe_method(find_method(problem, "heuristic"))
    published = published_methods(problem)
    return {
        "methods": {
            "hybrid": {**tuned, "summary": _HYBRID},
            "heuristic": tuned,
            "milp": {"summary": _MILP, "takes_start": True, "parameters": {}},
            **{name: _describe_method(method) for name, method in published.items()},
        },
        "formulations": {
            name: {"summary": one.summary, "exportable": one.separate is None}
            for name, one in formulations(problem).items()
        },
        "relaxations": {
            name: {"summary": one.summary} for name, one in relaxations(problem).items()
        },
        "recipes": {
            name: {"summary": one.summary, "parameters": _describe_parameters(one.parameters)}
            for name, one in recipes(problem).items()
        },
    }


def _describe_method(method: "Method") -> dict[str, Any]:
    parameters = _describe_parameters(method.parameters)
    return {"summary": method.summary, "takes_start": method.takes_start, "parameters": parameters}


def _describe_parameters(parameters: Mapping[str, Parameter]) -> dict[str, Any]:
    return {
        name: {"default": one.default, "summary": one.summary}
        | ({"choices": list(one.choices)} if one.choices else {})
        for name, one in parameters.items()
    }
