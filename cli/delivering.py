"""Runs a solver for a command: progress, Ctrl-C, saving, printing and the exit code."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ..instances import InputError
from .live import live_display, stop_requests
from .main import BAD_INPUT, INTERRUPTED
from .options import Output
from .terminal import complain, say, say_json

if TYPE_CHECKING:
    from ..hybrid.pareto import Front
    from ..hybrid.result import Result

Answer = TypeVar("Answer", "Result", "Front")


def deliver(
    compute: Callable[..., Answer],
    save: Callable[[Answer, str], None],
    show: Callable[[Answer], None],
    output: Output,
) -> tuple[Answer, int]:
    """`compute` takes `progress` and `stop`. Returns its answer and the exit code."""
    with stop_requests() as stop:
        with live_display(output.quiet, output.verbose) as progress:
            answer = compute(progress=progress, stop=stop)
        for notice in answer.notices:
            complain(f"notice: {notice}")
        saved = []
        for path in output.files:
            # One file's failure must not cost the others, or the printed answer.
            try:
                save(answer, path)
                saved.append(path)
            except InputError as error:
                complain(f"error: {error}")
        if output.as_json:
            say_json(answer.to_dict())
        else:
            show(answer)
            for path in saved:
                say(f"Saved {path}")
    if answer.stopped_by == "interrupt":
        return answer, INTERRUPTED
    return answer, 0 if len(saved) == len(output.files) else BAD_INPUT


def refuse_overwriting(outputs: Iterable[str], inputs: Iterable[str | None]) -> None:
    for source in filter(None, inputs):
        for path in outputs:
            if Path(path).exists() and Path(source).exists() and Path(path).samefile(source):
                raise InputError("is also an input, and would be lost; choose another", file=path)
