"""Pyomo formulations. Both choose, for each machine, which job follows which."""

from itertools import pairwise
from typing import Any

from ...instances import ParallelSetup, Sequences
from ..formulation import Formulation, Model, set_objective
from .durations import durations_into, machine_counts


def _machine_load(instance: ParallelSetup, start: Sequences | None) -> Model:
    """A machine's load is the sum of its arcs, so no row needs a large constant.

    fits:  sum over i, j of d[k, i, j] x[k, i, j] <= makespan, for each machine k
    """
    model, duration = _routes(instance)

    @model.Constraint(model.machines)
    def fits(model: Model, k: int) -> Any:
        arcs = ((i, j) for i, j in model.arcs if j in model.jobs)
        return sum(duration(k, i, j) * model.follows[k, i, j] for i, j in arcs) <= model.makespan

    return model


def _guinet(instance: ParallelSetup, start: Sequences | None) -> Model:
    """Guinet's model, repaired: the depot precedes too, so that a first job takes its time.

    finishes_after:  C[j] >= C[i] + sum over k of (d[k, i, j] + H) x[k, i, j] - H
    finishes_first:  C[j] >= sum over k of d[k, depot, j] x[k, depot, j]
    finishes_last:   C[j] <= makespan
    """
    import pyomo.environ as pyo

    model, duration = _routes(instance)
    horizon, depot = instance._scaled.largest, instance.job_count
    if start is not None:
        horizon = max(_finishes(instance, start).values())
    model.finish = pyo.Var(model.jobs, bounds=(0, horizon))

    @model.Constraint(model.pairs)
    def finishes_after(model: Model, i: int, j: int) -> Any:
        step = sum((duration(k, i, j) + horizon) * model.follows[k, i, j] for k in model.machines)
        return model.finish[j] >= model.finish[i] + step - horizon

    @model.Constraint(model.jobs)
    def finishes_first(model: Model, j: int) -> Any:
        first = sum(duration(k, depot, j) * model.follows[k, depot, j] for k in model.machines)
        return model.finish[j] >= first

    @model.Constraint(model.jobs)
    def finishes_last(model: Model, j: int) -> Any:
        return model.finish[j] <= model.makespan

    return model


def _routes(instance: ParallelSetup) -> tuple[Model, Any]:
    """The rows that make x a set of sequences, and the durations d(k, i, j).

    The depot, whose index is the job count, stands before a first job and after a last one.

    one_predecessor:  sum over k, i of x[k, i, j] = 1
    same_machine:     sum over i of x[k, i, j] = sum over i of x[k, j, i]
    one_first_job:    sum over j of x[k, depot, j] <= 1
    no_cycle:         rank[i] - rank[j] + n X[i, j] + (n - 2) X[j, i] <= n - 1, X = sum over k of x
    """
    import pyomo.environ as pyo

    data, n = instance.data, instance.job_count
    tables = [durations_into(data, kind).tolist() for kind in range(len(data.setup))]
    depot, nodes = n, range(n + 1)
    model = pyo.ConcreteModel(instance.problem)
    model.jobs = pyo.RangeSet(0, n - 1)
    model.machines = pyo.RangeSet(0, _machines(instance) - 1)
    model.arcs = pyo.Set(initialize=[(i, j) for i in nodes for j in nodes if i != j])
    model.pairs = pyo.Set(dimen=2, initialize=[arc for arc in model.arcs if depot not in arc])
    model.follows = x = pyo.Var(model.machines, model.arcs, domain=pyo.Binary)
    model.rank = pyo.Var(model.jobs, bounds=(0, n - 1))
    model.makespan = pyo.Var(domain=pyo.NonNegativeIntegers)
    set_objective(model, instance, model.makespan)

    @model.Constraint(model.jobs)
    def one_predecessor(model: Model, j: int) -> Any:
        return sum(x[k, i, j] for k in model.machines for i in nodes if i != j) == 1

    @model.Constraint(model.machines, model.jobs)
    def same_machine(model: Model, k: int, j: int) -> Any:
        return sum(x[k, i, j] for i in nodes if i != j) == sum(x[k, j, i] for i in nodes if i != j)

    @model.Constraint(model.machines)
    def one_first_job(model: Model, k: int) -> Any:
        return sum(x[k, depot, j] for j in model.jobs) <= 1

    @model.Constraint(model.pairs)
    def no_cycle(model: Model, i: int, j: int) -> Any:
        linked = sum(n * x[k, i, j] + (n - 2) * x[k, j, i] for k in model.machines)
        return model.rank[i] - model.rank[j] + linked <= n - 1

    return model, lambda k, i, j: tables[k % len(tables)][j][i]


def _decode(instance: ParallelSetup, model: Model) -> Sequences:
    depot = instance.job_count
    following = {(k, i): j for (k, i, j), arc in model.follows.items() if (arc.value or 0) > 0.5}
    sequences: Sequences = [[] for _ in range(instance.sequence_count)]
    for machine, sequence in enumerate(sequences):
        job = depot
        while (job := following.pop((machine, job), depot)) != depot:
            sequence.append(job)
    return sequences


def _encode(instance: ParallelSetup, model: Model, sequences: Sequences) -> None:
    depot, finishes = instance.job_count, _finishes(instance, sequences)
    if instance.identical:
        sequences = [sequence for sequence in sequences if sequence]
    model.follows.set_values(dict.fromkeys(model.follows, 0))
    for machine, sequence in enumerate(sequences):
        for before, after in pairwise([depot, *sequence, depot] if sequence else []):
            model.follows[machine, before, after].value = 1
        model.rank.set_values({job: rank for rank, job in enumerate(sequence)})
    model.makespan.value = max(finishes.values())
    if hasattr(model, "finish"):
        model.finish.set_values(finishes)


def _finishes(instance: ParallelSetup, sequences: Sequences) -> dict[int, int]:
    data, finishes = instance.data, {}
    for machine, sequence in enumerate(sequences):
        kind, time = machine % len(data.setup), 0
        setups = data.initial_setup[:, kind]
        for job in sequence:
            finishes[job] = time = time + int(setups[job] + data.processing[job, kind])
            setups = data.setup[kind, job]
    return finishes


def _machines(instance: ParallelSetup) -> int:
    return int(machine_counts(instance.data).sum())


def _nonzeros(instance: ParallelSetup) -> int:
    return (6 * _machines(instance) + 4) * (instance.job_count + 1) ** 2


FORMULATIONS = {
    "machine-load": Formulation(
        "Arcs on each machine, whose durations add up to its load",
        _machine_load,
        _decode,
        _encode,
        _nonzeros,
    ),
    "guinet": Formulation(
        "Guinet's model of completion times, repaired", _guinet, _decode, _encode, _nonzeros
    ),
}
