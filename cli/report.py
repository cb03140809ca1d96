"""`schedgap report`."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

import click

from .terminal import say

if TYPE_CHECKING:
    from ..experiments.display.tables import Table

# Longer tables are left to the files.
_MOST_ROWS = 40
_MOST_PAIRS = 6


@click.command("report")
@click.argument("folder", metavar="DIR")
@click.option("-o", "--output", metavar="DIR", help="Where the files go; default DIR/report.")
def command(folder: str, output: str | None) -> None:
    """Make the tables, tests and plots of the study in DIR.

    DIR may also be a CSV or XLSX table with the columns instance, method and objective.
    """
    from ..experiments.display import tables
    from ..experiments.reporting import report, report_folder

    analysed = report(folder, output)
    details = [tables.instance_table(analysed), tables.group_table(analysed)]
    fitting = [table for table in details if len(analysed.methods) < len(table.rows) <= _MOST_ROWS]
    tests = tables.comparison_tables(analysed)
    tests = tests[:1] if tests and len(tests[0].rows) > _MOST_PAIRS else tests
    say(analysed.title)
    shown = [tables.method_table(analysed), *fitting[-1:], tables.warm_start_table(analysed)]
    for table in shown + tests:
        if table.rows:
            _show(table)
    say("")
    for notice in analysed.notices:
        say(notice)
    target = report_folder(Path(folder), output)
    say(f"Wrote {target / 'report.html'}, with LaTeX, CSV and SVG files beside it.")


def _show(table: "Table") -> None:
    rows = [table.headings, *table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    say(f"\n{table.title}")
    for row in rows:
        cells = (
            cell.ljust(width) if column < table.labels else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        say("  " + "  ".join(cells))
    if table.note:
        say(textwrap.fill(table.note, 100, initial_indent="  ", subsequent_indent="  "))
