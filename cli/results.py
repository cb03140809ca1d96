"""Presents a `Result`, for the commands that give one."""

import functools
from collections.abc import Callable, Iterable

from ..hybrid.result import Result
from ..instances import Instance
from .delivering import deliver, refuse_overwriting
from .main import INTERRUPTED
from .options import Output
from .terminal import figure, percent, say, say_table

_MOST_JOBS_SHOWN = 200


def present(
    instance: Instance,
    compute: Callable[..., Result],
    show: Callable[[Instance, Result], None],
    output: Output,
    inputs: Iterable[str | None],
    needs_schedule: bool = True,
) -> int:
    """`compute` takes `progress` and `stop`. `show` prints for people."""
    refuse_overwriting(output.files, inputs)
    for path in output.files:
        from ..reports.saving import require_savable

        require_savable(instance, path)
    result, code = deliver(
        compute, functools.partial(_save, instance), functools.partial(show, instance), output
    )
    return 1 if needs_schedule and result.sequences is None and code != INTERRUPTED else code


def show_figures(instance: Instance, result: Result) -> None:
    sense = "minimising" if result.sense == "min" else "maximising"
    say(f"{instance.name}: {instance.problem}, {instance.job_count} jobs, {sense}")
    rows = [("status", result.status)]
    if result.objective is not None:
        rows.append(("objective", figure(result.objective)))
    if result.status == "infeasible":
        rows.append(("reason", result.bound_source or ""))
    elif result.bound is not None:
        rows.append(("bound", f"{result.bound} ({result.bound_source})"))
    if result.certified_bound is not None:
        rows.append(("certified bound", figure(result.certified_bound)))
    if result.gap is not None:
        rows.append(("gap", percent(result.gap)))
    rows += [(name.replace("_", " "), figure(value)) for name, value in result.metrics.items()]
    rows.append(("time", f"{result.seconds:.2f} s, stopped by {result.stopped_by}"))
    say_table(rows, "  ")


def show_result(instance: Instance, result: Result) -> None:
    show_figures(instance, result)
    if result.sequences is None:
        return
    if instance.job_count > _MOST_JOBS_SHOWN:
        say("The schedule is too long to show here; -o FILE saves it.")
        return
    lines = [" ".join(map(instance.job_name, jobs)) or "-" for jobs in result.sequences]
    owners = ["order"] if len(lines) == 1 else map(instance.machine_name, range(len(lines)))
    say("Schedule")
    say_table(list(zip(owners, lines, strict=True)), "  ")


def _save(instance: Instance, result: Result, path: str) -> None:
    from ..reports.saving import save

    save(instance, result, path)
