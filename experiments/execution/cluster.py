"""Runs tasks on a Dask cluster. Tasks and results go over its connections, never by disk."""

import itertools
import logging
import pickle
import queue
import secrets
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from ...instances import InputError, Notice
from ..methods.method import Record
from .local import Keep, warn_if_too_wide
from .pool import Pool
from .task import Task, failure

# Tasks handed over per thread, so that none waits for the network.
_AHEAD = 2
# Ask the scheduler this often whether workers have joined or left.
_POLL_SECONDS = 2.0

_lock = threading.Lock()
# On a Dask worker: the pool of each study in progress.
_pools: dict[tuple[str, str], Pool] = {}


def run_on_cluster(tasks: Sequence[Task], address: str, workers: int | None, keep: Keep) -> None:
    """Hands each record to `keep`. Dask gives the runs of a lost worker to the others."""
    try:
        import dask
        import distributed
    except ImportError:
        message = "needs Dask; install it with: pip install 'schedgap[cluster]'"
        raise InputError(message, "--scheduler") from None
    study = secrets.token_hex(8)
    quiet = {"distributed.admin.large-graph-warning-threshold": "2GB"}
    with dask.config.set(quiet), _no_tracebacks(), _connected(distributed, address) as client:
        try:
            _feed(client, study, tasks, workers, keep)
        except (OSError, distributed.CancelledError, distributed.client.ClosedClientError):
            message = "the connection was lost; run the same command again to resume"
            raise InputError(message, "--scheduler") from None
        finally:
            with suppress(Exception):
                client.run(_close_pool, study, on_error="ignore", callback_timeout=10)


@contextmanager
def _no_tracebacks() -> Iterator[None]:
    """Dask's client logs a page of them for a lost connection, which is reported here in a line."""

    def plain(record: logging.LogRecord) -> bool:
        return not record.exc_info

    logger = logging.getLogger("distributed.client")
    logger.addFilter(plain)
    try:
        yield
    finally:
        logger.removeFilter(plain)


def _connected(distributed: Any, address: str) -> Any:
    try:
        return distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        message = f"cannot reach {address} ({error}); give the address that the scheduler prints"
        raise InputError(message, "--scheduler") from None


def _feed(client: Any, study: str, tasks: Sequence[Task], most: int | None, keep: Keep) -> None:
    if not client.nthreads():
        warnings.warn("the scheduler has no workers yet; waiting for one", Notice, stacklevel=4)
        client.wait_for_workers(1)
    warn_if_too_wide(tasks, max(client.nthreads().values(), default=1), "the largest Dask worker")
    waiting = iter(tasks)
    running: dict[Any, Task] = {}
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    try:
        while True:
            threads = client.nthreads()
            room = most or _AHEAD * max(sum(threads.values()), 1)
            for task in itertools.islice(waiting, max(room - len(running), 0)):
                future = _submit(client, study, task, threads)
                running[future] = task
                future.add_done_callback(finished.put)
            if not running:
                return
            with suppress(queue.Empty):
                future = finished.get(timeout=_POLL_SECONDS)
                keep(running.pop(future), _record(future))
    finally:
        with suppress(Exception):
            client.cancel(list(running))


def _record(future: Any) -> Record:
    from distributed import KilledWorker

    try:
        return future.result()
    except KilledWorker:
        return failure("every Dask worker that took this run died")
    except (ImportError, RuntimeError) as error:
        message = f"could not start a run ({error}); install the same schedgap on every node"
        raise InputError(message, "--scheduler") from None


def _submit(client: Any, study: str, task: Task, threads: dict[str, int]) -> Any:
    wide = [worker for worker, count in threads.items() if count >= task.cores]
    placing = {"workers": wide, "allow_other_workers": True} if 0 < len(wide) < len(threads) else {}
    # As bytes, since Dask would take the task's tuples apart in search of its own objects.
    pickled = pickle.dumps(task)
    return client.submit(_perform, study, pickled, key=f"run-{task.key}-{study}", **placing)


def _perform(study: str, pickled: bytes) -> Record:
    """A thread of a Dask worker stands for a core. The run itself gets a process of ours."""
    from distributed import get_worker

    worker = get_worker()
    with _lock:
        pool = _pools.get((study, worker.address))
        if pool is None:
            # A runner that was killed never closed its pool.
            for other in _pools.values():
                other.end_idle()
            pool = _pools[study, worker.address] = Pool(worker.state.nthreads, remote=True)
    return pool.perform(pickle.loads(pickled))


def _close_pool(study: str) -> None:
    with _lock:
        pools = [_pools.pop(key) for key in list(_pools) if key[0] == study]
    for pool in pools:
        pool.close()
