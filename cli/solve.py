"""`schedgap solve`."""

import functools
from typing import Any

import click

from . import options


@click.command("solve")
@click.argument("file")
@options.running_options
@click.option("--iterations", type=int, help="Passes of the outer loop; lifts the default limit.")
@click.option("--gap", type=float, default=0.0, metavar="FRACTION", help="Stop at this gap.")
@click.option("--method", metavar="NAME", help="hybrid (default), heuristic, milp or a paper's.")
@options.parameter_option
@options.formulation_option
@click.option("--start", metavar="SOLUTION", help="Begin from this schedule.")
@options.solution_options
@options.output_options
@options.reading_options
def command(
    file: str,
    reading: dict[str, Any],
    start: str | None,
    solution_format: str | None,
    index_base: int | None,
    outputs: tuple[str, ...],
    as_json: bool,
    quiet: bool,
    verbose: bool,
    **settings: Any,
) -> int:
    """Find a schedule for FILE, a bound, and the gap between them."""
    from ..hybrid.solving import checked_schedule, solve
    from ..instances.reading import read
    from .results import present, show_result

    instance = read(file, **reading)
    if start is not None:
        settings["start"] = checked_schedule(instance, start, solution_format, index_base).sequences
    return present(
        instance,
        functools.partial(solve, instance, **settings),
        show_result,
        inputs=[file, reading.get("changeovers")],
        outputs=outputs,
        as_json=as_json,
        quiet=quiet,
        verbose=verbose,
    )
