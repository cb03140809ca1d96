"""`solve`: checks the arguments and turns them into a plan for the loop."""

import dataclasses
import os
import threading
from collections.abc import Callable, Mapping
from typing import Any

from ..instances import InputError, Instance
from ..instances.errors import shown
from ..instances.parameters import Parameter
from ..instances.registry import problem_module
from ..instances.solutions import read_solution
from ..models.proof import Schedule
from ..validation.schedules import evaluate
from ..validation.timetable import InfeasibleError
from .budget import Budget
from .catalogue import find_formulation, formulation_name
from .loop import Plan, run
from .result import Result
from .tasks import Prove, SolveFormulation
from .tracker import Progress, Tracker


def solve(
    instance: Instance,
    *,
    method: str | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    gap: float = 0.0,
    seed: int = 0,
    threads: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    formulation: str | None = None,
    start: Any = None,
    model: Any = None,
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """The best schedule found, a proven bound, and the gap between them.

    `method` is "hybrid" unless given. `time_limit` is 10 s, or none if `iterations` is given.
    `start` is lists of jobs, a result or a solution file. `model` is one from `formulate`,
    extended as you like. Ctrl-C, or setting `stop`, returns the best result so far.
    """
    require_instance(instance)
    plan = Plan(
        instance=instance,
        method=method or ("hybrid" if model is None else "milp"),
        budget=Budget.checked(time_limit, iterations, gap),
        parameters=dict(parameters or {}),
        start=None if start is None else checked_schedule(instance, start),
        seed=Parameter(0, "", low=0).parse(seed, "--seed"),
        threads=checked_threads(threads),
        formulation=formulation,
    )
    if model is not None:
        from .given_model import solve_given_model

        return solve_given_model(plan, model, progress, stop)
    planner = {"hybrid": _hybrid, "milp": _milp}.get(plan.method, _search_alone)
    return run(planner(plan), progress, stop)


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(f"{shown(instance)} is not an instance; make one with schedgap.read")


def checked_threads(threads: int | None) -> int:
    if threads is not None:
        return Parameter(1, "", low=1, high=256).parse(threads, "--threads")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(2, cores or 1)


def checked_schedule(
    instance: Instance,
    solution: Any,
    solution_format: str | None = None,
    index_base: int | None = None,
) -> Schedule:
    file = solution if isinstance(solution, (str, os.PathLike)) else None
    sequences = read_solution(instance, solution, solution_format, index_base).sequences
    if sequences is None:
        raise InputError("holds no schedule; give a result that has one", "--start", file)
    try:
        return Schedule(instance._units(evaluate(instance, sequences).objective), sequences)
    except InfeasibleError as error:
        message = f"is infeasible: {'; '.join(error.args)}. Mend it, or leave it out"
        raise InputError(message, "--start", file) from None


def _hybrid(plan: Plan) -> Plan:
    if plan.formulation is None:
        return dataclasses.replace(plan, search="heuristic", task=Prove())
    name = _fitting_formulation(plan)
    task = SolveFormulation(name, head_start=min(plan.budget.seconds / 10, 0.1))
    return dataclasses.replace(plan, search="heuristic", task=task)


def _milp(plan: Plan) -> Plan:
    if plan.parameters:
        raise InputError("milp has no parameters; drop them", "--param")
    name = _fitting_formulation(plan)
    task = SolveFormulation(name, nodes=plan.budget.iterations)
    return dataclasses.replace(plan, task=task, formulation=name, threads=1, amend=_amend_milp)


def _amend_milp(tracker: Tracker) -> None:
    """HiGHS works alone, so the quick bound stands in only where it gave none."""
    if tracker.bound is None:
        quick = problem_module(tracker.instance.problem, "models.{}.quick")
        tracker.proved(quick.quick_bound(tracker.instance))


def _search_alone(plan: Plan) -> Plan:
    if plan.formulation is not None:
        message = f"{plan.method} uses no formulation; drop it, or use --method milp or hybrid"
        raise InputError(message, "--formulation")
    return dataclasses.replace(plan, search=plan.method, threads=1)


def _fitting_formulation(plan: Plan) -> str:
    name = formulation_name(plan.instance.problem, plan.formulation)
    find_formulation(plan.instance.problem, name).require_fit(plan.instance)
    return name
