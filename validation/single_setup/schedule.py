"""Scores a sequence on one machine with setups."""

from ...instances import Sequences, SingleSetup
from ...instances.exact import Exact, exact
from ..timetable import Timetable, back_to_back, makespan


def timetable(instance: SingleSetup, sequences: Sequences) -> Timetable:
    def duration(job: int, machine: int) -> Exact:
        return 0 if instance.processing is None else exact(instance.processing[job])

    def setup(before: int | None, job: int, machine: int) -> Exact:
        if before is not None:
            return exact(instance.setup[before, job])
        return 0 if instance.initial_setup is None else exact(instance.initial_setup[job])

    tasks = back_to_back(sequences, duration, setup)
    closing = setup(tasks[-1].job, tasks[0].job, 0) if instance.cyclic else 0
    length = makespan(tasks) + closing
    total_setup = sum(task.setup for task in tasks) + closing
    return Timetable(length, {"makespan": length, "total_setup": total_setup}, tasks)
