"""Writes the files of a report."""

import csv
import io
from pathlib import Path
from typing import Any

from ...instances import InputError
from ...instances.files import write_atomically
from ...instances.names import printable
from ...instances.sheets.delimited import protected
from ...reports.figures import figure_bytes, inline_svg, new_figure
from ...reports.pages import render
from ..analysis.measures import Curve, Row
from ..analysis.report import Report
from . import tables
from .latex import latex_document
from .plots import plots

_TABLES = ("runs", "instances", "groups", "methods", "warm_starts", "comparisons")
_PLOTS = ("intervals", "convergence", "profile-quality", "profile-proof")
_PLOT_WIDTH = 8.5


def write_report(report: Report, curves: list[Curve | None], folder: Path) -> None:
    files: dict[str, str | bytes] = {
        _csv_name(name): _csv(rows) for name in _TABLES if (rows := getattr(report, name))
    }
    drawings = []
    for plot in plots(report, curves):
        with new_figure(_PLOT_WIDTH, plot.height) as figure:
            plot.draw(figure)
            drawings.append((plot, inline_svg(figure)))
            files[f"{plot.name}.svg"] = figure_bytes(figure, ".svg")
    leading = [tables.method_table(report), tables.warm_start_table(report)]
    leading = [table for table in leading if table.rows]
    tests = tables.comparison_tables(report)
    details = [tables.group_table(report), tables.instance_table(report)]
    files["report.tex"] = latex_document(report.title, report.notices, leading + tests + details)
    files["report.html"] = render(
        "study.html",
        title=printable(report.title),
        notices=list(map(printable, report.notices)),
        runs=len(report.runs),
        instances=len({row["instance"] for row in report.instances}),
        methods=len(report.methods),
        leading=leading,
        drawings=drawings,
        tests=tests,
        details=details + tables.comparison_tables(report, within_groups=True),
    )
    _replace(folder, files)


def _replace(folder: Path, files: dict[str, str | bytes]) -> None:
    """An earlier report's table or plot must not pass for one of this report's."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            write_atomically(folder / name, content)
        for name in {*map(_csv_name, _TABLES), *(f"{plot}.svg" for plot in _PLOTS)} - set(files):
            (folder / name).unlink(missing_ok=True)
    except OSError as error:
        message = f"cannot be written ({error.strerror}); mend that or give another folder with -o"
        raise InputError(message, file=folder) from None


def _csv_name(table: str) -> str:
    return f"{table.replace('_', '-')}.csv"


def _csv(rows: list[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(rows[0])
    writer.writerows(map(_cell, row.values()) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return protected(printable(value))
    return f"{value:.15g}" if isinstance(value, float) else value
