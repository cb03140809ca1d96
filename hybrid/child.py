"""The exact side's process: it runs one task at a time and then waits for the next."""

import contextlib
import gc
import logging
import queue
import traceback
from typing import Any

from ..instances import InputError, Instance
from .compiling import watch_compilation
from .links import LocalLink
from .tasks import Task
from .worker import Message, connect


class _Child(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.orders: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self.link: LocalLink | None = None
        self.send = connect(self.hear)

    def hear(self, message: Message) -> None:
        """Runs in the listening thread, so news reaches a task while it works."""
        kind, *arguments = message
        if kind == "load":
            task, instance, seed, level = arguments
            self.link = LocalLink(instance, seed=seed)
            self.link.clock.hold()
            self.orders.put((task, instance, self.link, level))
        elif self.link is None:
            return
        elif kind == "news":
            self.link.hear(*arguments)
        elif kind == "stop":
            self.link.cancelled = True
        elif kind == "go":
            self.link.seconds = arguments[0]
            self.link.clock.release()
            self.orders.put(())

    def emit(self, record: logging.LogRecord) -> None:
        self.send("log", record.name, record.levelno, record.getMessage())

    def serve(self, task: Task, instance: Instance, link: LocalLink, level: int) -> None:
        def compiling(active: bool) -> None:
            link.clock.hold() if active else link.clock.release()
            self.send("compiling", active)

        # Not in `hear`, which may run before `connect` has returned.
        link.send = self.send  # type: ignore[method-assign]
        logging.getLogger(__name__.partition(".")[0]).setLevel(level)
        with watch_compilation(compiling) if task.has_kernels else contextlib.nullcontext():
            prepared = self.attempt(task.prepare, instance)
            self.send("ready")
            self.orders.get()
            if prepared and not link.cancelled:
                self.attempt(task.run, instance, link)
        self.link = None

    def attempt(self, action: Any, *arguments: Any) -> bool:
        try:
            action(*arguments)
        except InputError as error:
            self.send("refused", error.message, error.place)
        except MemoryError:
            self.send("notice", "the exact side ran out of memory, so the bound may be weak")
        except Exception:
            self.send("failed", traceback.format_exc())
        else:
            return True
        return False


def main() -> None:
    child = _Child()
    logging.getLogger(__name__.partition(".")[0]).addHandler(child)
    while True:
        child.serve(*child.orders.get())
        child.send("idle")
        # Collections are rare here, and a prover's reference cycles hold large arrays.
        gc.collect()
        gc.freeze()  # what is left is the libraries', which need no second look
