"""`schedgap methods`."""

from typing import Any

import click

from . import options
from .terminal import say, say_json, say_table


@click.command("methods")
@click.option("--problem", metavar="NAME", help="Only this problem.")
@options.json_option
def command(problem: str | None, as_json: bool) -> None:
    """List each problem's methods with their parameters, formulations, relaxations and recipes."""
    from ..hybrid.catalogue import methods

    catalogue = methods(problem)
    if as_json:
        say_json(catalogue)
        return
    for name, sections in catalogue.items():
        say(name)
        for title, entries in sections.items():
            say(f"  {title}")
            say_table([row for entry in entries.items() for row in _rows(*entry)], "    ")


def _rows(name: str, entry: dict[str, Any]) -> list[tuple[str, str]]:
    rows = [(name, entry["summary"])]
    for key, parameter in entry.get("parameters", {}).items():
        default = "auto" if parameter["default"] is None else str(parameter["default"]).lower()
        choices = f" ({', '.join(parameter['choices'])})" if "choices" in parameter else ""
        rows.append((f"  {key}={default}", parameter["summary"] + choices))
    return rows
