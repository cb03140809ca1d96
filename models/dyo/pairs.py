"""Paired paths: no job follows itself, and none follows one that it should swap with."""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from .grid import UNREACHED, Grid, tardiness
from .paths import DONE, READY, WAITING, Arcs, entry


class Before(NamedTuple):
    """The cheapest paired paths."""

    hubs: Ints  # [group, time, state, product]
    ending: Ints  # [group, time, job]


class _After(NamedTuple):
    """One group's cheapest ways on. Each product lists its near arcs in its own jobs' places."""

    hubs: Ints  # [time, state, product]
    listed: Ints  # [start, product], how many
    least: Ints  # [start, product], the cheapest of them
    job: Ints  # [start, place]
    cost: Ints  # [start, place], with all that follows


def paired_before(grid: Grid, multipliers: Ints) -> Before:
    shape = len(grid.machines), grid.horizon + 1
    hubs = np.full((*shape, 3, len(grid.changeover)), UNREACHED)
    ending = np.empty((*shape, len(multipliers)), dtype=np.int64)
    for group in range(len(hubs)):
        _forward(grid, group, multipliers, hubs[group], ending[group])
    return Before(hubs, ending)


def near_paired_arcs(
    grid: Grid, multipliers: Ints, before: Before, cap: int, limit: int, most: int
) -> Arcs | None:
    """The arcs with a slack of at most `limit` under a cap, or None if there are over `most`."""
    times, products = min(cap, grid.horizon) + 1, len(grid.changeover)
    arcs, place = Arcs.empty(most), most
    job, cost = np.empty((2, times, len(multipliers)), dtype=np.int64)
    for group in reversed(range(len(grid.machines))):
        hubs = np.full((times, 3, products), UNREACHED)
        least = np.full((times, products), UNREACHED)
        after = _After(hubs, np.zeros_like(least), least, job, cost)
        ending = before.ending[group, :times]
        best = int(before.hubs[group, :times, DONE].min(initial=0))
        place = _backward(grid, group, multipliers, ending, after, (best, limit), arcs, place)
    return arcs.where(slice(place, None)) if place >= 0 else None


@inner
def may_follow(grid: Grid, group: int, earlier: int, later: int, middle: int, end: int) -> bool:
    """Whether some optimal schedule may end `earlier` at `middle`, and then `later` at `end`."""
    if earlier == later:
        return grid.copies[later] > 1
    start = middle - grid.length[group, earlier]
    if start < grid.release[later]:
        return True
    kept = tardiness(grid, group, earlier, middle) + tardiness(grid, group, later, end)
    swapped = tardiness(grid, group, later, start + grid.length[group, later])
    swapped += tardiness(grid, group, earlier, end)
    return kept < swapped or (kept == swapped and earlier < later)


@lean
def _forward(grid: Grid, group: int, multipliers: Ints, hubs: Ints, ending: Ints) -> None:
    products = len(grid.changeover)
    for time in range(grid.horizon + 1):
        for product in range(products):
            first, last = grid.first_of[product], grid.first_of[product + 1]
            for job in range(first, last):
                start, best = time - grid.length[group, job], UNREACHED
                if start >= grid.release[job]:
                    best = hubs[start, entry(grid, job, start), product]
                    middle = start - grid.changeover[product, product]
                    if middle >= 0 and start > grid.release[job]:
                        for other in range(first, last):
                            cost = ending[middle, other]
                            if cost < best and may_follow(grid, group, other, job, middle, time):
                                best = cost
                if best < UNREACHED:
                    best += tardiness(grid, group, job, time) - multipliers[job]
                ending[time, job] = best
                hubs[time, DONE, product] = min(hubs[time, DONE, product], best)
        for product in range(products):
            ready = UNREACHED if time else 0
            waiting = hubs[max(time - 1, 0), WAITING, product]
            for previous in range(products):
                end = time - grid.changeover[previous, product]
                if end >= 0:
                    waiting = min(waiting, hubs[end, DONE, previous])
                    if previous != product:
                        ready = min(ready, hubs[end, DONE, previous])
            hubs[time, READY, product], hubs[time, WAITING, product] = ready, min(waiting, ready)


@lean
def _backward(
    grid: Grid,
    group: int,
    multipliers: Ints,
    ending: Ints,
    after: _After,
    reach: tuple[int, int],
    arcs: Arcs,
    place: int,
) -> int:
    """Fills `arcs` backwards from `place`, and returns the first one's place.

    A path within the limit has only arcs that are within it, so the others are never followed.
    """
    (best, limit), hubs, last = reach, after.hubs, len(ending) - 1
    for time in range(last, -1, -1):
        for product in range(len(grid.changeover)):
            waiting = min(hubs[time, WAITING, product], hubs[min(time + 1, last), WAITING, product])
            hubs[time, WAITING, product] = waiting
            hubs[time, READY, product] = min(hubs[time, READY, product], waiting)
        for product in range(len(grid.changeover) - 1, -1, -1):
            leaving, first = _leaving(grid, hubs, time, product), grid.first_of[product]
            following = time + grid.changeover[product, product]
            hope = min(leaving, after.least[following, product]) if following <= last else leaving
            for job in range(grid.first_of[product + 1] - 1, first - 1, -1):
                if ending[time, job] == UNREACHED or ending[time, job] + hope - best > limit:
                    continue
                onward = leaving
                if hope < leaving:
                    onward = _onward(grid, group, after, job, time, leaving)
                slack = ending[time, job] + onward - best
                if slack <= limit:
                    cost = tardiness(grid, group, job, time) - multipliers[job] + onward
                    _remember(grid, after, job, time - grid.length[group, job], cost)
                    place -= 1
                    if place >= 0:
                        arcs.group[place], arcs.end[place] = group, time
                        arcs.job[place], arcs.slack[place] = job, slack
    return place


@inner
def _leaving(grid: Grid, hubs: Ints, time: int, product: int) -> int:
    """The cheapest way on that stops, changes product or waits for a release."""
    best = 0
    for following in range(len(grid.changeover)):
        start = time + grid.changeover[product, following]
        if start < len(hubs):
            best = min(best, hubs[start, WAITING if following == product else READY, following])
    return best


@inner
def _onward(grid: Grid, group: int, after: _After, job: int, end: int, best: int) -> int:
    """The cheapest way on by a job of the same product, if that beats `best`."""
    product = grid.product[job]
    start, first = end + grid.changeover[product, product], grid.first_of[product]
    for place in range(first, first + after.listed[start, product]):
        later, cost = after.job[start, place], after.cost[start, place]
        finish = start + grid.length[group, later]
        if cost < best and may_follow(grid, group, job, later, end, finish):
            best = cost
    return best


@inner
def _remember(grid: Grid, after: _After, job: int, start: int, cost: int) -> None:
    product, state = grid.product[job], entry(grid, job, start)
    after.hubs[start, state, product] = min(after.hubs[start, state, product], cost)
    if state == READY:
        place = grid.first_of[product] + after.listed[start, product]
        after.job[start, place], after.cost[start, place] = job, cost
        after.listed[start, product] += 1
        after.least[start, product] = min(after.least[start, product], cost)
