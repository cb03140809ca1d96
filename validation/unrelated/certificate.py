"""The certificates of R||Cmax. Each shows that the jobs cannot all end by its `limit`."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ...instances import Unrelated
from ...instances.limits import MAX_OBJECTIVE_UNITS
from ...instances.packing import Packing, makespan_packing
from ..certificates import integer, require
from ..knapsacks import counts_value, knapsacks_value, prices_value


def _bound(
    value_of: Callable[[Packing, Any, int], int], instance: Unrelated, certificate: Any
) -> int:
    limit = integer(certificate, "limit", -1, MAX_OBJECTIVE_UNITS)
    packing = makespan_packing(instance, limit)
    overfull = value_of(packing, certificate, 0) > 0
    stranded = not packing.allowed.any(axis=1).all()
    require(overfull or stranded, "it does not rule out a makespan at its limit")
    return limit + 1


KINDS = {
    "counts": partial(_bound, counts_value),
    "prices": partial(_bound, prices_value),
    "knapsacks": partial(_bound, knapsacks_value),
}
