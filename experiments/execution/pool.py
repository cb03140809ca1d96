"""Lends worker processes to threads, never more cores' worth than there are."""

import collections
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ..methods.method import Record
from .process import KilledError, Process
from .task import Task, failure


class ClosedError(Exception):
    """The pool was closed during the run, which therefore has no outcome."""


class Pool:
    def __init__(self, cores: int, remote: bool = False) -> None:
        self._cores = self._free = cores
        self._remote = remote
        self._changed = threading.Condition()
        self._queue: collections.deque[object] = collections.deque()
        self._idle: list[Process] = []
        self._busy: set[Process] = set()
        self._closed = False

    def perform(self, task: Task) -> Record:
        """Waits for cores, then for the result. A run killed from outside gets a second try."""
        with self._reserved(min(task.cores, self._cores)):
            try:
                return self._attempt(task)
            except KilledError:
                pass
            try:
                return self._attempt(task)
            except KilledError as error:
                return failure(f"{error} twice; the machine may be out of memory")

    def close(self) -> None:
        with self._changed:
            self._closed, busy = True, list(self._busy)
            self._changed.notify_all()
        for process in busy:
            process.kill()
        self.end_idle()

    def end_idle(self) -> None:
        with self._changed:
            idle, self._idle = self._idle, []
        for process in idle:
            process.close()

    def _attempt(self, task: Task) -> Record:
        process = self._borrow(task)
        try:
            return process.perform(task, self._remote)
        finally:
            with self._changed:
                self._busy.discard(process)
                closed, kept = self._closed, process.alive and not self._closed
                if kept:
                    self._idle.append(process)
            if not kept:
                process.close()
            if closed:
                raise ClosedError

    def _borrow(self, task: Task) -> Process:
        with self._changed:
            if self._closed:
                raise ClosedError
            fitting = (idle for idle in self._idle if idle.needs == task.needs and idle.alive)
            process = next(fitting, None)
            if process is None:
                process = Process(task)
            else:
                self._idle.remove(process)
            self._busy.add(process)
            return process

    @contextmanager
    def _reserved(self, cores: int) -> Iterator[None]:
        """First come, first served, or narrow runs would starve a wide one."""
        ticket = object()
        with self._changed:
            self._queue.append(ticket)
            self._changed.wait_for(
                lambda: self._closed or (self._queue[0] is ticket and self._free >= cores)
            )
            self._queue.remove(ticket)
            self._free -= cores
            self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                self._free += cores
                self._changed.notify_all()
