"""What a problem's `schedule` module returns.

Each `validation/<problem>/schedule.py` defines `timetable(instance, sequences)`, which gets every
job exactly once and works from the user's own numbers, not from the solvers' scaled ones.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..instances import Sequences
from ..instances.exact import Exact


class Task(NamedTuple):
    """One job on one machine. In `gap`, start and end count the agent's resource."""

    job: int
    machine: int
    start: Exact
    end: Exact
    setup: Exact = 0  # follows the machine's previous job at once, and ends by `start`


class Timetable(NamedTuple):
    objective: Exact
    metrics: dict[str, Exact]
    tasks: list[Task]  # machine by machine, in processing order


class InfeasibleError(Exception):
    """The schedule breaks the problem's rules; `args` holds a sentence for each fault."""


def back_to_back(
    sequences: Sequences,
    duration: Callable[[int, int], Exact],
    setup: Callable[[int | None, int, int], Exact] = lambda before, job, machine: 0,
    release: Callable[[int], Exact] = lambda job: 0,
) -> list[Task]:
    """Starts every job as early as its machine and its release allow."""
    tasks = []
    for machine, jobs in enumerate(sequences):
        before: int | None = None
        free: Exact = 0
        for job in jobs:
            change = setup(before, job, machine)
            start = max(free + change, release(job))
            before, free = job, start + duration(job, machine)
            tasks.append(Task(job, machine, start, free, change))
    return tasks


def makespan(tasks: list[Task]) -> Exact:
    return max(task.end for task in tasks)
