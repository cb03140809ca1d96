"""The `methods` of a study, with their grids spelled out."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...instances.errors import unknown
from ...instances.parameters import Parameter
from ...instances.registry import PROBLEMS
from ..methods.method import Method
from . import builtin_methods, own_methods
from .budgets import Formula
from .section import Section, label

# Set for the whole study or for one method, and given as a list to make a grid.
SETTINGS = ("time_limit", "iterations", "threads", "gap")
_COMMON = ("name", "parameters", "problems", "timeout", *SETTINGS)
_THREADS = Parameter(1, "", low=1, high=256)
# Not fitted to the machine, since a study must mean the same wherever it is resumed.
_HYBRID_THREADS = 2
_GAP = Parameter(0.0, "", low=0, high=1)


@dataclass(frozen=True)
class Entrant:
    """One row of the report: a method with one choice of every setting."""

    name: str
    place: str
    method: Method
    problems: list[str]
    threads: int
    limits: dict[str, Formula]
    seeds: list[int]
    starter: "Entrant | None" = None
    cold: str | None = None  # the entrant that differs only by having no starter


def read_entrants(study: Section, home: Path, problems: list[str]) -> list[Entrant]:
    entries = study.entries("methods", short_for="method")
    if not entries:
        raise study.error('is missing; add [[methods]] with method = "hybrid"', "methods")
    entrants: dict[str, Entrant] = {}
    for entry in entries:
        for cold in _entrants(entry, study, home, problems, ("seeds", "warm_start")):
            warm = [_warmed(cold, starter) for starter in _starters(entry, entries, home, cold)]
            for entrant in (cold, *warm):
                earlier = entrants.setdefault(entrant.name, entrant)
                if _essence(earlier) != _essence(entrant):
                    message = f"is called '{entrant.name}', as {earlier.place} is; give it a name"
                    raise entry.error(message)
    return list(entrants.values())


def _entrants(
    entry: Section, defaults: Section, home: Path, problems: list[str], more_keys: tuple[str, ...]
) -> Iterator[Entrant]:
    kind = entry.one_of("method", "function", "command")
    extra = ("formulation",) if kind == "method" else own_methods.KEYS
    entry.allow([kind, *_COMMON, *extra, *more_keys])
    table, seeds = entry.table("parameters"), entry.seeds(defaults.seeds([1]))
    owners = {key: entry if key in entry else defaults for key in (*SETTINGS, "timeout")}
    for shared in defaults.grid(key for key in SETTINGS if key not in entry):
        for own in entry.grid(["formulation", *SETTINGS]):
            for parameters in table.grid(table.values):
                chosen = {**shared, **own}
                method, suited, threads = _method(
                    entry, home, _problems(entry, problems), chosen, owners, parameters
                )
                varied = {**defaults.varied(shared), **entry.varied(own)}
                if "timeout" in owners["timeout"]:
                    chosen["timeout"] = owners["timeout"].values["timeout"]
                limits: dict[str, Formula] = {
                    key: Formula(chosen[key], owners[key].place_of(key))
                    for key in ("time_limit", "iterations", "timeout")
                    if key in chosen
                }
                name = _name(entry, own, parameters, varied)
                yield Entrant(name, entry.place, method, suited, threads, limits, seeds)


def _method(
    entry: Section,
    home: Path,
    problems: list[str],
    chosen: dict[str, Any],
    owners: dict[str, Section],
    parameters: dict[str, Any],
) -> tuple[Method, list[str], int]:
    """The method, the problems that it suits and the cores that it keeps busy."""
    threads = None
    if "threads" in chosen:
        threads = _THREADS.parse(chosen["threads"], owners["threads"].place_of("threads"))
    if "method" not in entry:
        build = own_methods.function if "function" in entry else own_methods.command
        return build(entry, home, parameters), problems, threads or 1
    gap = _GAP.parse(chosen.get("gap", 0), owners["gap"].place_of("gap"))
    method, suited = builtin_methods.builtin(
        entry, problems, chosen.get("formulation"), parameters, gap
    )
    return method, suited, (threads or _HYBRID_THREADS) if method.method == "hybrid" else 1


def _name(
    entry: Section, own: dict[str, Any], parameters: dict[str, Any], varied: dict[str, Any]
) -> str:
    if (name := entry.text("name")) is not None:
        return label(name, {**entry.table("parameters").varied(parameters), **varied})
    name = entry.text("method") or own_methods.default_name(entry)
    if "formulation" in own:
        name += f" {own['formulation']}"
    settings = {key: value for key, value in varied.items() if key != "formulation"}
    return label(name, {**parameters, **settings})


def _problems(entry: Section, problems: list[str]) -> list[str]:
    wanted = entry.each("problems")
    for problem in wanted:
        if not isinstance(problem, str) or problem not in PROBLEMS:
            raise unknown("problem", problem, PROBLEMS, entry.place_of("problems"))
    suited = [problem for problem in problems if not wanted or problem in wanted]
    if not suited:
        raise entry.error(f"fits no instance; those here are {', '.join(problems)}", "problems")
    return suited


def _starters(entry: Section, entries: list[Section], home: Path, cold: Entrant) -> list[Entrant]:
    """A bare name is one of the study's named methods, or else one of schedgap's."""
    named = {other.text("name") or _own_name(other): other for other in entries}
    starters: list[Entrant] = []
    for given in entry.entries("warm_start", short_for="method"):
        builtin_methods.require_start(entry, cold.method, cold.problems)
        name = given.text("method")
        if name is not None and name in named and named[name] is not entry:
            own = {key: value for key, value in given.values.items() if key != "method"}
            dropped = ("seeds", "warm_start", "time_limit")
            kept = {key: value for key, value in named[name].values.items() if key not in dropped}
            given = Section({**kept, **own}, given.place)
        starters += _entrants(given, Section({}), home, cold.problems, ())
    return starters


def _own_name(entry: Section) -> str | None:
    return own_methods.default_name(entry) if "function" in entry or "command" in entry else None


def _warmed(cold: Entrant, starter: Entrant) -> Entrant:
    name = f"{cold.name} from {starter.name}"
    return dataclasses.replace(
        cold, name=name, problems=starter.problems, starter=starter, cold=cold.name
    )


def _essence(entrant: Entrant) -> Any:
    limits = {key: formula.source for key, formula in entrant.limits.items()}
    starter = entrant.starter and _essence(entrant.starter)
    method = entrant.method.identity()
    return method, entrant.problems, entrant.threads, limits, entrant.seeds, starter
