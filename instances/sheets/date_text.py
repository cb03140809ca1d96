"""The dates that a text can mean."""

import re
from contextlib import suppress
from datetime import datetime

from ..errors import unknown

DATE_ORDERS = ("dmy", "mdy")

_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    name[:length]: month for month, name in enumerate(_NAMES.split(), 1) for length in (3, 4, 9)
}
_PART = r"([0-9]{1,4}|[a-z]{3,9})"
_DATE = re.compile(
    rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?{_PART}[-/., ]+{_PART}[-/., ]+([0-9]{{1,4}})\.?"
    r"(?:(?:,? |t)([0-9]{1,2})[:.]([0-9]{2})(?::([0-9]{2})(?:\.[0-9]+)?)? ?(am|pm)?)?"
    r" ?(z|[+-][0-9]{2}:?[0-9]{2})?"
)


def date_order(option: str | None) -> str | None:
    if option is not None and option.lower() not in DATE_ORDERS:
        raise unknown("order", option, DATE_ORDERS, "--date-order")
    return option and option.lower()


def readings(text: str) -> dict[str, datetime]:
    """The moment meant under each date order that fits; a date that says its order fits both."""
    match = _DATE.fullmatch(" ".join(text[:80].lower().split()))
    if match is None:
        return {}
    first, second, third, hour, minute, seconds, half, zone = match.groups("")
    layouts = {"dmy": (third, second, first), "mdy": (third, first, second)}
    if first.isdigit() and len(first) == 4:
        layouts = dict.fromkeys(DATE_ORDERS, (first, second, third))
    elif first in _MONTHS or second in _MONTHS:
        layouts = dict.fromkeys(DATE_ORDERS, layouts["mdy" if first in _MONTHS else "dmy"])
    hours = int(hour or 0)
    if half and hours <= 12:
        hours = hours % 12 + (12 if half == "pm" else 0)
    clock = f"{hours:02}:{minute or '00'}:{seconds or '00'}{zone.upper()}"
    found = {}
    for order, (year, month, day) in layouts.items():
        year = f"20{year}" if len(year) == 2 else year
        with suppress(ValueError):
            date = f"{year}-{_MONTHS.get(month) or int(month):02}-{int(day):02}"
            found[order] = datetime.fromisoformat(f"{date}T{clock}")
    return found
