"""The `best_known` values of a study: a table in the file, or the path of a sheet."""

import os
import warnings
from pathlib import Path

from ...instances import InputError, Notice
from ...instances.errors import shown
from ...instances.exact import Number
from ...instances.parameters import Parameter
from ...instances.sheets.grid import listed
from ..case import Case
from ..columns import read_columns
from .section import Section

_NAME = {"name": ("instance", "name", "file")}
_VALUE = ("best_known", "best", "optimum", "opt", "value", "objective")


def assign_best_known(study: Section, home: Path, cases: list[Case]) -> None:
    """An instance is found by its name, or by its file's if the two are one."""
    if "best_known" not in study:
        return
    given = study.values["best_known"]
    if isinstance(given, (str, os.PathLike)):
        values = _from_file(home / given, {name for case in cases for name in _names(case)})
    else:
        table = study.table("best_known")
        numbers = {name: table.get(name, Parameter(0.0, "")) for name in table.values}
        values = {name: int(x) if x.is_integer() else x for name, x in numbers.items()}
    for case in cases:
        case.best_known = next((values[name] for name in _names(case) if name in values), None)
    if missing := [case.name for case in cases if case.best_known is None]:
        message = f"best_known has no value for {listed(missing)}; the study's own best stands in"
        warnings.warn(message, Notice, stacklevel=5)


def _names(case: Case) -> list[str]:
    file = case.original and case.original[0]
    return [case.name, file] if file and Path(file).stem == case.name else [case.name]


def _from_file(path: Path, wanted: set[str]) -> dict[str, Number]:
    values: dict[str, Number] = {}
    for row in read_columns(path, _NAME, _VALUE):
        name, value = row["name"], row["number"]
        if name in wanted and value is not None and values.setdefault(name, value) != value:
            message = f"gives {shown(name)} a second value; keep one"
            raise InputError(message, row["place"], path)
    return values
