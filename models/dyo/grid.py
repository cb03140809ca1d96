"""The instance on a time grid with a horizon, which the path relaxations work on.

Makespans on the grid are called caps. The cap `horizon + 1` is open: it stands for every later
makespan, and under it a job may stay outside the grid at the cost of its first finish past it.
"""

from typing import NamedTuple

import numpy as np

from ...instances import Dyo
from ...instances.compiled import inner
from ...instances.exact import Floats, Ints, total
from .jobs import BARRED, Jobs

# Above any path's cost, with room to add two of them.
UNREACHED = 2**61
# A limit that every real arc's slack is within.
EVERY_SLACK = 2**60
_FINEST_SCALE = 2**16
# The types that each machine runs, in order.
Routes = list[list[int]]


class Grid(NamedTuple):
    machines: Ints  # [group]
    copies: Ints  # [type]
    length: Ints  # [group, type], past the horizon where the job takes no arc
    due: Ints  # [group, type], in the instance's steps
    weight: Ints  # [group, type], times `scale`
    release: Ints  # [type]
    product: Ints  # [type]
    first_of: Ints  # [product + 1], the range of each product's types
    changeover: Ints  # [product, product]
    outside: Ints  # [open or not, type], the cost of taking no arc
    horizon: int
    last_release: int
    step: int  # how many of the instance's steps make one of the grid's
    scale: int  # costs and multipliers count in units / scale
    largest_multiplier: int


def make_grid(instance: Dyo, jobs: Jobs, horizon: int, step: int) -> Grid:
    """Rounds every time down to the grid, so that no schedule gets dearer."""
    allowed = jobs.processing != BARRED
    length, release = jobs.processing // step, jobs.release // step
    # What rounding took from a job's own time still counts toward its own tardiness.
    due = jobs.due - np.where(allowed, jobs.processing % step, 0)
    terms = (horizon + 2) * total(jobs.machines) + total(jobs.copies)
    largest = 2**59 // terms
    dearest = int(jobs.weight.max()) * (step * (horizon + 1) - min(int(due.min()), 0))
    scale = max(1, min(_FINEST_SCALE, largest // (64 * dearest + 1)))
    scale = max(1, min(scale, 2**58 // max(instance._scaled.largest, 1)))
    weight = jobs.weight * scale

    def cheapest(where: np.ndarray, end: Ints) -> Ints:
        return (weight * np.maximum(step * end - due, 0)).min(0, where=where, initial=UNREACHED)

    instant = allowed & (length == 0)
    capped = cheapest(instant, release)
    overflow = cheapest(allowed, np.maximum(release + length, horizon + 1))
    changeover = instance.data.changeover // step
    # A job of no length is left out of the paths, so it must not shorten them as a go-between.
    for via in np.unique(jobs.product[instant.any(axis=0)]):
        changeover = np.minimum(changeover, changeover[:, via, None] + changeover[via])
    return Grid(
        machines=jobs.machines,
        copies=jobs.copies,
        length=np.where(length > 0, length, horizon + 1),
        due=due,
        weight=weight,
        release=release,
        product=jobs.product,
        first_of=np.searchsorted(jobs.product, np.arange(len(changeover) + 1)),
        changeover=changeover,
        outside=np.array([capped, np.minimum(capped, overflow)]),
        horizon=horizon,
        last_release=int(release.max()),
        step=step,
        scale=scale,
        largest_multiplier=largest,
    )


def scaled(grid: Grid, multipliers: Floats) -> Ints:
    """Multipliers as the exact kernels take them."""
    limit = grid.largest_multiplier
    rounded = np.rint(np.clip(multipliers * grid.scale, -limit, limit)).astype(np.int64)
    return np.clip(rounded, -limit, limit)


def whole_units(grid: Grid, values: Ints) -> Ints:
    return -(-values // grid.scale)


def outside_cost(grid: Grid, cap: int) -> Ints:
    return grid.outside[int(cap > grid.horizon)]


def values_by_cap(grid: Grid, multipliers: Ints, ends: Ints) -> Ints:
    """The scaled bound under each cap, from the cheapest path to each [group, time]."""
    paths = grid.machines @ np.minimum.accumulate(np.minimum(ends, 0), axis=1)
    capped, overflowing = np.minimum(multipliers, grid.outside) @ grid.copies
    return np.append(paths + capped, paths[-1] + overflowing)


@inner
def tardiness(grid: Grid, group: int, job: int, end: int) -> int:
    return grid.weight[group, job] * max(grid.step * end - grid.due[group, job], 0)
