"""Kızılay's model, repaired and linearised: each job is first on a machine or follows another."""

from typing import Any

import numpy as np

from ....instances import Dyo, Sequences
from ...formulation import Formulation, Model, set_objective
from .timing import changeover, horizons, runs


def build(instance: Dyo, start: Sequences | None) -> Model:
    import pyomo.environ as pyo

    data = instance.data
    p, d, w, r = (t.tolist() for t in (data.processing, data.due, data.weight, data.release))
    horizon = max(horizons(data, start))
    groups_of = [np.flatnonzero(row).tolist() for row in data.allowed]
    jobs_on = [np.flatnonzero(column).tolist() for column in data.allowed.T]

    model = pyo.ConcreteModel("precedence")
    model.jobs = pyo.RangeSet(0, instance.job_count - 1)
    model.groups = pyo.Set(initialize=[g for g, jobs in enumerate(jobs_on) if jobs])
    model.places = pyo.Set(dimen=2, initialize=[(j, g) for j in model.jobs for g in groups_of[j]])
    model.links = pyo.Set(
        dimen=3, initialize=[(i, j, g) for j, g in model.places for i in jobs_on[g] if i != j]
    )
    model.instant_links = pyo.Set(
        dimen=3,
        initialize=[(i, j, g) for i, j, g in model.links if p[j][g] + changeover(data, i, j) == 0],
    )
    model.assigned = pyo.Var(model.places, domain=pyo.Binary)
    model.first = pyo.Var(model.places, domain=pyo.Binary)
    model.follows = pyo.Var(model.links, domain=pyo.Binary)
    model.end = pyo.Var(model.jobs, bounds=(0, horizon))
    model.lateness = pyo.Var(model.places, domain=pyo.NonNegativeReals)
    model.rank = pyo.Var(model.jobs, bounds=(0, instance.job_count - 1))
    model.makespan = pyo.Var(domain=pyo.NonNegativeReals)
    x, y = model.follows, model.assigned

    @model.Constraint(model.jobs)
    def one_group(model: Model, j: int) -> Any:
        """sum_g y[j,g] = 1"""
        return sum(y[j, g] for g in groups_of[j]) == 1

    @model.Constraint(model.places)
    def one_predecessor(model: Model, j: int, g: int) -> Any:
        """first[j,g] + sum_i x[i,j,g] = y[j,g]"""
        return model.first[j, g] + sum(x[i, j, g] for i in jobs_on[g] if i != j) == y[j, g]

    @model.Constraint(model.places)
    def one_successor(model: Model, i: int, g: int) -> Any:
        """sum_j x[i,j,g] <= y[i,g]"""
        return sum(x[i, j, g] for j in jobs_on[g] if i != j) <= y[i, g]

    @model.Constraint(model.groups)
    def machines(model: Model, g: int) -> Any:
        """sum_j first[j,g] <= m[g]"""
        return sum(model.first[j, g] for j in jobs_on[g]) <= int(data.machines[g])

    @model.Constraint(model.jobs)
    def released(model: Model, j: int) -> Any:
        """C[j] >= r[j] + sum_g p[j,g] y[j,g]"""
        return model.end[j] >= r[j] + sum(p[j][g] * y[j, g] for g in groups_of[j])

    @model.Constraint(model.links)
    def in_turn(model: Model, i: int, j: int, g: int) -> Any:
        """C[j] >= C[i] + s[i,j] + p[j,g] if x[i,j,g] = 1"""
        apart = changeover(data, i, j) + p[j][g]
        return model.end[j] >= model.end[i] - horizon + (horizon + apart) * x[i, j, g]

    @model.Constraint(model.instant_links)
    def no_instant_cycle(model: Model, i: int, j: int, g: int) -> Any:
        """rank[j] >= rank[i] + 1 if x[i,j,g] = 1, where times alone would allow a cycle"""
        return model.rank[j] >= model.rank[i] + 1 - instance.job_count * (1 - x[i, j, g])

    @model.Constraint(model.places)
    def late(model: Model, j: int, g: int) -> Any:
        """T[j,g] >= C[j] - d[j,g] if y[j,g] = 1"""
        slack = max(horizon - d[j][g], 0) * (1 - y[j, g])
        return model.lateness[j, g] >= model.end[j] - d[j][g] - slack

    @model.Constraint(model.jobs)
    def last_end(model: Model, j: int) -> Any:
        """Cmax >= C[j]"""
        return model.makespan >= model.end[j]

    @model.Constraint(model.groups)
    def shared_load(model: Model, g: int) -> Any:
        """m[g] Cmax >= sum_j p[j,g] y[j,g]"""
        return int(data.machines[g]) * model.makespan >= sum(p[j][g] * y[j, g] for j in jobs_on[g])

    tardiness = sum(w[j][g] * model.lateness[j, g] for j, g in model.places)
    set_objective(model, instance, data.makespan_weight * model.makespan + tardiness)
    return model


def decode(instance: Dyo, model: Model) -> Sequences:
    successor = {i: j for (i, j, _), chosen in model.follows.items() if chosen.value > 0.5}
    firsts = [place for place, chosen in model.first.items() if chosen.value > 0.5]
    sequences: Sequences = []
    for group, machines in enumerate(instance.data.machines.tolist()):
        own = [[job] for job, where in firsts if where == group]
        for sequence in own:
            while sequence[-1] in successor:
                sequence.append(successor.pop(sequence[-1]))
        sequences += own + [[] for _ in range(machines - len(own))]
    return sequences


def encode(instance: Dyo, model: Model, sequences: Sequences) -> None:
    for variables in (model.assigned, model.first, model.follows, model.lateness):
        variables.set_values(dict.fromkeys(variables, 0))
    for rank, (job, before, group, _, end) in enumerate(runs(instance.data, sequences)):
        model.assigned[job, group] = 1
        (model.first[job, group] if before is None else model.follows[before, job, group]).value = 1
        model.end[job], model.rank[job] = end, rank
        model.lateness[job, group] = max(end - int(instance.data.due[job, group]), 0)
    model.makespan = max(end.value for end in model.end.values())


PRECEDENCE = Formulation(
    "Kızılay's model, repaired and linearised: which job follows which, on which group",
    build,
    decode,
    encode,
    nonzeros=lambda instance: int(5 * (instance.data.allowed.sum(axis=0) ** 2).sum()),
)
