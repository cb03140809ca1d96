"""Tests between pairs of methods, over the whole study and within each group."""

import itertools
from collections.abc import Iterator
from typing import Any

from .measures import Row, grouped
from .significance import holm, mann_whitney, paired_t, wilcoxon

TESTS = {"mann-whitney": mann_whitney, "paired-t": paired_t, "wilcoxon": wilcoxon}
# With more methods than this, only the first-ranked one is tested against the rest.
MOST_METHODS = 12

# For each method, a value per instance or per seed.
Sample = dict[str, dict[Any, float]]


def compare(runs: list[Row], instances: list[Row], methods: list[str], leader: str) -> list[Row]:
    """A row per test. One family for Holm's correction is one test, sample and group."""
    pairs = list(itertools.combinations(methods, 2))
    if len(methods) > MOST_METHODS:
        pairs = [(leader, other) for other in methods if other != leader]
    groups = grouped(instances, lambda row: row["group"])
    scopes = {None: instances, **(groups if len(groups) > 1 else {})}
    return [
        {"group": group, "sample": name, **row}
        for group, rows in scopes.items()
        for name, sample in samples(runs, rows).items()
        for test in TESTS
        for row in _family(test, sample, pairs)
    ]


def samples(runs: list[Row], instances: list[Row]) -> dict[str, Sample]:
    """Instances are the observations. Seeds stand in only where there is a single instance."""
    if len({row["instance"] for row in instances}) == 1:
        own = [run for run in runs if run["instance"] == instances[0]["instance"]]
        return {"objective": sample_of(own, "seed", "objective")}
    found = {"from_best_percent": sample_of(instances, "instance", "from_best_percent")}
    if len({row["sense"] for row in instances}) == 1:
        found["mean"] = sample_of(instances, "instance", "mean")
        if any(row["runs"] > 1 for row in instances):
            best = instances[0]["sense"]
            found[best] = sample_of(instances, "instance", best)
    return found


def sample_of(rows: list[Row], unit: str, measure: str) -> Sample:
    return {
        method: {row[unit]: row[measure] for row in own if row[measure] is not None}
        for method, own in grouped(rows, lambda row: row["method"]).items()
    }


def _family(test: str, sample: Sample, pairs: list[tuple[str, str]]) -> Iterator[Row]:
    rows = []
    for first, second in pairs:
        shared = [unit for unit in sample.get(first, ()) if unit in sample.get(second, ())]
        if len(shared) > 1:
            values = ([sample[method][unit] for unit in shared] for method in (first, second))
            names = {"test": test, "first": first, "second": second, "n": len(shared)}
            rows.append({**names, **TESTS[test](*values)._asdict()})
    for row, adjusted in zip(rows, holm([row["p"] for row in rows]), strict=True):
        yield {**row, "p_holm": adjusted}
