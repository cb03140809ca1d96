"""What a Gantt chart holds, whether it is drawn in a page or in a figure."""

import math
import os
from typing import NamedTuple

from ..instances.exact import Exact
from .colouring import Colouring
from .plan import Entry, Load, Plan
from .time_axis import time_ticks
from .wording import count, number

# Past these, bars are thinner than a pixel and lanes too many to look through.
_MOST_BARS = 12_000
_MOST_LANES = 300
_IDLE_LANES_SHOWN_UP_TO = 60
_JOBS_PER_LINE = 25
_MOST_LINES = 40
# With more bars than this in a lane, their outlines would hide their colours.
_CROWD = 150


class Bar(NamedTuple):
    start: float
    end: float
    label: str
    colour: str
    entries: list[Entry]  # several in a very large plan

    @property
    def late(self) -> bool:
        return any(entry.lateness for entry in self.entries)


class Lane(NamedTuple):
    name: str
    bars: list[Bar]
    setups: list[tuple[float, float]]
    capacity: float | None = None


class Gantt:
    """A lane for each machine. A single long sequence is broken into lines, like text."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.colouring = Colouring(plan)
        self.notes: list[str] = []
        self._labels = self._short_labels()
        self._merged = math.ceil(len(plan.entries) / _MOST_BARS)
        if self._merged > 1:
            self.notes.append(f"Each bar stands for up to {self._merged} {plan.noun}s in a row.")
        self._only_setups = plan.has_setups and not any(load.busy for load in plan.loads)
        self.setup_name = "setup back to the start" if self._only_setups else plan.setup_word
        if plan.instance.problem == "no-idle":
            self.notes.append("A job keeps its colour on every machine.")
        if self._only_setups:
            self.colouring.legend = {
                "setup before the job named": self.colouring.of(plan.entries[0])
            }
        wrapped = len(plan.machines) == 1 and len(plan.jobs) > _JOBS_PER_LINE
        self._wrapped = wrapped and not plan.is_assignment and plan.loads[0].end > 0
        self.lanes = self._lines(plan.loads[0]) if self._wrapped else self._machines()
        ends = [bar.end for lane in self.lanes for bar in lane.bars]
        ends += [end for lane in self.lanes for _, end in lane.setups]
        self.span = max(ends + [lane.capacity or 0 for lane in self.lanes]) or 1.0
        self.has_setups = any(lane.setups for lane in self.lanes)
        self.crowded = max(len(lane.bars) for lane in self.lanes) > _CROWD
        calendar = plan.calendar._replace(start=None) if self._wrapped else plan.calendar
        self.ticks = time_ticks(self.span, calendar)

    @property
    def axis_title(self) -> str:
        plan = self._plan
        if plan.is_assignment:
            return "resource"
        if plan.calendar.start is not None and not self._wrapped:
            return ""
        return (plan.calendar.unit_name or "time") + (" along the line" if self._wrapped else "")

    def share_labelled(self, width: float, letter: float, upright: bool) -> float:
        """The share of labels that fit a chart this wide, with letters this wide."""
        bars = [bar for lane in self.lanes for bar in lane.bars]
        return sum(self.fits(bar, width, letter, upright) for bar in bars) / len(bars)

    def fits(self, bar: Bar, width: float, letter: float, upright: bool) -> bool:
        needed = letter * (1.6 if upright else len(bar.label) + 0.4)
        return (bar.end - bar.start) / self.span * width >= needed

    def turns_labels(self, width: float, letter: float) -> bool:
        """Whether many more labels fit when turned upright."""
        level, upright = (self.share_labelled(width, letter, turned) for turned in (False, True))
        return upright > level + 0.1 and upright > 0.5

    def _short_labels(self) -> list[str]:
        """Long order numbers lose the start that they all share, when room is short."""
        jobs = self._plan.jobs
        prefix = os.path.commonprefix(jobs).rstrip("0123456789")
        crowded = max(len(load.entries) for load in self._plan.loads) * max(map(len, jobs)) > 70
        if not crowded or not prefix or not all(job[len(prefix) :][:1].isdigit() for job in jobs):
            return jobs
        self.notes.append(f"Labels leave out “{prefix}”.")
        return [job[len(prefix) :] for job in jobs]

    def _machines(self) -> list[Lane]:
        loads = self._plan.loads
        if len(loads) > _IDLE_LANES_SHOWN_UP_TO:
            loads = [load for load in loads if load.entries][:_MOST_LANES]
        if left_out := len(self._plan.loads) - len(loads):
            self.notes.append(f"Not drawn: {count(left_out, 'machine')}, the idle ones first.")
        lanes = [self._lane(load.name, load.entries, 0, load.end) for load in loads]
        if not self._plan.is_assignment:
            return lanes
        # A capacity far beyond every load would squeeze all the bars to nothing.
        widest = 2 * max(load.end for load in loads)
        if any(load.room > widest for load in loads):
            self.notes.append(f"Capacities above {number(widest)} are not drawn.")
        return [
            lane._replace(capacity=float(load.room) if load.room <= widest else None)
            for lane, load in zip(lanes, loads, strict=True)
        ]

    def _lines(self, load: Load) -> list[Lane]:
        lines = min(math.ceil(len(load.entries) / _JOBS_PER_LINE), _MOST_LINES)
        parts: dict[int, list[Entry]] = {}
        for entry in load.entries:
            middle = (entry.start - entry.setup + entry.end) / 2
            parts.setdefault(min(int(middle * lines / load.end), lines - 1), []).append(entry)
        lanes = []
        origin: Exact = 0
        for entries in parts.values():
            end = load.end if entries[-1] is load.entries[-1] else entries[-1].end
            lanes.append(self._lane(f"from {self._plan.when(origin)}", entries, origin, end))
            origin = end
        return lanes

    def _lane(self, name: str, entries: list[Entry], origin: Exact, end: Exact) -> Lane:
        """Setups follow the previous job at once; the time up to `end` is a closing one."""
        bars, setups, free = [], [], origin
        for first in range(0, len(entries), self._merged):
            run = entries[first : first + self._merged]
            start = free if self._only_setups else run[0].start
            if run[0].setup and not self._only_setups:
                setups.append((float(free - origin), float(free + run[0].setup - origin)))
            free = run[-1].end
            label = self._labels[run[0].job] if len(run) == 1 else ""
            colour = self.colouring.of(max(run, key=lambda entry: entry.lateness))
            bars.append(Bar(float(start - origin), float(free - origin), label, colour, run))
        if end > free:
            setups.append((float(free - origin), float(end - origin)))
        return Lane(name, bars, setups)
