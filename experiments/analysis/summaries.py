"""Runs summed up by instance, by group and by method. Every instance weighs the same."""

import math
import statistics
from collections.abc import Iterable, Mapping
from typing import Any

from .measures import Row, grouped

_COUNTS = ("runs", "solved", "proved", "failed")
_SPREAD = ("min", "mean", "max", "std")
_MEANS = (
    "from_best_percent",
    "from_bound_percent",
    "offset_percent",
    "effort_percent",
    "gap_percent",
    "seconds",
)


def by_instance(runs: list[Row]) -> list[Row]:
    """A row for each method on each instance, over its seeds."""
    rows = []
    for instance_runs in grouped(runs, lambda run: run["instance"]).values():
        own = [
            _over_seeds(seeds) for seeds in grouped(instance_runs, lambda r: r["method"]).values()
        ]
        merits = [_merit(row) for row in own]
        for row, merit in zip(own, merits, strict=True):
            row["rank"] = sum(other < merit for other in merits) + (merits.count(merit) + 1) / 2
        rows += own
    return rows


def by_group(instances: list[Row]) -> list[Row]:
    groups = grouped(instances, lambda row: (row["group"], row["method"]))
    return [
        {"group": group, "method": method, **_over_instances(rows)}
        for (group, method), rows in groups.items()
    ]


def by_method(instances: list[Row]) -> list[Row]:
    """Best mean rank first."""
    methods = grouped(instances, lambda row: row["method"])
    rows = [{"method": method, **_over_instances(own)} for method, own in methods.items()]
    return sorted(rows, key=lambda row: row["rank"])


def warm_starts(runs: list[Row], cold: Mapping[str, str]) -> list[Row]:
    """Each warm-started method under its cold twin, group by group."""
    order = list(dict.fromkeys(name for warm, twin in cold.items() for name in (twin, warm)))
    rows = []
    for group, group_runs in grouped(runs, lambda run: run["group"]).items():
        methods = grouped(group_runs, lambda run: run["method"])
        for method in filter(methods.__contains__, order):
            own = methods[method]
            heard = [run["start_accepted"] for run in own if run["start_accepted"] is not None]
            rows.append(
                {
                    "group": group,
                    "method": method,
                    **_counts(own),
                    "accepted": sum(map(bool, heard)) if heard and method in cold else None,
                    **_means(own, ("start_seconds", "seconds_to_first", "seconds_to_proof")),
                    **_means(own, ("seconds", "nodes")),
                    "gap_percent": mean(map(_final_gap, own)),
                    **_means(own, ("primal_integral",)),
                }
            )
    return rows


def mean(values: Iterable[float | None]) -> float | None:
    given = [value for value in values if value is not None]
    return statistics.fmean(given) if given else None


def _over_seeds(runs: list[Row]) -> Row:
    objectives = [run["objective"] for run in runs if run["objective"] is not None]
    return {
        **{key: runs[0][key] for key in ("instance", "group", "sense", "method")},
        **_counts(runs),
        "min": min(objectives, default=None),
        "mean": mean(objectives),
        "max": max(objectives, default=None),
        "std": statistics.stdev(objectives) if len(objectives) > 1 else None,
        **{key: runs[0][key] for key in ("best_known", "best_bound")},
        **_means(runs, _MEANS),
    }


def _over_instances(rows: list[Row]) -> Row:
    counts = {key: sum(row[key] for row in rows) for key in _COUNTS}
    return {"instances": len(rows), **counts, **_means(rows, (*_SPREAD, *_MEANS, "rank"))}


def _counts(runs: list[Row]) -> Row:
    return {
        "runs": len(runs),
        "solved": sum(run["objective"] is not None for run in runs),
        "proved": sum(run["seconds_to_proof"] is not None for run in runs),
        "failed": sum(run["status"] == "failed" for run in runs),
    }


def _means(rows: list[Row], keys: Iterable[str]) -> Row:
    return {key: mean(row[key] for row in rows) for key in keys}


def _merit(row: Row) -> Any:
    """Lower is better. Finding a schedule comes first, so that failing never pays."""
    sign = 1 if row["sense"] == "min" else -1
    value = math.inf if row["mean"] is None else float(f"{sign * row['mean']:.14g}")
    return -row["solved"] / row["runs"], value


def _final_gap(run: Row) -> float:
    if run["status"] == "infeasible":
        return 0
    return 100 if run["gap_percent"] is None else run["gap_percent"]
