"""The runner's handle on one worker process."""

import contextlib
import json
import os
import pickle
import queue
import shutil
import signal
import time
from pathlib import Path
from typing import IO

from ...hybrid.worker import Message, Worker
from ..methods.method import Record
from .task import Task, failure

# What loading a method may take, since its own timeout starts only afterwards.
_LOADING_SECONDS = 600
_LOG_BYTES = 4000
_FROM_OUTSIDE = ("SIGTERM", "SIGKILL", "SIGHUP")


class KilledError(Exception):
    """Someone else ended the process, so the run may not be at fault."""


class Process:
    def __init__(self, first: Task) -> None:
        self.needs = first.needs
        self._inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._scratch: str | None = None
        self._log: IO[bytes] | None = None
        self._worker = Worker(f"{__package__}.serving", self._inbox.put)
        self._worker.send(first.cores)

    @property
    def alive(self) -> bool:
        return self._worker.alive

    def perform(self, task: Task, remote: bool) -> Record:
        began = time.monotonic()
        self._worker.send(pickle.dumps(task), remote)
        record = self._outcome(task)
        if record["status"] == "failed" and (printed := self._printed()):
            record["log"] = printed + record.get("log", "")
        record["run"] = {
            "wall_seconds": round(time.monotonic() - began, 6),
            **record.get("run", {}),
        }
        return record

    def kill(self) -> None:
        """On POSIX the worker's guard then ends whatever the worker had started."""
        if os.name != "posix":
            import psutil

            with contextlib.suppress(psutil.Error):
                for child in psutil.Process(self._worker.pid).children(recursive=True):
                    child.kill()
        self._worker.kill()

    def close(self) -> None:
        self.kill()
        if self._log is not None:
            self._log.close()
        if self._scratch is not None:
            shutil.rmtree(self._scratch, ignore_errors=True)

    def _outcome(self, task: Task) -> Record:
        patience = task.timeout and task.timeout + _LOADING_SECONDS
        while True:
            try:
                kind, *arguments = self._inbox.get(timeout=patience and min(patience, 4e6))
            except queue.Empty:
                self.kill()
                return failure(f"killed after {patience:g} s; set a longer timeout if it needs one")
            if kind == "scratch":
                self._scratch = arguments[0]
                with contextlib.suppress(OSError):
                    self._log = Path(arguments[0], "log").open("rb")  # noqa: SIM115
            elif kind == "started":
                patience = task.timeout
            elif kind == "record":
                return json.loads(arguments[0])
            else:
                return _death(arguments[0])

    def _printed(self) -> str:
        """The end of what the run wrote to its standard streams."""
        if self._log is None:
            return ""
        self._log.seek(max(self._log.seek(0, os.SEEK_END) - _LOG_BYTES, 0))
        return self._log.read().decode(errors="replace")


def _death(code: int) -> Record:
    cause = f"exit code {code}"
    with contextlib.suppress(ValueError):
        cause = signal.Signals(-code).name
    if cause in _FROM_OUTSIDE:
        raise KilledError(f"its process was ended by {cause}")
    return failure(f"its process died with {cause}")
