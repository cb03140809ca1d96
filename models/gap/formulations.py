"""The Pyomo formulation of generalized assignment."""

import numpy as np

from ...instances import Gap, Sequences
from ..formulation import Formulation, Model, set_objective
from ..knapsacks.assignment_model import assignment_model, decode_assignment, encode_assignment


def _assignment(instance: Gap, start: Sequences | None) -> Model:
    """min   sum_ji cost[j, i] assign[j, i]

    once:     sum_i assign[j, i] = 1                             for each job j
    capacity: sum_j resource[j, i] assign[j, i] <= capacity[i]   for each agent i
    """
    import pyomo.environ as pyo

    cost, resource, capacity = (table.tolist() for table in instance.data)
    model = assignment_model("gap", np.ones(instance.data.cost.shape, dtype=np.bool_))
    assign = model.assign
    model.agents = pyo.RangeSet(0, len(capacity) - 1)
    model.capacity = pyo.Constraint(
        model.agents,
        rule=lambda model, i: sum(resource[j][i] * assign[j, i] for j in model.jobs) <= capacity[i],
    )
    set_objective(model, instance, sum(cost[j][i] * assign[j, i] for j, i in model.pairs))
    return model


FORMULATIONS = {
    "assignment": Formulation(
        "A binary for each job and agent, and a capacity row for each agent",
        _assignment,
        decode_assignment,
        encode_assignment,
        nonzeros=lambda instance: 2 * instance.job_count * instance.sequence_count,
    )
}
