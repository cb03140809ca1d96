"""`schedgap pareto`."""

from functools import partial
from typing import TYPE_CHECKING, Any

import click

from . import options
from .terminal import figure, say, say_table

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
    from ..reports.front import require_front_savable, save_front
    from .delivering import deliver, refuse_overwriting

    instance = read(file, **reading)
    refuse_overwriting(output.files, [file, reading.get("changeovers")])
    for path in output.files:
        require_front_savable(path)
    compute = partial(pareto, instance, **settings)
    return deliver(compute, partial(save_front, instance), partial(_show, instance), output)[1]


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
