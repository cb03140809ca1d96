"""The one gateway to HiGHS: matrices in, schedules and safely rounded bounds out."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from ..instances.base import INFEASIBLE
from ..instances.exact import Floats
from .program import Program
from .proof import Link

# HiGHS's tolerances are absolute, so past these sizes its pruning cannot be relied on.
MAX_TRUSTED_COEFFICIENT = 1e7
MAX_TRUSTED_COST = 1e12

_Status = highspy.HighsModelStatus
_CUT_SHORT = (_Status.kTimeLimit, _Status.kInterrupt, _Status.kSolutionLimit)


@dataclass(frozen=True)
class Outcome:
    """How a MILP run ended."""

    finished: bool  # solved to the end, or shown to hold nothing below the cutoff
    bound: int | None  # for this program only: at most the cutoff, INFEASIBLE if it is empty
    values: Floats | None  # the best solution
    nodes: int
    start_accepted: bool | None
    raw_bound: float  # HiGHS's own figure, for objectives that are not whole units


def new_highs(program: Program | None = None, seed: int = 0, **options: Any) -> highspy.Highs:
    """A quiet, one-thread HiGHS that accepts no gap. Loops that re-solve an LP start here."""
    highs = highspy.Highs()
    defaults = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "random_seed": seed % 2**31}
    for name, value in {**defaults, **options}.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses the option {name} = {value!r}")
    if program is not None:
        highs.passModel(
            len(program.cost),
            len(program.row_lower),
            len(program.values),
            int(highspy.MatrixFormat.kColwise),
            int(highspy.ObjSense.kMinimize),
            program.offset,
            program.cost,
            program.lower,
            program.upper,
            program.row_lower,
            program.row_upper,
            program.starts,
            program.rows,
            program.values,
            program.integer.astype(np.int32),
        )
    return highs


def run_lp(highs: highspy.Highs, seconds: float) -> bool:
    """Solves or re-solves an LP for at most `seconds` more; says whether it reached the optimum."""
    # HiGHS counts its time limit over all the runs of one object.
    highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, 1e-3))
    highs.run()
    return highs.getModelStatus() == _Status.kOptimal


def safe_bound(value: float, program: Program) -> int | None:
    """A floating-point bound in whole units: ceil(value - 1e-6 * C - 1e-9 * |value| - 1e-5).

    C is the program's largest cost or coefficient. None if the figure cannot be trusted.
    """
    if not math.isfinite(value) or not trusted(program):
        return None
    largest = max(program.largest_cost, program.largest_coefficient)
    return math.ceil(value - 1e-6 * largest - 1e-9 * abs(value) - 1e-5)


def trusted(program: Program) -> bool:
    return (
        program.largest_coefficient <= MAX_TRUSTED_COEFFICIENT
        and program.largest_cost <= MAX_TRUSTED_COST
    )


def run_milp(
    program: Program,
    link: Link,
    *,
    seconds: float = math.inf,
    start: Floats | None = None,
    cutoff: int | None = None,
    on_solution: Callable[[Floats], object] | None = None,
    on_bound: Callable[[int], object] | None = None,
    interrupt: Callable[[], bool] | None = None,
    options: Mapping[str, Any] | None = None,
) -> Outcome:
    """Solves a MILP whose optimum is a whole number of units.

    It looks only for solutions strictly below `cutoff`, and returns early once the link stops
    or `interrupt()` is true. Bounds are about this program: the caller knows their scope.
    """
    settings = {"time_limit": max(seconds, 1e-3), **(options or {})}
    if cutoff is not None:
        settings["objective_bound"] = cutoff - 0.5
    highs = new_highs(program, link.seed, **settings)
    watcher = _Watcher(program, link, cutoff, on_solution, on_bound, interrupt)
    highs.cbMipImprovingSolution += watcher.solution
    highs.cbMipInterrupt += watcher.poll
    if start is not None:
        solution = highspy.HighsSolution()
        solution.col_value = start.tolist()
        highs.setSolution(solution)
    highs.run()
    if watcher.error is not None:
        raise watcher.error
    return _outcome(highs, watcher, start)


def _outcome(highs: highspy.Highs, watcher: "_Watcher", start: Floats | None) -> Outcome:
    program, status, info = watcher.program, highs.getModelStatus(), highs.getInfo()
    values, raw_bound = None, -math.inf
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        values = np.array(highs.getSolution().col_value)
        watcher.report_solution(values)
    if status == _Status.kInfeasible:
        raw_bound = math.inf
    elif program.integer.any() and status in (_Status.kOptimal, *_CUT_SHORT):
        raw_bound = info.mip_dual_bound
    elif status == _Status.kOptimal:
        raw_bound = info.objective_function_value
    if status == _Status.kInfeasible and trusted(program):
        watcher.report_bound(INFEASIBLE)
    else:
        watcher.report_bound(safe_bound(raw_bound, program))
    watcher.report_nodes(int(info.mip_node_count))
    accepted = None
    if start is not None:
        # HiGHS takes exactly the starts that are feasible, and then never ends with worse.
        kept = values is not None and program.value(values) <= program.value(start) + 0.5
        accepted = kept and program.admits(start)
    finished = status in (_Status.kOptimal, _Status.kInfeasible)
    return Outcome(finished, watcher.bound, values, watcher.nodes, accepted, raw_bound)


@dataclass
class _Watcher:
    """Passes on what HiGHS finds while it runs."""

    program: Program
    link: Link
    cutoff: int | None
    on_solution: Callable[[Floats], object] | None
    on_bound: Callable[[int], object] | None
    interrupt: Callable[[], bool] | None
    bound: int | None = None
    nodes: int = 0
    last: Floats | None = None
    # An exception must not unwind through HiGHS's C++, so it waits here.
    error: Exception | None = None

    def solution(self, event: Any) -> None:
        try:
            self.report_solution(np.array(event.data_out.mip_solution))
        except Exception as error:
            self.error = error

    def poll(self, event: Any) -> None:
        try:
            self.report_bound(safe_bound(event.data_out.mip_dual_bound, self.program))
            if event.data_out.mip_node_count > 1.05 * self.nodes:
                self.report_nodes(int(event.data_out.mip_node_count))
            stop = self.link.stopped() or (self.interrupt is not None and self.interrupt())
        except Exception as error:
            self.error, stop = error, True
        if stop or self.error is not None:
            event.interrupt()

    def report_solution(self, values: Floats) -> None:
        if self.on_solution is not None and not np.array_equal(values, self.last):  # type: ignore[arg-type]
            self.last = values
            self.on_solution(values)

    def report_nodes(self, nodes: int) -> None:
        self.link.record(nodes=max(nodes - self.nodes, 0))
        self.nodes = max(nodes, self.nodes)

    def report_bound(self, bound: int | None) -> None:
        if bound is None:
            return
        # Whatever was pruned by the cutoff may be as good as the cutoff.
        bound = bound if self.cutoff is None else min(bound, self.cutoff)
        if self.bound is None or bound > self.bound:
            self.bound = bound
            if self.on_bound is not None:
                self.on_bound(bound)
