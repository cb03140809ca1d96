"""A square table with a row for each 'from' and a column for each 'to'."""

from collections.abc import Collection
from typing import NamedTuple

from ..errors import shown
from ..names import Names, folded
from .grid import Row, Sheet
from .headers import TITLE_ROWS, report_unused, role, rows_under
from .numerals import is_number


class Matrix(NamedTuple):
    names: list[str] | None
    rows: list[Row]
    columns: list[int]  # in the order of the rows


def labelled_matrix(sheet: Sheet, other_roles: Collection[str] = ()) -> Matrix | None:
    """The table whose header repeats the names down its side, in any order."""
    top = sheet.rows[:TITLE_ROWS]
    side = min(sheet.rows[-1].filled())
    for index, header in enumerate(top[:-1] if len(top) == len(sheet.rows) else top):
        below = {folded(row.text(side)) for row in sheet.rows[index + 1 :]} - {""}
        titles = [folded(header.text(column)) for column in header.filled() if column > side]
        if titles and 2 * len(below.intersection(titles)) >= min(len(titles), len(below)) > 0:
            return _matched(sheet, header, side, other_roles)
    return None


def _matched(sheet: Sheet, header: Row, side: int, other_roles: Collection[str]) -> Matrix:
    if len(header.cells) == len(sheet.rows[-1].cells) - 1 and _is_below(sheet, header, side):
        # R writes no cell in the corner.
        header = Row(header.number, ["", *header.cells])
    rows = rows_under(sheet, header)
    names = sheet.names(rows, side, "entry")
    index = Names(names)
    columns: dict[int, int] = {}
    used = [side]
    for column in header.filled():
        found = index.find(header.text(column))
        if column <= side or not (
            found is not None or any(is_number(r.cell(column)) for r in rows)
        ):
            continue
        used.append(column)
        if found is None and role(header.cells[column]) in other_roles:
            continue
        if found is None or columns.setdefault(found, column) != column:
            fault = "has no row; add one" if found is None else "heads two columns; rename one"
            message = f"{shown(header.text(column))} {fault}, or remove the column"
            raise sheet.error(message, header, column)
    for found, row in enumerate(rows):
        if found not in columns:
            message = f"{shown(names[found])} has no column; add one, or remove the row"
            raise sheet.error(message, row, side)
    report_unused(sheet, rows, used)
    return Matrix(names, rows, [columns[found] for found in range(len(rows))])


def _is_below(sheet: Sheet, header: Row, side: int) -> bool:
    return any(row.cell(side) == header.cell(side) for row in sheet.rows if row is not header)
