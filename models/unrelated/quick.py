"""Bounds on the makespan from machine prices, from the longest job and from counting jobs."""

from ...instances import Unrelated
from ...instances.exact import total
from ...instances.packing import counting_makespan, makespan_packing, shortest_times
from ...instances.prices import load_prices
from ..knapsacks.linear import QUICK_CELLS, priced_total, whole_prices
from ..proof import Bound

_MAX_BISECTIONS = 8


def quick_bound(instance: Unrelated) -> Bound:
    return max(linear_bound(instance), counting_bound(instance), key=lambda bound: bound.value)


def linear_bound(instance: Unrelated, cells: int = QUICK_CELLS) -> Bound:
    """The weighted mean load, where no job may take longer than the makespan that is ruled out."""
    shortest, machines = shortest_times(instance), instance.sequence_count
    low, prices = int(shortest.max()), [1] * machines
    if low > 0:
        packing = makespan_packing(instance, total(shortest))
        tried = (prices, whole_prices(load_prices(packing, cells)).prices)
        mean, prices = max((-(-priced_total(packing, p, 0) // sum(p)), p) for p in tried)
        low = max(low, mean)
        high = min(int(packing.weight.max()), 4 * low)
        for _ in range(_MAX_BISECTIONS):
            if low < high:
                limit = (low + high) // 2
                needed = priced_total(makespan_packing(instance, limit), prices, 0)
                low, high = (limit + 1, high) if needed > limit * sum(prices) else (low, limit)
    return Bound(low, "linear relaxation", {"kind": "prices", "limit": low - 1, "prices": prices})


def counting_bound(instance: Unrelated) -> Bound:
    value = counting_makespan(instance)
    return Bound(value, "job counts", {"kind": "counts", "limit": value - 1})
