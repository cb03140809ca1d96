"""The certificates of R||Cmax. Each shows that the jobs cannot all end by its `limit`."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...instances import Unrelated
from ...instances.exact import Flags
from ...instances.limits import MAX_OBJECTIVE_UNITS
from ...instances.packing import Packing, makespan_packing
from ..certificates import integer, parts, require
from ..knapsacks import Meter, counts_value, knapsacks_value, prices_value


def _bound(
    value_of: Callable[[Packing, Any, int], int], instance: Unrelated, certificate: Any
) -> int:
    limit = integer(certificate, "limit", -1, MAX_OBJECTIVE_UNITS)
    packing = makespan_packing(instance, limit)
    overfull = value_of(packing, certificate, 0) > 0
    stranded = not packing.allowed.any(axis=1).all()
    require(overfull or stranded, "it does not rule out a makespan at its limit")
    return limit + 1


def _cases(instance: Unrelated, certificate: Any) -> int:
    """Walks a tree whose splits cover every schedule, and whose leaves each admit none."""
    limit = integer(certificate, "limit", -1, MAX_OBJECTIVE_UNITS)
    packing, meter = makespan_packing(instance, limit), Meter()
    jobs, machines = packing.allowed.shape
    waiting = [packing.allowed]
    for case in parts(certificate, "cases"):
        require(isinstance(case, dict), "a case is not an object")
        require(waiting, "it has cases left over")
        meter.charge(20 * jobs * machines + 30_000 * machines)
        allowed = waiting.pop()
        if "job" in case:
            job, machine = (
                integer(case, "job", 0, jobs - 1),
                integer(case, "machine", 0, machines - 1),
            )
            there, elsewhere = allowed.copy(), allowed.copy()
            there[job] &= np.arange(machines) == machine
            elsewhere[job, machine] = False
            waiting += [elsewhere, there]
        else:
            require(_is_impossible(packing, allowed, case, meter), "a case is not ruled out")
    require(not waiting, "its cases do not cover every schedule")
    return limit + 1


def _is_impossible(packing: Packing, allowed: Flags, case: Any, meter: Meter) -> bool:
    """Places the jobs that have one machine left, and applies the multipliers to the others."""
    placed = allowed.sum(axis=1) == 1
    room = packing.capacity - np.where(allowed, packing.weight, 0)[placed].sum(axis=0)
    weight = packing.weight[~placed]
    rest = Packing(packing.cost[~placed], weight, room, allowed[~placed] & (weight <= room))
    if room.min() < 0 or not rest.allowed.any(axis=1).all():
        return True
    return not placed.all() and knapsacks_value(rest, case, 0, meter) > 0


KINDS = {
    "counts": partial(_bound, counts_value),
    "prices": partial(_bound, prices_value),
    "knapsacks": partial(_bound, knapsacks_value),
    "cases": _cases,
}
