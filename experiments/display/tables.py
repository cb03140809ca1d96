"""The tables of a report as text, shared by the terminal, the page and LaTeX."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ...instances.names import printable
from ..analysis.measures import Row, grouped
from ..analysis.report import Report


class Column(NamedTuple):
    key: str
    heading: str
    show: Callable[[Any], str]


class Table(NamedTuple):
    title: str
    note: str
    headings: list[str]
    rows: list[list[str]]
    labels: int  # how many columns, from the left, hold names rather than numbers


def _fixed(value: float) -> str:
    """Two decimals, and more only where a real value would look like 0."""
    return f"{value:.2f}" if value == 0 or abs(value) >= 0.0995 else f"{value:.2g}"


def _amount(value: float) -> str:
    return f"{value:.0f}" if value == round(value) else _fixed(value)


def _probability(value: float) -> str:
    return "<0.0001" if value < 0.0001 else f"{value:.4f}"


def _names(*keys: str) -> list[Column]:
    return [Column(key, key, printable) for key in keys]


def _counts(*keys: str) -> list[Column]:
    return [Column(key, key, str) for key in keys]


def _figures(report: Report) -> list[Column]:
    repeated = any(row["runs"] > 1 for row in report.instances)
    spread = ("min", "mean", "max", "std") if repeated else ("mean",)
    objectives = [Column(key, key, _amount) for key in spread]
    return [*_counts("runs", "solved", "proved"), *objectives, *_QUALITY]


_QUALITY = [
    Column("from_best_percent", "%best", _fixed),
    Column("from_bound_percent", "%bound", _fixed),
    Column("offset_percent", "%offset", _fixed),
    Column("effort_percent", "%effort", _fixed),
    Column("seconds", "seconds", _fixed),
    Column("rank", "rank", _fixed),
]
_WARM = [
    Column("seconds_to_first", "first s", _fixed),
    Column("seconds_to_proof", "proof s", _fixed),
    Column("nodes", "nodes", _amount),
    Column("gap_percent", "%gap", _fixed),
    Column("primal_integral", "primal integral", _fixed),
]
_TESTS = [
    Column("mann-whitney statistic", "W", _amount),
    Column("mann-whitney estimate", "shift", _fixed),
    Column("interval", "interval", str),
    Column("mann-whitney p", "W p", _probability),
    Column("mann-whitney p_holm", "Holm", _probability),
    Column("paired-t statistic", "t", _fixed),
    Column("paired-t p", "t p", _probability),
    Column("paired-t p_holm", "Holm", _probability),
    Column("wilcoxon p", "Wilcoxon p", _probability),
    Column("wilcoxon p_holm", "Holm", _probability),
]
_SAMPLES = {
    "from_best_percent": "%best of each instance",
    "mean": "the mean objective of each instance",
    "min": "the minimum of each instance",
    "max": "the maximum of each instance",
    "objective": "the objective of each seed",
}


def method_table(report: Report) -> Table:
    note = (
        "Means over the instances. %best and %bound: deviation from the best known value and from "
        "the best bound. %offset: from the given best known value, or else the best bound. "
        "%effort: share of the iterations done when the best was found."
    )
    return _table("Methods", note, report.methods, _names("method"), _figures(report))


def group_table(report: Report) -> Table:
    note = "Each instance's figures over its seeds, averaged over the group."
    return _table("Groups", note, report.groups, _names("group", "method"), _figures(report))


def instance_table(report: Report) -> Table:
    names = _names("instance", "method")
    return _table("Instances", "Figures over the seeds.", report.instances, names, _figures(report))


def warm_start_table(report: Report) -> Table:
    note = (
        "Times include the starter's. The time to the first schedule is a mean over the solved "
        "runs, and the time to the proof over the proved ones. With no schedule the gap is 100%."
    )
    columns = [*_counts("runs", "accepted", "solved", "proved"), *_WARM]
    return _table("Warm starts", note, report.warm_starts, _names("group", "method"), columns)


def comparison_tables(report: Report, within_groups: bool = False) -> list[Table]:
    """A table for each sample, with the three tests side by side."""
    note = (
        "Mann-Whitney (W, with the shift of first minus second and its interval), paired t and "
        "Wilcoxon, each with Holm's adjusted p."
    )
    rows = [row for row in report.comparisons if (row["group"] is not None) == within_groups]
    names = _names(*(["group"] if within_groups else []), "first", "second")
    tables: list[Table] = []
    for sample, own in grouped(rows, lambda row: row["sample"]).items():
        pairs = grouped(own, lambda row: (row["group"], row["first"], row["second"]))
        title = f"Tests {'within groups ' * within_groups}on {_SAMPLES[sample]}"
        wide = [_side_by_side(tests) for tests in pairs.values()]
        tables.append(_table(title, "" if tables else note, wide, names, [*_counts("n"), *_TESTS]))
    return tables


def _side_by_side(tests: list[Row]) -> Row:
    shift = tests[0]
    limits = f"{_fixed(shift['low'])} to {_fixed(shift['high'])}"
    figures = {f"{row['test']} {key}": value for row in tests for key, value in row.items()}
    return {**shift, **figures, "interval": f"{limits} ({shift['confidence_percent']:.1f}%)"}


def _table(
    title: str, note: str, rows: list[Row], names: list[Column], figures: list[Column]
) -> Table:
    """Leaves out the columns that would be empty."""
    columns = [c for c in names + figures if any(row[c.key] is not None for row in rows)]
    cells = [["-" if row[c.key] is None else c.show(row[c.key]) for c in columns] for row in rows]
    return Table(title, note, [column.heading for column in columns], cells, len(names))
