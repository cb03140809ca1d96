"""Each group is a flow of machines through time, with a variable for each job and start.

The flow passes through moments. A step of time is one moment, unless the group has jobs that
take no time: each of those adds a moment to every step, so that the flow can never go round.
"""

from collections import defaultdict
from typing import Any

import numpy as np

from ....instances import Dyo, DyoData, Sequences
from ...formulation import Formulation, Model, set_objective
from .timing import horizons, runs, tardiness


class _Clock:
    """Where each kind of arc leads."""

    def __init__(self, data: DyoData) -> None:
        self._data, self._times = data, data.processing.tolist()
        self.moments = (1 + (data.allowed & (data.processing == 0)).sum(axis=0)).tolist()

    def starts(self, job: int, group: int, horizon: int) -> range:
        """A job that takes time starts in a step's last moment."""
        moments, time = self.moments[group], self._times[job][group]
        first, end = int(self._data.release[job]) * moments, (horizon - time + 1) * moments
        return range(first + moments - 1, end, moments) if time else range(first, end - 1)

    def end(self, job: int, group: int, moment: int) -> int:
        """In steps of time."""
        return moment // self.moments[group] + self._times[job][group]

    def after_job(self, job: int, group: int, moment: int) -> int:
        ends = self.end(job, group, moment) * self.moments[group]
        return ends if self._times[job][group] else moment + 1

    def after_change(self, group: int, moment: int, old: int, new: int) -> int:
        moments, time = self.moments[group], int(self._data.changeover[old, new])
        return (moment // moments + time) * moments if time else moment


def build(instance: Dyo, start: Sequences | None) -> Model:
    import pyomo.environ as pyo

    data, clock = instance.data, _Clock(instance.data)
    ends, product = horizons(data, start), data.product.tolist()
    last = [(end + 1) * moments - 1 for end, moments in zip(ends, clock.moments, strict=True)]

    model = pyo.ConcreteModel("time-indexed")
    model.jobs = pyo.RangeSet(0, instance.job_count - 1)
    model.groups = pyo.RangeSet(0, len(ends) - 1)
    model.products = pyo.Set(initialize=sorted(set(product)))
    places = np.argwhere(data.allowed).tolist()
    starts = [(j, g, t) for j, g in places for t in clock.starts(j, g, ends[g])]
    nodes = [(g, t, k) for g in model.groups for t in range(last[g] + 1) for k in model.products]
    changes = [
        (g, t, k, new)
        for g, t, k in nodes
        for new in model.products
        if clock.after_change(g, t, k, new) <= last[g]
    ]
    model.nodes = pyo.Set(dimen=3, initialize=nodes)
    model.starts = pyo.Var(starts, domain=pyo.Binary)
    model.begin = pyo.Var(model.groups, model.products, domain=pyo.NonNegativeIntegers)
    model.wait = pyo.Var(model.nodes, domain=pyo.NonNegativeIntegers)
    model.change = pyo.Var(changes, domain=pyo.NonNegativeIntegers)
    model.makespan = pyo.Var(domain=pyo.NonNegativeIntegers)

    own, starting, ending, leaving, arriving = (defaultdict(list) for _ in range(5))  # type: ignore[var-annotated]
    for (j, g, t), x in model.starts.items():
        own[j].append((g, clock.end(j, g, t), x))
        starting[g, t, product[j]].append(x)
        ending[g, clock.after_job(j, g, t), product[j]].append(x)
    for (g, t, k, new), flow in model.change.items():
        leaving[g, t, k].append(flow)
        arriving[g, clock.after_change(g, t, k, new), new].append(flow)

    @model.Constraint(model.jobs)
    def once(model: Model, j: int) -> Any:
        """sum_{g,t} x[j,g,t] = 1"""
        return sum(x for _, _, x in own[j]) == 1

    @model.Constraint(model.groups)
    def machines(model: Model, g: int) -> Any:
        """sum_k begin[g,k] <= m[g]"""
        return sum(model.begin[g, k] for k in model.products) <= int(data.machines[g])

    @model.Constraint(model.nodes)
    def ready(model: Model, g: int, t: int, k: int) -> Any:
        """Jobs of product k that start + wait[g,t,k] <= wait[g,t-1,k] + changes to k that end"""
        waited = model.wait[g, t - 1, k] if t else model.begin[g, k]
        return sum(starting[g, t, k]) + model.wait[g, t, k] <= waited + sum(arriving[g, t, k])

    @model.Constraint(model.nodes)
    def done(model: Model, g: int, t: int, k: int) -> Any:
        """sum_l change[g,t,k,l] <= jobs of product k that end"""
        if not leaving[g, t, k]:
            return pyo.Constraint.Skip
        return sum(leaving[g, t, k]) <= sum(ending[g, t, k])

    @model.Constraint(model.jobs)
    def last_end(model: Model, j: int) -> Any:
        """Cmax >= sum_{g,t} (t + p[j,g]) x[j,g,t]"""
        return model.makespan >= sum(end * x for _, end, x in own[j])

    late = sum(tardiness(data, j, g, end) * x for j in model.jobs for g, end, x in own[j])
    set_objective(model, instance, data.makespan_weight * model.makespan + late)
    return model


def decode(instance: Dyo, model: Model) -> Sequences:
    data, clock = instance.data, _Clock(instance.data)
    # A node is a group, a moment, a product, and whether a job has just ended.
    arcs: dict[tuple, list[tuple[tuple, int | None]]] = defaultdict(list)
    for (j, g, t), _ in _used(model.starts):
        k = int(data.product[j])
        arcs[g, t, k, False].append(((g, clock.after_job(j, g, t), k, True), j))
    for (g, t, k), flow in _used(model.wait):
        arcs[g, t, k, False] += [((g, t + 1, k, False), None)] * flow
    for (g, t, k, new), flow in _used(model.change):
        arcs[g, t, k, True] += [((g, clock.after_change(g, t, k, new), new, False), None)] * flow
    for (g, k), flow in _used(model.begin):
        arcs[g,] += [((g, 0, k, False), None)] * flow
    sequences: Sequences = [[] for _ in data.group]
    for group, sequence in zip(data.group.tolist(), sequences, strict=True):
        node: tuple = (group,)
        while arcs[node]:
            node, job = arcs[node].pop()
            sequence += [] if job is None else [job]
    return sequences


def _used(variables: Any) -> list[tuple[Any, int]]:
    return [(index, round(one.value)) for index, one in variables.items() if one.value > 0.5]


def encode(instance: Dyo, model: Model, sequences: Sequences) -> None:
    data, clock = instance.data, _Clock(instance.data)
    for variables in (model.starts, model.begin, model.wait, model.change):
        variables.set_values(dict.fromkeys(variables, 0))
    moment = model.makespan.value = 0
    for job, before, group, start, end in runs(data, sequences):
        product = int(data.product[job])
        if before is None:
            moment = 0
            model.begin[group, product].value += 1
        else:
            change = (group, moment, int(data.product[before]), product)
            model.change[change].value += 1
            moment = clock.after_change(*change)
        while moment < start * clock.moments[group] or (job, group, moment) not in model.starts:
            model.wait[group, moment, product].value += 1
            moment += 1
        model.starts[job, group, moment] = 1
        moment = clock.after_job(job, group, moment)
        model.makespan.value = max(model.makespan.value, end)


def nonzeros(instance: Dyo) -> int:
    data, products = instance.data, len(np.unique(instance.data.product))
    sizes = zip(
        horizons(data), _Clock(data).moments, data.allowed.sum(axis=0).tolist(), strict=True
    )
    return sum(
        (end + 1) * (4 * jobs + moments * (4 * (moments - 1) + 2 * products * (products + 2)))
        for end, moments, jobs in sizes
    )


TIME_INDEXED = Formulation(
    "A flow of machines through time, with a variable for each job, group and start",
    build,
    decode,
    encode,
    nonzeros,
)
