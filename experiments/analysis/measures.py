"""What is measured of each run, against the best schedule and bound of its instance."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, TypeVar

from ...instances.exact import Number
from ...instances.sheets.grid import listed
from ..methods.method import Record
from .outcomes import Outcome, Results, Subject

Row = dict[str, Any]
Item = TypeVar("Item")
# A run is late when it takes this much more than its limit, as a share and in seconds.
_LATE_SHARE, _LATE_SECONDS = 0.1, 0.5


class References(NamedTuple):
    best_known: Number | None  # the table's value, or else the best that a run found
    best: Number | None  # the better of those two
    bound: Number | None
    offset_base: Number | None
    spread: bool  # whether any run's objective is other than 0


class Curve(NamedTuple):
    """A run's primal gap, which is 1 until the first of its steps."""

    steps: list[tuple[float, float]]
    horizon: float

    def integral(self) -> float:
        times = [0.0, *(time for time, _ in self.steps), self.horizon]
        gaps = [1.0, *(gap for _, gap in self.steps)]
        return sum(gap * (end - start) for gap, start, end in zip(gaps, times, times[1:]))


def grouped(items: Iterable[Item], key: Callable[[Item], Hashable]) -> dict[Any, list[Item]]:
    groups: dict[Any, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def measure(results: Results) -> tuple[list[Row], list[Curve | None], list[str]]:
    """A row and a curve for each run, and what a reader should know about them."""
    by_subject = grouped(results.outcomes, lambda outcome: outcome.subject)
    references = {subject: _references(subject, own) for subject, own in by_subject.items()}
    curves = [_curve(outcome, references[outcome.subject].best) for outcome in results.outcomes]
    rows = [
        _row(outcome, references[outcome.subject], curve)
        for outcome, curve in zip(results.outcomes, curves, strict=True)
    ]
    return rows, curves, _run_notices(rows) + _instance_notices(references)


def primal_gap(objective: Number, best: Number) -> float:
    """Berthold's: 0 at the best value, and at most 1."""
    if objective == best:
        return 0.0
    return 1.0 if objective * best < 0 else abs(objective - best) / max(abs(objective), abs(best))


def _references(subject: Subject, outcomes: list[Outcome]) -> References:
    def values(key: str) -> list[Number]:
        return [one.record[key] for one in outcomes if one.record.get(key) is not None]

    better, tighter = (min, max) if subject.sign > 0 else (max, min)
    known = [] if subject.best_known is None else [subject.best_known]
    best, bound = better(values("objective") + known, default=None), None
    if values("bound"):
        bound = tighter(values("bound"))
    spread = any(values("objective"))
    return References((*known, best)[0], best, bound, (*known, bound)[0], spread)


def _curve(outcome: Outcome, best: Number | None) -> Curve | None:
    record = outcome.record
    if "trace" not in record or record["status"] == "infeasible":
        return None
    horizon = outcome.time_limit or record["seconds"]
    steps: list[tuple[float, float]] = []
    for point in record["trace"]:
        if point["objective"] is not None and best is not None:
            gap = primal_gap(point["objective"], best)
            if not steps or gap < steps[-1][1]:
                steps.append((min(point["seconds"], horizon), gap))
    return Curve(steps, horizon)


def _row(outcome: Outcome, references: References, curve: Curve | None) -> Row:
    record, subject = outcome.record, outcome.subject
    objective, statistics = record.get("objective"), record.get("statistics") or {}
    start = record.get("start") or {}
    found = [point for point in record.get("trace", ()) if point["objective"] is not None]

    def above(reference: Number | None) -> float | None:
        if objective is None or reference is None or (reference == 0 and references.spread):
            return None
        return 100 * (subject.sign * objective - subject.sign * reference) / abs(reference or 1)

    return {
        "instance": subject.name,
        "group": subject.group,
        "sense": "min" if subject.sign > 0 else "max",
        "method": outcome.method,
        "seed": outcome.seed,
        "status": record["status"],
        "objective": objective,
        "bound": record.get("bound"),
        "certified_bound": record.get("certified_bound"),
        "gap_percent": None if record.get("gap") is None else 100 * record["gap"],
        "best_known": references.best_known,
        "best_bound": references.bound,
        "from_best_percent": above(references.best_known),
        "from_bound_percent": above(references.bound),
        "offset_percent": above(references.offset_base),
        "effort_percent": _effort(record, statistics),
        "iterations": _count(statistics, "iterations"),
        "time_limit": outcome.time_limit,
        "seconds": record.get("seconds"),
        "stopped_by": record.get("stopped_by"),
        "seconds_to_first": found[0]["seconds"] if found else None,
        "seconds_to_best": next((p["seconds"] for p in found if p["objective"] == objective), None),
        "seconds_to_proof": (
            record["seconds"] if record["status"] in ("optimal", "infeasible") else None
        ),
        "primal_integral": curve and curve.integral(),
        "nodes": _count(statistics, "nodes"),
        "start_accepted": statistics.get("start_accepted"),
        "start_objective": start.get("objective"),
        "start_seconds": start.get("seconds"),
        "error": record.get("error"),
        "notices": "; ".join(record.get("notices", ())) or None,
        "result_file": outcome.file,
        "instance_file": subject.file,
    }


def _effort(record: Record, statistics: dict[str, Any]) -> float | None:
    """Özdemir's runs never stop at a proof, so one that does is measured against its limit."""
    best, total = _count(statistics, "best_iteration"), _count(statistics, "iterations")
    if record.get("stopped_by") == "proof":
        total = record.get("settings", {}).get("iterations") or total
    return 100 * best / total if total and best is not None else None


def _count(statistics: dict[str, Any], key: str) -> Number | None:
    """Users' methods may put anything in their statistics."""
    return statistics[key] if isinstance(statistics.get(key), (int, float)) else None


def _run_notices(rows: list[Row]) -> list[str]:
    notices = []
    for method, own in grouped(rows, lambda row: row["method"]).items():
        failed = [row for row in own if row["status"] == "failed"]
        if failed:
            first = f"On {failed[0]['instance']}: {failed[0]['error']}"
            notices.append(f"{method} failed in {len(failed)} of {len(own)} runs. {first}")
        if noted := [row for row in own if row["notices"]]:
            first = f"On {noted[0]['instance']}: {noted[0]['notices']}"
            notices.append(f"{method} gave a notice in {len(noted)} of {len(own)} runs. {first}")
        if late := sum(map(_is_late, own)):
            notices.append(f"{method} overran its time limit in {late} of {len(own)} runs.")
    if any(row["objective"] is None and row["status"] != "infeasible" for row in rows):
        notices.append("Means leave out the runs with no schedule; ranks count them as worst.")
    return notices


def _is_late(row: Row) -> bool:
    limit, seconds = row["time_limit"], row["seconds"]
    return bool(limit and seconds and seconds > limit * (1 + _LATE_SHARE) + _LATE_SECONDS)


def _instance_notices(references: dict[Subject, References]) -> list[str]:
    def beyond(subject: Subject, first: Number | None, second: Number | None) -> bool:
        return first is not None and second is not None and subject.sign * (first - second) > 0

    tests: dict[str, Callable[[Subject, References], bool]] = {
        "The best-known value was beaten on {}.": lambda subject, known: beyond(
            subject, subject.best_known, known.best
        ),
        "A proven bound rules out the best-known value of {}; check that value.": (
            lambda subject, known: beyond(subject, known.bound, known.best_known)
        ),
        "Percentages of 0 are undefined, so some means leave out {}.": lambda _, known: (
            known.spread and 0 in (known.best_known, known.bound)
        ),
    }
    return [
        text.format(listed(names))
        for text, test in tests.items()
        if (names := [subject.name for subject, own in references.items() if test(subject, own)])
    ]
