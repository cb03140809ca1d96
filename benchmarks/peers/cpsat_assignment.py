"""CP-SAT models with a literal for each job and machine."""

from typing import Any

import numpy as np
from cpsat_parts import Reader, weighted
from ortools.sat.python.cp_model import CpModel

from schedgap.instances import GapData, UnrelatedData


def gap(model: CpModel, data: GapData) -> Reader:
    agents = _assign(model, np.ones(data.cost.shape, dtype=bool))
    for agent, jobs in enumerate(agents):
        used = weighted([(data.resource[job, agent], x) for job, x in jobs.items()])
        model.add(used <= int(data.capacity[agent]))
    costs = [(data.cost[job, k], x) for k, jobs in enumerate(agents) for job, x in jobs.items()]
    model.minimize(weighted(costs))
    return _reader(agents)


def unrelated(model: CpModel, data: UnrelatedData) -> Reader:
    """A greedy schedule caps the makespan, and so rules out the longest times."""
    times = np.where(data.allowed, data.processing, 2**61)
    loads = np.zeros(times.shape[1], dtype=np.int64)
    for row in times:
        machine = (loads + row).argmin()
        loads[machine] += row[machine]
    makespan = model.new_int_var(int(times.min(axis=1).max()), int(loads.max()), "makespan")
    machines = _assign(model, times <= loads.max())
    for machine, jobs in enumerate(machines):
        model.add(weighted([(times[job, machine], x) for job, x in jobs.items()]) <= makespan)
    model.minimize(makespan)
    return _reader(machines)


def _assign(model: CpModel, allowed: Any) -> list[dict[int, Any]]:
    machines = [
        {int(job): model.new_bool_var("") for job in np.flatnonzero(column)} for column in allowed.T
    ]
    for job in range(len(allowed)):
        model.add_exactly_one(jobs[job] for jobs in machines if job in jobs)
    return machines


def _reader(machines: list[dict[int, Any]]) -> Reader:
    return lambda solver: [[job for job, x in jobs.items() if solver.value(x)] for jobs in machines]
