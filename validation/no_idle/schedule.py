"""Scores a no-idle flowshop order."""

from itertools import accumulate

from ...instances import NoIdle, Sequences
from ...instances.exact import Exact, exact
from ..timetable import Task, Timetable


def timetable(instance: NoIdle, sequences: Sequences) -> Timetable:
    (order,) = sequences
    tasks: list[Task] = []
    ends: list[Exact] = [0] * len(order)
    for machine, times in enumerate(instance.processing[order].T.tolist()):
        offsets = list(accumulate(map(exact, times), initial=0))
        # The machine opens just late enough that no job keeps it waiting.
        opening = max(ready - offset for ready, offset in zip(ends, offsets, strict=False))
        ends = [opening + offset for offset in offsets[1:]]
        tasks += map(Task, order, [machine] * len(order), [opening, *ends], ends)
    metrics = {"makespan": ends[-1], "flow_time": sum(ends)}
    wanted = "flow_time" if instance.objective == "flowtime" else "makespan"
    return Timetable(metrics[wanted], metrics, tasks)
