"""The times that both formulations need: how late machines run, and when a schedule's jobs do."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....instances import DyoData, Sequences


class Run(NamedTuple):
    job: int
    before: int | None
    group: int
    start: int
    end: int


def runs(data: DyoData, sequences: Sequences) -> Iterator[Run]:
    """Every job of a schedule, machine by machine."""
    for group, jobs in zip(data.group.tolist(), sequences, strict=True):
        before, end = None, 0
        for job in jobs:
            ready = 0 if before is None else end + changeover(data, before, job)
            start = max(ready, int(data.release[job]))
            end = start + int(data.processing[job, group])
            yield Run(job, before, group, start, end)
            before = job


def changeover(data: DyoData, before: int, job: int) -> int:
    return int(data.changeover[data.product[before], data.product[job]])


def tardiness(data: DyoData, job: int, group: int, end: int) -> int:
    return int(data.weight[job, group]) * max(end - int(data.due[job, group]), 0)


def horizons(data: DyoData, start: Sequences | None = None) -> list[int]:
    """For each group, a time by which it ends in some optimal schedule, and in `start`.

    A job can always go to the end of a group's least loaded machine, and is then done by that
    group's `sure` time. A last job that ends later, at no less cost, may as well move there.
    """
    longest = np.where(data.allowed, data.processing + data.changeover.max(), 0)
    sure = data.release.max() + longest.sum(axis=0) // data.machines + longest.max(axis=0)
    sure = np.minimum(sure, data.horizon)
    latest = np.where(data.allowed, sure, 0)
    for other, time in enumerate(sure):
        cost = (data.weight[:, other] * np.maximum(time - data.due[:, other], 0))[:, None]
        as_dear = np.where(cost > 0, data.due - (-cost // np.maximum(data.weight, 1)), 0)
        movable = data.allowed[:, [other]] & ((data.weight > 0) | (cost == 0))
        latest = np.where(movable, np.minimum(latest, np.maximum(as_dear, time)), latest)
    ends = latest.max(axis=0).tolist()
    for run in runs(data, start) if start else ():
        ends[run.group] = max(ends[run.group], run.end)
    return ends
