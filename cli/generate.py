"""`schedgap generate`."""

from pathlib import Path
from typing import Any

import click

from . import options
from .terminal import say, say_json


@click.command("generate")
@click.argument("problem")
@click.option("--jobs", type=int, required=True, help="How many jobs.")
@click.option("--machines", metavar="M[,M...]", help="Machines, or machines per group.")
@click.option("--seed", type=int, default=0, help="Default 0.")
@click.option("--recipe", metavar="NAME", help="See `schedgap methods`.")
@options.parameter_option
@click.option("--alpha", type=float, help="dyo: the weight of the makespan, 0 to 1.")
@click.option("--objective", metavar="NAME", help="no-idle: makespan or flowtime.")
@click.option("-o", "--output", metavar="FILE", help=".json, .csv or .xlsx; default: print JSON.")
def command(problem: str, output: str | None, **settings: Any) -> None:
    """Make a random instance of PROBLEM by a published recipe."""
    from ..instances import InputError
    from ..instances.files import require_writable, write_atomically
    from ..instances.formats.json_form import dumps
    from ..instances.generating import generate

    if output is None:
        say_json(generate(problem, **settings).to_dict())
        return
    suffix = Path(output).suffix.lower()
    if suffix not in (".json", ".csv", ".xlsx"):
        raise InputError("cannot be written in that form; use .json, .csv or .xlsx", file=output)
    require_writable(output)
    instance = generate(problem, **settings)
    if suffix == ".json":
        write_atomically(output, dumps(instance.to_dict()))
    else:
        from ..reports.orders import save_orders

        save_orders(instance, output)
    say(f"Saved {output}")
