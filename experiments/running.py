"""Runs a study."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ..instances.parameters import Parameter
from ..instances.source import FilePath
from .execution.local import run_locally
from .execution.task import Task
from .folder import Folder
from .methods.method import Record
from .planning.plan import Plan, Run, make_plan
from .progress import Progress, Tracker, failure_of

_WORKERS = Parameter(None, "", low=1, kind=int)


def run(
    study: FilePath | Mapping[str, Any],
    output: FilePath,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    retry_failed: bool = False,
    progress: Callable[[Progress], None] | None = None,
) -> Progress:
    """Does the runs of a study that the folder `output` does not hold yet.

    `study` is a TOML file, or a dictionary with the same keys. At most `workers` runs go at
    once, on this machine or on the Dask cluster at `scheduler`. A run that fails is recorded,
    and is done again only with `retry_failed`. `progress` is called first and after each run.
    """
    workers = _WORKERS.parse(workers, "--workers")
    folder = Folder(Path(output))
    plan = make_plan(study, folder.path)
    with folder.claimed():
        folder.describe(plan)
        waiting, tracker = outstanding(plan, folder, retry_failed)
        announce = progress or (lambda state: None)

        def keep(task: Task, record: Record) -> None:
            done = waiting[task.key]
            facts = {"instance": task.case.name, "method": done.entrant.name, "seed": task.seed}
            record["run"] = {**facts, **record.get("run", {"wall_seconds": 0})}
            folder.keep(task.key, record)
            tracker.add(done, record)
            announce(tracker.progress())

        announce(tracker.progress())
        # Runs of one width go together, so that no core idles while a wide run waits for room.
        tasks = sorted((run.task for run in waiting.values()), key=lambda task: -task.cores)
        if tasks and scheduler is not None:
            from .execution.cluster import run_on_cluster

            run_on_cluster(tasks, scheduler, workers, keep)
        elif tasks:
            run_locally(tasks, workers, keep)
    return tracker.progress()


def outstanding(plan: Plan, folder: Folder, retry_failed: bool) -> tuple[dict[str, Run], Tracker]:
    """The runs still to do, by key. Runs that differ only in their names are done once."""
    distinct: dict[str, Run] = {}
    for planned in plan.runs:
        distinct.setdefault(planned.task.key, planned)
    waiting, failures = {}, []
    for key, planned in distinct.items():
        record = folder.record(key)
        if record is None or (record["status"] == "failed" and retry_failed):
            waiting[key] = planned
        elif record["status"] == "failed":
            failures.append(failure_of(planned, record))
    return waiting, Tracker(len(distinct), list(waiting.values()), failures)
