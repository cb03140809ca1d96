"""Scores a schedule on unrelated machines."""

from ...instances import Sequences, Unrelated
from ...instances.exact import exact
from ..timetable import InfeasibleError, Timetable, back_to_back, makespan


def timetable(instance: Unrelated, sequences: Sequences) -> Timetable:
    faults = [
        f"job {instance.job_name(job)} may not run on {instance.machine_name(machine)}"
        for machine, jobs in enumerate(sequences)
        for job in jobs
        if instance.processing[job, machine] is None
    ]
    if faults:
        raise InfeasibleError(*faults)
    tasks = back_to_back(sequences, lambda job, machine: exact(instance.processing[job, machine]))
    return Timetable(makespan(tasks), {"makespan": makespan(tasks)}, tasks)
