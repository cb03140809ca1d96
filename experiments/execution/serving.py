"""A worker process: it does one run at a time, and is kept for the next.

It imports little at first, because libraries read their thread counts as they load.
"""

import faulthandler
import json
import os
import pickle
import platform
import queue
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from ...hybrid.worker import Message, connect

_THREAD_COUNTS = ("OMP", "OPENBLAS", "MKL", "NUMBA")
# A thread could not do this while a user's compiled code holds the interpreter's lock.
_GUARD = """
import contextlib, os, select, shutil, signal, sys
runner = select.poll()
runner.register(0, select.POLLHUP)
runner.poll()
with contextlib.suppress(OSError):
    os.killpg(int(sys.argv[1]), signal.SIGKILL)
shutil.rmtree(sys.argv[2], ignore_errors=True)
"""


def main() -> None:
    tempfile.tempdir = scratch = tempfile.mkdtemp(prefix="schedgap-")
    if os.name == "posix":
        # Ends this process and all that it started, once the runner's pipe closes.
        guard = [sys.executable, "-I", "-S", "-c", _GUARD, str(os.getpid()), scratch]
        subprocess.Popen(guard, stdout=subprocess.DEVNULL, process_group=0)
    orders: queue.SimpleQueue[Message] = queue.SimpleQueue()
    send = connect(orders.put)
    log = os.open(Path(scratch, "log"), os.O_WRONLY | os.O_CREAT | os.O_APPEND)
    os.dup2(log, 1)
    os.dup2(log, 2)
    faulthandler.enable()
    send("scratch", scratch)
    (threads,) = orders.get()
    os.environ.update({f"{name}_NUM_THREADS": str(threads) for name in _THREAD_COUNTS})
    while True:
        pickled, remote = orders.get()
        os.ftruncate(log, 0)
        send("record", _performed(pickled, remote, send))


def _performed(pickled: bytes, remote: bool, send: Callable[..., None]) -> str:
    from .task import failure

    run = {"host": platform.node(), "process": os.getpid()}
    try:
        record = pickle.loads(pickled).perform(remote, on_start=lambda: send("started"))
        return json.dumps({**record, "run": run}, allow_nan=False)
    except BaseException as error:  # a user's function may even call sys.exit
        return json.dumps({**failure(error), "run": run})
    finally:
        for stream in (sys.stdout, sys.stderr):
            stream.flush()
