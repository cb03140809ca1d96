"""Turns what a run found into a result, once the independent checkers have passed it."""

import os
from typing import Any

from ..instances import Instance, SolverError
from ..instances.exact import Number, plain
from ..models.proof import Bound, Schedule
from ..validation.certificates import CertificateError, TooLargeToCheckError, derive_bound
from ..validation.schedules import evaluate
from ..validation.timetable import InfeasibleError
from .result import Result, versions
from .tracker import Tracker


def conclude(tracker: Tracker, **description: Any) -> Result:
    """`description` holds the result's fields that say how the run was set up."""
    instance = tracker.instance
    with tracker.lock:
        schedule = tracker.schedule
        metrics = {} if schedule is None else _checked_metrics(instance, schedule)
        _check_certificate(tracker)
        if tracker.error is not None:
            raise tracker.error
        bound, certified = tracker.bound, tracker.certified
        proven = tracker.infeasible or tracker.gap == 0
        statuses = ("unknown", "infeasible") if schedule is None else ("feasible", "optimal")
        stopped_by = tracker.stopped_by or "finished"
        return Result(
            problem=instance.problem,
            instance=instance.name,
            options=_options(instance),
            instance_sha256=instance.sha256,
            sense="min" if instance.unit > 0 else "max",
            status=statuses[proven],
            objective=tracker.in_user_units(schedule.objective if schedule else None),
            sequences=schedule.sequences if schedule else None,
            metrics=metrics,
            bound=tracker.in_user_units(bound.value if bound else None),
            bound_source=bound.source if bound else None,
            certified_bound=tracker.in_user_units(certified.value if certified else None),
            certificate=certified.certificate if certified else None,
            gap=tracker.gap,
            stopped_by="proof" if proven and stopped_by != "interrupt" else stopped_by,
            statistics=dict(tracker.statistics),
            notices=list(tracker.notices),
            versions=dict(versions()),
            trace=list(tracker.trace),
            **description,
        )


def _checked_metrics(instance: Instance, schedule: Schedule) -> dict[str, Number]:
    try:
        timetable = evaluate(instance, schedule.sequences)
    except InfeasibleError as error:
        raise SolverError(f"the search's schedule is infeasible: {error.args[0]}") from error
    claimed = schedule.objective * instance.unit
    if timetable.objective != claimed:
        scores = f"{plain(claimed)}, but the checker {plain(timetable.objective)}"
        raise SolverError(f"the search scored its schedule {scores}")
    return {name: plain(value) for name, value in timetable.metrics.items()}


def _check_certificate(tracker: Tracker) -> None:
    """One that is too large to check is dropped, which costs no more than the certified bound."""
    while (bound := tracker.certified) is not None:
        try:
            tracker.proved(_rederived(tracker.instance, bound))
            return
        except TooLargeToCheckError as error:
            tracker.notice(f"the certificate from {bound.source} was dropped: {error}")
            first = tracker.first_certified
            tracker.certified = None if bound is first else first


def _rederived(instance: Instance, bound: Bound) -> Bound:
    try:
        value = derive_bound(instance, bound.certificate)
    except TooLargeToCheckError:
        raise
    except CertificateError as error:
        raise SolverError(f"the certificate from {bound.source} is invalid: {error}") from error
    if value < bound.value:
        figures = f"{value} units, not {bound.value}"
        raise SolverError(f"the certificate from {bound.source} proves {figures}")
    return Bound(value, bound.source, bound.certificate)


def _options(instance: Instance) -> dict[str, Any]:
    """What `check` needs in order to read the same instance from the same file."""
    given = {name: value for name, value in instance._read_options.items() if name != "problem"}
    if "changeovers" in given:
        given["changeovers"] = os.fspath(given["changeovers"])
    own = {name: value for name, value in instance._options().items() if name != "machines"}
    return {**given, **own}
