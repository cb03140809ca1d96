"""Johnson's rule gives the least lag of each pair of neighbouring machines."""

import numpy as np

from ...instances import NoIdle
from ...instances.exact import Ints, total
from ...instances.problems.no_idle import NoIdleData
from ..proof import Bound


def johnson_lags(data: NoIdleData) -> Ints:
    first, second = data.processing[:, :-1], data.processing[:, 1:]
    order = np.argsort(np.where(first < second, first, 2**62 - second), axis=0)
    first, second = (np.take_along_axis(times, order, axis=0) for times in (first, second))
    return (np.cumsum(first - second, axis=0) + second).max(axis=0)


def quick_bound(instance: NoIdle) -> Bound:
    data = instance.data
    ends = total(johnson_lags(data)) + np.cumsum(np.sort(data.processing[:, -1]))
    value = total(ends) if data.flowtime else int(ends[-1])
    return Bound(value, "Johnson's rule", {"kind": "johnson"})
