"""Runs a solver for a command: progress, Ctrl-C, saving and the printed result."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from ..hybrid.result import Result
from ..instances import InputError, Instance
from .live import live_display, stop_requests
from .main import BAD_INPUT, INTERRUPTED
from .options import Output
from .terminal import complain, figure, percent, say, say_json, say_table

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
    _require_savable(instance, output.files, inputs)
    with stop_requests() as stop:
        with live_display(output.quiet, output.verbose) as progress:
            result = compute(progress=progress, stop=stop)
        for notice in result.notices:
            complain(f"notice: {notice}")
        saved = [_save(instance, result, path) for path in output.files]
        if output.as_json:
            say_json(result.to_dict())
        else:
            show(instance, result)
            for path, done in zip(output.files, saved, strict=True):
                if done:
                    say(f"Saved {path}")
    if result.stopped_by == "interrupt":
        return INTERRUPTED
    if needs_schedule and result.sequences is None:
        return 1
    return 0 if all(saved) else BAD_INPUT


def refuse_overwriting(outputs: Iterable[str], inputs: Iterable[str | None]) -> None:
    for source in filter(None, inputs):
        for path in outputs:
            if Path(path).exists() and Path(source).exists() and Path(path).samefile(source):
                raise InputError("is also an input, and would be lost; choose another", file=path)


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


def _require_savable(
    instance: Instance, outputs: Sequence[str], inputs: Iterable[str | None]
) -> None:
    refuse_overwriting(outputs, inputs)
    for path in outputs:
        from ..reports.saving import require_savable

        require_savable(instance, path)


def _save(instance: Instance, result: Result, path: str) -> bool:
    """One file's failure must not cost the others, or the printed result."""
    from ..reports.saving import save

    try:
        save(instance, result, path)
    except InputError as error:
        complain(f"error: {error}")
        return False
    return True
