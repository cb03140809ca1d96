"""Solves a model that the user extended.

Its rows and objective may be anything, so its schedules are ranked by the model, not by the
checker, and its bound says nothing about the plain problem. Both are therefore held back from the
tracker until the run is over.
"""

import dataclasses
import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import cloudpickle

from ..instances import InputError, Instance, Sequences
from ..instances.base import INFEASIBLE
from ..models.formulation import Model
from ..models.proof import Bound, Link, Schedule
from ..validation.schedules import evaluate
from ..validation.timetable import InfeasibleError
from .catalogue import find_formulation
from .loop import Plan, run
from .result import Result
from .tasks import SolveFormulation
from .tracker import Progress, Tracker

_SOURCE = "HiGHS on the given model"


def solve_given_model(
    plan: Plan,
    model: Model,
    progress: Callable[[Progress], object] | None,
    stop: threading.Event | None,
) -> Result:
    digest, name = getattr(model, "schedgap_origin", ("", ""))
    if digest != plan.instance.sha256:
        raise InputError("was not made from this instance; use schedgap.formulate", "model")
    if plan.method not in ("milp", "hybrid") or plan.parameters:
        raise InputError("is solved by HiGHS alone; drop the method and parameters", "model")
    if plan.formulation not in (None, name):
        raise InputError(f"is the {name} formulation; drop the other name", "model")
    task = _SolveGiven(
        name,
        nodes=plan.budget.iterations,
        model=cloudpickle.dumps(model),
        start=plan.start.sequences if plan.start else None,
        gap=plan.budget.gap,
    )
    changes: dict[str, Any] = {"method": "milp", "formulation": name, "start": None, "threads": 1}
    plan = dataclasses.replace(plan, task=task, amend=lambda t: _publish(t, model), **changes)
    return run(plan, progress, stop)


@dataclass(frozen=True)
class _SolveGiven(SolveFormulation):
    model: bytes = b""
    start: Sequences | None = None
    gap: float = 0.0

    def run(self, instance: Instance, link: Link) -> None:
        import pyomo.environ as pyo
        from pyomo.common.errors import InfeasibleConstraintException, InvalidExpressionError

        from ..models.pyomo_solving import solve_model

        model = cloudpickle.loads(self.model)
        objectives = list(model.component_data_objects(pyo.Objective, active=True))

        def on_schedule(sequences: Sequences) -> None:
            link.record(
                model_objective=pyo.value(objectives[0]),
                model_solution=(sequences, [variable.value for variable in _variables(model)]),
            )

        try:
            outcome = solve_model(
                instance,
                find_formulation(instance.problem, self.name),
                model,
                link,
                start=self.start,
                on_schedule=on_schedule,
                # The objective may no longer be whole units, so undo the rounding up.
                on_bound=lambda units: link.record(model_bound=units - (units != INFEASIBLE)),
                options={**self.options(), "mip_rel_gap": self.gap},
            )
        except InfeasibleConstraintException:
            link.record(model_bound=INFEASIBLE)
        except InvalidExpressionError as error:
            raise InputError(f"must be linear for HiGHS: {error}", "model") from None
        else:
            if outcome is not None and outcome.bound is not None and outcome.bound != INFEASIBLE:
                link.record(model_bound=min(outcome.bound, math.floor(outcome.raw_bound + 1e-5)))


def _publish(tracker: Tracker, model: Model) -> None:
    instance, schedule = tracker.instance, None
    bound = tracker.statistics.pop("model_bound", None)
    if solution := tracker.statistics.pop("model_solution", None):
        sequences = [list(map(int, sequence)) for sequence in solution[0]]
        try:
            schedule = Schedule(instance._units(evaluate(instance, sequences).objective), sequences)
        except InfeasibleError as error:
            raise InputError(f"admits an infeasible schedule: {error.args[0]}", "model") from None
        tracker.found(schedule, _SOURCE)
        for variable, value in zip(_variables(model), solution[1], strict=True):
            variable.set_value(value, skip_validation=True)
    if bound is not None and schedule is not None and bound > schedule.objective:
        tracker.statistics["model_bound"] = tracker.in_user_units(bound)
        tracker.notice(
            "the model's objective is not the checker's score of its schedule, so its bound is "
            "in the statistics as model_bound, beside model_objective"
        )
    elif bound is not None:
        tracker.proved(Bound(bound, _SOURCE))


def _variables(model: Model) -> list[Any]:
    import pyomo.environ as pyo

    return list(model.component_data_objects(pyo.Var))
