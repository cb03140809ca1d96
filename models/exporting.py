"""Writes a model, and a start for it, as files that other solvers read."""

import dataclasses
import re
from pathlib import Path
from typing import Any

import highspy

from ..instances import Instance
from .formulation import Model
from .highs import new_highs
from .pyomo_solving import translate


def write_model(instance: Instance, model: Model, path: Path, start_path: Path | None) -> None:
    """The path's suffix chooses MPS or LP. The objective is in the instance's own numbers."""
    translation = translate(instance, model)
    units, unit = translation.program, float(instance.unit)
    program = dataclasses.replace(units, cost=units.cost * unit, offset=units.offset * unit)
    highs = new_highs(program)
    if unit < 0:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    names = [_portable(variable) for variable in translation.variables]
    for column, name in enumerate(names):
        highs.passColName(column, name)
    for row, constraint in enumerate(translation.constraints):
        # A constraint with two sides takes two rows.
        again = row > 0 and translation.constraints[row - 1] is constraint
        highs.passRowName(row, _portable(constraint) + "_upper" * again)
    if highs.writeModel(str(path)) == highspy.HighsStatus.kError:
        raise OSError(f"HiGHS could not write {path}")
    if start_path is not None:
        point = translation.point()
        values = "".join(f"{name} {value:.17g}\n" for name, value in zip(names, point, strict=True))
        # MIPLIB's solution format, which names each variable and so suits both MPS and LP.
        start_path.write_text(f"=obj= {program.value(point):.15g}\n{values}", encoding="ascii")


def _portable(component: Any) -> str:
    """x[1,2] becomes x_1_2. LP files read a leading e as an exponent, and have keywords."""
    name = re.sub(r"\W+", "_", component.name.replace("-", "m"), flags=re.ASCII).strip("_")
    return f"_{name}" if re.match(r"(?i)e|inf|nan|(end|st|free|bin|gen|min|max)$", name) else name
