"""Between a plan's times and dates. Time runs without breaks from the plan's start."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from ..errors import InputError, shown, unknown
from ..exact import Exact
from .date_text import date_order, readings

_UNITS = {
    "seconds": ("s", "sec", "second"),
    "minutes": ("min", "mins", "minute"),
    "hours": ("h", "hr", "hrs", "hour"),
    "days": ("d", "day"),
    "weeks": ("w", "week"),
}


class Calendar(NamedTuple):
    start: datetime | None = None
    unit_name: str | None = None

    @classmethod
    def from_options(cls, options: Mapping[str, Any]) -> "Calendar":
        start, unit = options.get("plan_start"), options.get("time_unit")
        order = date_order(options.get("date_order"))
        if start is not None and unit is None:
            raise InputError(f"needs --time-unit: {', '.join(_UNITS)}", "--plan-start")
        return cls(
            None if start is None else _start(start, order),
            None if unit is None else _unit_name(unit),
        )

    @property
    def unit(self) -> timedelta | None:
        return None if self.unit_name is None else timedelta(**{self.unit_name: 1})

    def time_of(self, moment: datetime) -> float:
        """A moment with no time zone is in the start's."""
        assert self.start is not None and self.unit is not None
        return (moment.replace(tzinfo=moment.tzinfo or self.start.tzinfo) - self.start) / self.unit

    def date_of(self, time: Exact | float) -> datetime | None:
        """None with no start, or outside the years that spreadsheets can show."""
        if self.start is None or self.unit is None:
            return None
        seconds = round(float(time) * self.unit.total_seconds())
        # Four decimals of an hour cannot hold 20 minutes, and 19:59.9 would be shown as 19.
        minutes = round(seconds / 60)
        if abs(seconds - 60 * minutes) < self.unit.total_seconds() / 2000:
            seconds = 60 * minutes
        try:
            moment = self.start.replace(tzinfo=None) + timedelta(seconds=seconds)
        except OverflowError:
            return None
        return moment if 1900 < moment.year < 9999 else None


def _start(text: str, order: str | None) -> datetime:
    found = readings(text)
    moments = {found[order]} if order in found else set(found.values())
    if len(moments) != 1:
        fault = "can be read in two ways" if moments else "is not a date"
        raise InputError(f"{shown(text)} {fault}; write it like '2026-03-02 06:00'", "--plan-start")
    return moments.pop()


def _unit_name(text: str) -> str:
    for name, spellings in _UNITS.items():
        if text.strip().lower() in (name, *spellings):
            return name
    raise unknown("unit", text, _UNITS, "--time-unit")
