"""Where the numbers are in a table that may have no header."""

from collections.abc import Sequence

from .grid import Cell, Row, Sheet
from .numerals import is_nothing, is_number


def is_word(cell: Cell) -> bool:
    return not (is_nothing(cell) or is_number(cell))


def without_titles(sheet: Sheet) -> list[Row]:
    """The rows from the first that is more than a line of text or a label with its value."""
    width = max(len(row.filled()) for row in sheet.rows)
    for index, row in enumerate(sheet.rows):
        cells = [row.cells[column] for column in row.filled()]
        if not (len(cells) < min(3, width) and all(map(is_word, cells))):
            return sheet.rows[index:]
        if len(cells) == width - 1 and row.cell(0) == "":
            return sheet.rows[index:]
    return sheet.rows


def extent(rows: Sequence[Row]) -> range:
    """From the first column that holds anything to the last."""
    filled = [row.filled() for row in rows]
    return range(min(columns[0] for columns in filled), max(columns[-1] for columns in filled) + 1)


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether the cells are 0, 1, 2... or 1, 2, 3..., as numbered rows and columns are."""
    texts = list(map(str, cells))
    return any(texts == [str(k + first) for k in range(len(texts))] for first in (0, 1))
