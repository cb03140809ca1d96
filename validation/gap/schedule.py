"""Scores a generalized assignment."""

from ...instances import Gap, Sequences
from ...instances.exact import exact, plain
from ..timetable import InfeasibleError, Timetable, back_to_back


def timetable(instance: Gap, sequences: Sequences) -> Timetable:
    tasks = back_to_back(sequences, lambda job, agent: exact(instance.resource[job, agent]))
    loads = {task.machine: task.end for task in tasks}
    faults = [
        f"{instance.machine_name(agent)} is over capacity: "
        f"it uses {plain(load)} of {plain(exact(instance.capacity[agent]))}"
        for agent, load in loads.items()
        if load > exact(instance.capacity[agent])
    ]
    if faults:
        raise InfeasibleError(*faults)
    return Timetable(sum(exact(instance.cost[task.job, task.machine]) for task in tasks), {}, tasks)
