"""A first schedule by list scheduling."""

import numpy as np

from ...instances import DyoData, Sequences
from ...instances.compiled import lean
from ...instances.exact import Ints
from .evaluation import NO_JOB, finish_time, late_cost


def first_schedule(data: DyoData) -> Sequences:
    """The best of a few priority orders: by due date, by time over weight, and longest first."""
    time = np.where(data.allowed, data.processing, np.inf).min(axis=1)
    due = np.where(data.allowed, data.due, np.inf).min(axis=1)
    urgency = time / np.maximum(data.weight.max(axis=1), 1e-9)
    orders = [np.lexsort((key, data.release)) for key in (due, urgency, -time)]
    candidates = []
    for order in [*orders, np.argsort(due, kind="stable")]:
        machine = np.zeros_like(order)
        free, last = np.zeros_like(data.group), np.full_like(data.group, NO_JOB)
        candidates.append((_list_schedule(data, order, machine, free, last), order, machine))
    _, order, machine = min(candidates, key=lambda candidate: candidate[0])
    return as_sequences(len(data.group), machine, order)


def as_sequences(machines: int, machine: Ints, order: Ints) -> Sequences:
    """Deals the jobs to their machines in that order."""
    sequences: Sequences = [[] for _ in range(machines)]
    for job, owner in zip(order.tolist(), machine[order].tolist(), strict=True):
        sequences[owner].append(job)
    return sequences


@lean
def _list_schedule(data: DyoData, order: Ints, machine: Ints, free: Ints, last: Ints) -> int:
    """Puts each job where it ends first; returns the objective."""
    tardiness = span = 0
    for job in order:
        earliest = 2**62
        for candidate in range(len(free)):
            group = data.group[candidate]
            end = finish_time(data, group, last[candidate], free[candidate], job)
            if data.allowed[job, group] and end < earliest:
                earliest, machine[job] = end, candidate
        free[machine[job]], last[machine[job]] = earliest, job
        tardiness += late_cost(data, data.group[machine[job]], job, earliest)
        span = max(span, earliest)
    return data.makespan_weight * span + tardiness
