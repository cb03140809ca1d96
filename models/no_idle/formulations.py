"""The positional formulation: which job stands where, and when each position starts."""

import numpy as np

from ...instances import NoIdle, Sequences
from ...instances.exact import Ints
from ..formulation import Formulation, Model, set_objective


def positional_model(times: Ints) -> Model:
    """The constraints for a [job, machine] table. Position n stands for a machine's end."""
    import pyomo.environ as pyo

    time = times.tolist()
    model = pyo.ConcreteModel("no-idle flowshop")
    model.jobs = pyo.RangeSet(0, len(times) - 1)
    model.positions = pyo.RangeSet(0, len(times) - 1)
    model.machines = pyo.RangeSet(0, times.shape[1] - 1)
    model.stands = pyo.Var(model.jobs, model.positions, domain=pyo.Binary)
    model.start = pyo.Var(range(len(times) + 1), model.machines, domain=pyo.NonNegativeReals)

    @model.Constraint(model.jobs)
    def one_position(model: Model, j: int) -> Model:
        """Σ_h stands[j, h] = 1"""
        return sum(model.stands[j, h] for h in model.positions) == 1

    @model.Constraint(model.positions)
    def one_job(model: Model, h: int) -> Model:
        """Σ_j stands[j, h] = 1"""
        return sum(model.stands[j, h] for j in model.jobs) == 1

    @model.Constraint(model.positions, model.machines)
    def no_idling(model: Model, h: int, k: int) -> Model:
        """start[h + 1, k] = start[h, k] + Σ_j time[j, k] stands[j, h]"""
        work = sum(time[j][k] * model.stands[j, h] for j in model.jobs)
        return model.start[h + 1, k] == model.start[h, k] + work

    @model.Constraint(model.positions, range(times.shape[1] - 1))
    def route(model: Model, h: int, k: int) -> Model:
        """start[h, k + 1] ≥ start[h + 1, k], which is when position h leaves machine k"""
        return model.start[h, k + 1] >= model.start[h + 1, k]

    return model


def criterion(model: Model, flowtime: bool) -> Model:
    """The makespan or the total flow time, as an expression."""
    ends = [model.start[h + 1, model.machines.last()] for h in model.positions]
    return sum(ends) if flowtime else ends[-1]


def needs(times: Ints) -> Ints:
    """[position, pair]: the lag that each position needs, with the jobs in the table's order."""
    return np.cumsum(times[:, :-1] - times[:, 1:], axis=0) + times[:, 1:]


def set_order(model: Model, times: Ints, order: list[int], lags: Ints) -> None:
    for (j, h), variable in model.stands.items():
        variable.set_value(int(order[h] == j))
    starts = np.vstack([np.cumsum(np.append(0, lags)), times[order]]).cumsum(axis=0)
    for (h, k), variable in model.start.items():
        variable.set_value(int(starts[h, k]))


def read_order(model: Model) -> list[int]:
    stands = [[model.stands[j, h].value for j in model.jobs] for h in model.positions]
    return np.argmax(stands, axis=1).tolist()


def _build(instance: NoIdle, start: Sequences | None) -> Model:
    model = positional_model(instance.data.processing)
    set_objective(model, instance, criterion(model, instance.data.flowtime))
    return model


def _encode(instance: NoIdle, model: Model, sequences: Sequences) -> None:
    times, (order,) = instance.data.processing, sequences
    set_order(model, times, order, needs(times[order]).max(axis=0))


def _nonzeros(instance: NoIdle) -> int:
    jobs, machines = instance.data.processing.shape
    return jobs * jobs * (machines + 2) + 4 * jobs * machines


POSITIONAL = Formulation(
    "A binary for each job and position, and a start for each position and machine",
    _build,
    lambda instance, model: [read_order(model)],
    _encode,
    _nonzeros,
)
FORMULATIONS = {"positional": POSITIONAL}
