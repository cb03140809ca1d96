"""Runs tasks on this machine."""

import itertools
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from ...instances import Notice
from ..methods.method import Record
from .cores import usable_cores
from .pool import Pool
from .task import Task

Keep = Callable[[Task, Record], None]


def run_locally(tasks: Sequence[Task], workers: int | None, keep: Keep) -> None:
    """Hands each record to `keep` as soon as it exists, in the calling thread."""
    cores = usable_cores()
    if workers is not None and workers > cores:
        message = f"this machine has {cores} cores, so at most {cores} runs go at once"
        warnings.warn(message, Notice, stacklevel=3)
    warn_if_too_wide(tasks, cores, "this machine")
    workers = min(workers or cores, cores)
    pool, waiting = Pool(cores), iter(tasks)
    running: dict[Future[Record], Task] = {}
    with ThreadPoolExecutor(workers) as threads:
        try:
            while True:
                # A run starts only once the one before it is stored, so a kill loses no result.
                for task in itertools.islice(waiting, workers - len(running)):
                    running[threads.submit(pool.perform, task)] = task
                if not running:
                    return
                # On Windows an endless wait would not hear Ctrl-C.
                for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                    keep(running.pop(future), future.result())
        finally:
            pool.close()


def warn_if_too_wide(tasks: Sequence[Task], cores: int, owner: str) -> None:
    widest = max(task.cores for task in tasks)
    if widest > cores:
        message = (
            f"some runs use {widest} threads but {owner} has {cores}, so they go one at a time "
            f"and are slowed; set threads = {cores} in the study"
        )
        warnings.warn(message, Notice, stacklevel=4)
