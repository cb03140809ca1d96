"""Finds a table's header and works out what each column holds."""

import difflib
import re
from collections.abc import Collection, Iterable
from functools import lru_cache

from ..errors import shown
from ..names import folded
from .grid import Cell, Row, Sheet, letters, listed

TITLE_ROWS = 50
_SPELLINGS = {
    "order": "orders orderno ordernumber orderid ordername job jobs jobno jobnumber jobid jobname "
    "siparis siparisno",
    "product": "products productname urun",
    "due": "duedate duetime dueby deadline termin teslimtarihi",
    "weight": "weights agirlik",
    "release": "releasedate releasetime released",
    "machine": "machines agent makine",
    "start": "starttime starts",
    "start date": "",
    "tie break": "",
    "processing": "processingtime",
    "initial setup": "",
    # Numbers that are certainly not a machine's times.
    "other": "quantity qty amount price cost value total sum priority note notes comment comments "
    "customer customerid customerno litres liters kg miktar adet",
}
_ROLES = {
    word: role
    for role, words in _SPELLINGS.items()
    for word in (role.replace(" ", ""), *words.split())
}
_UNIT = re.compile(r"[(\[](s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|d|days?|weeks?)[)\]]$")
_COUNTED = re.compile(r"(.*)\( ?([+-]?\d[\d.,]{0,20}) ?(?:machines?|x)? ?\)", re.IGNORECASE)
_TOTALS = ("total", "totals", "grandtotal", "sum", "toplam", "geneltoplam")


def key(cell: Cell) -> str:
    """A heading's letters and digits, in lower case and without a unit of time."""
    return "".join(filter(str.isalnum, _UNIT.sub("", folded(str(cell)[:200]))))


@lru_cache(maxsize=4096)
def role(cell: Cell) -> str | None:
    return _ROLES.get(key(cell))


def counted(title: str) -> tuple[str, str] | None:
    """The two parts of a heading such as `manual (4)`."""
    brackets = title.replace("（", "(").replace("）", ")")
    match = _COUNTED.fullmatch(brackets)
    return None if match is None else (match[1].strip(), match[2])


def find_header(sheet: Sheet, *wanted: str) -> Row | None:
    """The first row that has a column for each wanted role, and is no mere title."""
    for row in sheet.rows[:TITLE_ROWS]:
        if set(wanted) <= set(map(role, row.cells)) and len(row.filled()) > 1:
            return row
    return None


def columns_of(sheet: Sheet, header: Row, roles: Collection[str]) -> dict[str, int]:
    """The column of each of these roles. A role's own name outranks its other spellings."""
    columns = {}
    for wanted in roles:
        found = [column for column, cell in enumerate(header.cells) if role(cell) == wanted]
        found = [column for column in found if key(header.cells[column]) == key(wanted)] or found
        if len(found) > 1:
            message = f"column {letters(found[0])} also gives '{wanted}'; remove or rename one"
            raise sheet.error(message, header, found[1])
        if found:
            columns[wanted] = found[0]
    return columns


def rows_under(sheet: Sheet, header: Row) -> list[Row]:
    """The rows of data, leaving out the header wherever it is repeated."""
    sheet.header = header
    rows = [row for row in sheet.rows if row.number > header.number and row.cells != header.cells]
    if sheet.separator is not None:
        _check_widths(sheet, header, rows)
    return rows


def without_total(sheet: Sheet, rows: list[Row]) -> list[Row]:
    if len(rows) > 1 and key(rows[-1].cells[rows[-1].filled()[0]]) in _TOTALS:
        sheet.notice(f"{sheet.place(rows[-1])} is a total, so it was left out")
        return rows[:-1]
    return rows


def report_unused(
    sheet: Sheet, rows: list[Row], used: Iterable[int], missing: Collection[str] = ()
) -> None:
    """Names the columns that were not read, with the `missing` role that each may misspell."""
    assert sheet.header is not None
    present = {column for row in (sheet.header, *rows) for column in row.filled()}
    names = []
    for column in sorted(present.difference(used)):
        title = sheet.title(column)
        near = difflib.get_close_matches(key(title), missing, n=1, cutoff=0.75)
        hint = f" (did you mean '{near[0]}'?)" if near else ""
        names.append(shown(title) + hint if title else f"{letters(column)} (no heading)")
    if names:
        sheet.notice(f"columns ignored: {listed(names)}")


def _check_widths(sheet: Sheet, header: Row, rows: list[Row]) -> None:
    """A stray or lost separator moves every later number into the wrong column."""
    width = len(header.cells)
    for row in rows:
        if any(row.cells[width:]):
            message = (
                f"has {len(row.cells)} cells, but the header has {width}; "
                f"put quotes around any cell that holds {sheet.separator!r}"
            )
            raise sheet.error(message, row)
    needed = header.filled()[-1] + 1
    extra = any(len(row.cells) == width for row in rows)
    odd = [r for r in rows if len(r.cells) < needed or (extra and len(r.cells) > width)]
    if odd:
        numbers = listed(str(row.number) for row in odd)
        sheet.notice(f"check these rows, which have fewer or more cells than the header: {numbers}")
