"""A plain or labelled matrix of setup times, for `single-setup`."""

from typing import Any

from ..formats.options import ReadOptions
from .bare import counts_up, extent, is_word, without_titles
from .calendar import Calendar
from .grid import Row, Sheet
from .headers import columns_of
from .matrix import Matrix, labelled_matrix
from .numerals import Numerals, is_nothing

_OWN_COLUMNS = ("processing", "initial setup")


def setup_table_fields(sheet: Sheet, options: ReadOptions) -> dict[str, Any]:
    sheet.rows = without_titles(sheet)
    first, *rest = sheet.rows
    if len(rest) > 1 and [first.text(column) for column in first.filled()] == [str(len(rest))]:
        sheet.rows = rest
    matrix = (_has_labels(sheet) and labelled_matrix(sheet, _OWN_COLUMNS)) or _by_position(sheet)
    own = {} if sheet.header is None else columns_of(sheet, sheet.header, _OWN_COLUMNS)
    own = {name: column for name, column in own.items() if column not in matrix.columns}
    unit = Calendar.from_options(vars(options)).unit
    columns = [*matrix.columns, *own.values()]
    numerals = Numerals(sheet, matrix.rows, columns, options.decimal, unit)
    fields: dict[str, Any] = {
        name.replace(" ", "_"): [numerals.required(row, column) for row in matrix.rows]
        for name, column in own.items()
    }
    fields["setup"] = [
        [0 if column == diagonal else numerals.required(row, column) for column in matrix.columns]
        for row, diagonal in zip(matrix.rows, matrix.columns, strict=True)
    ]
    return {**fields, "job_names": matrix.names}


def _has_labels(sheet: Sheet) -> bool:
    """Whether the first row and the first column both hold names, which may be numbers."""
    first, *rest = sheet.rows
    if not rest:
        return False
    columns = extent(sheet.rows)
    corner, *top = (first.cell(column) for column in columns)
    side = [row.cell(columns[0]) for row in rest]
    if _are_names(side):
        return _are_names(top) or counts_up(top)
    if not (is_nothing(corner) or is_word(corner)) or not set(side) <= set(top):
        return False
    # A plain symmetric matrix also repeats its first row down its side, but its corner is
    # like the rest of its diagonal.
    if any(row.cell(column) != corner for row, column in zip(rest, columns[1:])):
        return True
    if counts_up(top):
        message = (
            "it is unclear whether this row holds names or times; "
            "write 'job' in its first cell for names, or 0 for times"
        )
        raise sheet.error(message, first)
    return False


def _by_position(sheet: Sheet) -> Matrix:
    """A matrix with names across the top, down the side, or nowhere."""
    rows, columns = sheet.rows, list(extent(sheet.rows))
    names = None
    if len(rows) > 1 and _are_names([rows[0].cell(column) for column in columns[1:]]):
        header, *rows = rows
        if len(columns) == len(rows):
            across = [Row(header.number, [header.cell(column)]) for column in columns]
            names = sheet.names(across, 0, "job")
    if len(columns) == len(rows) + 1 and _are_names([row.cell(columns[0]) for row in rows]):
        names = sheet.names(rows, columns.pop(0), "job")
    if len(columns) != len(rows):
        message = (
            f"the table has {len(rows):,} rows and {len(columns):,} columns; "
            "give one of each for every job"
        )
        raise sheet.error(message, rows[-1])
    if len(rows) == 1 and is_word(rows[0].cell(columns[0])):
        raise sheet.error("holds no setup times; give a row and a column for each job", rows[0])
    return Matrix(names, rows, columns)


def _are_names(cells: list[Any]) -> bool:
    words = [cell for cell in cells if is_word(cell)]
    return len(words) == len(cells) > 0 or len(words) > 1
