"""Plain text for people. A closed pipe is not an error: the files still get written."""

import json
import os
import re
import sys
from collections.abc import Sequence
from typing import Any, TextIO

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(text: str) -> None:
    _write(sys.stdout, text)


def complain(text: str) -> None:
    _write(sys.stderr, text)


def say_json(record: Any) -> None:
    say(json.dumps(record, allow_nan=False))


def say_table(rows: Sequence[Sequence[object]], indent: str = "") -> None:
    """Aligned columns."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        say(indent + "  ".join(map(str.ljust, row, widths)).rstrip())


def show_warning(
    message: Warning | str, category: type[Warning], *details: Any, **more: Any
) -> None:
    kind = "notice" if category.__name__ == "Notice" else "warning"
    complain(f"{kind}: {message}")


def figure(value: float | None) -> str:
    return "-" if value is None else str(value)


def percent(fraction: float | None) -> str:
    """Never rounds a real gap down to 0%."""
    if fraction is None:
        return "-"
    return f"{100 * fraction:.3g}%" if fraction < 1 else f"{100 * fraction:.0f}%"


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        # Names come from users' files, and must not steer the terminal.
        print(_CONTROL_CHARACTERS.sub("?", text), file=stream, flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
