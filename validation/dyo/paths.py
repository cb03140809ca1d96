"""The cheapest path of one machine to each [time, list of multipliers, group]."""

import numpy as np

from ...instances.exact import Flags, Ints
from ..certificates import require_small
from .grid import NO_PATH, Grid

_MOST_PAIRS = 400_000_000


def cheapest_paths(grid: Grid) -> Ints:
    """Any job may follow any other, itself included, and the machine may idle."""
    groups, lists, products = len(grid.machines), len(grid.multipliers), len(grid.changeover)
    order = np.argsort(grid.product, kind="stable")
    used, firsts = np.unique(grid.product[order], return_index=True)
    length, due, weight = (table[:, order] for table in (grid.length, grid.due, grid.weight))
    earliest, earned = grid.release[order] + length, grid.multipliers[:, None, order]
    ready = np.zeros((lists, grid.horizon + 1, groups, products), dtype=np.int64)
    # The last time stays without a path, and so serves for times before the first.
    done = np.full((grid.horizon + 2, products, lists, groups), NO_PATH)
    origins = (np.arange(groups)[:, None] - length * groups) * products + grid.product[order]
    previous = np.arange(products)[:, None]
    for time in range(1, grid.horizon + 1):
        cost = np.where(time >= earliest, weight * np.maximum(grid.step * time - due, 0), NO_PATH)
        paths = ready.reshape(lists, -1).take(origins + time * groups * products, 1, mode="clip")
        paths += cost
        paths -= earned
        done[time, used] = np.minimum.reduceat(paths, firsts, axis=2).transpose(2, 0, 1)
        np.minimum(done[time], done[time - 1], out=done[time])
        changed = done[np.maximum(time - grid.changeover, -1), previous].min(axis=0, initial=0)
        ready[:, time] = changed.transpose(1, 2, 0)
    return done[:-1].min(axis=1)


def cheapest_paired_paths(grid: Grid, ranks: Ints) -> Ints:
    """Every job starts as early as it can, and follows one of its product only in a good order."""
    groups, lists, products = len(grid.machines), len(grid.multipliers), len(grid.changeover)
    last, widest = grid.horizon, int(np.bincount(grid.product).max())
    work = lists * last * groups * products * widest * (widest + 20)
    require_small(work <= _MOST_PAIRS, "the grid is too large to check")
    # [product, slot]: the product's jobs by rank, padded with some that never fit the horizon.
    order = np.lexsort((ranks, grid.product))
    slots = np.arange(len(order)) - np.searchsorted(grid.product[order], grid.product[order])
    job = np.full((products, widest), -1)
    job[grid.product[order], slots] = order
    length = np.where(job < 0, last + 1, grid.length[:, job])
    due, weight, release = grid.due[:, job], grid.weight[:, job], grid.release[job]
    earned, own = grid.multipliers[:, None, job], np.diagonal(grid.changeover)
    # [time, list, group, product, slot]: paths that end with the job, or that it may follow.
    ending, following = np.full((2, last + 2, lists, *length.shape), NO_PATH)
    done = np.full((last + 2, products, lists, groups), NO_PATH)
    waiting = np.zeros((lists, groups, products), dtype=np.int64)
    each, same = np.arange(products), np.eye(products, dtype=np.bool_)[:, :, None, None]
    places, pairs = np.indices(length.shape), _Pairs(grid, job, length)
    for time in range(last + 1):
        done[time] = ending[time].min(axis=3).transpose(2, 0, 1)
        # Each job follows the cheapest path that it may: the first allowed one in order of cost.
        by_cost = ending[time].argsort(axis=3)
        allowed = pairs.allowed(time)[places[0], places[1], by_cost]
        costs = np.take_along_axis(ending[time], by_cost, axis=3)
        cheapest = np.take_along_axis(costs, allowed.argmax(axis=3), axis=3)
        following[time] = np.where(allowed.any(axis=3), cheapest, NO_PATH)
        changed = done[np.maximum(time - grid.changeover, -1), each[:, None]]
        waiting = np.minimum(waiting, changed.min(axis=0).transpose(1, 2, 0))
        other = np.where(same, NO_PATH, changed).min(axis=0).transpose(1, 2, 0)
        alike = following[np.maximum(time - own, -1), :, :, each].transpose(1, 2, 0, 3)
        paths = np.where(time == release, waiting[..., None], np.minimum(other[..., None], alike))
        end = np.minimum(time + length, last + 1)
        paths = paths + weight * np.maximum(grid.step * end - due, 0) - earned
        paths = np.where(time >= release, np.minimum(paths, NO_PATH), NO_PATH)
        ending[end, :, places[0], places[1], places[2]] = paths.transpose(1, 2, 3, 0)
    return done[:-1].min(axis=1)


class _Pairs:
    """Tables over [group, product, earlier job, later job] of a product's jobs."""

    def __init__(self, grid: Grid, job: Ints, length: Ints) -> None:
        step, own = grid.step, np.diagonal(grid.changeover)
        due, weight = grid.due[:, job], grid.weight[:, job] // grid.scale
        latest = step * (3 * grid.horizon + 2) + int(np.abs(due).max())
        # Narrow integers are several times quicker, where they are wide enough.
        kind = np.int32 if 4 * latest * (int(weight.max()) + 1) < 2**31 else np.int64
        first, second = length[..., None], length[..., None, :]
        self._step, self._due, self._weight = step, due.astype(kind), weight.astype(kind)
        # Lateness, less the time at which the earlier job ends.
        self._second_kept = (step * (own[:, None] + length) - due).astype(kind)
        self._second_swapped = (step * (second - first) - due[..., None, :]).astype(kind)
        self._first_swapped = (step * (own[:, None, None] + second) - due[..., None]).astype(kind)
        release = np.minimum(grid.release[job], grid.horizon + 1)
        self._swappable_from = (first + release[:, None, :]).astype(np.int32)
        slots = np.arange(job.shape[1])
        self._in_rank, self._itself = (slots[:, None] < slots).astype(kind), slots[:, None] == slots

    def allowed(self, time: int) -> Flags:
        """Where the earlier job may end at that time, as swapping the two would not do better."""
        now, weight = self._step * time, self._weight
        saved = (weight * np.maximum(now - self._due, 0))[..., None] - self._in_rank
        saved += (weight * np.maximum(self._second_kept + now, 0))[..., None, :]
        saved -= weight[..., None, :] * np.maximum(self._second_swapped + now, 0)
        saved -= weight[..., None] * np.maximum(self._first_swapped + now, 0)
        return ((saved < 0) | (time < self._swappable_from)) & ~self._itself
