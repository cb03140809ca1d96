"""The certificates of generalized assignment: a least cost, or a proof that nothing fits."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ...instances import Gap
from ...instances.base import INFEASIBLE
from ...instances.exact import total
from ...instances.packing import Packing, gap_packing
from ..certificates import integer, require, round_up
from ..knapsacks import cheapest_costs, counts_value, knapsacks_value, prices_value


def _bound(value_of: Callable[[Packing, Any, int], int], instance: Gap, certificate: Any) -> int:
    packing, scale = gap_packing(instance), integer(certificate, "scale", low=0)
    value = value_of(packing, certificate, scale)
    if not packing.allowed.any(axis=1).all():
        return INFEASIBLE
    if scale == 0:
        require(value > 0, "it does not show that the jobs cannot fit")
        return INFEASIBLE
    return min(total(cheapest_costs(packing)) + round_up(max(value, 0), scale), INFEASIBLE)


def _counts(instance: Gap, certificate: Any) -> int:
    return _bound(counts_value, instance, {"scale": 0})


KINDS = {
    "counts": _counts,
    "prices": partial(_bound, prices_value),
    "knapsacks": partial(_bound, knapsacks_value),
}
