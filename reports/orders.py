"""Writes an instance as the table that people fill in, and that reads back to the same digest."""

from typing import Any

from ..instances import Dyo, InputError, Instance, NoIdle, SingleSetup, Unrelated
from ..instances.exact import Table as Numbers
from ..instances.files import write_atomically
from ..instances.limits import MAX_CSV_CELLS, MAX_WORKBOOK_CELLS
from ..instances.names import job_labels, labels, machine_labels
from ..instances.sheets.grid import letters
from ..instances.sheets.groups import may_be_times
from ..instances.sheets.headers import counted
from ..instances.source import FilePath
from .saving import suffix_of
from .spreadsheets import Table, csv_bytes, workbook_bytes

_WORKBOOK_COLUMNS = 16_384

Columns = dict[str, list[Any]]


def save_orders(instance: Instance, path: FilePath) -> None:
    suffix = suffix_of(path, (".csv", ".xlsx"))
    if isinstance(instance, Dyo):
        tables = _orders(instance)
    elif isinstance(instance, (Unrelated, NoIdle)):
        tables = [_job_table(instance)]
    elif isinstance(instance, SingleSetup):
        tables = [_setup_table(instance)]
    else:
        raise InputError(
            f"a table cannot hold a {instance.problem} instance; choose .json", file=path
        )
    rows = list(tables[0].rows)
    for table in tables[1:]:
        rows += [[], [table.name], *table.rows]
    cells, width = sum(map(len, rows)), max(map(len, rows))
    # Half the limit on cells keeps a workbook within the limit on unpacked bytes too.
    fits_workbook = cells <= MAX_WORKBOOK_CELLS // 2 and width <= _WORKBOOK_COLUMNS
    if not (cells < MAX_CSV_CELLS if suffix == ".csv" else fits_workbook):
        raise InputError(f"{cells:,} cells are too many to read back; choose .json", file=path)
    write_atomically(path, csv_bytes(rows) if suffix == ".csv" else workbook_bytes(tables))


def _orders(instance: Dyo) -> list[Table]:
    # Letters, since the machines of a group get numbers.
    groups = labels(
        instance.group_names or (f"group {letters(k)}" for k in range(len(instance.machines)))
    )
    columns: Columns = {"order": job_labels(instance)}
    if instance.product is not None:
        given = instance.product.tolist()
        numbers = (
            sorted(set(given)) if instance.changeover is None else range(len(instance.changeover))
        )
        names = instance.product_names
        products = labels(f"product {k}" if names is None else names[k] for k in numbers)
        by_number = dict(zip(numbers, products, strict=True))
        columns["product"] = [by_number[number] for number in given]
    columns |= _per_job("due", instance.due, groups)
    columns |= _per_job("weight", instance.weight, groups)
    columns |= _per_job("release", instance.release, groups)
    titles = [f"{name} ({count})" for name, count in zip(groups, instance.machines, strict=True)]
    columns |= zip(titles, instance.processing.T.tolist(), strict=True)
    tables = [_table("orders", columns, {} if instance.alpha == 0.5 else {"alpha": instance.alpha})]
    if instance.changeover is not None:
        rows = [[name, *row] for name, row in zip(products, instance.changeover.tolist())]
        tables.append(Table("changeovers", [["from \\ to", *products], *rows]))
    return tables


def _per_job(name: str, table: Numbers | None, groups: list[str]) -> Columns:
    if table is None:
        return {}
    if table.ndim == 1:
        return {name: table.tolist()}
    return {f"{name} on {group}": cells for group, cells in zip(groups, table.T.tolist())}


def _job_table(instance: Unrelated | NoIdle) -> Table:
    machines = machine_labels(instance)
    if any(counted(name) or not may_be_times(name, [], 0) for name in machines):
        # Such a heading would be read as something other than one machine.
        machines = [f"machine {name} times" for name in machines]
    columns = {"job": job_labels(instance), **dict(zip(machines, instance.processing.T.tolist()))}
    settings = {"problem": instance.problem}
    if isinstance(instance, NoIdle) and instance.objective != "makespan":
        settings["objective"] = instance.objective
    return _table("jobs", columns, settings)


def _setup_table(instance: SingleSetup) -> Table:
    names = job_labels(instance)
    own = {"processing": instance.processing, "initial setup": instance.initial_setup}
    own = {title: table.tolist() for title, table in own.items() if table is not None}
    settings = [["problem", instance.problem], *([["cyclic", "yes"]] * instance.cyclic)]
    rows = zip(names, instance.setup.tolist(), *own.values(), strict=True)
    body = [[name, *setups, *rest] for name, setups, *rest in rows]
    return Table("setups", [*settings, ["job", *names, *own], *body], header=len(settings))


def _table(name: str, columns: Columns, settings: dict[str, Any]) -> Table:
    rows = [*settings.items(), list(columns), *zip(*columns.values(), strict=True)]
    return Table(name, rows, header=len(settings))
