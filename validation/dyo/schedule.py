"""Scores a `dyo` schedule."""

from ...instances import Dyo, Sequences
from ...instances.exact import Exact, Table, exact
from ..timetable import InfeasibleError, Task, Timetable, back_to_back, makespan


def timetable(instance: Dyo, sequences: Sequences) -> Timetable:
    groups = instance._groups
    faults = [
        f"job {instance.job_name(job)} may not run on {instance.machine_name(machine)}"
        for machine, jobs in enumerate(sequences)
        for job in jobs
        if instance.processing[job, groups[machine]] is None
    ]
    if faults:
        raise InfeasibleError(*faults)

    def changeover(before: int | None, job: int, machine: int) -> Exact:
        if before is None or instance.changeover is None:
            return 0
        return exact(instance.changeover[instance.product[before], instance.product[job]])

    tasks = back_to_back(
        sequences,
        lambda job, machine: exact(instance.processing[job, groups[machine]]),
        changeover,
        lambda job: 0 if instance.release is None else exact(instance.release[job]),
    )
    lateness = [max(task.end - due(instance, task), 0) for task in tasks]
    tardiness = sum(weight(instance, t) * late for t, late in zip(tasks, lateness, strict=True))
    metrics = {
        "makespan": makespan(tasks),
        "weighted_tardiness": tardiness,
        "late_jobs": sum(late > 0 for late in lateness),
    }
    if instance.changeover is not None:
        metrics["total_setup"] = sum(task.setup for task in tasks)
    alpha = exact(instance.alpha)
    return Timetable(alpha * metrics["makespan"] + (1 - alpha) * tardiness, metrics, tasks)


def due(instance: Dyo, task: Task) -> Exact:
    return _of_task(instance.due, instance, task)


def weight(instance: Dyo, task: Task) -> Exact:
    return 1 if instance.weight is None else _of_task(instance.weight, instance, task)


def _of_task(table: Table, instance: Dyo, task: Task) -> Exact:
    per_job = table.ndim == 1
    return exact(table[task.job] if per_job else table[task.job, instance._groups[task.machine]])
