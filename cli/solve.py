"""`schedgap solve`."""

import functools
from typing import Any

import click

from . import options


@click.command("solve")
@click.argument("file")
@options.solving_options
@click.option("--start", metavar="SOLUTION", help="Begin from this schedule.")
@options.solution_options
@options.output_options
@options.reading_options
def command(
    file: str,
    reading: dict[str, Any],
    output: options.Output,
    start: str | None,
    solution_format: str | None,
    index_base: int | None,
    **settings: Any,
) -> int:
    """Find a schedule for FILE, a bound, and the gap between them."""
    from ..hybrid.solving import checked_schedule, solve
    from ..instances.reading import read
    from .results import present, show_result

    instance = read(file, **reading)
    if start is not None:
        settings["start"] = checked_schedule(instance, start, solution_format, index_base).sequences
    compute = functools.partial(solve, instance, **settings)
    return present(instance, compute, show_result, output, [file, reading.get("changeovers")])
