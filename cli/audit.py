"""`schedgap audit`."""

import decimal
import functools
from typing import TYPE_CHECKING, Any

import click

from . import options
from .check import read_as_solved, show_verdict
from .terminal import say

if TYPE_CHECKING:
    from ..hybrid.result import Result
    from ..instances import Instance


@click.command("audit")
@click.argument("file")
@click.argument("solution")
@options.solution_options
@options.solving_options
@options.output_options
@options.reading_options
def command(
    file: str,
    solution: str,
    reading: dict[str, Any],
    output: options.Output,
    solution_format: str | None,
    index_base: int | None,
    **settings: Any,
) -> int:
    """Say how far SOLUTION is from the optimum of FILE, at least and at most."""
    from ..hybrid.auditing import audit
    from ..instances.solutions import read_solution
    from ..validation.verdict import check
    from .results import present

    instance = read_as_solved(file, solution, reading)
    sequences = read_solution(instance, solution, solution_format, index_base).sequences
    if not (verdict := check(instance, {"sequences": sequences})):
        show_verdict(verdict, output.as_json)
        return 1
    compute = functools.partial(audit, instance, sequences, **settings)
    return present(instance, compute, _show, output, [file, solution, reading.get("changeovers")])


def _show(instance: "Instance", result: "Result") -> None:
    from .results import show_figures

    show_figures(instance, result)
    least, most = result.given_gap_at_least, result.given_gap_at_most
    given = f"The given solution scores {result.given_objective}"
    if most == 0:
        say(f"{given}, which is optimal.")
    elif least is None or most is None:
        say(f"{given}; the optimum lies between {result.bound} and {result.objective}.")
    else:
        low, high = _percent(least, decimal.ROUND_FLOOR), _percent(most, decimal.ROUND_CEILING)
        say(f"{given}: at least {low} and at most {high} from optimal.")


def _percent(fraction: float, rounding: str) -> str:
    """Rounded outwards, so that the sentence stays true."""
    rounded = decimal.Context(prec=4, rounding=rounding).create_decimal(f"{100 * fraction:.12g}")
    return f"{rounded:f}%"
