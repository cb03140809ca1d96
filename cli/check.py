"""`schedgap check`."""

from typing import TYPE_CHECKING, Any

import click

from . import options
from .terminal import complain, say, say_json, say_table

if TYPE_CHECKING:
    from ..instances import Instance
    from ..validation.verdict import Verdict

_PROBLEM_OPTIONS = ("alpha", "objective", "maximize", "open")


@click.command("check")
@click.argument("file")
@click.argument("solution")
@options.solution_options
@options.json_option
@options.reading_options
def command(file: str, solution: str, reading: dict[str, Any], as_json: bool, **how: Any) -> int:
    """Check SOLUTION against FILE: feasibility, objective and certificate. Runs no solver."""
    from ..validation.verdict import check

    verdict = check(read_as_solved(file, solution, reading), solution, **how)
    show_verdict(verdict, as_json)
    return 0 if verdict else 1


def read_as_solved(file: str, solution: str, reading: dict[str, Any]) -> "Instance":
    """Reads the instance with the options that a result recorded; the user's own flags win."""
    from ..instances import InputError
    from ..instances.reading import read
    from ..instances.solutions import stored_options

    stored = stored_options(solution)
    kept = {key: value for key, value in stored.items() if key in _PROBLEM_OPTIONS}
    attempts: list[dict[str, Any]] = [stored, kept, {}] if stored else [stored]
    errors = []
    # The file may be the same instance in another layout, or another problem altogether.
    for recorded in attempts:
        try:
            return read(file, **{**recorded, **reading})
        except InputError as error:
            errors.append(error)
    raise errors[0]


def show_verdict(verdict: "Verdict", as_json: bool) -> None:
    for notice in verdict.notices:
        complain(f"notice: {notice}")
    if as_json:
        say_json(verdict.to_dict())
        return
    rows: list[tuple[str, object]] = []
    if verdict.feasible is not None:
        rows.append(("feasible", "yes" if verdict.feasible else "no"))
    figures = {"objective": verdict.objective, **verdict.metrics}
    figures["certified_bound"] = verdict.certified_bound
    rows += [(name.replace("_", " "), one) for name, one in figures.items() if one is not None]
    if verdict.certified_infeasible:
        rows.append(("certified", "no schedule exists"))
    say("The check passed." if verdict else "The check failed.")
    say_table(rows + [("error", error) for error in verdict.errors], "  ")
