"""Notices when numba compiles one of our kernels, as opposed to loading it from the cache."""

import contextlib
import logging
from collections.abc import Callable, Iterator
from typing import Any

log = logging.getLogger(__name__)
_PACKAGE = __name__.partition(".")[0]


@contextlib.contextmanager
def watch_compilation(on_change: Callable[[bool], None]) -> Iterator[None]:
    """Calls back with True when a compilation begins, and with False when it ends."""
    from numba.core import event

    class Listener(event.Listener):
        # numba compiles under one global lock, so one counter serves all threads.
        depth = 0

        def on_start(self, compilation: Any) -> None:
            function = compilation.data["dispatcher"].py_func
            if self.depth:
                self.depth += 1
            elif function.__module__.startswith(_PACKAGE):
                log.debug("compiling %s.%s", function.__module__, function.__name__)
                self.depth = 1
                on_change(True)

        def on_end(self, compilation: Any) -> None:
            if self.depth:
                self.depth -= 1
                if self.depth == 0:
                    on_change(False)

    with event.install_listener("numba:compile", Listener()):
        yield
