"""A Pyomo formulation that users can name, and what it takes to solve one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..instances import InputError, Instance, Sequences

# Pyomo takes about 10 microseconds and 300 bytes for each, so more would not fit a usual run.
MAX_NONZEROS = 2_500_000

Model = Any  # a pyomo.environ.ConcreteModel; Pyomo ships no usable types


@dataclass(frozen=True)
class Formulation:
    """The model's objective is `float(instance.unit)` times an expression in whole units.

    So it reads in the user's own numbers and sense; `set_objective` writes it that way.
    """

    summary: str
    # Must keep at least one optimal schedule. A start, if given, must fit it, and may shrink it.
    build: Callable[[Any, Sequences | None], Model]
    # Reads the schedule from the variables' values.
    decode: Callable[[Any, Model], Sequences]
    # Sets every variable to match a schedule, relabelled if symmetry rows need that.
    encode: Callable[[Any, Model, Sequences], None]
    # An estimate of the constraint matrix, made without building it.
    nonzeros: Callable[[Any], int]
    # For a model that starts without some rows: adds those that the variables' values violate
    # and says whether there were any. `decode` is called only when there were none.
    separate: Callable[[Any, Model], bool] | None = None
    # Why the formulation cannot describe this instance, or None if it can.
    objection: Callable[[Any], str | None] = lambda instance: None

    def too_large(self, instance: Instance) -> bool:
        return self.nonzeros(instance) > MAX_NONZEROS

    def require_fit(self, instance: Instance) -> None:
        if reason := self.objection(instance):
            raise InputError(reason, "--formulation")


def set_objective(model: Model, instance: Instance, units: Any) -> None:
    """Gives the model its `objective`, from an expression in the units that solvers minimise."""
    import pyomo.environ as pyo

    sense = pyo.minimize if instance.unit > 0 else pyo.maximize
    expression = units if instance.unit == 1 else float(instance.unit) * units
    model.objective = pyo.Objective(expr=expression, sense=sense)
