"""The plan as CSV or XLSX, which `instances.formats.plan` reads back."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from operator import attrgetter
from typing import Any

from ..instances import Dyo
from . import summary
from .plan import Entry, Plan
from .spreadsheets import Table, csv_bytes, workbook_bytes


def plan_file(plan: Plan, suffix: str) -> bytes:
    columns = _columns(plan)
    rows = [list(columns), *([read(entry) for read in columns.values()] for entry in plan.entries)]
    if _has_ties(plan):
        for position, row in enumerate(rows):
            row.append(position or "tie break")
    if suffix == ".csv":
        return csv_bytes(rows)
    late = frozenset(index for index, entry in enumerate(plan.entries, 1) if entry.lateness)
    tables = [Table("plan", rows, marked=late), _summary(plan)]
    return workbook_bytes([*tables, _loads(plan)] if plan.entries else tables)


def _columns(plan: Plan) -> dict[str, Callable[[Entry], Any]]:
    instance = plan.instance
    columns: dict[str, Callable[[Entry], Any]] = {
        "order": lambda entry: plan.jobs[entry.job],
        "machine": lambda entry: plan.machines[entry.machine],
    }
    fields = ["start", "end"]
    if isinstance(instance, Dyo):
        optional = ("product", "weight", "release")
        fields += ["due", "lateness", *(f for f in optional if getattr(instance, f) is not None)]
    columns |= {field: attrgetter(field) for field in fields}
    if plan.has_setups:
        columns[plan.setup_word] = attrgetter("setup")
    if plan.is_assignment:
        columns[summary.objective_name(plan)] = attrgetter("cost")
    if plan.calendar.start is not None:
        for field in ("start", "end", "due"):
            if field in fields:
                columns[f"{field} date"] = _date_reader(plan, field)
    return columns


def _date_reader(plan: Plan, field: str) -> Callable[[Entry], Any]:
    return lambda entry: plan.calendar.date_of(getattr(entry, field))


def _has_ties(plan: Plan) -> bool:
    """Whether two starts on one machine could be equal once a spreadsheet has rounded them."""
    return plan.instance._ordered and any(
        first.machine == second.machine and (second.start - first.start) * 10**5 <= second.start
        for first, second in pairwise(plan.entries)
    )


def _summary(plan: Plan) -> Table:
    sentences = [plan.name, summary.subject(plan), summary.verdict(plan), *summary.account(plan)]
    rows: list[Sequence[Any]] = [["figure", "value"], *summary.key_figures(plan).items(), []]
    rows += [[sentence] for sentence in sentences]
    return Table("summary", rows)


def _loads(plan: Plan) -> Table:
    if plan.is_assignment:
        rows: list[list[Any]] = [["agent", "count", "used", "capacity"]]
        rows += [[load.name, len(load.entries), load.busy, load.room] for load in plan.loads]
    else:
        rows = [["machine", "count", "work", plan.setup_word, "end"]]
        rows += [[x.name, len(x.entries), x.busy, x.setup, x.end] for x in plan.loads]
    return Table("loads", rows)
