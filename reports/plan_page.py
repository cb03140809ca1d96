"""The plan as one HTML page that works offline and prints well."""

from functools import partial

from . import summary
from .colouring import text_colour
from .convergence import convergence_chart
from .gantt import Bar, Gantt
from .pages import render
from .plan import Plan
from .wording import number

_TRACK = 1000  # pixels, on a laptop's screen or on paper
_LETTER = 5.8
_MOST_ROWS = 3000


def plan_page(plan: Plan) -> str:
    chart = Gantt(plan) if plan.entries else None
    return render(
        "plan.html",
        plan=plan,
        summary=summary,
        chart=chart,
        upright_letters=_upright_letters(chart) if chart else 0,
        convergence=convergence_chart(plan.result),
        details=partial(_details, plan),
        number=number,
        text_colour=text_colour,
        most_rows=_MOST_ROWS,
    )


def _upright_letters(chart: Gantt) -> float:
    """How many digits' worth of text a lane must hold if the labels are turned, otherwise 0."""
    if not chart.turns_labels(_TRACK, _LETTER):
        return 0
    labels = {bar.label for lane in chart.lanes for bar in lane.bars}
    return min(max(len(label) + sum(map(str.isupper, label)) / 4 for label in labels), 12)


def _details(plan: Plan, bar: Bar) -> str:
    """The lines shown on hover."""
    first, last = bar.entries[0], bar.entries[-1]
    lines = [plan.jobs[first.job] + ("" if first is last else f" to {plan.jobs[last.job]}")]
    lines.append(" · ".join(filter(None, (plan.machines[first.machine], first.product))))
    if plan.is_assignment:
        cost = number(sum(entry.cost for entry in bar.entries))
        lines.append(f"Uses {number(last.end - first.start)}")
        return "\n".join([*lines, f"{summary.objective_name(plan).capitalize()} {cost}"])
    lines.append(f"Runs {plan.when(first.start)} to {plan.when(last.end)}")
    if first.setup:
        lines.append(f"After a {plan.setup_word} of {plan.duration(first.setup)}")
    if plan.has_due_dates and first is last:
        if first.release > 0:
            lines.append(f"Released {plan.when(first.release)}")
        lines.append(f"Due {plan.when(first.due)}, weight {number(first.weight)}")
        lines.append(f"Late by {plan.duration(first.lateness)}" if first.lateness else "On time")
    return "\n".join(lines)
