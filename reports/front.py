"""Saves the front of makespan against weighted tardiness."""

from typing import TYPE_CHECKING

from ..instances import Instance
from ..instances.files import require_writable, write_atomically
from ..instances.formats import json_form
from ..instances.names import printable
from ..instances.source import FilePath
from .saving import suffix_of
from .spreadsheets import Table, csv_bytes, workbook_bytes
from .wording import count, number, shortened

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..hybrid.pareto import Front

SUFFIXES = (".json", ".csv", ".xlsx", ".html", ".svg", ".png")
_SIZE = (7.5, 4.4)


def save_front(instance: Instance, front: "Front", path: FilePath) -> None:
    require_front_savable(path)
    suffix = suffix_of(path, SUFFIXES)
    content: str | bytes
    if suffix == ".json":
        content = json_form.dumps(front.to_dict())
    elif suffix in (".csv", ".xlsx"):
        rows: list[list[object]] = [["makespan", "weighted_tardiness", "bound", "proven"]]
        rows += [
            [point.makespan, point.weighted_tardiness, point.bound, "yes" if point.proven else "no"]
            for point in front.points
        ]
        content = csv_bytes(rows) if suffix == ".csv" else workbook_bytes([Table("front", rows)])
    else:
        content = _picture(printable(instance.name or "") or "dyo", front, suffix)
    write_atomically(path, content)


def require_front_savable(path: FilePath) -> None:
    """Fails now, rather than after the search, if `save_front` would."""
    suffix_of(path, SUFFIXES)
    require_writable(path)


def _verdict(front: "Front") -> str:
    points, proven = len(front.points), sum(point.proven for point in front.points)
    if front.complete:
        return f"The whole front is proven: {count(points, 'plan')} that no other plan beats."
    return f"{count(points, 'plan')} found, {proven:,} proven unbeaten. There may be others."


def _picture(name: str, front: "Front", suffix: str) -> str | bytes:
    from .figures import figure_bytes, inline_svg, new_figure
    from .pages import render

    with new_figure(*_SIZE) as figure:
        _draw(figure, front)
        if suffix != ".html":
            figure.axes[0].set_title(f"{shortened(name, 70)}\n{_verdict(front)}", size=10)
            return figure_bytes(figure, suffix)
        chart = inline_svg(figure)
    return render(
        "front.html", name=name, front=front, verdict=_verdict(front), chart=chart, number=number
    )


def _draw(figure: "Figure", front: "Front") -> None:
    from matplotlib.ticker import MaxNLocator

    from .palette import LINES

    axes = figure.subplots()
    makespans = [point.makespan for point in front.points]
    found = [point.weighted_tardiness for point in front.points]
    bounds = [point.bound for point in front.points]
    axes.step(makespans, found, where="post", color=LINES[0], linewidth=1, alpha=0.5)
    if gaps := [gap for gap in zip(makespans, bounds, found) if gap[1] < gap[2]]:
        times, lows, highs = zip(*gaps, strict=True)
        axes.vlines(times, lows, highs, color=LINES[1], linewidth=0.8)
        axes.plot(times, lows, "_", color=LINES[1], markersize=9, label="proven bound")
    for proven, label, fill in ((True, "proven", LINES[0]), (False, "best found", "white")):
        points = [(p.makespan, p.weighted_tardiness) for p in front.points if p.proven == proven]
        if points:
            axes.plot(*zip(*points), "o", color=LINES[0], markerfacecolor=fill, label=label)
    for axis, values in ((axes.xaxis, makespans), (axes.yaxis, found + bounds)):
        whole = all(value == int(value) for value in values)
        axis.set_major_locator(
            MaxNLocator("auto", steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1)
        )
    axes.set(xlabel="makespan", ylabel="weighted tardiness")
    axes.grid()
    if front.points:
        axes.legend(loc="upper right")
