"""A CP-SAT model of `dyo`: a cumulative resource per group, and routes for changeovers."""

import itertools
from typing import Any

import numpy as np
from cpsat_parts import Arcs, Reader, Sequences, hint_routes, listed, routes, weighted
from list_scheduling import dealt, greedy_schedule
from ortools.sat.python.cp_model import CpModel, CpSolver

from schedgap.instances import DyoData


def dyo(model: CpModel, data: DyoData) -> Reader:
    jobs = len(data.release)
    horizons = [_horizon(data, group) for group in range(len(data.machines))]
    # A cumulative resource overlooks a job of no length, which matters unless it can go first.
    instant = (data.allowed & (data.processing == 0)).any() and data.release.any()
    ordered = data.changeover.any() or instant
    sequences, greedy = greedy_schedule(data)
    start = [model.new_int_var(int(release), max(horizons), "") for release in data.release]
    makespan = model.new_int_var(0, max(horizons), "makespan")
    members = [
        {int(job): model.new_bool_var("") for job in np.flatnonzero(column)}
        for column in data.allowed.T
    ]
    costs = [(data.makespan_weight, makespan)]
    for job in range(jobs):
        options = {group: own[job] for group, own in enumerate(members) if job in own}
        model.add_exactly_one(options.values())
        end = start[job] + weighted([(data.processing[job, g], x) for g, x in options.items()])
        model.add(makespan >= end)
        model.add_hint(start[job], greedy[job][1])
        for group, x in options.items():
            model.add_hint(x, group == greedy[job][0])
        costs += _tardiness(model, data, job, options, end, max(horizons))
    graphs = []
    for group, own in enumerate(members):
        times, machines = data.processing[:, group].tolist(), int(data.machines[group])
        intervals = [
            model.new_optional_fixed_size_interval_var(start[job], times[job], x, "")
            for job, x in own.items()
        ]
        model.add_cumulative(intervals, [1] * len(own), machines)
        model.add(weighted([(times[job], x) for job, x in own.items()]) <= machines * makespan)
        if ordered:
            graphs.append(_graph(model, data, group, own, start))
            hint_routes(model, graphs[-1], [s for s, g in zip(sequences, data.group) if g == group])
    model.minimize(weighted(costs))

    def read(solver: CpSolver) -> Sequences:
        if ordered:
            return [s for arcs, m in zip(graphs, data.machines) for s in routes(solver, arcs, m)]
        group = {job: g for g, own in enumerate(members) for job in own if solver.value(own[job])}
        return dealt(data, [(group[job], solver.value(start[job])) for job in range(jobs)])

    return read


def _horizon(data: DyoData, group: int) -> int:
    """Some optimum ends by then, or a machine's last job could move to an emptier one."""
    times = data.processing[:, group] + data.changeover.max()
    return int(data.release.max() + times.sum() // data.machines[group] + times.max())


def _tardiness(
    model: CpModel, data: DyoData, job: int, options: dict[int, Any], end: Any, horizon: int
) -> list[tuple[int, Any]]:
    """One variable serves all the groups on which the job has the same weight."""
    due = weighted([(data.due[job, group], x) for group, x in options.items()])
    latest = horizon - min(int(data.due[job].min()), 0)
    weights = {int(data.weight[job, group]) for group in options}
    costs = []
    for weight in weights - {0}:
        late = model.new_int_var(0, latest, "")
        if len(weights) == 1:
            model.add(late >= end - due)
        else:
            for group, x in options.items():
                if data.weight[job, group] == weight:
                    model.add(late >= end - due).only_enforce_if(x)
        costs.append((weight, late))
    return costs


def _graph(
    model: CpModel, data: DyoData, group: int, own: dict[int, Any], start: list[Any]
) -> Arcs:
    machines, spare = int(data.machines[group]), len(start) + 1
    arcs: Arcs = {}
    for before, after in itertools.permutations(own, 2):
        arcs[before + 1, after + 1] = x = model.new_bool_var("")
        change = data.changeover[data.product[before], data.product[after]]
        delay = int(data.processing[before, group] + change)
        model.add(start[after] >= start[before] + delay).only_enforce_if(x)
    for job in own:
        arcs[0, job + 1], arcs[job + 1, 0] = model.new_bool_var(""), model.new_bool_var("")
    model.add(sum(arcs[0, job + 1] for job in own) <= machines)
    skips = [(job + 1, job + 1, ~own[job] if job in own else True) for job in range(len(start))]
    # A route through a spare node keeps the constraint satisfiable when the group is idle.
    model.add_multiple_circuit([*listed(arcs), *skips, (0, spare, True), (spare, 0, True)])
    return arcs
