"""Writes tables as CSV and XLSX, in which no name ever runs as a formula."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime
from fractions import Fraction
from typing import Any, NamedTuple

from ..instances.exact import plain
from ..instances.sheets.delimited import protected
from .palette import INK, LATE_TINT

Rows = Sequence[Sequence[Any]]


class Table(NamedTuple):
    name: str
    rows: Rows  # of text, numbers, dates and None
    header: int = 0  # the index of the header row
    marked: frozenset[int] = frozenset()  # the indices of rows to tint


def csv_bytes(rows: Rows) -> bytes:
    """UTF-8 with the byte-order mark that makes Excel read it as such."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def workbook_bytes(tables: Sequence[Table]) -> bytes:
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    book.properties.creator = "schedgap"
    for table in tables:
        _write_sheet(book.create_sheet(table.name), table)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str):
        return protected(value)
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    return _plain(value)


def _plain(value: Any) -> Any:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return plain(value) if isinstance(value, Fraction) else value


def _write_sheet(sheet: Any, table: Table) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font, PatternFill

    heading, tint = (PatternFill("solid", fgColor=colour[1:]) for colour in (INK, LATE_TINT))
    indented = Alignment(horizontal="left", indent=1)
    first = table.rows[table.header + 1] if len(table.rows) > table.header + 1 else ()
    _lay_out(sheet, table)
    # So that an order number such as 007 stays as typed in a new row.
    sheet.column_dimensions["A"].number_format = "@"
    for index, row in enumerate(table.rows):
        cells = list(map(_plain, row))
        for column, value in enumerate(cells):
            if index not in table.marked and not isinstance(value, (str, datetime)):
                continue
            cell = cells[column] = WriteOnlyCell(sheet, value)
            if isinstance(value, str):
                cell.data_type, cell.alignment = "s", indented
                # Without these, 007 or =1+1 would stop being text once someone edits the cell.
                cell.number_format = "@"
                if value != protected(value):
                    cell.quotePrefix = True
            elif isinstance(value, datetime):
                cell.number_format = "yyyy-mm-dd hh:mm" + (":ss" if value.second else "")
            if index == table.header:
                cell.font, cell.fill = Font(name="Calibri", bold=True, color="FFFFFF"), heading
                if column < len(first) and not isinstance(first[column], str):
                    cell.alignment = Alignment(horizontal="right")
            elif index in table.marked:
                cell.fill = tint
        sheet.append(cells)


def _lay_out(sheet: Any, table: Table) -> None:
    """Columns wide enough to read, and a header that stays in view and on every printed page."""
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.properties import PageSetupProperties

    # A row of one cell is a sentence, which may run on over its neighbours.
    sample = [row for row in table.rows[table.header : table.header + 200] if len(row) > 1]
    for column in range(len(sample[0])):
        longest = max(len(str(_plain(row[column]))) for row in sample if column < len(row))
        sheet.column_dimensions[get_column_letter(column + 1)].width = min(max(longest + 4, 9), 100)
    line = table.header + 1
    sheet.freeze_panes = f"B{line + 1}"
    sheet.print_title_rows = f"{line}:{line}"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0
    sheet.page_setup.orientation = "landscape"
