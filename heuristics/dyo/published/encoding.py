"""Group assignments, their list schedules, and the VNS on each group (Kızılay 2014, 4.1).

A solution's genes are each job's group and then a list of all the jobs. A group runs its jobs in
the order of that list.
"""

from typing import Any, NamedTuple

import numpy as np

from ....instances import Sequences
from ....instances.compiled import halted, inner, lean
from ....instances.exact import Ints
from ....instances.problems.dyo import DyoData
from ...evolution.moves import insert, number, swap, two_of
from ...evolution.run import WORST, Run, record
from ..evaluation import NO_JOB, changeover, finish_time, late_cost

# For `score`. Plain True and False would each make numba compile it again.
AS_LISTED: Any = np.False_
WITH_VNS: Any = np.True_


class Space(NamedTuple):
    """The work space of one search."""

    genes: Ints  # the candidate
    jobs: Ints  # one group's jobs, in order
    slots: Ints  # where each of them stands in the genes
    machine: Ints  # [job], counted within its group
    free: Ints  # [machine]: when its last job ends
    last: Ints  # [machine]: that job
    keep_orders: bool


def new_space(data: DyoData, keep_orders: bool) -> Space:
    jobs = len(data.processing)
    listed, slots, machine, free, last = np.zeros((5, jobs), dtype=np.int64)
    return Space(np.zeros(2 * jobs, np.int64), listed, slots, machine, free, last, keep_orders)


def decode(data: DyoData, space: Space, genes: Ints) -> Sequences:
    groups, order = genes.reshape(2, -1)
    sequences: Sequences = []
    for group, count in enumerate(data.machines.tolist()):
        jobs = order[groups[order] == group]
        list_schedule(data, space, group, jobs)
        machines: Sequences = [[] for _ in range(count)]
        for job, machine in zip(jobs.tolist(), space.machine[jobs].tolist()):
            machines[machine].append(job)
        sequences += machines
    return sequences


@lean
def list_schedule(data: DyoData, space: Space, group: int, jobs: Ints) -> tuple[int, int]:
    """Gives each job the machine that is ready for it first.

    Returns the group's makespan and weighted tardiness.
    """
    machines = min(data.machines[group], len(jobs))
    for machine in range(machines):
        space.free[machine], space.last[machine] = 0, NO_JOB
    changing = data.changeover.size > 1 or data.changeover[0, 0] > 0
    makespan = tardiness = 0
    for job in jobs:
        chosen, ready = 0, WORST
        for machine in range(machines):
            time = space.free[machine]
            if changing:
                time += changeover(data, space.last[machine], job)
            if time < ready:
                chosen, ready = machine, time
        end = finish_time(data, group, space.last[chosen], space.free[chosen], job)
        space.machine[job], space.free[chosen], space.last[chosen] = chosen, end, job
        makespan = max(makespan, end)
        tardiness += late_cost(data, group, job, end)
    return makespan, tardiness


@lean
def score(data: DyoData, run: Run, space: Space, improve: bool) -> int:
    """The candidate's objective, after the VNS on each group if `improve` is set."""
    genes, jobs = space.genes, len(space.jobs)
    if not space.keep_orders:
        number(genes[jobs:])
    makespan = tardiness = 0
    for group in range(len(data.machines)):
        count = 0
        for slot in range(jobs, 2 * jobs):
            space.jobs[count], space.slots[count] = genes[slot], slot
            count += genes[genes[slot]] == group
        end, late = _order_group(data, run, space, group, space.jobs[:count], improve)
        makespan, tardiness = max(makespan, end), tardiness + late
        for position in range(count):
            genes[space.slots[position]] = space.jobs[position]
    cost = data.makespan_weight * makespan + tardiness
    run.evaluations[0] += 1
    record(run, genes, cost)
    return cost


@inner
def _order_group(
    data: DyoData, run: Run, space: Space, group: int, jobs: Ints, improve: bool
) -> tuple[int, int]:
    """Tries a random insertion, then a random swap, until one of each fails in a row."""
    end, late = list_schedule(data, space, group, jobs)
    failures = 0
    while improve and len(jobs) > 1 and failures < 2 and not halted(run.halt):
        source, target = two_of(run.random, len(jobs))
        _move(jobs, source, target, failures == 0)
        new_end, new_late = list_schedule(data, space, group, jobs)
        run.evaluations[0] += 1
        if data.makespan_weight * (new_end - end) + new_late - late < 0:
            end, late, failures = new_end, new_late, 0
        else:
            _move(jobs, target, source, failures == 0)
            failures += 1
    return end, late


@inner
def _move(jobs: Ints, source: int, target: int, inserting: bool) -> None:
    if inserting:
        insert(jobs, source, target)
    else:
        swap(jobs, source, target)
