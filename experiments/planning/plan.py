"""Reads a study and lists its runs."""

import math
import os
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ...instances.errors import InputError, shown
from ...instances.limits import require_size
from ...instances.source import FilePath
from ..case import Case
from ..execution.task import Stage, Task
from ..methods.builtin import Builtin
from ..methods.command import Command
from ..sources import opened
from .best_known import assign_best_known
from .cases import read_cases
from .entrants import SETTINGS, Entrant, read_entrants
from .section import MAX_RUNS, Section

DEFAULT_SECONDS = 10.0
# A starter with no budget of its own gets this share of the run's time.
STARTER_SHARE = 0.1
# A user's method is killed at twice its time limit plus this.
GRACE_SECONDS = 30


class Run(NamedTuple):
    entrant: Entrant
    task: Task


@dataclass(frozen=True)
class Plan:
    title: str
    cases: list[Case]
    entrants: list[Entrant]
    runs: list[Run]


def make_plan(study: FilePath | Mapping[str, Any], output: Path) -> Plan:
    """Paths count from the study file's folder, or for a dictionary from the current one."""
    if isinstance(study, Mapping):
        return _planned(Section(study), "Study", Path(), output)
    if not isinstance(study, (str, os.PathLike)):
        raise InputError(f"is {shown(study)}; give a TOML file or a dictionary", "study")
    path = Path(study)
    try:
        return _planned(Section(_load(path)), path.stem, path.parent, output)
    except InputError as error:
        error.file = error.file or str(path)
        raise


def _load(path: Path) -> dict[str, Any]:
    with opened(path) as source:
        text = source.text
        try:
            return tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"invalid TOML: {error}; mend it there") from None


def _planned(study: Section, title: str, home: Path, output: Path) -> Plan:
    study.allow(["title", "instances", "methods", "seeds", "best_known", "timeout", *SETTINGS])
    title = study.text("title") or title
    cases = read_cases(study, home, output)
    assign_best_known(study, home, cases)
    entrants = read_entrants(study, home, list(dict.fromkeys(case.problem for case in cases)))
    require_size(len(cases) * sum(len(entrant.seeds) for entrant in entrants), MAX_RUNS, "runs")
    return Plan(title, cases, entrants, [run for case in cases for run in _runs(case, entrants)])


def _runs(case: Case, entrants: list[Entrant]) -> list[Run]:
    """Seed by seed, so that a change in the machine's speed favours no method."""
    runs = [
        (position, Run(entrant, task))
        for entrant in entrants
        if case.problem in entrant.problems
        for position, task in enumerate(_tasks(case, entrant))
    ]
    return [run for _, run in sorted(runs, key=lambda pair: pair[0])]


def _tasks(case: Case, entrant: Entrant) -> Iterator[Task]:
    stage, starter = _stage(case, entrant, DEFAULT_SECONDS), None
    if entrant.starter is not None:
        share = STARTER_SHARE * (stage.time_limit or DEFAULT_SECONDS)
        starter = _stage(case, entrant.starter, share)
        if stage.time_limit is not None:
            starter = starter._replace(
                time_limit=min(starter.time_limit or math.inf, stage.time_limit)
            )
        _require_limits(starter, entrant.starter)
    _require_limits(stage, entrant)
    timeout = _timeout(case, entrant, stage)
    return (Task(case, seed, stage, starter, timeout) for seed in entrant.seeds)


def _stage(case: Case, entrant: Entrant, default_seconds: float) -> Stage:
    limits = {key: limit.at(case.jobs, case.machines) for key, limit in entrant.limits.items()}
    iterations = limits.get("iterations")
    seconds = limits.get("time_limit", None if iterations else default_seconds)
    whole = None if iterations is None else math.ceil(iterations)
    return Stage(entrant.method, seconds, whole, entrant.threads)


def _timeout(case: Case, entrant: Entrant, stage: Stage) -> float | None:
    """schedgap's methods keep their own limits, but may have to compile first."""
    members = [member for member in (entrant.starter, entrant) if member is not None]
    for member in members:
        if "timeout" in member.limits:
            return member.limits["timeout"].at(case.jobs, case.machines)
    if stage.time_limit is None:
        return None
    compiles = any(isinstance(member.method, Builtin) for member in members)
    return 2 * stage.time_limit + GRACE_SECONDS * (30 if compiles else 1)


def _require_limits(stage: Stage, entrant: Entrant) -> None:
    for name in ("time_limit", "iterations"):
        wanted = isinstance(stage.method, Command) and stage.method.mentions(name)
        if wanted and getattr(stage, name) is None:
            message = f"uses {{{name}}}, which the study does not set; set it or drop it"
            raise InputError(message, f"{entrant.place}.command")
