"""Shows a run as it goes, and turns Ctrl-C into a request to stop."""

import contextlib
import logging
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from ..hybrid.tracker import Progress
from .terminal import complain, figure, percent

_COMPILING = "Compiling the solver for this problem. This happens once and is not timed."
_ROW_SECONDS = 0.25


@contextlib.contextmanager
def stop_requests() -> Iterator[threading.Event]:
    """While open, Ctrl-C and SIGTERM only set the event, so the result is still saved."""
    stop = threading.Event()
    numbers = (signal.SIGINT, signal.SIGTERM)
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return

    def request(*details: Any) -> None:
        if not stop.is_set():
            stop.set()

    previous = [signal.signal(number, request) for number in numbers]
    try:
        yield stop
    finally:
        # Once asked to stop, a second signal must not cut the exit short.
        if not stop.is_set():
            for number, handler in zip(numbers, previous, strict=True):
                signal.signal(number, handler)


@contextlib.contextmanager
def live_display(quiet: bool, verbose: bool = False) -> Iterator[Callable[[Progress], None] | None]:
    """One line that is redrawn in a terminal, and plain rows anywhere else."""
    if verbose:
        logging.basicConfig(format="%(relativeCreated)8.0f ms %(name)s: %(message)s")
        logging.getLogger(__name__.partition(".")[0]).setLevel(logging.DEBUG)
    if quiet:
        yield None
    elif sys.stderr is not None and sys.stderr.isatty() and not verbose:
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        with Live(console=Console(stderr=True), transient=True, auto_refresh=False) as live:
            yield lambda now: live.update(Text(_line(now)), refresh=True)
    else:
        yield _Rows()


def _line(now: Progress) -> str:
    if now.compiling:
        return _COMPILING
    return (
        f"{now.seconds:6.1f} s  objective {figure(now.objective):>10}  "
        f"bound {figure(now.bound):>10}  gap {percent(now.gap):>8}  {now.source or ''}"
    )


class _Rows:
    def __init__(self) -> None:
        self._shown: tuple[Any, ...] = (None, None, False)
        self._when = 0.0

    def __call__(self, now: Progress) -> None:
        state = (now.objective, now.bound, now.compiling)
        if state != self._shown and time.monotonic() - self._when >= _ROW_SECONDS:
            self._shown, self._when = state, time.monotonic()
            complain(_line(now))
