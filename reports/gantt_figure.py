"""The Gantt chart as an SVG or PNG figure."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from ..instances.exact import Floats
from . import summary
from .colouring import text_colour
from .figures import figure_bytes, new_figure
from .gantt import Gantt
from .palette import INK, LATE, MUTED
from .plan import Plan
from .wording import number, shortened

_WIDTH = 10.0  # inches
_TALLEST = 16.0
_TRACK = 620  # points
_FONT = 6.5
_LETTER = 0.64 * _FONT
_SETUP: dict[str, Any] = {"facecolor": "white", "edgecolor": MUTED, "hatch": "///////"}
_CAPACITY: dict[str, Any] = {"facecolor": "#f3f6f9", "edgecolor": INK, "linewidth": 0.7}

# Left, right, top and bottom.
Box = tuple[float, float, float, float]


def gantt_figure(plan: Plan, suffix: str) -> bytes:
    figures = summary.key_figures(plan)
    line = " · ".join(f"{title} {number(value)}" for title, value in figures.items())
    title = f"{shortened(plan.name, 50)}: {summary.subject(plan)}"
    subtitle = f"{summary.verdict(plan)}\n{line}"
    if not plan.entries:
        with new_figure(_WIDTH, 1.0) as figure:
            figure.suptitle(f"{title}\n{subtitle}", x=0.01, ha="left", linespacing=1.6)
            return figure_bytes(figure, suffix)
    chart = Gantt(plan)
    upright = chart.turns_labels(_TRACK, _LETTER)
    longest = max(len(bar.label) for lane in chart.lanes for bar in lane.bars)
    wanted = (min(longest, 10) + 1) * _LETTER / 0.68 if upright else 19
    lane_height = min(max(wanted, 19, 54 / len(chart.lanes)), _TALLEST * 72 / len(chart.lanes))
    with new_figure(_WIDTH, 1.7 + len(chart.lanes) * lane_height / 72) as figure:
        figure.set_layout_engine("constrained", w_pad=0.1, h_pad=0.1)
        axes = figure.subplots()
        heading = axes.set_title(subtitle, size=9, linespacing=1.5)
        axes.annotate(title, (0, 1.25), xycoords=heading, size=12, weight="bold")
        _draw_frame(axes, chart, lane_height)
        _draw_bars(axes, chart)
        _draw_legend(figure, plan, chart)
        # Fixing the layout first saves measuring every label twice.
        figure.draw_without_rendering()
        figure.set_layout_engine(None)
        if lane_height >= 12:
            _draw_labels(axes, chart, upright, lane_height)
        return figure_bytes(figure, suffix)


def _draw_frame(axes: Axes, chart: Gantt, lane_height: float) -> None:
    named = range(0, len(chart.lanes), math.ceil(11 / lane_height))
    axes.set_yticks(named, [shortened(chart.lanes[k].name, 28) for k in named], size=8)
    times, labels = zip(*chart.ticks, strict=True)
    axes.set_xticks(times, ["\n".join(reversed(label.split("\n"))) for label in labels], size=8)
    axes.set(xlim=(0, chart.span * 1.004), ylim=(len(chart.lanes) - 0.4, -0.6))
    axes.set_xlabel(" · ".join(filter(None, [chart.axis_title, *chart.notes])), size=8)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.grid(axis="x")


def _draw_bars(axes: Axes, chart: Gantt) -> None:
    lanes = list(enumerate(chart.lanes))
    rooms = [(0.0, x.capacity, y - 0.42, y + 0.42) for y, x in lanes if x.capacity is not None]
    _draw_boxes(axes, rooms, **_CAPACITY)
    setups = [(start, end, y - 0.2, y + 0.2) for y, lane in lanes for start, end in lane.setups]
    if setups:
        # As one path, since hatching each of a thousand boxes takes seconds.
        outlines = Path.make_compound_path_from_polys(_corners(setups))
        axes.add_artist(PathPatch(outlines, linewidth=0.3, **_SETUP, zorder=0.9))
    bars = [(y, bar) for y, lane in lanes for bar in lane.bars]
    outline = 0.05 if chart.crowded else 0.4
    boxes = [(bar.start, bar.end, y - 0.34, y + 0.34) for y, bar in bars]
    colours = [bar.colour for _, bar in bars]
    edges = {colour: to_rgba(text_colour(colour), 0.7) for colour in set(colours)}
    _draw_boxes(
        axes, boxes, facecolor=colours, edgecolor=[edges[c] for c in colours], linewidth=outline
    )
    marks = [(bar.start, bar.end, y + 0.35, y + 0.46) for y, bar in bars if bar.late]
    _draw_boxes(axes, marks, facecolor=LATE, edgecolor=LATE, linewidth=0.4)


def _draw_boxes(axes: Axes, boxes: list[Box], **style: Any) -> None:
    if boxes:
        axes.add_collection(PolyCollection(list(_corners(boxes)), **style), autolim=False)


def _corners(boxes: list[Box]) -> Floats:
    return np.array([[(a, top), (b, top), (b, low), (a, low)] for a, b, top, low in boxes])


def _draw_labels(axes: Axes, chart: Gantt, upright: bool, lane_height: float) -> None:
    for y, lane in enumerate(chart.lanes):
        for bar in lane.bars:
            if bar.label and chart.fits(bar, _TRACK, _LETTER, upright):
                room = int(0.68 * lane_height / _LETTER) if upright else len(bar.label)
                axes.text(
                    (bar.start + bar.end) / 2,
                    y,
                    shortened(bar.label, room),
                    size=_FONT,
                    color=text_colour(bar.colour),
                    rotation=90 * upright,
                    ha="center",
                    va="center" if upright else "center_baseline",
                )


def _draw_legend(figure: Figure, plan: Plan, chart: Gantt) -> None:
    keys: list[Artist] = [
        Patch(label=shortened(name, 30), facecolor=colour, edgecolor=MUTED, linewidth=0.4)
        for name, colour in chart.colouring.legend.items()
    ]
    if chart.has_setups:
        keys.append(Patch(label=chart.setup_name, linewidth=0.3, **_SETUP))
    if plan.late:
        keys.append(Line2D([], [], label="late", color=LATE, linewidth=2.5))
    if plan.is_assignment:
        keys.append(Patch(label="capacity", **_CAPACITY))
    names = [str(key.get_label()) for key in keys]
    if keys:
        one_line = sum(len(name) + 6 for name in names) < 140
        columns = len(keys) if one_line else 140 // (max(map(len, names)) + 6)
        spacing: dict[str, Any] = {"handlelength": 1.4, "handletextpad": 0.5, "columnspacing": 1.2}
        figure.legend(keys, names, loc="outside lower center", ncols=columns, fontsize=8, **spacing)
