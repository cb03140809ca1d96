"""An orders table, read as a `dyo` instance."""

from typing import Any

from ..errors import shown
from ..formats.options import ReadOptions
from ..problems.dyo import Dyo
from .calendar import Calendar
from .changeovers import product_fields
from .grid import Cell, Row, Sheet, listed
from .groups import Group, find_groups
from .headers import (
    TITLE_ROWS,
    columns_of,
    counted,
    find_header,
    key,
    report_unused,
    role,
    rows_under,
    without_total,
)
from .moments import Moments
from .numerals import Numerals, is_nothing

_OPTIONAL = ("product", "weight", "release")


def orders_header(sheet: Sheet) -> Row | None:
    for row in sheet.rows[:TITLE_ROWS]:
        if "order" in map(role, row.cells) and any(map(_gives_due, row.cells)):
            return row
    return None


def has_groups(sheet: Sheet) -> bool:
    """Whether the header has a column such as `manual (4)`."""
    header = orders_header(sheet) or find_header(sheet, "order")
    return header is not None and any(counted(header.text(k)) for k in header.filled())


def read_orders(sheet: Sheet, changeovers: Sheet | None, options: ReadOptions, alpha: float) -> Dyo:
    header = _required_header(sheet)
    table = _Orders(sheet, header, options)
    fields: dict[str, Any] = {
        "job_names": sheet.names(table.rows, table.columns["order"], "order"),
        "processing": [table.times(row) for row in table.rows],
        "due": table.per_job("due"),
        "weight": table.per_job("weight"),
        "release": table.releases(),
    }
    if "product" in table.columns:
        fields |= product_fields(sheet, table.rows, table.columns["product"], changeovers, options)
    elif changeovers is not None:
        message = "there are changeovers, but no column 'product'; add it, or drop the changeovers"
        raise sheet.error(message, header)
    table.report()
    return Dyo(
        machines=[group.machines for group in table.groups],
        group_names=[group.name for group in table.groups],
        alpha=alpha,
        **fields,
    )


class _Orders:
    def __init__(self, sheet: Sheet, header: Row, options: ReadOptions) -> None:
        self.sheet = sheet
        self.rows = without_total(sheet, rows_under(sheet, header))
        if not self.rows:
            raise sheet.error("no order follows the header; add a row for each", header)
        self.columns = columns_of(sheet, header, ("order", "due", *_OPTIONAL))
        self.groups = find_groups(sheet, header, self.rows, options.machines)
        self._own = {name: _own_columns(header, name, self.groups) for name in ("due", "weight")}
        self._calendar = calendar = Calendar.from_options(vars(options))
        self._numeric = [group.column for group in self.groups]
        self._numeric += [*self._all("due"), *self._all("weight"), *self._all("release")]
        self._numerals = Numerals(sheet, self.rows, self._numeric, options.decimal, calendar.unit)
        self._moments = self._dates(options, "due", "release")
        self._due_dates = self._dates(options, "due")

    def times(self, row: Row) -> list[float | None]:
        times = [self._numerals.optional(row, group.column) for group in self.groups]
        if all(time is None for time in times):
            name = shown(row.text(self.columns["order"]))
            message = f"order {name} may run on no machine group; give it at least one time"
            raise self.sheet.error(message, row)
        return times

    def per_job(self, name: str) -> list[Any] | None:
        """Due dates or weights: one an order, or one a group if a group has its own column."""
        shared, own = self.columns.get(name), self._own[name]
        if not own:
            return None if shared is None else [self._one(name, row, shared) for row in self.rows]
        return [
            [
                None
                if is_nothing(row.cell(group.column))
                else self._one(name, row, own.get(group, shared))
                for group in self.groups
            ]
            for row in self.rows
        ]

    def releases(self) -> list[float] | None:
        column = self.columns.get("release")
        if column is None:
            return None
        return [self._moments.optional(row, column) or 0 for row in self.rows]

    def report(self) -> None:
        missing = [name for name in _OPTIONAL if name not in self.columns]
        report_unused(self.sheet, self.rows, [*self.columns.values(), *self._numeric], missing)
        if self._calendar.unit_name not in ("days", "weeks") and self._due_dates.only_whole_days():
            self.sheet.notice(
                "due dates have no time of day, so each means 00:00, as its day begins"
            )

    def _one(self, name: str, row: Row, column: int | None) -> float:
        if name == "weight":
            weight = None if column is None else self._numerals.optional(row, column)
            return 1 if weight is None else weight
        due = None if column is None else self._moments.optional(row, column)
        if due is None:
            order = shown(row.text(self.columns["order"]))
            raise self.sheet.error(f"order {order} has no due time; give one", row, column)
        return due

    def _all(self, name: str) -> list[int]:
        shared = [self.columns[name]] if name in self.columns else []
        return [*shared, *self._own.get(name, {}).values()]

    def _dates(self, options: ReadOptions, *names: str) -> Moments:
        columns = [column for name in names for column in self._all(name)]
        return Moments(
            self.sheet, self.rows, columns, self._numerals, self._calendar, options.date_order
        )


def _own_columns(header: Row, name: str, groups: list[Group]) -> dict[Group, int]:
    """The groups that have a column such as `due on manual`."""
    columns = {key(cell): column for column, cell in enumerate(header.cells)}
    keys = {group: key(f"{name} on {group.name}") for group in groups}
    return {group: columns[wanted] for group, wanted in keys.items() if wanted in columns}


def _required_header(sheet: Sheet) -> Row:
    if (row := find_header(sheet, "order", "machine", "start")) and not has_groups(sheet):
        raise sheet.error("this is a plan, not a table of orders; give the orders first", row)
    if header := orders_header(sheet):
        return header
    for present, absent in (("order", "due"), ("due", "order")):
        if row := find_header(sheet, present):
            titles = listed(shown(row.text(column)) for column in row.filled())
            raise sheet.error(f"no column is headed '{absent}', among {titles}; add one", row)
    message = "no header with the columns 'order' and 'due' is in the first rows; add one"
    raise sheet.error(message, sheet.rows[0])


def _gives_due(cell: Cell) -> bool:
    return role(cell) == "due" or key(cell).startswith("dueon")
