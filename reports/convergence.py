"""How the best schedule and the bound approached each other."""

from typing import TYPE_CHECKING

from markupsafe import Markup
from matplotlib.ticker import FuncFormatter, SymmetricalLogLocator

from .figures import inline_svg, new_figure
from .palette import LINES
from .wording import number

if TYPE_CHECKING:
    from ..hybrid.result import Result

# The first schedule and bound are often so poor that they would flatten all the rest.
_GAPS_SHOWN = 8
_SHARE_SHOWN = 0.25
_START_SKIPPED = 0.01


def convergence_chart(result: "Result") -> Markup | None:
    finals = [value for value in (result.objective, result.bound) if value is not None]
    if not result.trace or not finals:
        return None
    end = max(result.seconds, result.trace[-1]["seconds"], 0.001)
    with new_figure(8, 2.8) as figure:
        axes = figure.subplots()
        for field, name, colour in (
            ("objective", "best plan", LINES[0]),
            ("bound", "proven bound", LINES[1]),
        ):
            steps = _steps(result, field)
            if steps:
                times, values = zip(*steps, (end, steps[-1][1]), strict=True)
                label = f"{name}: {number(values[-1])}"
                axes.step(
                    times,
                    values,
                    where="post",
                    color=colour,
                    label=label,
                    marker="o",
                    markersize=3,
                    markevery=slice(0, len(steps)),
                )
        reach = _reach(result, finals, end)
        low, high = axes.get_ylim()
        if reach and len(finals) == 2:
            axes.set_ylim(max(low, min(finals) - reach), min(high, max(finals) + reach))
        plain = FuncFormatter(lambda value, _: number(float(f"{value:.12g}")))
        if end > 2:
            axes.set_xscale("symlog", linthresh=0.1, linscale=0.5)
            decades = SymmetricalLogLocator(base=10, linthresh=0.1, subs=(1, 2, 5))
            axes.set_xticks([0, *(t for t in decades.tick_values(0.1, end) if 0.1 <= t <= end)])
            axes.minorticks_off()
        axes.xaxis.set_major_formatter(plain)
        axes.yaxis.set_major_formatter(plain)
        axes.set(xlim=(0, end * 1.02), xlabel="seconds")
        axes.grid()
        figure.legend(loc="outside upper left", ncols=2)
        return inline_svg(figure)


def _reach(result: "Result", finals: list[float], end: float) -> float:
    """How far beyond the final values the axis goes."""
    early = [event for event in result.trace if event["seconds"] <= _START_SKIPPED * end]
    events = result.trace[max(len(early) - 1, 0) :]
    values = [e[field] for e in events for field in ("objective", "bound") if e[field] is not None]
    spread = 1.1 * max((abs(value - finals[0]) for value in values), default=0)
    gap = max(finals) - min(finals)
    return max(_GAPS_SHOWN * gap, min(spread, _SHARE_SHOWN * abs(finals[0])))


def _steps(result: "Result", field: str) -> list[tuple[float, float]]:
    """When the value changed, and to what."""
    steps: list[tuple[float, float]] = []
    for event in result.trace:
        if event[field] is not None and (not steps or steps[-1][1] != event[field]):
            steps.append((event["seconds"], event[field]))
    return steps
