"""A table with a row per job and a column per machine, for `unrelated` and `no-idle`."""

from typing import Any

from ..errors import shown
from ..formats.options import ReadOptions
from ..limits import MAX_CELLS, require_size
from .bare import counts_up, extent, is_word, without_titles
from .calendar import Calendar
from .grid import Row, Sheet
from .groups import Group, group_at, may_be_times, require_distinct
from .headers import (
    columns_of,
    counted,
    find_header,
    key,
    report_unused,
    role,
    rows_under,
    without_total,
)
from .numerals import Numerals, is_nothing

_NAME_TITLES = ("", "id", "no", "nr", "name", "task", "part", "item", "jobmachine", "jobsmachines")


def job_table_fields(sheet: Sheet, problem: str, options: ReadOptions) -> dict[str, Any]:
    rows = without_titles(sheet)
    header = find_header(sheet, "order") or _first_as_header(rows)
    if header is not None:
        rows = without_total(sheet, rows_under(sheet, header))
        if not rows:
            raise sheet.error("no job follows the header; add a row for each", header)
    name_column = _name_column(sheet, header, rows)
    fields: dict[str, Any] = {}
    if name_column is not None:
        fields["job_names"] = sheet.names(rows, name_column, "job")
    if header is None:
        columns = _bare_columns(sheet, rows, name_column)
    else:
        groups = _groups(sheet, header, rows, name_column, problem)
        require_size(len(rows) * sum(group.machines for group in groups), MAX_CELLS, "numbers")
        columns = [group.column for group in groups for _ in range(group.machines)]
        fields["machine_names"] = [name for group in groups for name in _machine_names(group)]
    unit = Calendar.from_options(vars(options)).unit
    numerals = Numerals(sheet, rows, columns, options.decimal, unit)
    read = numerals.optional if problem == "unrelated" else numerals.required
    fields["processing"] = [[read(row, column) for column in columns] for row in rows]
    for row, times in zip(rows, fields["processing"], strict=True):
        if times.count(None) == len(times):
            raise sheet.error("the job may run on no machine; give it at least one time", row)
    return fields


def _first_as_header(rows: list[Row]) -> Row | None:
    first, columns = rows[0], extent(rows)
    corner, *rest = (first.cell(column) for column in columns)
    named = sum(map(is_word, rest)) * 2 > len(rest) or (not rest and is_word(corner))
    numbered = counts_up(rest) and (key(corner) in _NAME_TITLES or role(corner) == "machine")
    return first if named or (numbered and len(rest) > 1) else None


def _name_column(sheet: Sheet, header: Row | None, rows: list[Row]) -> int | None:
    first = extent(rows)[0]
    words = sum(is_word(row.cell(first)) for row in rows) * 2 > len(rows)
    if header is None:
        return first if words else None
    if role(header.cell(first)) == "machine":
        message = "the table has a row per machine; transpose it, so that it has a row per job"
        raise sheet.error(message, header, first)
    named = words or key(header.cell(first)) in _NAME_TITLES
    return columns_of(sheet, header, ["order"]).get("order", first if named else None)


def _bare_columns(sheet: Sheet, rows: list[Row], name_column: int | None) -> list[int]:
    for row in rows:
        if sheet.separator and len(row.cells) != len(rows[0].cells):
            message = f"has {len(row.cells)} cells, but row {rows[0].number} has"
            raise sheet.error(f"{message} {len(rows[0].cells)}; give one for each machine", row)
    sheet.notice("has no header, so each row was read as a job and each column as a machine")
    return [column for column in extent(rows) if column != name_column]


def _groups(
    sheet: Sheet, header: Row, rows: list[Row], name_column: int | None, problem: str
) -> list[Group]:
    columns = [
        column
        for column in header.filled()
        if column != name_column
        and may_be_times(sheet.title(column), rows, column)
        and (problem == "unrelated" or not all(is_nothing(row.cell(column)) for row in rows))
    ]
    if not columns:
        raise sheet.error("no column holds times; give each machine a column of numbers", header)
    if problem == "unrelated":
        columns = [column for column in columns if counted(sheet.title(column))] or columns
        groups = [group_at(sheet, header, column) for column in columns]
    else:
        groups = [Group(column, sheet.title(column), 1) for column in columns]
    require_distinct(sheet, header, groups)
    for group in groups:
        if group.machines > 1:
            sheet.notice(f"{shown(group.name)} was read as {group.machines} identical machines")
    report_unused(sheet, rows, columns if name_column is None else [*columns, name_column])
    return groups


def _machine_names(group: Group) -> list[str]:
    if group.machines == 1:
        return [group.name]
    return [f"{group.name} {number + 1}" for number in range(group.machines)]
