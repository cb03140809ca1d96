"""CSV, with whatever separator the program that saved it chose."""

import csv
import io
import itertools
import re
from collections.abc import Iterator

from ..errors import InputError
from ..limits import MAX_CSV_CELLS, require_size
from ..source import Source
from .grid import Cell, Row, Sheet
from .headers import TITLE_ROWS, role

# A comma comes last, since it may also be a decimal mark.
_SEPARATORS = "\t;|,"
_SEPARATOR_LINE = re.compile(r'\s{0,9}"?sep=([^\n"])"?[,;\t ]*\n', re.IGNORECASE)
# What a spreadsheet would run as a formula, or such text behind apostrophes of its own.
_FORMULA = re.compile(r"'*[=+\-@]")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_HEAD = 20_000
_END = "\0"  # a source never holds one


def read_delimited(source: Source) -> Sheet:
    text, separator = _layout(source.text)
    require_size(text.count(separator) + text.count("\n"), MAX_CSV_CELLS, "cells")
    return Sheet(source, _rows(text, separator), separator=separator)


def preview(source: Source) -> Sheet:
    """The first rows, cheaply and without complaint."""
    text, separator = _layout(source.text[:_HEAD])
    return Sheet(source, _first_rows(text, separator), separator=separator)


def protected(text: str) -> str:
    """The text in a form that no spreadsheet runs, and that reading undoes."""
    return f"'{text}" if _FORMULA.match(text) else text


def _layout(text: str) -> tuple[str, str]:
    """The text of the table, and its separator; a space stands for any run of blanks."""
    if declared := _SEPARATOR_LINE.match(text):
        return text[declared.end() :], declared[1]

    def fit(separator: str) -> tuple[bool, int]:
        rows = [row for row in _first_rows(text, separator) if len(row.cells) > 1]
        return any(role(cell) == "order" for row in rows for cell in row.cells), len(rows)

    fits = {separator: fit(separator) for separator in _SEPARATORS if separator in text[:_HEAD]}
    best = max(fits, key=fits.__getitem__, default=" ")
    return text, best


def _first_rows(text: str, separator: str) -> list[Row]:
    records = itertools.islice(_records(text[:_HEAD], separator), 2 * TITLE_ROWS)
    rows = (Row(number, _cells(record)) for number, record in enumerate(records, 1))
    return [row for row in rows if any(row.cells)]


def _rows(text: str, separator: str) -> list[Row]:
    rows: list[Row] = []
    number = 0
    try:
        for number, record in enumerate(_records(f"{text}\n{_END}", separator), 1):
            if record == [_END]:
                return rows
            if any(cells := _cells(record)):
                rows.append(Row(number, cells))
    except csv.Error:
        number += 1
    message = "a quotation mark is never closed, or a cell is far too long; mend the row"
    raise InputError(message, f"row {number}")


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text)
    if separator == " ":
        return ([] if line.startswith("#") else line.split() for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _cells(record: list[str]) -> list[Cell]:
    cells = map(str.strip, record)
    return [_unprotected(cell) if cell.startswith(("'", "=")) else cell for cell in cells]


def _unprotected(cell: str) -> str:
    if quoted := _TEXT_FORMULA.fullmatch(cell):
        return quoted[1]
    return cell[1:] if cell[0] == "'" and _FORMULA.match(cell) else cell
