"""Numbers written with a decimal point or a decimal comma."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import timedelta
from functools import cached_property

from ..errors import shown, unknown
from ..limits import MAX_DECIMAL_NUMBER, MAX_NUMBER
from .grid import Cell, Row, Sheet

_MARKS = {"point": ".", "comma": ","}
_PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?[0-9])([1-9][0-9]{{0,2}}([{other} '’][0-9]{{3}})+|[0-9]*)"
        rf"([{mark}][0-9]*)?(e[+-]?[0-9]{{1,3}})?"
    )
    for mark, other in (".,", ",.")
}
_ACCOUNTING = re.compile(r"\(([0-9.,]+)\)|([0-9.,]+)-")
_DURATION = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?")
_NOTHING = frozenset(("", "-", "–", "—", "n/a", "na", "null", "none", "nan"))


def is_nothing(cell: Cell) -> bool:
    """Whether the cell is empty, or says so."""
    return isinstance(cell, str) and cell.lower() in _NOTHING


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, (int, float, timedelta))
    return bool(_readings(cell) or _DURATION.fullmatch(cell))


def decimal_mark(option: str | None) -> str | None:
    if option is not None and option.lower() not in _MARKS:
        raise unknown("decimal mark", option, _MARKS, "--decimal")
    return option and _MARKS[option.lower()]


class Numerals:
    """Reads the numbers in some columns of a table.

    Only a number such as 1,200 can be read in two ways. The `decimal` option settles it, or
    else the other numbers in these columns. `unit` is the length of one unit of time.
    """

    def __init__(
        self,
        sheet: Sheet,
        rows: Sequence[Row],
        columns: Sequence[int],
        decimal: str | None = None,
        unit: timedelta | None = None,
    ) -> None:
        self._sheet, self._rows, self._columns = sheet, rows, columns
        self._given_mark = decimal_mark(decimal)
        self._unit = unit
        self._known: dict[Cell, float] = {}

    def optional(self, row: Row, column: int, signed: bool = False) -> float | None:
        cell = row.cell(column)
        value = self._known.get(cell)
        if value is None:
            if is_nothing(cell):
                return None
            value = self._known[cell] = self._checked(row, column)
        if value < 0 and not signed:
            raise self._sheet.error(f"{row.text(column)} is negative; give 0 or more", row, column)
        return value

    def required(self, row: Row, column: int, signed: bool = False) -> float:
        value = self.optional(row, column, signed)
        if value is None:
            raise self._sheet.error("is empty; give a number", row, column)
        return value

    @cached_property
    def evidence(self) -> dict[str, str]:
        """For each decimal mark in plain use, a number that shows it."""
        marks: dict[str, str] = {}
        cells = dict.fromkeys(row.cell(column) for row in self._rows for column in self._columns)
        for cell in cells:
            if isinstance(cell, str) and len(readings := _readings(cell)) == 1:
                marks.setdefault(next(iter(readings)), cell)
        return marks

    def _checked(self, row: Row, column: int) -> float:
        value = self._value(row, column)
        if not abs(value) <= MAX_NUMBER or (value % 1 and abs(value) > MAX_DECIMAL_NUMBER):
            message = f"{shown(row.text(column))} is too large; use a larger unit"
            raise self._sheet.error(message, row, column)
        return float(value)

    def _value(self, row: Row, column: int) -> float:
        cell, text = row.cell(column), row.text(column)
        if isinstance(cell, (int, float)):
            return cell
        if isinstance(cell, str) and (readings := _readings(cell)):
            if len(set(readings.values())) == 1:
                return next(iter(readings.values()))
            return readings[self._mark(row, column, readings)]
        if match := _DURATION.fullmatch(text):
            hours, minutes, seconds = map(int, match.groups("0"))
            cell = timedelta(hours=hours, minutes=minutes, seconds=seconds)
        if not isinstance(cell, timedelta):
            fault = "is not a number; give a plain number, with no unit"
            if text.startswith("="):
                fault = "is a formula with no stored value; save the file from a spreadsheet"
        elif self._unit is None:
            fault = "is hours and minutes; give --time-unit, such as minutes"
        else:
            return cell / self._unit
        raise self._sheet.error(f"{shown(text)} {fault}", row, column)

    def _mark(self, row: Row, column: int, readings: dict[str, float]) -> str:
        text = row.text(column)
        if self._given_mark:
            return self._given_mark
        if len(self.evidence) == 1:
            ((mark, example),) = self.evidence.items()
            if mark not in text:
                self._sheet.notice(
                    f"{shown(example)} shows that '{mark}' is the decimal mark, "
                    "so the other mark was read as parting thousands; --decimal overrides"
                )
            return mark
        if not self.evidence and "." in text and self._sheet.separator in (",", " "):
            return "."
        point, comma = (f"{readings[mark]:g}" for mark in ".,")
        message = f"{shown(text)} is ambiguous; give --decimal point ({point}) or comma ({comma})"
        raise self._sheet.error(message, row, column)


def _readings(text: str) -> dict[str, float]:
    """The text's value under each decimal mark that it fits."""
    if len(text) > 60:
        return {}
    text = text.lower().replace("−", "-")
    if accounting := _ACCOUNTING.fullmatch(text):
        text = f"-{accounting[1] or accounting[2]}"
    if not text.isascii():
        # Only wide digits and narrow spaces: 2² must not become 22.
        text = re.sub("[\xa0\u2009\u202f\uff01-\uff5e]", _narrowed, text)
    return {
        mark: float(re.sub(f"[^0-9e+{mark}-]", "", text).replace(mark, "."))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(text)
    }


def _narrowed(match: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", match[0])
