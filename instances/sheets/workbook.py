"""XLSX workbooks, read within limits that a small file cannot get round."""

import io
import re
import warnings
import zipfile
from contextlib import closing
from datetime import date, datetime, time, timedelta
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from ..errors import InputError
from ..limits import MAX_UNPACKED_BYTES, MAX_WORKBOOK_CELLS, require_size
from ..source import Source
from .grid import Cell, Row, Sheet

_FORMULA = re.compile(rb"<(\w+:)?f[ >]")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
_LEADING_ZEROS = re.compile("0{2,20}")


def read_workbook(source: Source) -> list[Sheet]:
    """The sheets that hold anything."""
    if not source.content.startswith(b"PK"):
        message = "is an old .xls file or has a password; save it as .xlsx with no password"
        raise source.error(message)
    try:
        # openpyxl warns of every feature that it would lose on saving.
        with warnings.catch_warnings(action="ignore"):
            return _Reader(source).sheets()
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part makes it raise
        reason = f"{type(error).__name__}: {str(error)[:80]}"
        message = f"is not a readable XLSX workbook ({reason}); save it again as .xlsx or CSV"
        raise source.error(message) from None


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._archive = zipfile.ZipFile(io.BytesIO(source.content))
        self._cells = 0

    def sheets(self) -> list[Sheet]:
        parts = self._archive.infolist()
        require_size(sum(part.file_size for part in parts), MAX_UNPACKED_BYTES, "unpacked bytes")
        plain = all(p.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts)
        if not plain or self._archive.testzip() is not None:
            raise zipfile.BadZipFile("a part is damaged")
        with closing(self._open(values=True)) as book:
            return [sheet for sheet in map(self._sheet, book.worksheets) if sheet.rows]

    def _open(self, values: bool) -> Any:
        file = io.BytesIO(self._source.content)
        return openpyxl.load_workbook(file, read_only=True, data_only=values, keep_links=False)

    def _sheet(self, worksheet: Any) -> Sheet:
        rows: dict[int, list[Cell]] = {}
        valueless: set[tuple[int, int]] = set()
        for number, cells in self._rows(worksheet):
            if cells:
                rows[number] = list(map(_value, cells))
                valueless.update((number, k) for k, c in enumerate(cells) if _is_valueless(c))
        markup = self._archive.read(worksheet._worksheet_path)
        if valueless and _FORMULA.search(markup):
            self._show_formulas(worksheet.title, rows, valueless)
        for reference in _MERGED.findall(markup):
            self._fill_merged(rows, *range_boundaries(reference.decode()))
        filled = [row for row in map(Row, rows, rows.values()) if row.filled()]
        return Sheet(
            self._source, filled, worksheet.title, hidden=worksheet.sheet_state != "visible"
        )

    def _rows(self, worksheet: Any) -> Any:
        # Programs often state a sheet's size wrongly, which would lose rows or invent millions.
        worksheet.reset_dimensions()
        for number, cells in enumerate(worksheet.iter_rows(), 1):
            self._spend(len(cells) + 1)
            yield number, cells

    def _show_formulas(
        self, title: str, rows: dict[int, list[Cell]], valueless: set[tuple[int, int]]
    ) -> None:
        """A formula that was never calculated must not pass for an empty cell."""
        with closing(self._open(values=False)) as book:
            for number, cells in self._rows(book[title]):
                for column, cell in enumerate(cells):
                    if cell.data_type == "f" and (number, column) in valueless:
                        rows[number][column] = str(getattr(cell.value, "text", cell.value))

    def _fill_merged(self, rows: dict[int, list[Cell]], *corners: Any) -> None:
        """A merged value holds for all its rows, and a number also for all its columns."""
        left, top, right, bottom = corners
        value = Row(top, rows.get(top, [])).cell(left - 1)
        right = left if isinstance(value, str) else right
        self._spend(max(bottom - top + 1, 1) * right)
        for number in range(top, bottom + 1):
            if any(cell != "" for cell in rows.get(number, ())):
                rows[number] += [""] * (right - len(rows[number]))
                rows[number][left - 1 : right] = [value] * (right - left + 1)

    def _spend(self, cells: int) -> None:
        self._cells += cells
        if self._cells > MAX_WORKBOOK_CELLS:
            raise self._source.error(
                f"spans more than {MAX_WORKBOOK_CELLS:,} cells, which is the limit; "
                "delete unused rows, columns and sheets, or save the table as CSV"
            )


def _is_valueless(cell: Any) -> bool:
    """Whether the file has this cell, with no value; not even a formula's empty text."""
    return cell.value is None and cell.data_type == "n" and hasattr(cell, "row")


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, (str, bool)):
        return str(value).strip()
    if isinstance(value, int) and _LEADING_ZEROS.fullmatch(cell.number_format):
        return str(value).zfill(len(cell.number_format))
    if isinstance(value, time):
        return timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, date) and not isinstance(value, datetime):
        return datetime.combine(value, time())
    return value
