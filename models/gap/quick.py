"""The linear bound of generalized assignment, and the simple reasons for infeasibility."""

import numpy as np

from ...instances import Gap
from ...instances.base import INFEASIBLE
from ...instances.exact import plain, total
from ...instances.packing import Packing, gap_packing, lightest_loads
from ...instances.prices import cost_prices, load_prices
from ..knapsacks.linear import QUICK_CELLS, priced_value, whole_prices
from ..proof import Bound, Certificate


def quick_bound(instance: Gap, cells: int = QUICK_CELLS) -> Bound:
    packing = gap_packing(instance)
    if proof := _simply_infeasible(instance, packing) or _overfull(packing, cells):
        return proof
    prices, scale = whole_prices(cost_prices(packing, cells))
    free = [0] * len(prices)
    value, prices = max((priced_value(packing, tried, scale), tried) for tried in (prices, free))
    return Bound(-(-value // scale), "linear relaxation", _certificate(prices, scale))


def _simply_infeasible(instance: Gap, packing: Packing) -> Bound | None:
    jobs, agents = packing.weight.shape
    for job in np.flatnonzero(~packing.allowed.any(axis=1)):
        reason = f"job {instance.job_name(int(job))} fits no agent's capacity"
        return Bound(INFEASIBLE, reason, _certificate([0] * agents, 0))
    if (places := int((lightest_loads(packing) <= packing.capacity).sum())) < jobs:
        reason = f"the agents have room for at most {places} of the {jobs} jobs"
        return Bound(INFEASIBLE, reason, {"kind": "counts"})
    if (excess := priced_value(packing, [1] * agents, 0)) > 0:
        usable = total(packing.capacity)
        needed, room = (plain(units * instance.time_unit) for units in (usable + excess, usable))
        reason = f"the jobs need at least {needed}, but the usable capacity is {room} in all"
        return Bound(INFEASIBLE, reason, _certificate([1] * agents, 0))
    return None


def _overfull(packing: Packing, cells: int) -> Bound | None:
    prices = whole_prices(load_prices(packing, cells // 4)).prices
    if priced_value(packing, prices, 0) <= 0:
        return None
    reason = "the jobs exceed the usable capacities even if they could be split among agents"
    return Bound(INFEASIBLE, reason, _certificate(prices, 0))


def _certificate(prices: list[int], scale: int) -> Certificate:
    return {"kind": "prices", "scale": scale, "prices": prices}
