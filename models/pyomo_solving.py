"""Hands a Pyomo model to HiGHS, and passes what HiGHS finds to the link."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..instances import InputError, Instance, Sequences
from ..instances.exact import Floats
from .formulation import Formulation, Model
from .highs import Outcome, run_milp
from .program import Program
from .proof import Bound, Link


class Translation(NamedTuple):
    """A model as a program whose objective is in the solvers' units."""

    program: Program
    variables: list[Any]  # the Pyomo variable of each column
    constraints: list[Any]  # and the constraint of each row

    def point(self) -> Floats:
        return np.array([variable.value or 0 for variable in self.variables], dtype=np.float64)

    def load(self, values: Floats) -> None:
        rounded = np.where(self.program.integer, np.rint(values), values)
        for variable, value in zip(self.variables, rounded.tolist(), strict=True):
            variable.set_value(value, skip_validation=True)


def translate(instance: Instance, model: Model) -> Translation:
    import pyomo.environ as pyo
    from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

    objectives = list(model.component_data_objects(pyo.Objective, active=True))
    if len(objectives) != 1:
        raise InputError(f"has {len(objectives)} active objectives; leave exactly one", "model")
    if objectives[0].is_minimizing() != (instance.unit > 0):
        raise InputError("has the opposite sense to the instance; keep the sense", "model")
    mixed = StandardFormFormat.MIXED_STANDARD_FORM
    form = LinearStandardFormCompiler().write(model, format=mixed, set_sense=None)
    bounds = np.array([variable.bounds for variable in form.columns], dtype=np.float64)
    bounds = bounds.reshape(-1, 2)
    sides = np.array([row.bound_type for row in form.rows])
    right, matrix = np.array(form.rhs, dtype=np.float64), form.A.tocsc()
    program = Program(
        cost=_in_units(form.c.toarray()[0], instance),
        lower=np.where(np.isnan(bounds[:, 0]), -np.inf, bounds[:, 0]),
        upper=np.where(np.isnan(bounds[:, 1]), np.inf, bounds[:, 1]),
        integer=np.array([not variable.is_continuous() for variable in form.columns], dtype=bool),
        row_lower=np.where(sides > 0, -np.inf, right),
        row_upper=np.where(sides < 0, np.inf, right),
        starts=matrix.indptr.astype(np.int32),
        rows=matrix.indices.astype(np.int32),
        values=matrix.data.astype(np.float64),
        offset=float(_in_units(np.array(form.c_offset, dtype=np.float64), instance)[0]),
    )
    # A variable in no row or objective gets no column, but `decode` may still read it.
    for variable in model.component_data_objects(pyo.Var):
        if variable.value is None:
            variable.set_value(variable.lb or 0, skip_validation=True)
    return Translation(program, list(form.columns), [row.constraint for row in form.rows])


def _in_units(costs: Floats, instance: Instance) -> Floats:
    """Undoes `set_objective`, and the noise of having multiplied by a decimal."""
    units = costs / float(instance.unit)
    return np.where(np.isclose(units, np.rint(units), rtol=1e-14, atol=0), np.rint(units), units)


def solve_formulation(
    instance: Instance,
    formulation: Formulation,
    link: Link,
    *,
    source: str = "HiGHS",
    seconds: float = math.inf,
    warm: bool = True,
    options: Mapping[str, Any] | None = None,
) -> bool:
    """Solves a whole formulation, warm-started from the incumbent. Says whether it finished."""
    if formulation.too_large(instance):
        link.notice(
            f"the model would have about {formulation.nonzeros(instance):,} nonzeros, "
            "too many to build, so it was skipped"
        )
        return False
    deadline = link.elapsed() + seconds
    incumbent = link.incumbent() if warm else None
    start = incumbent.sequences if incumbent else None
    outcome = solve_model(
        instance,
        formulation,
        formulation.build(instance, start),
        link,
        start=start,
        deadline=deadline,
        on_schedule=lambda sequences: link.found(sequences, source),
        on_bound=lambda value: link.proved(Bound(value, source)),
        options=options,
    )
    return outcome is not None and outcome.finished


def solve_model(
    instance: Instance,
    formulation: Formulation,
    model: Model,
    link: Link,
    *,
    start: Sequences | None,
    on_schedule: Callable[[Sequences], object],
    on_bound: Callable[[int], object] | None,
    deadline: float = math.inf,
    options: Mapping[str, Any] | None = None,
) -> Outcome | None:
    """Runs HiGHS, again after each round of added rows. None if time ran out between rounds."""
    while not link.stopped() and link.elapsed() < deadline:
        translation = translate(instance, model)
        point = None
        if start is not None:
            fixed = _fixed_values(model)
            formulation.encode(instance, model, start)
            for variable, value in fixed:
                variable.set_value(value, skip_validation=True)
            point = translation.point()
            # Said now as well, in case HiGHS has to be killed before it answers.
            link.record(start_accepted=translation.program.admits(point))
        complete = True

        def on_solution(values: Floats, translation: Translation = translation) -> None:
            nonlocal complete
            translation.load(values)
            complete = not (formulation.separate and formulation.separate(instance, model))
            if complete:
                on_schedule(formulation.decode(instance, model))

        outcome = run_milp(
            translation.program,
            link,
            seconds=deadline - link.elapsed(),
            start=point,
            on_solution=on_solution,
            on_bound=on_bound,
            options=options,
        )
        if point is not None:
            link.record(start_accepted=outcome.start_accepted)
        if complete or not outcome.finished:
            return outcome
    return None


def _fixed_values(model: Model) -> list[tuple[Any, Any]]:
    import pyomo.environ as pyo

    return [(one, one.value) for one in model.component_data_objects(pyo.Var) if one.fixed]
