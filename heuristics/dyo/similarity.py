"""Which jobs are likely to trade places, or to stand side by side."""

import numpy as np

from ...instances import DyoData
from ...instances.exact import Ints

# Candidates come from this many places on either side in the order of due dates.
_WINDOW = 150
_SIMILAR = 30


def similar_jobs(data: DyoData) -> Ints:
    """[job, rank]: jobs with a near due date and short changeovers between them."""
    jobs = len(data.release)
    due = np.where(data.allowed, data.due, np.inf).min(axis=1)
    order = np.argsort(due, kind="stable")
    width = min(2 * _WINDOW, jobs)
    firsts = np.clip(np.argsort(order) - _WINDOW, 0, jobs - width)
    others = order[firsts[:, None] + np.arange(width)]
    own, theirs = data.product[:, None], data.product[others]
    distance = abs(due[others] - due[:, None])
    distance += 2 * (data.changeover[own, theirs] + data.changeover[theirs, own])
    distance[others == np.arange(jobs)[:, None]] = np.inf
    nearest = np.argsort(distance, axis=1, kind="stable")[:, : max(min(_SIMILAR, jobs - 1), 1)]
    return np.ascontiguousarray(np.take_along_axis(others, nearest, axis=1))
