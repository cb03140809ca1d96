"""The path relaxation: with "each job once" priced, a machine is a shortest path through time.

At each time and for each product a machine can be DONE with a job of it, READY for one after
a changeover, or WAITING for one that is not yet released.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from .grid import UNREACHED, Grid, tardiness

DONE, READY, WAITING = range(3)


class Arcs(NamedTuple):
    """Ways to run a job, by group, then end, then type."""

    group: NDArray[np.int32]
    end: NDArray[np.int32]
    job: NDArray[np.int32]
    slack: Ints  # what using the arc adds to the bound, at least

    @classmethod
    def empty(cls, size: int) -> "Arcs":
        group, end, job = (np.empty(size, dtype=np.int32) for _ in range(3))
        return cls(group, end, job, np.empty(size, dtype=np.int64))

    def where(self, chosen: np.ndarray | slice) -> "Arcs":
        return Arcs(self.group[chosen], self.end[chosen], self.job[chosen], self.slack[chosen])


class Labels(NamedTuple):
    """Path costs at each [group, time, state, product], less the group's cheapest path's."""

    before: Ints
    after: Ints


def costs_before(grid: Grid, multipliers: Ints) -> Ints:
    """The cheapest path to each [group, time, state, product]."""
    before = np.full((len(grid.machines), grid.horizon + 1, 3, len(grid.changeover)), UNREACHED)
    _forward(grid, multipliers, before)
    return before


def near_arcs(
    grid: Grid, multipliers: Ints, before: Ints, cap: int, limit: int, most: int
) -> tuple[Arcs | None, Labels]:
    """The arcs with a slack of at most `limit` under a cap, or None if there are over `most`."""
    last = min(cap, grid.horizon)
    best = before[:, : last + 1, DONE].min(axis=(1, 2), initial=0)
    labels = Labels(before - best[:, None, None, None], np.full(before.shape, UNREACHED))
    arcs = Arcs.empty(most)
    first = _backward(grid, multipliers, labels, last, limit, arcs)
    return (arcs.where(slice(first, None)) if first >= 0 else None), labels


@inner
def entry(grid: Grid, job: int, start: int) -> int:
    """The state that a job starts from: a machine only ever waits for a release."""
    return WAITING if start == grid.release[job] else READY


@lean
def _forward(grid: Grid, multipliers: Ints, before: Ints) -> None:
    products = len(grid.changeover)
    for group in range(len(grid.machines)):
        cost = before[group]
        for time in range(grid.horizon + 1):
            for product in range(products):
                best = UNREACHED
                for job in range(grid.first_of[product], grid.first_of[product + 1]):
                    start = time - grid.length[group, job]
                    if start >= grid.release[job]:
                        value = tardiness(grid, group, job, time) - multipliers[job]
                        best = min(best, cost[start, entry(grid, job, start), product] + value)
                cost[time, DONE, product] = best
            for product in range(products):
                best = UNREACHED if time else 0
                for previous in range(products):
                    end = time - grid.changeover[previous, product]
                    if end >= 0:
                        best = min(best, cost[end, DONE, previous])
                cost[time, READY, product] = best
                cost[time, WAITING, product] = min(best, cost[max(time - 1, 0), WAITING, product])


@lean
def _backward(
    grid: Grid, multipliers: Ints, labels: Labels, last: int, limit: int, arcs: Arcs
) -> int:
    """Fills in `labels.after`, and `arcs` from the back. Returns the first arc's place."""
    products, place = len(grid.changeover), len(arcs.job)
    for group in range(len(grid.machines) - 1, -1, -1):
        before, after = labels.before[group], labels.after[group]
        for time in range(last, -1, -1):
            for product in range(products):
                best = min(
                    after[time, WAITING, product], after[min(time + 1, last), WAITING, product]
                )
                after[time, WAITING, product] = best
                after[time, READY, product] = min(after[time, READY, product], best)
            for product in range(products - 1, -1, -1):
                best = 0
                for following in range(products):
                    start = time + grid.changeover[product, following]
                    if start <= last:
                        best = min(best, after[start, READY, following])
                after[time, DONE, product] = best
                for job in range(grid.first_of[product + 1] - 1, grid.first_of[product] - 1, -1):
                    start = time - grid.length[group, job]
                    if start < grid.release[job]:
                        continue
                    state = entry(grid, job, start)
                    rest = tardiness(grid, group, job, time) - multipliers[job] + best
                    after[start, state, product] = min(after[start, state, product], rest)
                    slack = before[start, state, product] + rest
                    if slack <= limit:
                        place -= 1
                        if place >= 0:
                            arcs.group[place], arcs.end[place] = group, time
                            arcs.job[place], arcs.slack[place] = job, slack
    return place
