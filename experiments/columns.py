"""Reads named columns from a CSV file or a workbook's first sheet."""

from collections.abc import Mapping
from typing import Any

from ..instances.exact import Number
from ..instances.sheets.grid import Sheet
from ..instances.sheets.headers import TITLE_ROWS, key, rows_under
from ..instances.sheets.numerals import Numerals
from ..instances.sheets.opening import open_sheets
from ..instances.source import FilePath
from .sources import opened

# Each column's headings, the usual one first.
Headings = Mapping[str, tuple[str, ...]]


def read_columns(
    path: FilePath, texts: Headings, number: tuple[str, ...], optional: Headings | None = None
) -> list[dict[str, Any]]:
    """A dictionary per row: the text columns, the `number` or None, and the row's `place`."""
    with opened(path) as source:
        return _rows(open_sheets(source)[0], texts, number, optional or {})


def _rows(
    sheet: Sheet, texts: Headings, number: tuple[str, ...], optional: Headings
) -> list[dict[str, Any]]:
    wanted = {**texts, "number": number}
    for header in sheet.rows[:TITLE_ROWS]:
        titles = [key(cell) for cell in header.cells]
        columns = {
            name: titles.index(found[0])
            for name, headings in {**wanted, **optional}.items()
            if (found := [key(heading) for heading in headings if key(heading) in titles])
        }
        if wanted.keys() <= columns.keys():
            break
    else:
        names = ", ".join(headings[0] for headings in wanted.values())
        raise sheet.source.error(f"has no header with the columns {names}; add one")
    rows = rows_under(sheet, header)
    values = columns.pop("number")
    numerals = Numerals(sheet, rows, [values])
    for row in rows:
        for name in texts:
            if not row.text(columns[name]):
                raise sheet.error("is empty; fill it, or remove the row", row, columns[name])
    return [
        {
            **{name: " ".join(row.text(column).split()) for name, column in columns.items()},
            "number": _plain(numerals.optional(row, values, signed=True)),
            "place": sheet.place(row),
        }
        for row in rows
    ]


def _plain(value: float | None) -> Number | None:
    return int(value) if value is not None and value.is_integer() else value
