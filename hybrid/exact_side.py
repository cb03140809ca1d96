"""The loop's handle on the exact process, and the pool that lets the next run reuse it."""

import atexit
import logging
import os
import threading
from collections.abc import Callable

from ..instances import InputError
from .tasks import Task
from .tracker import Tracker
from .worker import Message, Worker

log = logging.getLogger(__name__)

# How long a stopped task may take to send what it has before the run ends without it,
_LAST_WORDS_SECONDS = 0.25
# and how much longer before its process is killed rather than kept.
_RETURN_SECONDS = 1.5


class ExactSide:
    """One child process, lent to one run at a time."""

    def __init__(self) -> None:
        self.ready = threading.Event()
        self.idle = threading.Event()
        self._tracker: Tracker | None = None
        self._on_compile: Callable[[bool], None] = lambda active: None
        self._on_idle: Callable[[], None] = lambda: None
        self._compiling = False
        self._started = False
        self._worker = Worker(f"{__package__}.child", self._hear)
        _everyone.add(self)

    @classmethod
    def borrow(cls) -> "ExactSide":
        while True:
            try:
                side = _spare.pop()
            except IndexError:
                return cls()
            if side.idle.wait(_RETURN_SECONDS) and side._worker.alive:
                return side
            side.kill()

    def load(
        self,
        task: Task,
        tracker: Tracker,
        seed: int,
        on_compile: Callable[[bool], None],
        on_idle: Callable[[], None],
    ) -> None:
        self._tracker, self._on_compile, self._on_idle = tracker, on_compile, on_idle
        self._started = False
        self.ready.clear()
        self.idle.clear()
        self._worker.send("load", task, tracker.instance, seed, log.getEffectiveLevel())
        if not self._worker.alive:
            self._hear(("died", "unknown"))

    def go(self, seconds: float) -> None:
        assert self._tracker is not None
        self._tracker.on_improvement = self._tell
        self._tell()
        self._started = True
        self._worker.send("go", seconds)

    def set_running(self, running: bool) -> None:
        self._worker.set_running(running)

    def give_back(self) -> None:
        """Stops the task, hears its last words, and keeps the process if it stops soon."""
        if not self.ready.is_set():
            self.kill()
            return
        self._worker.send("stop")
        if not self._started:
            self._worker.send("go", 0.0)
        self.idle.wait(_LAST_WORDS_SECONDS)
        if self._tracker is not None:
            self._tracker.on_improvement = lambda: None
        self._tracker = None
        if not self.idle.is_set():
            timer = threading.Timer(_RETURN_SECONDS, self._kill_if_stuck)
            timer.daemon = True
            timer.start()
        _spare.append(self)

    def kill(self) -> None:
        self._tracker = None
        self._worker.kill()
        _everyone.discard(self)

    def _kill_if_stuck(self) -> None:
        if self._tracker is None and not self.idle.is_set():
            self.kill()

    def _tell(self) -> None:
        if tracker := self._tracker:
            bound = tracker.bound
            self._worker.send("news", tracker.schedule, None if bound is None else bound.value)

    def _hear(self, message: Message) -> None:
        kind, *arguments = message
        tracker = self._tracker
        if tracker is not None:
            self._report(tracker, kind, arguments)
        if kind in ("ready", "died"):
            self.ready.set()
        if kind in ("idle", "died"):
            on_idle = self._on_idle
            self.idle.set()
            if tracker is not None:
                on_idle()

    def _report(self, tracker: Tracker, kind: str, arguments: list) -> None:
        if kind in ("found", "proved", "guide", "record", "notice"):
            getattr(tracker, kind)(*arguments)
        elif kind == "compiling":
            self._compiling = arguments[0]
            self._on_compile(self._compiling)
        elif kind == "log":
            logging.getLogger(arguments[0]).log(arguments[1], "%s", arguments[2])
        elif kind == "refused":
            tracker.fail(InputError(*arguments))
        elif kind == "failed":
            log.error("the exact side failed:\n%s", arguments[0])
            reason = arguments[0].strip().splitlines()[-1]
            tracker.notice(f"the exact side failed ({reason}), so the bound may be weak")
        elif kind == "died" and not self.idle.is_set():
            tracker.notice(
                f"the exact process died (exit {arguments[0]}), so the bound may be weak"
            )
            if self._compiling:
                self._compiling = False
                self._on_compile(False)


_spare: list[ExactSide] = []
_everyone: set[ExactSide] = set()


@atexit.register
def kill_all() -> None:
    for side in list(_everyone):
        side.kill()


def _forget_all() -> None:
    """A forked copy of this process must not talk to its parent's children."""
    _spare.clear()
    _everyone.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_all)
