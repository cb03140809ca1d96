"""`bound`: the best bound by itself, or the relaxations side by side."""

import dataclasses
import threading
from collections.abc import Callable
from typing import Any

from ..instances import InputError, Instance
from ..instances.errors import unknown
from .budget import Budget
from .catalogue import relaxations
from .loop import Plan, run
from .result import Result
from .solving import checked_schedule, require_instance, solve
from .tasks import Relax
from .tracker import Progress

_MOST_SEARCH_SECONDS = 1.0


def bound(
    instance: Instance,
    *,
    relaxation: str | None = None,
    all: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """A result with a bound and no schedule.

    By default this is the hybrid's bound, since good schedules sharpen it. With `relaxation`
    it is that one's. With `all`, each relaxation gets `time_limit` and a row in `relaxations`.
    """
    require_instance(instance)
    common: dict[str, Any] = {"seed": seed, "progress": progress, "stop": stop}
    if relaxation is None and not all:
        return _without_schedule(solve(instance, time_limit=time_limit, threads=threads, **common))
    if all and relaxation is not None:
        raise InputError("runs every relaxation; drop --relaxation", "--all")
    known = relaxations(instance.problem)
    if relaxation is not None and relaxation not in known:
        raise unknown(f"{instance.problem} relaxation", relaxation, known)
    budget = Budget.checked(time_limit)
    # Several relaxations take a horizon, or their first multipliers, from a schedule.
    seconds = min(budget.seconds / 10, _MOST_SEARCH_SECONDS)
    last = search = solve(instance, method="heuristic", time_limit=seconds, **common)
    start = None if search.sequences is None else checked_schedule(instance, search.sequences)
    results = {}
    for name in known if relaxation is None else [relaxation]:
        if last.stopped_by != "interrupt":
            plan = Plan(
                instance=instance,
                method=name,
                budget=budget,
                task=Relax(name),
                start=start,
                seed=search.seed,
            )
            last = results[name] = run(plan, progress, stop)
    return _without_schedule(_best_of(results, search, last))


def _best_of(results: dict[str, Result], search: Result, last: Result) -> Result:
    sign = 1 if search.sense == "min" else -1

    def strength(result: Result, value: float | None) -> tuple[bool, bool, float]:
        return result.status == "infeasible", value is not None, sign * (value or 0)

    best = max(results.values(), key=lambda one: strength(one, one.bound), default=search)
    certified = max(
        (one for one in results.values() if one.certificate is not None),
        key=lambda one: strength(one, one.certified_bound),
        default=best,
    )
    keys = ("bound", "certified_bound", "seconds", "stopped_by", "notices")
    rows = [
        {"name": name, "infeasible": one.status == "infeasible"} | {k: vars(one)[k] for k in keys}
        for name, one in results.items()
    ]
    everything = [search, *results.values()]
    return dataclasses.replace(
        best,
        certificate=certified.certificate,
        certified_bound=certified.certified_bound,
        relaxations=rows,
        notices=list(dict.fromkeys(text for one in everything for text in one.notices)),
        seconds=round(sum(one.seconds for one in everything), 4),
        compile_seconds=round(sum(one.compile_seconds for one in everything), 4),
        stopped_by="interrupt" if last.stopped_by == "interrupt" else best.stopped_by,
    )


def _without_schedule(result: Result) -> Result:
    trace: list[dict[str, Any]] = []
    for entry in result.trace:
        if entry["bound"] != (trace[-1]["bound"] if trace else None):
            trace.append({**entry, "objective": None})
    return dataclasses.replace(
        result,
        status="infeasible" if result.status == "infeasible" else "unknown",
        objective=None,
        sequences=None,
        metrics={},
        gap=None,
        trace=trace,
    )
