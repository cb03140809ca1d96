"""`schedgap pareto`."""

from typing import TYPE_CHECKING, Any

import click

from . import options
from .main import BAD_INPUT, INTERRUPTED
from .terminal import complain, figure, say, say_json, say_table

if TYPE_CHECKING:
    from ..hybrid.pareto import Front
    from ..instances import Instance


@click.command("pareto")
@click.argument("file")
@click.option("--time-limit", type=float, metavar="SECONDS", help="Default 60.")
@click.option("--seed", type=int, default=0, help="Default 0.")
@click.option("--threads", type=int, help="Cores to use; default 2.")
@options.output_options
@options.reading_options
def command(file: str, reading: dict[str, Any], output: options.Output, **settings: Any) -> int:
    """Find every best trade of makespan for weighted tardiness in FILE."""
    from ..hybrid.pareto import pareto
    from ..instances.reading import read
    from ..reports.front import require_front_savable
    from .live import live_display, stop_requests
    from .results import refuse_overwriting

    instance = read(file, **reading)
    refuse_overwriting(output.files, [file, reading.get("changeovers")])
    for path in output.files:
        require_front_savable(path)
    with stop_requests() as stop:
        with live_display(output.quiet, output.verbose) as progress:
            front = pareto(instance, progress=progress, stop=stop, **settings)
        for notice in front.notices:
            complain(f"notice: {notice}")
        saved = [path for path in output.files if _save(instance, front, path)]
        if output.as_json:
            say_json(front.to_dict())
        else:
            _show(instance, front)
            for path in saved:
                say(f"Saved {path}")
    if front.stopped_by == "interrupt":
        return INTERRUPTED
    return 0 if len(saved) == len(output.files) else BAD_INPUT


def _save(instance: "Instance", front: "Front", path: str) -> bool:
    from ..instances import InputError
    from ..reports.front import save_front

    try:
        save_front(instance, front, path)
    except InputError as error:
        complain(f"error: {error}")
        return False
    return True


def _show(instance: "Instance", front: "Front") -> None:
    say(f"{instance.name}: dyo, {instance.job_count} jobs, makespan against weighted tardiness")
    rows = [
        (
            *map(figure, (point.makespan, point.weighted_tardiness, point.bound)),
            "yes" if point.proven else "no",
        )
        for point in front.points
    ]
    say_table([("makespan", "weighted tardiness", "bound", "proven"), *rows], "  ")
    verdict = "This is the whole front" if front.complete else "There may be better or other points"
    say(f"{verdict}. {front.seconds:.2f} s, stopped by {front.stopped_by}.")
