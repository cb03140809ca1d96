"""The price relaxation: machine time is sold by the interval, and each job buys its cheapest slot.

Prices are constant within an interval, so the work does not grow with the horizon.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...instances import Dyo
from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints, total
from ..proof import Bound
from .climbing import climb
from .jobs import BARRED, Jobs, sampled
from .load import Load

_FIRST_INTERVALS = 8
_SAMPLED_CELLS = 2000
_LAST_SOFTNESS = 0.01
_FINEST_SCALE = 2**20


class Prices(NamedTuple):
    width: int  # of an interval; time after the last one is free
    rates: Floats  # [group, interval], per step


def rising_prices(jobs: Jobs, horizon: int, intervals: int, steps: int) -> Iterator[Prices]:
    """Better and better prices, on ever more intervals up to that number."""
    groups, machines = len(jobs.machines), total(jobs.machines)
    weights = float(jobs.weight.max(axis=0) @ jobs.copies.astype(float))
    intervals = min(intervals, horizon)
    halvings = max(0, int(math.log2(intervals / _FIRST_INTERVALS)))
    levels = [(intervals >> halving, 0.1) for halving in range(halvings, -1, -1)]
    # A step of delay at the start would hold up about half of a machine's jobs.
    typical = weights / machines / 2
    prices = Prices(horizon, np.full((groups, 1), typical))
    sample = sampled(jobs, _SAMPLED_CELLS)
    for count, softness in [*levels, (intervals, 0.03), (intervals, _LAST_SOFTNESS)]:
        width = -(-horizon // count)
        middles = (np.arange(-(-horizon // width)) + 0.5) * width
        known = np.minimum(middles // prices.width, prices.rates.shape[1] - 1).astype(np.int64)
        start = Prices(width, np.ascontiguousarray(prices.rates[:, known]) + 1e-4 * typical)
        temperature = softness * width * weights / total(jobs.copies)
        if softness == _LAST_SOFTNESS and len(sample.copies) < len(jobs.copies):
            prices = _improved(jobs, start, temperature, steps // 2)
        else:
            prices = _improved(sample, start, temperature, steps)
        yield prices


def price_bound(instance: Dyo, jobs: Jobs, load: Load, prices: Prices) -> tuple[Bound, Floats]:
    """The exact bound of some prices, and what each type pays under them."""
    scale = max(1, min(_FINEST_SCALE, 2**58 // max(instance._scaled.largest, 1)))
    dearest = 2**59 // (prices.width * prices.rates.shape[1])
    rates = np.minimum(prices.rates * scale, dearest).astype(np.int64)
    totals = _totals(rates * prices.width)
    paid = np.empty(len(jobs.copies), dtype=np.int64)
    _cheapest(jobs, prices.width, np.pad(rates, ((0, 0), (0, 1))), totals, scale, paid)
    value = total(paid.astype(object) * jobs.copies)
    value -= total(totals[:, -1].astype(object) * jobs.machines)
    certificate = {
        "kind": "prices",
        "shares": load.shares,
        "scale": scale,
        "width": prices.width,
        "prices": rates.tolist(),
    }
    bound = instance.data.makespan_weight * load.makespan + max(0, -(-value // scale))
    return Bound(bound, "prices", certificate), paid / scale


def _totals(costs: np.ndarray) -> np.ndarray:
    """The price of all time before each interval, with two entries for the free time after."""
    return np.cumsum(np.pad(costs, ((0, 0), (1, 1))), axis=1)


def _improved(jobs: Jobs, prices: Prices, temperature: float, steps: int) -> Prices:
    """Climbs the smoothed bound. The variables are square roots, which keeps prices positive."""
    shape, width = prices.rates.shape, prices.width
    unit = temperature / width
    scratch = np.empty((shape[0], 2 * shape[1] + 4))

    def smooth(roots: Floats) -> tuple[float, Floats]:
        totals = _totals((roots * roots).reshape(shape))
        demand = np.zeros_like(totals)
        value = _soft_cheapest(jobs, width, totals, temperature, scratch, demand)
        excess = np.cumsum(demand[:, :0:-1], axis=1)[:, :0:-1] - jobs.machines[:, None]
        return value - jobs.machines @ totals[:, -1], 2 * roots * excess.ravel()

    roots = np.sqrt(prices.rates.ravel() / unit)
    roots = climb(smooth, roots, 0.3 * roots.max() + 1, steps)
    return Prices(width, unit * (roots * roots).reshape(shape))


@inner
def _start(choice: int, jobs: Jobs, group: int, job: int, width: int) -> int:
    """The starts at which a job's cost can turn upward, counted by `choice`."""
    if choice == 0:
        return jobs.release[job]
    if choice == 1:
        return jobs.due[group, job] - jobs.processing[group, job]
    return (choice // 2 - 1) * width - (choice & 1) * jobs.processing[group, job]


@lean
def _cheapest(jobs: Jobs, width: int, rates: Ints, totals: Ints, scale: int, paid: Ints) -> None:
    last = rates.shape[1] - 1
    for job in range(len(paid)):
        paid[job] = 2**63 - 1
        for group in range(len(rates)):
            time = jobs.processing[group, job]
            for choice in range(0 if time == BARRED else 2 * last + 4):
                start = max(_start(choice, jobs, group, job, width), jobs.release[job])
                end = start + time
                left, right = min(start // width, last), min(end // width, last)
                cost = scale * jobs.weight[group, job] * max(end - jobs.due[group, job], 0)
                cost += totals[group, right] + rates[group, right] * (end - right * width)
                cost -= totals[group, left] + rates[group, left] * (start - left * width)
                paid[job] = min(paid[job], cost)


@inner
def _place(time: int, per_step: float, last: int) -> tuple[int, float]:
    """The interval that holds a time, and how far into it the time lies."""
    position = min(time * per_step, float(last))
    return int(position), position - int(position)


@lean
def _soft_cheapest(
    jobs: Jobs, width: int, totals: Floats, temperature: float, costs: Floats, demand: Floats
) -> float:
    """The sum of the jobs' soft minima, in temperatures. `demand` gets its slope in `totals`."""
    groups, choices = costs.shape
    last, per_step, value = totals.shape[1] - 2, 1.0 / width, 0.0
    for job in range(len(jobs.copies)):
        lowest = math.inf
        for group in range(groups):
            time, slope = jobs.processing[group, job], jobs.weight[group, job] / temperature
            for choice in range(choices):
                start, cost = _start(choice, jobs, group, job, width), math.inf
                if time != BARRED and start >= jobs.release[job]:
                    left, before = _place(start, per_step, last)
                    right, after = _place(start + time, per_step, last)
                    cost = slope * max(start + time - jobs.due[group, job], 0)
                    cost += totals[group, right] * (1 - after) + totals[group, right + 1] * after
                    cost -= totals[group, left] * (1 - before) + totals[group, left + 1] * before
                    lowest = min(lowest, cost)
                costs[group, choice] = cost
        odds = 0.0
        for group in range(groups):
            for choice in range(choices):
                extra = costs[group, choice] - lowest
                costs[group, choice] = math.exp(-extra) if extra < 16 else 0.0
                odds += costs[group, choice]
        value += jobs.copies[job] * (lowest - math.log(odds))
        for group in range(groups):
            for choice in range(choices):
                if costs[group, choice] > 0:
                    share = costs[group, choice] * jobs.copies[job] / odds
                    start = _start(choice, jobs, group, job, width)
                    left, before = _place(start, per_step, last)
                    right, after = _place(start + jobs.processing[group, job], per_step, last)
                    demand[group, right] += share * (1 - after)
                    demand[group, right + 1] += share * after
                    demand[group, left] -= share * (1 - before)
                    demand[group, left + 1] -= share * before
    return value
