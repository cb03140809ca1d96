"""Vector-group encoding (Özdemir 2010, 4.4).

A solution's genes are an order of the jobs and then, for each position in that order, a machine.
"""

from typing import NamedTuple

import numpy as np

from ....instances import Sequences
from ....instances.compiled import inner, lean
from ....instances.exact import Ints
from ...evolution.moves import number
from ...evolution.run import Run, record
from ...randomness import Random, below, shuffle

DEPOT = -1  # the index that stands before a machine's first job


class Shop(NamedTuple):
    durations: Ints  # [kind, before, after]: setup plus processing
    machines: int


class Plan(NamedTuple):
    """Work space: one solution with each machine's jobs side by side."""

    genes: Ints
    jobs: Ints  # [position], the first half of `genes`
    machine: Ints  # [position], the second half
    start: Ints  # [machine]: its first position; one more entry closes the last machine
    load: Ints  # [machine]
    last: Ints  # [machine]


def new_plan(jobs: int, machines: int) -> Plan:
    genes = np.zeros(2 * jobs, dtype=np.int64)
    start, load, last = (np.zeros(machines + extra, dtype=np.int64) for extra in (1, 0, 0))
    return Plan(genes, genes[:jobs], genes[jobs:], start, load, last)


def encode(sequences: Sequences) -> Ints:
    pairs = [(job, machine) for machine, jobs in enumerate(sequences) for job in jobs]
    return np.array(pairs, dtype=np.int64).T.flatten()


def decode(machines: int, genes: Ints) -> Sequences:
    sequences: Sequences = [[] for _ in range(machines)]
    for job, machine in genes.reshape(2, -1).T.tolist():
        sequences[machine].append(job)
    return sequences


@inner
def job_time(shop: Shop, machine: int, before: int, job: int) -> int:
    return shop.durations[min(machine, len(shop.durations) - 1), before, job]


@inner
def draw_genes(random: Random, machines: int, genes: Ints) -> None:
    jobs = len(genes) // 2
    number(genes[:jobs])
    shuffle(random, genes[:jobs])
    for position in range(jobs, 2 * jobs):
        genes[position] = below(random, machines)


@lean
def score(shop: Shop, run: Run, plan: Plan, genes: Ints) -> int:
    """The makespan. Leaves in `plan.load` the load of each machine that has a job."""
    jobs, makespan = len(genes) // 2, 0
    for machine in genes[jobs:]:
        plan.load[machine], plan.last[machine] = 0, DEPOT
    for position in range(jobs):
        job, machine = genes[position], genes[jobs + position]
        plan.load[machine] += job_time(shop, machine, plan.last[machine], job)
        plan.last[machine] = job
        makespan = max(makespan, plan.load[machine])
    run.evaluations[0] += 1
    record(run, genes, makespan)
    return makespan


@inner
def arrange(shop: Shop, plan: Plan, genes: Ints) -> None:
    """Fills the plan from other genes."""
    jobs = len(plan.jobs)
    for machine in range(shop.machines):
        plan.start[machine + 1] = plan.load[machine] = 0
    for machine in genes[jobs:]:
        plan.start[machine + 1] += 1
    for machine in range(shop.machines):
        plan.start[machine + 1] += plan.start[machine]
        plan.last[machine] = plan.start[machine]
    for gene in range(jobs):
        machine = genes[jobs + gene]
        position = plan.last[machine]
        plan.jobs[position], plan.machine[position] = genes[gene], machine
        plan.load[machine] += time_at(shop, plan, position)
        plan.last[machine] += 1


@inner
def job_before(plan: Plan, machine: int, position: int) -> int:
    return plan.jobs[position - 1] if position > plan.start[machine] else DEPOT


@inner
def time_at(shop: Shop, plan: Plan, position: int) -> int:
    """The setup and processing time of the job at a position."""
    machine = plan.machine[position]
    return job_time(shop, machine, job_before(plan, machine, position), plan.jobs[position])
