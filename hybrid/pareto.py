"""The trade-off between makespan and weighted tardiness in a `dyo` instance."""

import bisect
import itertools
import threading
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ..instances import Dyo, InputError, Instance, Sequences, SolverError
from ..instances.exact import Number, plain
from ..instances.parameters import Parameter
from ..validation.schedules import evaluate
from ..validation.timetable import InfeasibleError
from .budget import Budget
from .front_task import TraceFront
from .loop import Plan, run
from .solving import checked_threads, require_instance
from .tracker import Progress

DEFAULT_SECONDS = 60
FRONT_SCHEMA = 1


@dataclass(frozen=True)
class Point:
    """A schedule that no other one found beats on both counts."""

    makespan: Number
    weighted_tardiness: Number
    bound: Number  # no schedule that ends by `makespan` has less weighted tardiness
    proven: bool  # no schedule at all is as good on both counts and better on one
    sequences: Sequences = field(repr=False)


@dataclass(frozen=True)
class Front:
    """The points by rising makespan, and so by falling weighted tardiness."""

    points: tuple[Point, ...]
    complete: bool  # every point is proven, and so is that there is no other
    instance: str | None = None
    instance_sha256: str = ""
    stopped_by: str = "proof"
    seed: int = 0
    seconds: float = 0.0
    notices: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The JSON form."""
        points = [asdict(point) for point in self.points]
        lists = {"points": points, "notices": list(self.notices)}
        return {"schema": FRONT_SCHEMA, "problem": "dyo", **vars(self), **lists}


def pareto(
    instance: Instance,
    *,
    time_limit: float | None = DEFAULT_SECONDS,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Front:
    """Every schedule worth a planner's choice, including those that no alpha would pick.

    The instance's own alpha plays no part. Ctrl-C, or setting `stop`, returns the front so far.
    """
    require_instance(instance)
    if not isinstance(instance, Dyo):
        raise InputError(f"only dyo has two objectives; use solve for {instance.problem}")
    late_only = replace(instance, alpha=0)
    plan = Plan(
        instance=late_only,
        method="pareto",
        budget=Budget.checked(DEFAULT_SECONDS if time_limit is None else time_limit),
        task=TraceFront(checked_threads(threads)),
        seed=Parameter(0, "", low=0).parse(seed, "--seed"),
    )
    result = run(plan, progress, stop)
    points, complete = _judged(late_only, *(result.statistics.get("front") or _at_once(late_only)))
    return Front(
        points=points,
        complete=complete,
        instance=instance.name,
        instance_sha256=instance.sha256,
        stopped_by="proof" if complete and result.stopped_by != "interrupt" else result.stopped_by,
        seed=plan.seed,
        seconds=result.seconds,
        notices=tuple(result.notices),
    )


_Trades = list[tuple[int, int, Sequences]]


def _at_once(instance: Dyo) -> tuple[_Trades, list[int], list[int], bool]:
    """Stands in when the run ended before it reported anything."""
    from ..models.dyo.dealing import Dealer

    dealer = Dealer(instance.data)
    sequences = dealer.from_scratch()
    return [(*dealer.totals(sequences), sequences)], [0], [0], False


def _judged(
    instance: Dyo, trades: _Trades, makespans: list[int], floors: list[int], settled: bool
) -> tuple[tuple[Point, ...], bool]:
    """Checks each schedule. `floors` bound the tardiness from each of `makespans` to the next."""
    least = [*itertools.accumulate(floors, min)]
    points = []
    for span, tardiness, sequences in trades:
        try:
            metrics = evaluate(instance, sequences).metrics
        except InfeasibleError as error:
            raise SolverError(f"a schedule of the front is infeasible: {error.args[0]}") from error
        scores = span * instance.time_unit, tardiness * instance.unit
        if scores != (metrics["makespan"], metrics["weighted_tardiness"]):
            raise SolverError("a schedule of the front was scored otherwise by the checker")
        sooner, as_soon = bisect.bisect_left(makespans, span), bisect.bisect_right(makespans, span)
        if not as_soon or least[as_soon - 1] > tardiness:
            raise SolverError("a bound of the front contradicts a schedule")
        bound = least[as_soon - 1]
        proven = bound == tardiness and (not sooner or least[sooner - 1] > tardiness)
        figures = plain(scores[0]), plain(scores[1]), plain(bound * instance.unit)
        points.append(Point(*figures, proven, sequences))
    return tuple(points), settled and all(point.proven for point in points)
