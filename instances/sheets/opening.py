"""Opens a CSV file or a workbook."""

from ..source import Source
from .delimited import read_delimited
from .grid import Sheet


def open_sheets(source: Source) -> list[Sheet]:
    """The sheets that hold anything, hidden ones last. A CSV file is one sheet."""
    if source.is_workbook:
        from .workbook import read_workbook

        sheets = sorted(read_workbook(source), key=lambda sheet: sheet.hidden)
    else:
        sheets = [read_delimited(source)]
    if not sheets or not sheets[0].rows:
        raise source.error("has no filled cell; save or copy it again")
    return sheets
