"""The schedule that the search works on, with the running sums that price a move quickly."""

from typing import NamedTuple

import numpy as np

from ...instances import DyoData, Sequences
from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from .evaluation import NO_JOB, changeover, finish_time, late_cost

# Room for every job on every machine, unless that would take more cells than this.
_MOST_CELLS = 2_000_000


class Lines(NamedTuple):
    """Entry [machine, k] of `time`, `cost` and `late_weight` covers the machine's first k jobs."""

    jobs: Ints  # [machine, position]
    size: Ints  # [machine]
    time: Ints  # when they end
    cost: Ints  # their weighted tardiness
    late_weight: Ints  # the weight of those that are late
    next_wait: Ints  # [machine, k]: the first position from k on whose job waits for its release
    machine: Ints  # [job]
    position: Ints  # [job]


def new_lines(data: DyoData, sequences: Sequences) -> Lines:
    jobs, machines = len(data.release), len(data.group)
    width = 1 + min(jobs, max(2 * max(map(len, sequences)), _MOST_CELLS // machines))
    table, time, cost, late_weight, next_wait = np.zeros((5, machines, width), dtype=np.int64)
    machine, position = np.zeros((2, jobs), dtype=np.int64)
    count = np.array([len(sequence) for sequence in sequences], dtype=np.int64)
    for row, sequence in zip(table, sequences, strict=True):
        row[: len(sequence)] = sequence
    lines = Lines(table, count, time, cost, late_weight, next_wait, machine, position)
    for index in range(machines):
        refresh(data, lines, index, 0)
    return lines


@lean
def refresh(data: DyoData, lines: Lines, machine: int, first: int) -> None:
    """Recomputes a machine's sums after its jobs changed from position `first` on."""
    group, count = data.group[machine], lines.size[machine]
    before = job_before(lines, machine, first)
    time, cost = lines.time[machine, first], lines.cost[machine, first]
    late_weight = lines.late_weight[machine, first]
    for position in range(first, count):
        job = lines.jobs[machine, position]
        time = finish_time(data, group, before, time, job)
        cost += late_cost(data, group, job, time)
        late_weight += data.weight[job, group] * (time > data.due[job, group])
        lines.time[machine, position + 1] = time
        lines.cost[machine, position + 1] = cost
        lines.late_weight[machine, position + 1] = late_weight
        lines.machine[job], lines.position[job] = machine, position
        before = job
    waiting = count
    lines.next_wait[machine, count] = count
    for position in range(count - 1, -1, -1):
        if ready_time(data, lines, machine, position) < data.release[lines.jobs[machine, position]]:
            waiting = position
        lines.next_wait[machine, position] = waiting


@inner
def job_before(lines: Lines, machine: int, position: int) -> int:
    return lines.jobs[machine, position - 1] if position > 0 else NO_JOB


@inner
def ready_time(data: DyoData, lines: Lines, machine: int, position: int) -> int:
    """When the machine is ready for the job at that position, changeover done."""
    before = job_before(lines, machine, position)
    return lines.time[machine, position] + changeover(data, before, lines.jobs[machine, position])


@inner
def end_time(lines: Lines, machine: int) -> int:
    return lines.time[machine, lines.size[machine]]


@inner
def machine_cost(lines: Lines, machine: int) -> int:
    return lines.cost[machine, lines.size[machine]]


@inner
def makespan(lines: Lines) -> int:
    latest = 0
    for machine in range(len(lines.size)):
        latest = max(latest, end_time(lines, machine))
    return latest
