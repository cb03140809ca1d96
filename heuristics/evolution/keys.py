"""From vectors of real numbers to orders and machines, and back (Özdemir 2010, 2.6)."""

import math
from collections.abc import Sequence

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints

# Far above the rounding error of a key, and far below any gap between keys that matters.
_TIE_BREAK = 1e-11


@lean
def largest_order(keys: Floats, order: Ints, buckets: Ints) -> None:
    """Lists the jobs by falling key, and equal keys by job number.

    Sorting is most of an evaluation. Keys spread evenly, so one bucket per job leaves an insertion
    sort almost nothing to do. `buckets` is work space, one longer than `keys`.
    """
    jobs = len(keys)
    low = high = keys[0]
    for job in range(jobs):
        low, high = min(low, keys[job]), max(high, keys[job])
        buckets[job + 1] = 0
    buckets[0] = 0
    scale = (jobs - 1) / max(high - low, _TIE_BREAK)
    for job in range(jobs):
        buckets[int((high - keys[job]) * scale) + 1] += 1
    for bucket in range(jobs):
        buckets[bucket + 1] += buckets[bucket]
    for job in range(jobs):
        bucket = int((high - keys[job]) * scale)
        order[buckets[bucket]] = job
        buckets[bucket] += 1
    for unsorted in range(1, jobs):
        job, position = order[unsorted], unsorted
        while position > 0 and keys[order[position - 1]] < keys[job]:
            order[position] = order[position - 1]
            position -= 1
        order[position] = job


def keys_for(order: Sequence[int] | Ints, upper: float) -> Floats:
    """Evenly spaced keys between 0 and `upper` that give this order."""
    keys = np.zeros(len(order))
    keys[order] = np.linspace(upper, 0, len(order) + 2)[1:-1]
    return keys


@inner
def repair(keys: Floats, decoded: Ints, wanted: Ints, ranked: Floats) -> None:
    """Deals keys that gave the order `decoded` out again, so that they give `wanted`."""
    ceiling = math.inf
    for position in range(len(keys)):
        ranked[position] = min(keys[decoded[position]], ceiling)
        ceiling = ranked[position] - _TIE_BREAK
    for position in range(len(keys)):
        keys[wanted[position]] = ranked[position]


@inner
def sub_range(key: float, count: int) -> int:
    """Which of (0, 1], (1, 2], ... (count - 1, count] holds the key, counted from 0."""
    return min(max(math.ceil(key) - 1, 0), count - 1)
