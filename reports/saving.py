"""Saves a result in the form that the file's suffix names."""

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from ..instances import InputError, Instance
from ..instances.errors import shown
from ..instances.files import require_writable, write_atomically
from ..instances.names import machine_labels
from ..instances.sheets.calendar import Calendar
from ..instances.source import FilePath
from .plan import Plan

if TYPE_CHECKING:
    from ..hybrid.result import Result

SUFFIXES = (".json", ".csv", ".xlsx", ".html", ".svg", ".png", ".tour")
# A larger workbook could pass the limits of reading one back.
_MOST_WORKBOOK_ROWS = 250_000


def save(instance: Instance, result: "Result", path: FilePath) -> None:
    """Writes the result as data (.json, .tour), a plan (.csv, .xlsx, .html) or a chart."""
    require_savable(instance, path)
    suffix = suffix_of(path, SUFFIXES)
    if suffix == ".json":
        result.save(path)
    else:
        write_atomically(path, _content(instance, result, suffix))


def require_savable(instance: Instance, path: FilePath) -> None:
    """Fails now, rather than after solving, if `save` would."""
    suffix = suffix_of(path, SUFFIXES)
    if suffix == ".tour" and instance.problem != "single-setup":
        message = f"a tour cannot hold a {instance.problem} schedule; choose .json or .csv"
        raise InputError(message, file=path)
    if suffix == ".xlsx":
        stages = len(machine_labels(instance)) if instance.problem == "no-idle" else 1
        if instance.job_count * stages > _MOST_WORKBOOK_ROWS:
            message = f"the plan has more than {_MOST_WORKBOOK_ROWS:,} rows; choose .csv"
            raise InputError(message, file=path)
    Calendar.from_options(instance._read_options)
    require_writable(path)


def suffix_of(path: FilePath, known: Collection[str]) -> str:
    """The suffix in lower case, which must be one of `known`."""
    suffix = Path(path).suffix.lower()
    if suffix not in known:
        fault = f"cannot write {shown(suffix)} files" if suffix else "has no suffix"
        raise InputError(f"{fault}; end the name in {', '.join(known)}", file=path)
    return suffix


def _content(instance: Instance, result: "Result", suffix: str) -> str | bytes:
    plan = Plan(instance, result)
    # Each form loads only its own library.
    if suffix == ".tour":
        return _tour(plan)
    if suffix == ".html":
        from .plan_page import plan_page

        return plan_page(plan)
    if suffix in (".svg", ".png"):
        from .gantt_figure import gantt_figure

        return gantt_figure(plan, suffix)
    from .plan_sheets import plan_file

    return plan_file(plan, suffix)


def _tour(plan: Plan) -> str:
    length = plan.result.objective
    lines = [
        f"NAME : {plan.name}",
        f"COMMENT : {f'Length {length}' if plan.entries else 'No schedule was found'}",
        "TYPE : TOUR",
        f"DIMENSION : {len(plan.entries)}",
        "TOUR_SECTION",
        *(str(entry.job + 1) for entry in plan.entries),
        "-1",
        "EOF",
    ]
    return "\n".join(lines) + "\n"
