"""`schedgap bound`."""

import functools
from typing import TYPE_CHECKING, Any

import click

from . import options
from .terminal import figure, say, say_table

if TYPE_CHECKING:
    from ..hybrid.result import Result
    from ..instances import Instance


@click.command("bound")
@click.argument("file")
@click.option("--relaxation", metavar="NAME", help="Only this one; see `schedgap methods`.")
@click.option("--all", is_flag=True, help="Tabulate every relaxation; each gets the time limit.")
@options.running_options
@options.output_options
@options.reading_options
def command(file: str, reading: dict[str, Any], output: options.Output, **settings: Any) -> int:
    """Prove a bound on the objective of FILE."""
    from ..hybrid.bounding import bound
    from ..instances.reading import read
    from .results import present

    instance = read(file, **reading)
    compute = functools.partial(bound, instance, **settings)
    inputs = [file, reading.get("changeovers")]
    return present(instance, compute, _show, output, inputs, needs_schedule=False)


def _show(instance: "Instance", result: "Result") -> None:
    from .results import show_figures

    show_figures(instance, result)
    if result.relaxations:
        rows = [
            (
                row["name"],
                "infeasible" if row["infeasible"] else figure(row["bound"]),
                figure(row["certified_bound"]),
                f"{row['seconds']:.2f}",
                row["stopped_by"],
            )
            for row in result.relaxations
        ]
        say("Relaxations")
        say_table([("name", "bound", "certified", "seconds", "stopped by"), *rows], "  ")
