"""Which columns of an orders table are machine groups."""

from typing import NamedTuple

from ..errors import shown
from ..limits import MAX_MACHINES
from .grid import Row, Sheet, listed
from .headers import counted, key, role
from .numerals import is_nothing, is_number


class Group(NamedTuple):
    column: int
    name: str
    machines: int


def find_groups(
    sheet: Sheet, header: Row, rows: list[Row], counts: list[int] | None
) -> list[Group]:
    """The columns headed `name (count)`, or as many columns of numbers as `counts` has entries."""
    columns = [column for column in header.filled() if counted(sheet.title(column))]
    spare = [
        column
        for column in header.filled()
        if column not in columns and may_be_times(sheet.title(column), rows, column)
    ]
    if counts is None and not columns:
        fix = "head each group's column with its name and count, as in 'manual (4)'"
        if spare:
            titles = listed(shown(sheet.title(column)) for column in spare)
            fix += f", or give --machines with a count for each of {titles}"
        raise sheet.error(f"no column is a machine group; {fix}", header)
    if counts is not None and len(counts) != len(columns):
        columns = sorted(columns + spare)
        used = [c for c in columns if not all(is_nothing(row.cell(c)) for row in rows)]
        columns = used if len(used) == len(counts) else columns
        if len(counts) != len(columns):
            titles = listed(shown(sheet.title(column)) for column in columns) or "none"
            message = (
                f"--machines gives {len(counts)} counts, but {len(columns)} columns could be "
                f"groups ({titles}); give a count for each, or head the groups like 'manual (4)'"
            )
            raise sheet.error(message, header)
    given = dict(zip(columns, counts or ()))
    groups = [group_at(sheet, header, column, given.get(column)) for column in columns]
    require_distinct(sheet, header, groups)
    return groups


def may_be_times(title: str, rows: list[Row], column: int) -> bool:
    """Whether a column has no other meaning and is not plain text."""
    if role(title) or key(title).startswith(("due", "weight")):
        return False
    cells = [row.cell(column) for row in rows[:1000] if not is_nothing(row.cell(column))]
    return not cells or any(map(is_number, cells))


def group_at(sheet: Sheet, header: Row, column: int, count: int | None = None) -> Group:
    """A column's group, of one machine unless its heading or `count` says otherwise."""
    name, stated = counted(sheet.title(column)) or (sheet.title(column), "1")
    if not name:
        raise sheet.error("the group has no name; write it like 'manual (4)'", header, column)
    if count is None and not (stated.isdigit() and 1 <= int(stated) <= MAX_MACHINES):
        message = f"gives {stated} machines; give 1 to {MAX_MACHINES:,}, or remove the column"
        raise sheet.error(message, header, column)
    return Group(column, name, count or int(stated))


def require_distinct(sheet: Sheet, header: Row, groups: list[Group]) -> None:
    seen: dict[str, Group] = {}
    for group in groups:
        if seen.setdefault(group.name, group) is not group:
            message = f"{shown(group.name)} heads two columns; rename or remove one"
            raise sheet.error(message, header, group.column)
