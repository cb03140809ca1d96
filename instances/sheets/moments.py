"""Cells that say when: a time counted from the plan's start, or a date."""

import re
from collections.abc import Sequence
from datetime import datetime, time, timedelta
from functools import cached_property

from ..errors import shown
from .calendar import Calendar
from .date_text import date_order, readings
from .grid import Cell, Row, Sheet
from .numerals import Numerals, is_nothing, is_number

_DOTTED = re.compile(r"[0-9]{1,2}\.")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


class Moments:
    """Reads some columns. The `order` option settles 03/04/2026, or else the other dates do."""

    def __init__(
        self,
        sheet: Sheet,
        rows: Sequence[Row],
        columns: Sequence[int],
        numerals: Numerals,
        calendar: Calendar,
        order: str | None = None,
    ) -> None:
        self._sheet, self._numerals, self._calendar = sheet, numerals, calendar
        self._cells = dict.fromkeys(row.cell(column) for row in rows for column in columns)
        self._given_order = date_order(order)

    def optional(self, row: Row, column: int) -> float | None:
        cell = row.cell(column)
        if is_nothing(cell) or row.text(column).startswith("="):
            return self._numerals.optional(row, column)
        if is_number(cell) and not isinstance(cell, timedelta) and ":" not in row.text(column):
            return self._number(row, column)
        moment = cell if isinstance(cell, datetime) else self._date(row, column)
        if self._calendar.start is None:
            fault = (
                "is a date; give --plan-start and --time-unit, as in '2026-03-02 06:00' and hours"
            )
        elif moment.tzinfo and not self._calendar.start.tzinfo:
            fault = "has a time zone; give --plan-start one too, as in 2026-03-02T06:00+03:00"
        else:
            return self._calendar.time_of(moment)
        raise self._sheet.error(f"{shown(row.text(column))} {fault}", row, column)

    def only_whole_days(self) -> bool:
        """Whether there are dates, and none has a time of day."""
        moments = [moment for found in self._dates.values() for moment in found.values()]
        return bool(moments) and all(moment.time() == time() for moment in moments)

    @cached_property
    def evidence(self) -> dict[str, Cell]:
        """For each date order in plain use, a date that shows it."""
        return {next(iter(found)): cell for cell, found in self._dates.items() if len(found) == 1}

    @cached_property
    def _dates(self) -> dict[Cell, dict[str, datetime]]:
        dates = {cell: readings(str(cell)) for cell in self._cells}
        return {cell: found for cell, found in dates.items() if found}

    def _number(self, row: Row, column: int) -> float:
        value = self._numerals.required(row, column, signed=True)
        start = self._calendar.start
        if (
            start is None
            or abs(value - (start.replace(tzinfo=None) - _SPREADSHEET_EPOCH).days) > 366
        ):
            return value
        times = [cell for cell in self._cells if not is_nothing(cell) and cell not in (0, "0")]
        # Among many other numbers, one that happens to be near today's serial number is a time.
        if self._dates or all(str(cell)[:1] == str(int(value))[:1] for cell in times):
            message = (
                f"{row.text(column)} looks like a date that lost its format; "
                "format the column as dates, or drop --plan-start if it is a time"
            )
            raise self._sheet.error(message, row, column)
        return value

    def _date(self, row: Row, column: int) -> datetime:
        text = row.text(column)
        found = self._dates.get(row.cell(column), {})
        if not found:
            fault = "is neither a number nor a full date; write it like 30 or 2026-03-04 14:00"
        elif len(found) == 2 and found["dmy"] == found["mdy"]:
            return found["dmy"]
        elif self._given_order in found:
            return found[self._given_order]
        elif self._given_order:
            fault = f"is not a date in the order {self._given_order}; mend it or --date-order"
        elif len(self.evidence) == 1:
            return found[next(iter(self.evidence))]
        elif self.evidence:
            examples = " and ".join(shown(cell) for cell in self.evidence.values())
            fault = f"is among dates in both orders, {examples}; write all like 2026-03-04"
        elif _DOTTED.match(text):
            self._sheet.notice("dates were read as day.month.year; --date-order overrides")
            return found["dmy"]
        else:
            dmy, mdy = (f"{moment.day} {moment:%B}" for moment in found.values())
            fault = f"is ambiguous; give --date-order dmy ({dmy}) or mdy ({mdy})"
        raise self._sheet.error(f"{shown(text)} {fault}", row, column)
