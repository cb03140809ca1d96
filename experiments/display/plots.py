"""The plots of a report. Each function draws on an empty figure."""

import itertools
import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from ...instances.exact import Floats
from ...instances.names import printable
from ...reports.palette import LINES
from ..analysis.comparisons import sample_of
from ..analysis.measures import Curve, Row, grouped
from ..analysis.report import Report
from ..analysis.significance import mean_interval

_MOST_LINES = 16
# Primal gaps, in percent, are drawn on a linear scale below this and a logarithmic one above.
_SMALL_GAP = 0.1
_SHORTEST_SECONDS = 1e-3

Styles = dict[str, dict[str, Any]]


class Plot(NamedTuple):
    name: str
    title: str
    note: str
    height: float
    draw: Callable[[Figure], None]


def plots(report: Report, curves: list[Curve | None]) -> list[Plot]:
    """Those that the runs hold the data for."""
    looks = itertools.cycle(itertools.product(("-", "--"), LINES))
    styles = {
        row["method"]: {"linestyle": line, "color": colour}
        for row, (line, colour) in zip(report.methods[:_MOST_LINES], looks)
    }
    single = len({row["instance"] for row in report.instances}) == 1
    rows, unit = (report.runs, "seed") if single else (report.instances, "instance")
    deviations = {m: own for m, own in sample_of(rows, unit, "from_best_percent").items() if own}
    traced = [(run, curve) for run, curve in zip(report.runs, curves, strict=True) if curve]
    found = []
    if shown := {
        method: [*deviations[method].values()] for method in styles if method in deviations
    }:
        note = f"The mean over the {unit}s, with its 95% confidence interval."
        draw = partial(_intervals, shown, styles)
        found.append(Plot("intervals", "Intervals", note, 0.9 + 0.32 * len(shown), draw))
    if any(curve.steps for _, curve in traced):
        note = "The mean primal gap of the runs. A run with no schedule yet counts as 100%."
        found.append(Plot("convergence", "Convergence", note, 4, partial(_gaps, traced, styles)))
    if any(run["objective"] is not None for run in report.runs):
        note = "The share of a method's runs that come within a given distance of the best run."
        draw = partial(_profile, _distances(report.runs), "Above the best objective (%)", styles)
        found.append(Plot("profile-quality", "Performance profile: quality", note, 4, draw))
    if any(run["seconds_to_proof"] is not None for run in report.runs):
        note = "The share of a method's runs that end in a proof within a factor of the fastest."
        draw = partial(_profile, _slowdowns(report.runs), "Time to proof / fastest", styles)
        found.append(Plot("profile-proof", "Performance profile: time to proof", note, 4, draw))
    return found


def _intervals(deviations: dict[str, list[float]], styles: Styles, figure: Figure) -> None:
    axes = figure.subplots()
    for position, (method, values) in enumerate(deviations.items()):
        centre, half = mean_interval(values)
        axes.errorbar(centre, position, xerr=half, fmt="o", capsize=4, c=styles[method]["color"])
    axes.set_yticks(range(len(deviations)), map(_label, deviations))
    axes.set_ylim(len(deviations) - 0.4, -0.6)
    axes.set_xlabel("Deviation from the best known value (%)")
    axes.grid(axis="x")


def _gaps(traced: list[tuple[Row, Curve]], styles: Styles, figure: Figure) -> None:
    axes = figure.subplots()
    starts = [curve.steps[0][0] for _, curve in traced if curve.steps]
    end = max(max(curve.horizon for _, curve in traced), 10 * _SHORTEST_SECONDS)
    times = np.geomspace(min(max(min(starts), _SHORTEST_SECONDS), end / 10), end, 200)
    methods = grouped(traced, lambda pair: pair[0]["method"])
    drawn = [method for method in styles if method in methods]
    for method in drawn:
        gaps = np.mean([_gap_at(curve, times) for _, curve in methods[method]], axis=0)
        axes.plot(times, 100 * gaps, drawstyle="steps-post", **styles[method])
    axes.set(xscale="log", xlabel="Seconds", ylabel="Primal gap (%)")
    axes.set_yscale("symlog", linthresh=_SMALL_GAP, linscale=0.5)
    axes.set_ylim(-_SMALL_GAP / 10, 130)
    _finish(figure, axes, drawn)


def _gap_at(curve: Curve, times: Floats) -> Floats:
    gaps = np.array([1.0, *(gap for _, gap in curve.steps)])
    return gaps[np.searchsorted([time for time, _ in curve.steps], times, side="right")]


def _distances(runs: list[Row]) -> dict[str, list[float]]:
    def cost(run: Row) -> float | None:
        return run["objective"] and run["objective"] * (1 if run["sense"] == "min" else -1)

    def distance(own: float, best: float) -> float:
        return 0 if own == best else 100 * (own - best) / abs(best) if best else math.inf

    return _against_best(runs, cost, distance)


def _slowdowns(runs: list[Row]) -> dict[str, list[float]]:
    def cost(run: Row) -> float | None:
        seconds = run["seconds_to_proof"]
        return None if seconds is None else max(seconds, _SHORTEST_SECONDS)

    return _against_best(runs, cost, lambda own, best: own / best)


def _against_best(
    runs: list[Row], cost: Callable[[Row], float | None], ratio: Callable[[float, float], float]
) -> dict[str, list[float]]:
    """Dolan and Moré's ratios, by method. A run with no cost never gets there."""
    ratios: dict[str, list[float]] = {}
    for own in grouped(runs, lambda run: run["instance"]).values():
        costs = list(map(cost, own))
        best = min((value for value in costs if value is not None), default=math.inf)
        for run, value in zip(own, costs, strict=True):
            reached = math.inf if value is None else ratio(value, best)
            ratios.setdefault(run["method"], []).append(reached)
    return ratios


def _profile(ratios: dict[str, list[float]], label: str, styles: Styles, figure: Figure) -> None:
    axes = figure.subplots()
    finite = [value for values in ratios.values() for value in values if value < math.inf]
    start = min(finite)
    end = max(1.3 * max(finite), start + 1)
    for method, style in styles.items():
        reached = sorted(value for value in ratios[method] if value < math.inf)
        steps = np.unique([start, *reached, end])
        shares = 100 * np.searchsorted(reached, steps, side="right") / len(ratios[method])
        axes.plot(steps, shares, drawstyle="steps-post", **style)
    if start:
        axes.set_xscale("log", base=2)
    elif end > 2:
        axes.set_xscale("symlog", linthresh=_SMALL_GAP, linscale=0.5)
    axes.set(xlim=(start, end), ylim=(-2, 102), xlabel=label, ylabel="Runs (%)")
    _finish(figure, axes, list(styles))


def _finish(figure: Figure, axes: Axes, methods: list[str]) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
    axes.grid()
    figure.legend(axes.get_lines(), list(map(_label, methods)), loc="outside right upper")


def _label(method: str) -> str:
    name = printable(method)
    return name if len(name) <= 44 else f"{name[:21]}…{name[-22:]}"
