"""Scores a schedule on parallel machines with setups."""

from ...instances import ParallelSetup, Sequences
from ...instances.exact import Exact, Table, exact
from ..timetable import Timetable, back_to_back, makespan


def timetable(instance: ParallelSetup, sequences: Sequences) -> Timetable:
    identical = instance.identical

    def of_job(table: Table, job: int, machine: int) -> Exact:
        return exact(table[job] if identical else table[job, machine])

    def setup(before: int | None, job: int, machine: int) -> Exact:
        if before is not None:
            return exact((instance.setup if identical else instance.setup[machine])[before, job])
        return 0 if instance.initial_setup is None else of_job(instance.initial_setup, job, machine)

    tasks = back_to_back(
        sequences, lambda job, machine: of_job(instance.processing, job, machine), setup
    )
    metrics = {"makespan": makespan(tasks), "total_setup": sum(task.setup for task in tasks)}
    return Timetable(metrics["makespan"], metrics, tasks)
