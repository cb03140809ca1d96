"""`schedgap export`."""

from pathlib import Path
from typing import Any

import click

from . import options
from .terminal import say


@click.command("export")
@click.argument("file")
@click.option("-o", "--output", required=True, metavar="FILE", help="The model: .mps or .lp.")
@options.formulation_option
@click.option("--start", metavar="SOLUTION", help="Also write this schedule as a start.")
@click.option("--start-file", metavar="FILE", help="Where; default: the model's name with .sol.")
@options.solution_options
@options.reading_options
def command(
    file: str,
    reading: dict[str, Any],
    output: str,
    formulation: str | None,
    start: str | None,
    start_file: str | None,
    **how: Any,
) -> None:
    """Write a formulation of FILE for any other solver."""
    from ..hybrid.modelling import export
    from ..hybrid.solving import checked_schedule
    from ..instances.reading import read
    from .delivering import refuse_overwriting

    instance = read(file, **reading)
    sequences, written = None, [output]
    if start is not None:
        sequences = checked_schedule(instance, start, **how).sequences
        written.append(start_file or str(Path(output).with_suffix(".sol")))
    refuse_overwriting(written, [file, start, reading.get("changeovers")])
    export(instance, output, formulation, start=sequences, start_file=start_file)
    say(f"Saved {' and '.join(written)}")
