"""`check`: scores a solution and tests a result's claims, with no solver."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..instances import InputError, Instance, SolverError
from ..instances.base import INFEASIBLE
from ..instances.errors import shown
from ..instances.exact import Number, plain
from ..instances.solutions import read_solution
from .certificates import CertificateError, derive_bound
from .schedules import evaluate
from .timetable import InfeasibleError


@dataclass
class Verdict:
    """What `check` found. It is true when something was checked and nothing was wrong."""

    feasible: bool | None = None  # None if there was no schedule to check
    objective: Number | None = None
    certified_bound: Number | None = None
    certified_infeasible: bool = False
    metrics: dict[str, Number] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        checked = self.feasible or self.certified_bound is not None or self.certified_infeasible
        return bool(checked) and not self.errors

    def to_dict(self) -> dict[str, Any]:
        return dataclasses.asdict(self)


def check(
    instance: Instance,
    solution: Any,
    *,
    solution_format: str | None = None,
    index_base: int | None = None,
) -> Verdict:
    """Checks lists of jobs, a result, or a solution file against an instance."""
    if not isinstance(instance, Instance):
        raise InputError(f"{shown(instance)} is not an instance; make one with schedgap.read")
    sequences, claims = read_solution(instance, solution, solution_format, index_base)
    verdict = Verdict()
    if sequences is None:
        verdict.notices.append("the result holds no schedule")
    else:
        try:
            timetable = evaluate(instance, sequences)
        except InfeasibleError as error:
            verdict.feasible, verdict.errors = False, list(error.args)
        else:
            verdict.feasible, verdict.objective = True, plain(timetable.objective)
            verdict.metrics = {name: plain(value) for name, value in timetable.metrics.items()}
    if claims.get("instance_sha256", instance.sha256) != instance.sha256:
        verdict.notices.append(
            "the result was made for other numbers than this instance's, "
            "so its schedule was scored afresh and its claims are not accepted"
        )
    elif _well_formed(claims, verdict):
        _check_scores(claims, verdict)
        _check_certificate(instance, claims, verdict)
        _check_bound(instance, claims, verdict)
    return verdict


def _well_formed(claims: Mapping[str, Any], verdict: Verdict) -> bool:
    faults = [
        f"the result's {key} is {shown(claims[key])}, which is not a number"
        for key in ("objective", "bound", "certified_bound", "gap")
        if claims.get(key) is not None and not _is_number(claims[key])
    ]
    verdict.errors += faults
    return not faults


def _check_scores(claims: Mapping[str, Any], verdict: Verdict) -> None:
    if verdict.feasible is None and claims.get("objective") is not None:
        verdict.errors.append("the result claims an objective but holds no schedule")
    metrics = claims.get("metrics")
    claimed = {**(metrics if isinstance(metrics, Mapping) else {}), **claims}
    for name, true in {"objective": verdict.objective, **verdict.metrics}.items():
        if true is not None and claimed.get(name) is not None and not _same(claimed[name], true):
            verdict.errors.append(
                f"the result claims {name} {shown(claimed[name])}, but its schedule scores {true}"
            )


def _check_certificate(instance: Instance, claims: Mapping[str, Any], verdict: Verdict) -> None:
    claimed = claims.get("certified_bound")
    if claims.get("certificate") is None:
        if claimed is not None:
            verdict.errors.append(f"the certified bound {claimed} comes with no certificate")
        return
    try:
        units = derive_bound(instance, claims["certificate"])
    except CertificateError as error:
        verdict.errors.append(f"the certificate is invalid: {error}")
        return
    derived = plain(units * instance.unit)
    if verdict.objective is not None and _beyond(instance, derived, verdict.objective):
        raise SolverError("a certificate verified a bound beyond a feasible schedule")
    if units >= INFEASIBLE:
        verdict.certified_infeasible = True
        return
    verdict.certified_bound = derived
    if claimed is not None and _beyond(instance, claimed, derived):
        verdict.errors.append(
            f"the result claims a certified bound of {claimed}, "
            f"but its certificate proves only {derived}"
        )


def _check_bound(instance: Instance, claims: Mapping[str, Any], verdict: Verdict) -> None:
    """A solver's bound cannot be re-derived, but it must agree with the rest of the result."""
    bound, status, objective = claims.get("bound"), claims.get("status"), verdict.objective
    if status == "infeasible" and verdict.feasible:
        verdict.errors.append("the result claims infeasibility but holds a feasible schedule")
    elif status == "infeasible" and not verdict.certified_infeasible:
        verdict.notices.append("the claim of infeasibility rests on the solver, not a certificate")
    if bound is not None and objective is not None and _beyond(instance, bound, objective):
        verdict.errors.append(f"the bound {bound} is beyond the result's own schedule, {objective}")
    elif status == "optimal" and (objective is None or not _same(bound, objective)):
        verdict.errors.append("the result claims to be optimal, but its bound is not its objective")
    elif bound is not None and not _same(bound, verdict.certified_bound):
        verdict.notices.append(f"the bound {bound} rests on the solver, and was not re-derived")


def _is_number(value: Any) -> bool:
    if isinstance(value, float):
        return math.isfinite(value)
    return isinstance(value, int) and not isinstance(value, bool) and abs(value) < 2**256


def _same(claimed: Any, true: Number | None) -> bool:
    """Equal, but for the last bits of a decimal that another program added up in doubles."""
    if true is None or not _is_number(claimed):
        return False
    return claimed == true or (isinstance(claimed, float) and abs(claimed - true) <= _slack(true))


def _slack(value: Number) -> float:
    return min(64 * math.ulp(value), 1e-9)


def _beyond(instance: Instance, bound: Number, limit: Number) -> bool:
    return bound > limit if instance.unit > 0 else bound < limit
