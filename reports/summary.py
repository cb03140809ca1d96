"""A result in plain words."""

from fractions import Fraction

from ..instances import Dyo, Gap, NoIdle, SingleSetup
from ..instances.exact import exact
from .plan import Plan
from .wording import count, number, percent_at_most

_STOPS = {
    "proof": "ended with a proof",
    "gap": "reached the gap that was asked for",
    "time": "reached its time limit",
    "iterations": "reached its limit of iterations",
    "interrupt": "was interrupted",
}


def subject(plan: Plan) -> str:
    """Such as "80 orders on 22 machines"."""
    machines = count(len(plan.machines), "agent" if plan.is_assignment else "machine")
    line = f"{count(len(plan.jobs), plan.noun)} on {machines}"
    if plan.calendar.start is not None:
        return f"{line}, from {plan.calendar.start.day} {plan.calendar.start:%B %Y, %H:%M}"
    return f"{line}, with times in {plan.calendar.unit_name}" if plan.calendar.unit_name else line


def verdict(plan: Plan) -> str:
    result = plan.result
    if result.status == "infeasible":
        return "No plan exists: it is proved that the jobs cannot all be placed."
    if result.status == "optimal":
        return "This plan is optimal: no plan can be better."
    if result.sequences is None:
        return f"This result holds no plan. {_limit(plan)}".strip()
    if result.gap is None:
        return _limit(plan) or "This plan is feasible. How far it is from the best is not known."
    return f"No plan can be more than {percent_at_most(result.gap)} better."


def outcome(plan: Plan) -> str:
    """What the plan means for the shop."""
    if not plan.entries or plan.is_assignment:
        return ""
    makespan = plan.metrics["makespan"]
    if plan.calendar.date_of(makespan):
        ending = f"All work ends on {plan.when(makespan)}"
    else:
        ending = f"All work ends {'after' if plan.calendar.unit else 'at time'} "
        ending += plan.duration(makespan)
    if not plan.has_due_dates:
        return f"{ending}."
    if not plan.late:
        return f"{ending}, and every order is on time."
    verb = "is" if len(plan.late) == 1 else "are"
    worst = plan.duration(max(entry.lateness for entry in plan.late))
    share = f"{len(plan.late):,} of {count(len(plan.jobs), 'order')}"
    return f"{ending}, and {share} {verb} late, by at most {worst}."


def objective_name(plan: Plan) -> str:
    instance = plan.instance
    if isinstance(instance, Dyo):
        alpha = Fraction(exact(instance.alpha))
        if 0 < alpha < 1:
            return f"{number(alpha)} × makespan + {number(1 - alpha)} × weighted tardiness"
        return "makespan" if alpha else "weighted tardiness"
    if isinstance(instance, Gap):
        return "profit" if instance.sense == "max" else "cost"
    if isinstance(instance, SingleSetup) and instance.cyclic:
        return "cycle time"
    flowtime = isinstance(instance, NoIdle) and instance.objective == "flowtime"
    return "flow time" if flowtime else "makespan"


def key_figures(plan: Plan) -> dict[str, float]:
    result, name = plan.result, objective_name(plan)
    figures = {"Objective" if "×" in name else name.capitalize(): result.objective}
    figures["Proven bound"] = result.bound
    titles = {"late_jobs": "Late orders", "total_setup": f"Total {plan.setup_word}"}
    for metric, value in result.metrics.items():
        if metric != "makespan" or name != "cycle time":
            figures.setdefault(titles.get(metric, metric.replace("_", " ").capitalize()), value)
    return {title: value for title, value in figures.items() if value is not None}


def account(plan: Plan) -> list[str]:
    """How the result was reached, and how far it can be checked."""
    result = plan.result
    aim = "maximise" if result.sense == "max" else "minimise"
    stop = _STOPS.get(result.stopped_by, "finished")
    sentences = [
        f"The aim is to {aim} {objective_name(plan)}.",
        f"The {result.method} method (seed {result.seed}) {stop} after {result.seconds:.1f}\xa0s.",
    ]
    if result.bound is not None:
        source = f" ({result.bound_source})" if result.bound_source else ""
        sentences.append(f"{_limit(plan)[:-1]}{source}.")
    if result.certified_bound is not None:
        sentences.append(
            f"From the JSON result, “schedgap check” confirms a bound of "
            f"{number(result.certified_bound)} in exact arithmetic, with no solver."
        )
    return sentences


def _limit(plan: Plan) -> str:
    bound, side = plan.result.bound, "above" if plan.result.sense == "max" else "below"
    return "" if bound is None else f"No plan can score {side} {number(bound)}."
