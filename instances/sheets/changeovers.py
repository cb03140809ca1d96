"""The products of an orders table, and the changeover times between them."""

import dataclasses
from typing import Any

from ..errors import InputError, shown
from ..formats.options import ReadOptions
from ..names import Names
from ..source import Source
from .calendar import Calendar
from .grid import Row, Sheet, listed
from .headers import key
from .matrix import labelled_matrix
from .numerals import Numerals
from .opening import open_sheets

_TITLES = ("changeover", "changeovers", "changeovertimes", "setup", "setups", "setuptimes")
_NO_PRODUCT = "(none)"


def take_changeovers(orders: Sheet, others: list[Sheet], options: ReadOptions) -> Sheet | None:
    """The table in `--changeovers`, below the orders, or in a sheet, which leaves `others`."""
    own = _split_off(orders) or _take_sheet(others)
    if options.changeovers is None:
        return own
    if own is not None:
        orders.notice("its own changeovers were ignored, since --changeovers was given")
    try:
        source = Source(options.changeovers, options.encoding)
        source.expect("".join({c for row in orders.rows for cell in row.cells for c in str(cell)}))
        sheets = open_sheets(source)
    except InputError as error:
        raise InputError(error.message, error.place, options.changeovers) from None
    for notice in source.notices:
        orders.notice(f"{source.path} {notice}")
    source.notices = orders.source.notices
    return _take_sheet(sheets) or sheets[0]


def product_fields(
    sheet: Sheet, rows: list[Row], column: int, changeovers: Sheet | None, options: ReadOptions
) -> dict[str, Any]:
    if changeovers is None:
        given = [row.text(column) or _NO_PRODUCT for row in rows]
        numbers = {name: number for number, name in enumerate(dict.fromkeys(given))}
        return {"product": [numbers[name] for name in given], "product_names": list(numbers)}
    matrix = labelled_matrix(changeovers)
    if matrix is None or matrix.names is None:
        message = (
            "is not a table of changeovers; name the products across the top and down the side"
        )
        raise changeovers.error(message, changeovers.rows[0])
    index = Names(matrix.names)
    products = []
    for row in rows:
        product = index.find(row.text(column))
        if product is None:
            fault = f"product {shown(row.text(column))} is missing from the changeovers; add it"
            fault = fault if row.text(column) else "is empty, but changeovers need it; add it"
            message = f"{fault}, or give one of {listed(map(shown, matrix.names))}"
            raise sheet.error(message, row, column)
        products.append(product)
    unit = Calendar.from_options(vars(options)).unit
    numerals = Numerals(changeovers, matrix.rows, matrix.columns, options.decimal, unit)
    used = set(products)
    table = [
        [
            numerals.required(row, place)
            if before != after and before in used and after in used
            else numerals.optional(row, place) or 0
            for after, place in enumerate(matrix.columns)
        ]
        for before, row in enumerate(matrix.rows)
    ]
    return {"product": products, "product_names": matrix.names, "changeover": table}


def _split_off(orders: Sheet) -> Sheet | None:
    """What follows a row that says only 'changeovers', which is how one CSV file holds both."""
    for index, row in enumerate(orders.rows[1:-1], 1):
        filled = row.filled()
        if len(filled) == 1 and key(row.cells[filled[0]]) == "changeovers":
            rest = dataclasses.replace(orders, rows=orders.rows[index + 1 :])
            del orders.rows[index:]
            return rest
    return None


def _take_sheet(sheets: list[Sheet]) -> Sheet | None:
    named = [sheet for sheet in sheets if key(sheet.name or "") in _TITLES]
    found = named or list(filter(_is_matrix, sheets))
    if len(found) > 1:
        names = listed(shown(sheet.name) for sheet in found)
        raise found[0].source.error(
            f"sheets {names} could hold changeovers; name one 'changeovers'"
        )
    if not found:
        return None
    sheets.remove(found[0])
    return found[0]


def _is_matrix(sheet: Sheet) -> bool:
    try:
        return labelled_matrix(sheet) is not None
    except InputError:
        return True  # with a fault, which is reported when it is read
