"""Rows such as `alpha,0.3` above a table, which give what no column can."""

from typing import Any

from ..errors import shown
from ..registry import PROBLEMS
from .grid import Row, Sheet
from .headers import TITLE_ROWS, find_header, key, role
from .numerals import Numerals, is_number

_TRUTHS = {"yes": True, "true": True, "no": False, "false": False}
_CHOICES: dict[str, dict[str, Any]] = {
    "problem": {key(problem): problem for problem in PROBLEMS},
    "objective": {"makespan": "makespan", "flowtime": "flowtime"},
    "cyclic": _TRUTHS,
}


def take_settings(sheet: Sheet) -> dict[str, Any]:
    """Removes the settings from the top of the sheet, and returns them."""
    settings = {}
    for row in sheet.rows[:TITLE_ROWS]:
        filled = row.filled()
        if len(filled) > 2 or any(role(cell) == "order" for cell in row.cells):
            break
        if len(filled) == 2 and (name := key(row.cells[filled[0]])) in ("alpha", *_CHOICES):
            value = _alpha(sheet, row, filled[1]) if name == "alpha" else _choice(name, row)
            if value is not None:
                settings[name] = value
                sheet.rows.remove(row)
            elif name != "alpha":
                choices = ", ".join(_CHOICES[name])
                sheet.notice(f"{sheet.place(row)} was ignored; '{name}' takes one of {choices}")
    return settings


def _choice(name: str, row: Row) -> Any:
    return _CHOICES[name].get(key(row.cells[row.filled()[1]]))


def _alpha(sheet: Sheet, row: Row, column: int) -> float | None:
    # In a table with no header, this is a job called alpha.
    if not is_number(row.cells[column]) or find_header(sheet, "order") is None:
        return None
    alpha = Numerals(sheet, [row], [column]).required(row, column)
    if alpha > 1:
        raise sheet.error(f"alpha is {shown(row.text(column))}; give 0 to 1", row, column)
    return alpha
