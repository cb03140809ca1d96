"""The options that several commands share."""

import functools
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import click

Command = Callable[..., Any]

_READING = {
    "problem": {
        "metavar": "NAME",
        "help": "dyo, gap, unrelated, single-setup, parallel-setup or no-idle.",
    },
    "format": {"metavar": "NAME", "help": "The file's layout, if it is ambiguous."},
    "instance": {"type": int, "metavar": "K", "help": "Which instance of several, from 1."},
    "alpha": {"type": float, "help": "dyo: the weight of the makespan, 0 to 1."},
    "machines": {"metavar": "M[,M...]", "help": "Machines, or machines per group."},
    "objective": {"metavar": "NAME", "help": "no-idle: makespan or flowtime."},
    "maximize": {"is_flag": True, "default": None, "help": "gap: the costs are profits."},
    "open": {"is_flag": True, "default": None, "help": "single-setup: no return to the first job."},
    "encoding": {"metavar": "NAME", "help": "The text encoding, such as cp1254."},
    "changeovers": {"metavar": "FILE", "help": "Orders: a product-by-product table."},
    "plan_start": {
        "metavar": "DATE",
        "help": "Orders: the date and time at which the plan begins.",
    },
    "time_unit": {
        "metavar": "UNIT",
        "help": "Orders with dates: what the times count, such as hours.",
    },
    "decimal": {"metavar": "MARK", "help": "Tables: point or comma."},
    "date_order": {"metavar": "ORDER", "help": "Orders: dmy or mdy."},
}


def together(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    return lambda command: functools.reduce(lambda done, add: add(done), decorators[::-1], command)


def reading_options(command: Command) -> Command:
    """Adds the options of `schedgap.read`, and hands them over as one dictionary, `reading`."""

    @functools.wraps(command)
    def gather(**arguments: Any) -> Any:
        given = {name: arguments.pop(name) for name in _READING}
        reading = {name: value for name, value in given.items() if value is not None}
        return command(reading=reading, **arguments)

    flags = (click.option(f"--{name.replace('_', '-')}", **how) for name, how in _READING.items())  # type: ignore[arg-type]
    return together(*flags)(gather)


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
formulation_option = click.option("--formulation", metavar="NAME", help="See `schedgap methods`.")
parameter_option = click.option(
    "--param",
    "parameters",
    multiple=True,
    metavar="KEY=VALUE",
    callback=lambda context, option, pairs: _as_dictionary(pairs),
    help="Change a parameter; repeatable.",
)
solution_options = together(
    click.option(
        "--solution-format", metavar="NAME", help="json, tour, lines, assignment or plan."
    ),
    click.option("--index-base", type=int, metavar="0|1", help="What a solution counts from."),
)
running_options = together(
    click.option("--time-limit", type=float, metavar="SECONDS", help="Default 10."),
    click.option("--seed", type=int, default=0, help="Default 0."),
    click.option("--threads", type=int, help="Cores to use; default 2."),
)
solving_options = together(
    running_options,
    click.option(
        "--iterations", type=int, help="Passes of the outer loop; lifts the default limit."
    ),
    click.option("--gap", type=float, default=0.0, metavar="FRACTION", help="Stop at this gap."),
    click.option(
        "--method", metavar="NAME", help="hybrid (default), heuristic, milp or a paper's."
    ),
    parameter_option,
    formulation_option,
)
_output_flags = together(
    click.option(
        "-o",
        "--output",
        "files",
        multiple=True,
        metavar="FILE",
        help="Save as .json, .csv, .xlsx, .html, .svg, .png or .tour; repeatable.",
    ),
    json_option,
    click.option("--quiet", "-q", is_flag=True, help="Show no progress."),
    click.option("--verbose", is_flag=True, help="Show what the solvers are doing."),
)


class Output(NamedTuple):
    files: tuple[str, ...]
    as_json: bool
    quiet: bool
    verbose: bool


def output_options(command: Command) -> Command:
    """Adds the options for what is shown and saved, and hands them over as `output`."""

    @functools.wraps(command)
    def gather(**arguments: Any) -> Any:
        return command(output=Output(*map(arguments.pop, Output._fields)), **arguments)

    return _output_flags(gather)


def _as_dictionary(pairs: Iterable[str]) -> dict[str, str]:
    for pair in pairs:
        if "=" not in pair:
            raise click.BadParameter(f"'{pair}' has no '='; write KEY=VALUE")
    return {key.strip(): value.strip() for key, value in (pair.split("=", 1) for pair in pairs)}
