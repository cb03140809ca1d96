"""The marks along a chart's time axis."""

from datetime import datetime, time, timedelta

from matplotlib.ticker import MaxNLocator

from ..instances.sheets.calendar import Calendar
from .wording import number

_MOST_TICKS = 12
_STEP_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440, 2880, 10080, 20160, 40320)


def time_ticks(span: float, calendar: Calendar) -> list[tuple[float, str]]:
    """Times from 0 to `span`, each with a label of one or two lines."""
    start, unit = calendar.start, calendar.unit
    if start is not None and unit is not None and calendar.date_of(span):
        for minutes in _STEP_MINUTES:
            if 2 <= span * unit / timedelta(minutes=minutes) <= _MOST_TICKS:
                return _date_ticks(
                    start.replace(tzinfo=None), unit, span, timedelta(minutes=minutes)
                )
    bins = _MOST_TICKS if span < 1e6 else _MOST_TICKS // 2
    values = MaxNLocator(bins, steps=[1, 2, 5, 10], integer=span >= 3).tick_values(0, span)
    rounded = (float(f"{value:.12g}") for value in values)
    return [(value, number(value)) for value in rounded if 0 <= value <= span]


def _date_ticks(
    start: datetime, unit: timedelta, span: float, step: timedelta
) -> list[tuple[float, str]]:
    midnight = datetime.combine(start.date(), time())
    moment = midnight - (midnight - start) // step * step
    ticks, day = [], None
    while (position := (moment - start) / unit) <= span:
        date = f"{moment:%a} {moment.day} {moment:%b}"
        if step < timedelta(days=1):
            ticks.append((position, f"{date if moment.date() != day else ''}\n{moment:%H:%M}"))
        else:
            ticks.append((position, date))
        day, moment = moment.date(), moment + step
    return ticks
