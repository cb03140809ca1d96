"""A child process that exchanges pickled messages with its parent, and dies with it.

It is a plain subprocess, since `multiprocessing` needs a `__main__` guard and cannot start
inside Dask's workers.
"""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from typing import IO, Any

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
Message = tuple[Any, ...]
_started_early: dict[str, subprocess.Popen[bytes]] = {}


@contextlib.contextmanager
def started_early(module: str) -> Iterator[None]:
    """Starts the next worker's process now, so that it loads its libraries while we load ours."""
    with contextlib.suppress(OSError):
        _started_early[module] = _spawn(module)
    try:
        yield
    finally:
        if unused := _started_early.pop(module, None):
            with unused:
                unused.kill()


def _spawn(module: str) -> subprocess.Popen[bytes]:
    # The parent's path goes last, so that a user's file cannot shadow a library.
    # Rare garbage collections shorten the start-up by a fifth.
    program = "import gc, sys; sys.path += sys.argv[1:]; gc.set_threshold(200_000); "
    program += f"from {module} import main; main()"
    # In a group of its own the child misses the terminal's Ctrl-C, and if it is suspended
    # when its parent dies, the system hangs it up.
    apart: dict[str, Any] = {"process_group": 0} if os.name == "posix" else {}
    return subprocess.Popen(
        [sys.executable, "-P", "-c", program, *filter(None, map(str, sys.path))],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, **_ONE_THREAD},
        **apart,
    )


class Worker:
    """The parent's handle. It runs `module.main()`, which calls `connect`."""

    def __init__(self, module: str, on_message: Callable[[Message], None]) -> None:
        """`on_message` runs in a reader thread; its last message is ("died", exit code)."""
        early = _started_early.pop(module, None)
        self._process = early or _spawn(module)
        self._on_message = on_message
        self._outbox: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        threading.Thread(target=self._read, daemon=True).start()
        threading.Thread(target=self._write, daemon=True).start()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, *message: Any) -> None:
        """Never blocks, even while the child is suspended."""
        self._outbox.put(message)

    def set_running(self, running: bool) -> None:
        """Suspends or resumes the child."""
        import psutil

        with contextlib.suppress(psutil.Error):
            if self.alive:
                process = psutil.Process(self.pid)
                process.resume() if running else process.suspend()

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def _read(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as stream:
            try:
                _pump(stream, self._on_message)
            finally:
                self.kill()
                self._outbox.put(None)
                self._on_message(("died", self._process.returncode))

    def _write(self) -> None:
        assert self._process.stdin is not None
        with contextlib.suppress(OSError), self._process.stdin as stream:
            while (message := self._outbox.get()) is not None:
                pickle.dump(message, stream, pickle.HIGHEST_PROTOCOL)
                stream.flush()


def connect(on_message: Callable[[Message], None]) -> Callable[..., None]:
    """The child's end: hands messages to `on_message` in a thread, and returns `send`."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Whatever a library prints or reads must stay out of the pipes.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    sending = threading.Lock()

    def listen() -> None:
        try:
            _pump(incoming, on_message)
        finally:
            os._exit(0)

    def send(*message: Any) -> None:
        content = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        with sending:
            outgoing.write(content)
            outgoing.flush()

    threading.Thread(target=listen, daemon=True).start()
    return send


def _pump(stream: IO[bytes], on_message: Callable[[Message], None]) -> None:
    while True:
        try:
            message = pickle.load(stream)
        except (EOFError, OSError, pickle.UnpicklingError):
            return
        on_message(message)
