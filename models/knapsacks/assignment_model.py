"""The part of a Pyomo model that both formulations share: which job goes to which agent."""

import numpy as np

from ...instances import Instance, Sequences
from ...instances.exact import Flags
from ..formulation import Model


def assignment_model(name: str, allowed: Flags) -> Model:
    """Has assign[j, i] for each allowed pair, and `once`: sum_i assign[j, i] = 1 for each job j."""
    import pyomo.environ as pyo

    model = pyo.ConcreteModel(name=name)
    model.jobs = pyo.RangeSet(0, len(allowed) - 1)
    model.pairs = pyo.Set(initialize=list(map(tuple, np.argwhere(allowed).tolist())), dimen=2)
    model.assign = pyo.Var(model.pairs, domain=pyo.Binary)
    model.once = pyo.Constraint(
        model.jobs, rule=lambda model, j: sum(model.assign[j, i] for i in where(allowed[j])) == 1
    )
    return model


def where(flags: Flags) -> list[int]:
    return np.flatnonzero(flags).tolist()


def decode_assignment(instance: Instance, model: Model) -> Sequences:
    sequences: Sequences = [[] for _ in range(instance.sequence_count)]
    for (job, agent), variable in model.assign.items():
        if (variable.value or 0) > 0.5:
            sequences[agent].append(job)
    return sequences


def encode_assignment(instance: Instance, model: Model, sequences: Sequences) -> None:
    used = {(job, agent) for agent, jobs in enumerate(sequences) for job in jobs}
    for pair, variable in model.assign.items():
        variable.set_value(int(pair in used))
