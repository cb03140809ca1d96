"""Reads back the CSV or XLSX plan that `-o` writes, after a planner has edited it."""

import difflib
import warnings
from itertools import pairwise

from ..base import Instance, Sequences
from ..errors import InputError, Notice, shown
from ..names import Names, job_labels, machine_labels
from ..sheets.calendar import Calendar
from ..sheets.delimited import preview
from ..sheets.grid import Row, Sheet
from ..sheets.headers import columns_of, find_header, key, rows_under, without_total
from ..sheets.moments import Moments
from ..sheets.numerals import Numerals
from ..sheets.opening import open_sheets
from ..source import Source

_ROLES = ("order", "machine", "start", "start date", "tie break")
_TIMES = ("start", "end", "due")


def announces(source: Source) -> bool:
    sheet = preview(source)
    return sheet.separator != " " and find_header(sheet, "order") is not None


def read_plan(instance: Instance, source: Source) -> Sequences:
    """Each machine's orders by their start; equal starts go by the tie break, then by row."""
    source.expect("".join(job_labels(instance) + machine_labels(instance)))
    plan = _Plan(instance, *_find_table(source))
    lanes: list[list[Row]] = [[] for _ in plan.machines.names]
    for row in plan.rows:
        lanes[plan.machine(row)].append(row)
    lanes = [plan.in_order(rows) for rows in lanes]
    if instance.problem == "no-idle":
        lanes = [plan.common_order([rows for rows in lanes if rows])]
    sequences = [[plan.job(row) for row in rows] for rows in lanes]
    for notice in dict.fromkeys(source.notices):
        warnings.warn(f"{source.path}: {notice}", Notice, stacklevel=2)
    return sequences


def _find_table(source: Source) -> tuple[Sheet, Row]:
    sheets = open_sheets(source)
    for wanted in (("machine", "start"), ("machine",), ("start",), ("start date",)):
        for sheet in sheets:
            if header := find_header(sheet, "order", *wanted):
                return sheet, header
    raise source.error("is not a plan; it needs the columns 'order', 'machine' and 'start'")


class _Plan:
    def __init__(self, instance: Instance, sheet: Sheet, header: Row) -> None:
        self._sheet, self._ordered = sheet, instance._ordered
        self._columns = columns = columns_of(sheet, header, _ROLES)
        self._jobs, self.machines = Names(job_labels(instance)), Names(machine_labels(instance))
        self.rows = rows_under(sheet, header)
        if self.rows and self._jobs.find(self.rows[-1].text(columns["order"])) is None:
            self.rows = without_total(sheet, self.rows)
        if not self.rows:
            raise sheet.error("no order follows the header, so this plan has no schedule", header)
        if "machine" not in columns and instance.sequence_count > 1:
            raise sheet.error("no column is headed 'machine'; add one", header)
        self._read_formats(instance, header)

    def job(self, row: Row) -> int:
        found = self._jobs.find(row.text(self._columns["order"]))
        if found is None:
            raise self._unknown("order", self._jobs, row)
        return found

    def machine(self, row: Row) -> int:
        if "machine" not in self._columns:
            return 0
        text, find = row.text(self._columns["machine"]), self.machines.find
        for name in (text, f"machine {text}", f"agent {text}"):
            if (found := find(name)) is not None:
                return found
        # A group of one machine needs no number.
        found = find(f"{text} 1")
        if found is None or not text[-1:].isalpha() or find(f"{text} 2") is not None:
            raise self._unknown("machine", self.machines, row)
        return found

    def in_order(self, rows: list[Row]) -> list[Row]:
        if not self._ordered:
            return rows
        rows = sorted(rows, key=lambda row: (self._start(row), self._tie_break(row)))
        self._compare_dates(rows)
        return rows

    def common_order(self, lanes: list[list[Row]]) -> list[Row]:
        """The one order that every machine of a flowshop runs."""
        first = lanes[0]
        for rows in lanes[1:]:
            differing = [a for a, b in zip(rows, first) if self.job(a) != self.job(b)]
            if differing or len(rows) != len(first):
                one, other = (self.machines.names[self.machine(own[0])] for own in (rows, first))
                message = (
                    f"{one} differs from {other} here, but a flowshop runs one order of jobs; "
                    "edit every machine alike, or keep only one machine's rows"
                )
                raise self._sheet.error(message, (differing or rows[-1:])[0])
        return first

    def _unknown(self, what: str, names: Names, row: Row) -> InputError:
        column = self._columns[what]
        text = row.text(column)
        near = difflib.get_close_matches(text, names.names[:5000], n=1)
        hint = (
            f"did you mean {shown(near[0])}?" if near else f"give one like {shown(names.names[0])}"
        )
        fault = f"there is no {what} {shown(text)}" if text else "is empty"
        return self._sheet.error(f"{fault}; {hint}", row, column)

    def _read_formats(self, instance: Instance, header: Row) -> None:
        """The plan may have been saved on another computer, so its own cells outrank options."""
        sheet, rows, options = self._sheet, self.rows, instance._read_options
        times = [k for k in header.filled() if key(header.cells[k]).startswith(_TIMES)]
        self._numerals = Numerals(sheet, rows, times)
        if len(self._numerals.evidence) != 1:
            decimal = options.get("decimal")
            if instance.time_unit.denominator > 1 and not self._numerals.evidence:
                # The plan was written with decimals, and saving it again groups no thousands.
                commas = any("," in row.text(column) for row in rows for column in times)
                decimal = "comma" if commas else "point"
            self._numerals = Numerals(sheet, rows, times, decimal)
        calendar = Calendar.from_options(options)
        self._moments = Moments(sheet, rows, times, self._numerals, calendar)
        if len(self._moments.evidence) != 1:
            order = options.get("date_order")
            self._moments = Moments(sheet, rows, times, self._numerals, calendar, order)

    def _start(self, row: Row) -> float:
        columns = [self._columns[name] for name in ("start", "start date") if name in self._columns]
        for column in columns:
            if (start := self._moments.optional(row, column)) is not None:
                return start
        if columns:
            raise self._sheet.error("is empty; give the order a start", row, columns[0])
        return 0

    def _tie_break(self, row: Row) -> float:
        column = self._columns.get("tie break")
        return 0 if column is None else self._numerals.optional(row, column, signed=True) or 0

    def _compare_dates(self, rows: list[Row]) -> None:
        """Someone who edits the date and not the start should hear that it had no effect."""
        column = self._columns.get("start date")
        if column is None:
            return
        try:
            dates = [(self._moments.optional(row, column), row) for row in rows]
        except InputError:
            return
        known = [(date, row) for date, row in dates if date is not None]
        for (earlier, _), (later, row) in pairwise(known):
            if later < earlier:
                self._sheet.notice(
                    f"{self._sheet.place(row)}: 'start' and 'start date' give different orders, "
                    "and 'start' was followed; empty it wherever the date should count"
                )
                return
