"""`schedgap run`."""

import contextlib
import datetime
import math
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from .main import INTERRUPTED
from .terminal import complain, say

if TYPE_CHECKING:
    from ..experiments.progress import Progress

_ROW_SECONDS = 5
_MOST_FAILURES = 5


@click.command("run")
@click.argument("study", metavar="STUDY.toml")
@click.option("-o", "--output", required=True, metavar="DIR", help="The folder of the results.")
@click.option("--workers", type=int, metavar="N", help="Runs at once; default one per core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option("--retry-failed", is_flag=True, help="Do the failed runs again.")
@click.option("--dry-run", is_flag=True, help="Check the study and count its runs; start none.")
@click.option("--quiet", "-q", is_flag=True, help="Show no progress.")
def command(study: str, output: str, dry_run: bool, quiet: bool, **settings: Any) -> int:
    """Run the study, or the part of it that DIR does not hold yet."""
    from ..experiments.running import run

    if dry_run:
        _forecast(study, Path(output), settings["retry_failed"])
        return 0
    try:
        with _display(quiet) as progress:
            end = run(study, output, progress=progress, **settings)
    except KeyboardInterrupt:
        complain("Interrupted. The finished runs are saved; the same command resumes the study.")
        return INTERRUPTED
    failed = len(end.failures)
    say(f"{end.total} runs: {end.done - end.reused} new, {end.reused} kept, {failed} failed.")
    for instance, method, seed, error in end.failures[:_MOST_FAILURES]:
        say(f"  {method} on {instance}, seed {seed}: {error[:300]}")
    if failed:
        say(f"Each failure is recorded in {Path(output, 'runs')}; --retry-failed tries them again.")
    say(f"For tables and plots: schedgap report {output}")
    return int(failed == end.total)


def _forecast(study: str, output: Path, retry_failed: bool) -> None:
    from ..experiments.folder import Folder
    from ..experiments.planning.plan import make_plan
    from ..experiments.running import outstanding

    plan = make_plan(study, output)
    waiting, tracker = outstanding(plan, Folder(output), retry_failed)
    say(f"{len(plan.cases)} instances; methods: {', '.join(one.name for one in plan.entrants)}")
    say(f"{tracker.progress().total} runs, of which {len(waiting)} are still to do.")
    tasks = [run.task for run in waiting.values()]
    if timed := [task.stage.time_limit * task.cores for task in tasks if task.stage.time_limit]:
        say(f"The time limits of {len(timed)} of them come to {_span(sum(timed))} on one core.")


@contextlib.contextmanager
def _display(quiet: bool) -> Iterator[Callable[["Progress"], None] | None]:
    """A bar in a terminal, and a row now and then anywhere else."""
    if quiet:
        yield None
    elif sys.stderr is not None and sys.stderr.isatty():
        from rich import progress
        from rich.console import Console

        columns = (progress.BarColumn(), progress.TextColumn("{task.description}"))
        with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            row = bar.add_task("Reading the study", total=None)
            yield lambda now: bar.update(
                row, total=now.total, completed=now.done, description=_line(now)
            )
    else:
        last = -math.inf

        def show(now: "Progress") -> None:
            nonlocal last
            if time.monotonic() - last >= _ROW_SECONDS:
                last = time.monotonic()
                complain(_line(now))

        yield show


def _line(now: "Progress") -> str:
    failed = f", {len(now.failures)} failed" if now.failures else ""
    left = "" if now.seconds_left is None else f", {_span(now.seconds_left)} left"
    return f"{now.done} of {now.total} runs{failed}{left}"


def _span(seconds: float) -> str:
    return str(datetime.timedelta(seconds=math.ceil(min(seconds, 1e13))))
