"""Johnson's rule gives the least lag between two machines, and lags add up along a chain."""

import numpy as np

from ...instances import NoIdle
from ...instances.exact import Ints, total
from ...instances.problems.no_idle import NoIdleData
from ..proof import Bound

# How many times may be sorted for pairs that are not neighbours.
_MOST_SORTED = 2_000_000


def johnson_lags(data: NoIdleData, distance: int = 1) -> Ints:
    """The least lag from each machine to the one `distance` later.

    The machines in between only delay each job, which Johnson's rule on the sums takes in.
    """
    done = np.cumsum(data.processing, axis=1)
    first = done[:, distance - 1 : -1] - (done - data.processing)[:, :-distance]
    second = done[:, distance:] - done[:, :-distance]
    order = np.argsort(np.where(first < second, first, 2**62 - second), axis=0)
    first, second = (np.take_along_axis(times, order, axis=0) for times in (first, second))
    return (np.cumsum(first - second, axis=0) + second).max(axis=0)


def quick_bound(instance: NoIdle) -> Bound:
    data = instance.data
    lag, chain = _longest_chain(data)
    ends = lag + np.cumsum(np.sort(data.processing[:, -1]))
    value = total(ends) if data.flowtime else int(ends[-1])
    return Bound(value, "Johnson's rule", {"kind": "johnson", "machines": chain})


def _longest_chain(data: NoIdleData) -> tuple[int, list[int]]:
    """The machines, from the first to the last, whose least lags add up to the most."""
    jobs, machines = data.processing.shape
    # The longest distances come first, since they catch one job that is long on every machine.
    spare = _MOST_SORTED // (jobs * machines)
    distances = [1, *range(machines - 1, 1, -1)][: min(2 + spare, machines - 1)]
    lags = {distance: johnson_lags(data, distance).tolist() for distance in distances}
    best = [(0, 0)]  # for each machine: its least start, and the machine before it in the chain
    for machine in range(1, machines):
        earlier = (machine - distance for distance in distances if distance <= machine)
        best.append(max((best[one][0] + lags[machine - one][one], one) for one in earlier))
    chain = [machines - 1]
    while chain[-1]:
        chain.append(best[chain[-1]][1])
    return best[-1][0], chain[::-1]
