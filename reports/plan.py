"""A result with its schedule laid out in time: what every plan, chart and page shows."""

from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..instances import Dyo, Gap, InputError, Instance
from ..instances.exact import Exact, exact
from ..instances.names import job_labels, labels, machine_labels, printable
from ..instances.sheets.calendar import Calendar
from ..validation.dyo import schedule as dyo_schedule
from ..validation.schedules import evaluate
from ..validation.timetable import InfeasibleError, Task, Timetable
from .wording import number

if TYPE_CHECKING:
    from ..hybrid.result import Result


class Entry(NamedTuple):
    """A task, with what its problem knows about it."""

    job: int
    machine: int
    start: Exact
    end: Exact
    setup: Exact
    due: Exact = 0
    lateness: Exact = 0
    weight: Exact = 1
    release: Exact = 0
    cost: Exact = 0
    product: str | None = None


class Load(NamedTuple):
    name: str
    entries: list[Entry]
    busy: Exact
    setup: Exact
    end: Exact
    room: Exact  # the capacity in `gap`, otherwise the makespan

    def share(self, amount: Exact) -> float:
        return float(amount / self.room) if self.room else 0.0


class Plan:
    def __init__(self, instance: Instance, result: "Result") -> None:
        if result.instance_sha256 != instance.sha256:
            raise InputError("the result is for another instance; give the one that was solved")
        self.instance, self.result = instance, result
        self.name = printable(instance.name or "") or instance.problem
        self.jobs, self.machines = job_labels(instance), machine_labels(instance)
        self.has_due_dates = isinstance(instance, Dyo)
        self.is_assignment = isinstance(instance, Gap)
        self.noun = "order" if self.has_due_dates else "job"
        self.calendar = Calendar.from_options({} if self.is_assignment else instance._read_options)
        self.products = _product_labels(instance)
        timetable = self._timetable()
        self.metrics = timetable.metrics
        self.entries = [self._entry(task) for task in timetable.tasks]
        self.has_setups = bool(self.metrics.get("total_setup"))
        self.setup_word = "changeover" if self.has_due_dates else "setup"

    @cached_property
    def loads(self) -> list[Load]:
        lanes: list[list[Entry]] = [[] for _ in self.machines]
        for entry in self.entries:
            lanes[entry.machine].append(entry)
        return [self._load(machine, entries) for machine, entries in enumerate(lanes)]

    @cached_property
    def late(self) -> list[Entry]:
        """The late orders, the costliest first."""
        late = [entry for entry in self.entries if entry.lateness]
        return sorted(late, key=lambda e: (-e.weight * e.lateness, -e.lateness, e.job))

    def when(self, time: Exact) -> str:
        """A date if the plan has a start, otherwise the time."""
        date = self.calendar.date_of(time)
        return number(time) if date is None else self._date_text(date)

    def duration(self, time: Exact) -> str:
        unit = self.calendar.unit_name
        return (
            number(time) if unit is None else f"{number(time)} {unit[: -1 if time == 1 else None]}"
        )

    def _date_text(self, date: datetime) -> str:
        assert self.calendar.start is not None
        year = "" if date.year == self.calendar.start.year else f" {date.year}"
        seconds = f":{date.second:02}" if date.second else ""
        return f"{date:%a} {date.day} {date:%b}{year} {date:%H:%M}{seconds}"

    def _timetable(self) -> Timetable:
        if self.result.sequences is None:
            return Timetable(0, {}, [])
        try:
            return evaluate(self.instance, self.result.sequences)
        except InfeasibleError as error:
            raise InputError(f"the schedule is not feasible: {error.args[0]}") from None

    def _entry(self, task: Task) -> Entry:
        instance, entry = self.instance, Entry(*task)
        if isinstance(instance, Gap):
            return entry._replace(cost=exact(instance.cost[task.job, task.machine]))
        if not isinstance(instance, Dyo):
            return entry
        due = dyo_schedule.due(instance, task)
        return entry._replace(
            due=due,
            lateness=max(task.end - due, 0),
            weight=dyo_schedule.weight(instance, task),
            release=0 if instance.release is None else exact(instance.release[task.job]),
            product=self.products[instance.product[task.job]] if self.products else None,
        )

    def _load(self, machine: int, entries: list[Entry]) -> Load:
        if isinstance(self.instance, Gap):
            room = exact(self.instance.capacity[machine])
        else:
            room = self.metrics.get("makespan", 0)
        busy = sum(entry.end - entry.start for entry in entries)
        end = entries[-1].end if entries else 0
        setup = sum(entry.setup for entry in entries)
        if self.instance.problem == "single-setup" and entries:
            # A cyclic sequence ends with the setup back to its first job.
            setup, end = room - busy, room
        return Load(self.machines[machine], entries, busy, setup, end, room)


def _product_labels(instance: Instance) -> dict[int, str]:
    """The name of each product that some order has."""
    if not isinstance(instance, Dyo) or instance.product is None:
        return {}
    used = sorted(set(instance.product.tolist()))
    names = instance.product_names
    return dict(zip(used, labels(f"product {k}" if names is None else names[k] for k in used)))
