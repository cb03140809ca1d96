"""The assignment bound, from a weight for each machine and a potential for each job on it.

Along a sequence the potentials cancel, except the last job's. So a machine's weighted load is
the sum of its jobs' adjusted durations, plus that potential.
"""

from typing import NamedTuple

import numpy as np

from ...instances import ParallelSetupData
from ...instances.exact import Floats, Ints, total
from ..proof import Bound
from .durations import durations_into, machine_counts

NEVER = 2**62


class Duals(NamedTuple):
    weights: Ints  # [kind]
    potentials: Ints  # [kind, job]


def adjusted(data: ParallelSetupData, duals: Duals, kind: int) -> Ints:
    """[job, before]: the weighted duration, plus the potential left, less the one reached."""
    table = durations_into(data, kind)
    table *= duals.weights[kind]
    table[:, :-1] += duals.potentials[kind]
    table -= duals.potentials[kind, :, None]
    np.fill_diagonal(table, NEVER)
    return table


def job_prices(data: ParallelSetupData, duals: Duals) -> Ints:
    """The least that each job adds to the weighted loads."""
    kinds = range(len(duals.weights))
    return np.min([adjusted(data, duals, kind).min(axis=1) for kind in kinds], axis=0)


def reduced_costs(data: ParallelSetupData, duals: Duals) -> Floats:
    """[kind, job, before]: how much more than the job's price an arc adds."""
    table = np.stack([adjusted(data, duals, kind) for kind in range(len(duals.weights))])
    return (table - table.min(axis=(0, 2), keepdims=True)).astype(np.float64)


def weighted_load(data: ParallelSetupData, duals: Duals, busiest: int) -> tuple[int, int]:
    """A floor on the weighted load of the `busiest` machines of each kind, and their weight."""
    prices = np.sort(job_prices(data, duals))
    each, left = divmod(len(prices), int(machine_counts(data)[0]))
    held = busiest * each + min(busiest, left)
    load = total(prices[:held]) + total(np.minimum(prices[held:], 0))
    load += busiest * total(duals.potentials.min(axis=1, initial=0))
    return load, busiest * total(duals.weights)


def assignment_bound(data: ParallelSetupData, duals: Duals, busiest: int = 1) -> Bound:
    load, weight = weighted_load(data, duals, busiest)
    certificate = {
        "kind": "assignment",
        "busiest": busiest,
        "weights": duals.weights.tolist(),
        "potentials": duals.potentials.ravel().tolist(),
    }
    counted = busiest < machine_counts(data)[0]
    return Bound(-(-load // weight), "job count" if counted else "assignment", certificate)
