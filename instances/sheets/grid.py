"""A sheet's cells, with errors that name a cell as a spreadsheet does."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from ..errors import InputError, shown
from ..source import Source

# Text is trimmed, and an empty cell is "". Only workbooks hold anything but text.
Cell = str | int | float | datetime | timedelta

_MOST_LISTED = 8


class Row(NamedTuple):
    number: int  # from 1
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def text(self, column: int) -> str:
        cell = self.cell(column)
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)

    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell != ""]


@dataclass
class Sheet:
    """The rows that hold anything. `header`, once found, names the columns in messages."""

    source: Source
    rows: list[Row]
    name: str | None = None  # in a workbook
    separator: str | None = None  # in a text file
    hidden: bool = False
    header: Row | None = None

    def place(self, row: Row, column: int | None = None) -> str:
        place = f"row {row.number}"
        if column is not None:
            title = "" if self.header in (None, row) else self.title(column)
            place += f", cell {letters(column)}{row.number}" + (f" ({title[:40]})" if title else "")
        return place if self.name is None else f"sheet {shown(self.name)}, {place}"

    def title(self, column: int) -> str:
        return "" if self.header is None else " ".join(self.header.text(column).split())

    def error(self, message: str, row: Row, column: int | None = None) -> InputError:
        return self.source.error(message, self.place(row, column))

    def notice(self, message: str) -> None:
        self.source.notices.append(message)

    def names(self, rows: list[Row], column: int, what: str) -> list[str]:
        """A column of names, which must be given and distinct."""
        seen: dict[str, Row] = {}
        for row in rows:
            name = row.text(column)
            if not name:
                raise self.error(f"is empty; name the {what}, or remove the row", row, column)
            if seen.setdefault(name, row) is not row:
                message = f"{what} {shown(name)} is also in row {seen[name].number}"
                raise self.error(f"{message}; rename or remove one of them", row, column)
        return list(seen)


def letters(column: int) -> str:
    """A spreadsheet's name for a column counted from 0."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def listed(items: Iterable[str]) -> str:
    """A list short enough for a message."""
    names = list(items)
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more
