"""`schedgap warmup`."""

import click

from .terminal import complain, say


@click.command("warmup")
@click.option("--problem", metavar="NAME", help="Only this problem.")
@click.option("--method", metavar="NAME", help="Only what this method needs.")
def command(problem: str | None, method: str | None) -> None:
    """Compile every kernel now, so that no later run has to."""
    from ..hybrid.warming import warmup

    complain("Compiling; the first time, this takes up to a minute for each problem.")
    warmup(problem, method, progress=lambda name, seconds: say(f"{name}: {seconds:.1f} s"))
