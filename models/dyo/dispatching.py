"""Rounds a fluid plan to a schedule: each job gets a group and a deadline, and is dispatched."""

from typing import NamedTuple

import numpy as np

from ...instances import DyoData, Sequences
from ...instances.compiled import lean
from ...instances.exact import Floats, Ints
from .slopes import Fluid

_LEAST_SHARE = 0.01
# A machine waits only when it has nothing else to do.
_IDLING = 1e4
_LOOK_AHEAD = 2000
_PATIENCE = (1.0, 4.0, 12.0, 36.0)


class Targets(NamedTuple):
    group: Ints  # [job]
    deadline: Floats  # [job]


def rounded(data: DyoData, fluid: Fluid, type_of: Ints) -> Targets:
    """One of its choices for each job, such that every group's load keeps up with the fluid's."""
    groups, choices = fluid.shares.shape[1:]
    jobs, chosen = np.arange(len(type_of)), np.zeros_like(type_of)
    order = np.argsort(-data.processing.max(axis=1), kind="stable")
    _balance(data.processing, fluid, type_of, order, np.zeros((2, groups, choices)), chosen)
    group, choice = np.divmod(chosen, choices)
    return Targets(group, np.maximum(fluid.ends[type_of, group, choice], data.due[jobs, group]))


def dispatched(data: DyoData, targets: Targets) -> list[Sequences]:
    """Schedules that follow the targets, with ever longer runs of one product."""
    tried = _PATIENCE if data.changeover.any() else _PATIENCE[:1]
    return [_schedule(data, targets, patience) for patience in tried]


def _schedule(data: DyoData, targets: Targets, patience: float) -> Sequences:
    """A step of changeover counts like a deadline that is `patience` steps later."""
    sequences: Sequences = []
    for group, count in enumerate(data.machines.tolist()):
        jobs = np.flatnonzero(targets.group == group)
        density = data.processing[jobs, group] / (data.weight[jobs, group] + 1e-9)
        starts = targets.deadline[jobs] - data.processing[jobs, group] / 2
        waiting = jobs[np.lexsort((density, starts))]
        free, last = np.zeros(min(count, len(jobs)), dtype=np.int64), np.full(count, -1)
        machine = np.zeros_like(waiting)
        _dispatch(data, targets, patience, waiting, machine, free, last)
        own: Sequences = [[] for _ in range(count)]
        for job, owner in zip(waiting.tolist(), machine.tolist(), strict=True):
            own[owner].append(job)
        sequences += own
    return sequences


@lean
def _balance(
    processing: Ints, fluid: Fluid, type_of: Ints, order: Ints, scratch: Floats, chosen: Ints
) -> None:
    """Keeps down the squared errors of the work that each group has done by each knot."""
    errors, later = scratch[0], scratch[1]
    groups, knots = errors.shape
    for job in order:
        shares, ends = fluid.shares[type_of[job]], fluid.ends[type_of[job]]
        for group in range(groups):
            for choice in range(knots):
                knot = min(int(ends[group, choice] / fluid.spacing), knots - 1)
                errors[group, knot] -= shares[group, choice] * processing[job, group]
            total = 0.0
            for knot in range(knots):
                total += errors[group, knot]
                later[group, knot] = total
            for knot in range(knots - 2, -1, -1):
                later[group, knot] += later[group, knot + 1]
        least, best_group, best_knot = np.inf, 0, 0
        for group in range(groups):
            time = processing[job, group]
            for choice in range(knots):
                if shares[group, choice] * groups * knots > _LEAST_SHARE:
                    knot = min(int(ends[group, choice] / fluid.spacing), knots - 1)
                    rise = time * (2 * later[group, knot] + time * (knots - knot))
                    if rise < least:
                        least, best_group, best_knot = rise, group, knot
                        chosen[job] = group * knots + choice
        errors[best_group, best_knot] += processing[job, best_group]


@lean
def _dispatch(
    data: DyoData,
    targets: Targets,
    patience: float,
    waiting: Ints,
    machine: Ints,
    free: Ints,
    last: Ints,
) -> None:
    """The first free machine takes the most urgent job. `waiting` ends up in that order."""
    for done in range(len(waiting)):
        first = free.argmin()
        least, best, best_start = np.inf, done, 0
        for place in range(done, min(done + _LOOK_AHEAD, len(waiting))):
            job = waiting[place]
            urgency = targets.deadline[job] - data.processing[job, targets.group[job]] / 2
            if urgency >= least:
                break
            change = data.changeover[last[first], data.product[job]] if last[first] >= 0 else 0
            start = max(free[first] + change, data.release[job])
            urgency += patience * change + _IDLING * (start - free[first] - change)
            if urgency < least:
                least, best, best_start = urgency, place, start
        job = waiting[best]
        for place in range(best, done, -1):
            waiting[place] = waiting[place - 1]
        waiting[done], machine[done], last[first] = job, first, data.product[job]
        free[first] = best_start + data.processing[job, targets.group[job]]
