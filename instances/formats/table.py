"""CSV files and workbooks: orders, times per job and machine, or a setup matrix."""

import re

from ..base import Instance
from ..errors import InputError, shown
from ..problems.no_idle import NoIdle
from ..problems.single_setup import SingleSetup
from ..problems.unrelated import Unrelated
from ..sheets.calendar import Calendar
from ..sheets.changeovers import take_changeovers
from ..sheets.delimited import preview
from ..sheets.grid import Sheet, listed
from ..sheets.headers import find_header
from ..sheets.job_table import job_table_fields
from ..sheets.numerals import decimal_mark
from ..sheets.opening import open_sheets
from ..sheets.orders import has_groups, orders_header, read_orders
from ..sheets.settings import take_settings
from ..sheets.setup_table import setup_table_fields
from ..source import Source
from .options import ReadOptions

MAY_BE_BARE = True

_PROBLEMS = ("dyo", "unrelated", "no-idle", "single-setup")
_BARE_NUMBERS = re.compile(r"[0-9\s.+-]*")


def announces(source: Source) -> bool:
    named = source.path.suffix.lower() in (".csv", ".tsv")
    if not named and _BARE_NUMBERS.fullmatch(source.text[:2000]):
        return False
    sheet = preview(source)
    return sheet.separator != " " and (named or find_header(sheet, "order") is not None)


def parse(source: Source, options: ReadOptions) -> Instance:
    Calendar.from_options(vars(options))
    decimal_mark(options.decimal)
    _require_a_table(source, options)
    sheets = open_sheets(source)
    sheet = _chosen(sheets, options)
    others = [other for other in sheets if other is not sheet]
    settings = take_settings(sheet)
    if not sheet.rows:
        raise source.error("holds settings but no table; add the table below them")
    problem = _problem(sheet, options.problem, settings.get("problem"))
    instance: Instance
    if problem == "dyo":
        changeovers = take_changeovers(sheet, others, options)
        alpha = settings.get("alpha", 0.5)
        instance = read_orders(sheet, changeovers, options, alpha)
    elif options.changeovers is not None:
        raise InputError(f"does not apply to {problem}; drop it", "--changeovers")
    elif problem == "single-setup":
        cyclic = settings.get("cyclic", False)
        instance = SingleSetup(**setup_table_fields(sheet, options), cyclic=cyclic)
    elif problem == "no-idle":
        objective = settings.get("objective", "makespan")
        instance = NoIdle(**job_table_fields(sheet, problem, options), objective=objective)
    else:
        instance = Unrelated(**job_table_fields(sheet, problem, options))
    if others:
        sheet.notice(f"sheets ignored: {listed(shown(other.name) for other in others)}")
    return instance


def _require_a_table(source: Source, options: ReadOptions) -> None:
    """Numbers parted by blanks are left to the benchmark layouts, of which setups have none."""
    if source.is_workbook or options.format == "table" or options.problem == "single-setup":
        return
    if not announces(source) and (
        _BARE_NUMBERS.fullmatch(source.text[:2000]) or preview(source).separator == " "
    ):
        raise source.error("has no header, commas or semicolons; save it as CSV")


def _chosen(sheets: list[Sheet], options: ReadOptions) -> Sheet:
    """The sheet of orders or jobs; `--instance` chooses among several."""
    source = sheets[0].source
    shown_sheets = [sheet for sheet in sheets if not sheet.hidden] or sheets
    found = [sheet for sheet in shown_sheets if orders_header(sheet)]
    if options.problem not in (None, "dyo") or not found:
        found = [sheet for sheet in shown_sheets if find_header(sheet, "order")] or shown_sheets
    counted_only = [sheet for sheet in found if has_groups(sheet)]
    found = counted_only or found
    if options.instance is None and len(found) > 1:
        choices = listed(f"{k} for {shown(sheet.name)}" for k, sheet in enumerate(found, 1))
        raise source.error(f"has several sheets that could be read; give --instance {choices}")
    return found[options.pick(source, len(found))]


def _problem(sheet: Sheet, given: str | None, stated: str | None) -> str:
    if given and stated and given != stated:
        raise sheet.source.error(f"says it is '{stated}', but --problem says '{given}'")
    like_orders = orders_header(sheet) or find_header(sheet, "due") or has_groups(sheet)
    problem = given or stated or ("dyo" if like_orders else "")
    if problem not in _PROBLEMS:
        raise sheet.source.error(
            "has no header with the columns 'order' and 'due'; add it, "
            "or give --problem: unrelated, no-idle or single-setup"
        )
    return problem
