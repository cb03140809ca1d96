"""The Pyomo formulation of R||Cmax."""

from ...instances import Sequences, Unrelated
from ...instances.packing import loads, owners
from ..formulation import Formulation, Model, set_objective
from ..knapsacks.assignment_model import (
    assignment_model,
    decode_assignment,
    encode_assignment,
    where,
)


def _assignment(instance: Unrelated, start: Sequences | None) -> Model:
    """min makespan

    once:       sum_i assign[j, i] = 1                          for each job j
    load_limit: sum_j time[j, i] assign[j, i] <= makespan       for each machine i
    """
    import pyomo.environ as pyo

    time, allowed = instance.data.processing.tolist(), instance.data.allowed
    model = assignment_model("unrelated", allowed)
    assign = model.assign
    model.machines = pyo.RangeSet(0, instance.sequence_count - 1)
    model.makespan = pyo.Var(domain=pyo.NonNegativeIntegers)
    model.load_limit = pyo.Constraint(
        model.machines,
        rule=lambda model, i: (
            sum(time[j][i] * assign[j, i] for j in where(allowed[:, i])) <= model.makespan
        ),
    )
    set_objective(model, instance, model.makespan)
    return model


def _encode(instance: Unrelated, model: Model, sequences: Sequences) -> None:
    encode_assignment(instance, model, sequences)
    model.makespan.set_value(int(loads(instance.data.processing, owners(sequences)).max()))


FORMULATIONS = {
    "assignment": Formulation(
        "A binary for each allowed job and machine, and a load row for each machine",
        _assignment,
        decode_assignment,
        _encode,
        nonzeros=lambda instance: 2 * int(instance.data.allowed.sum()),
    )
}
