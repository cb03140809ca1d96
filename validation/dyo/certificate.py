"""Re-derives `dyo` bounds. `docs/dyo.md` says why each kind is valid."""

from typing import Any

import numpy as np

from ...instances import Dyo, DyoData
from ...instances.exact import total
from ..certificates import integer, integers, parts, require, require_small, round_up, wide
from .grid import read_grid
from .paths import cheapest_paired_paths, cheapest_paths

_MOST_INTERVALS = 1024
_MOST_PRICED_STARTS = 500_000_000


def _prices(instance: Dyo, certificate: Any) -> int:
    """Every job buys its cheapest slot, and the machines' time is sold once."""
    data = instance.data
    scale = _scale(instance, certificate)
    width = integer(certificate, "width", 1, max(data.horizon, 1))
    rows = parts(certificate, "prices", len(data.machines))
    intervals = len(integers({"prices": rows[0]}, "prices"))
    require(1 <= intervals <= _MOST_INTERVALS, f"'prices' needs 1 to {_MOST_INTERVALS} intervals")
    require(intervals * width <= 2 * max(data.horizon, 1), "'prices' go on past any schedule")
    require_small(
        intervals * data.due.size <= _MOST_PRICED_STARTS, "'prices' has too many intervals"
    )
    dearest = 2**59 // (width * intervals)
    paid, income = np.full(instance.job_count, 2**63 - 1), 0
    for group, row in enumerate(rows):
        prices = np.array([*integers({"prices": row}, "prices", intervals, 0, dearest), 0])
        totals = np.append(0, np.cumsum(prices[:-1] * width))
        income += int(totals[-1]) * min(int(data.machines[group]), instance.job_count)
        jobs = np.flatnonzero(data.allowed[:, group])
        time, due, weight = (t[jobs, group] for t in (data.processing, data.due, data.weight))
        release, least = data.release[jobs], paid[jobs]
        # The cost is piecewise linear in the start, and these are all of its corners.
        edges = range(0, (intervals + 1) * width, width)
        for corner in (due - time, *edges, *(edge - time for edge in edges)):
            start = np.maximum(corner, release)
            cost = scale * weight * np.maximum(start + time - due, 0)
            for moment, sign in ((start + time, 1), (start, -1)):
                interval = np.minimum(moment // width, intervals)
                cost += sign * (totals[interval] + prices[interval] * (moment - interval * width))
            least = np.minimum(least, cost)
        paid[jobs] = least
    tardiness = max(round_up(total(paid) - income, scale), 0)
    return data.makespan_weight * _least_makespan(data, certificate) + tardiness


def _paths(instance: Dyo, certificate: Any) -> int:
    """The least, over every makespan, of the best bound that any of the multipliers give there."""
    data = instance.data
    grid = read_grid(instance, certificate, _scale(instance, certificate))
    if certificate["kind"] == "paired-paths":
        ranks = integers(certificate, "ranks", instance.job_count, 0, instance.job_count)
        ends = cheapest_paired_paths(grid, np.array(ranks))
    else:
        ends = cheapest_paths(grid)
    paths = np.minimum.accumulate(np.minimum(ends, 0)) @ grid.machines
    capped, overflowing = (np.minimum(grid.multipliers, cost).sum(axis=1) for cost in grid.outside)
    values = np.vstack([paths + capped, paths[-1] + overflowing]).max(axis=1).tolist()
    least = _least_makespan(data, certificate)
    return min(
        data.makespan_weight * max(cap * grid.step, least) + max(round_up(value, grid.scale), 0)
        for cap, value in enumerate(values)
        if cap >= min(least // grid.step, grid.horizon + 1)
    )


def _scale(instance: Dyo, certificate: Any) -> int:
    """Small enough for any one schedule's scaled cost to fit 64 bits with room to spare."""
    return integer(certificate, "scale", 1, max(2**58 // max(instance._scaled.largest, 1), 1))


def _least_makespan(data: DyoData, certificate: Any) -> int:
    """The jobs released from any time on need at least their cheapest share of the machines."""
    shares = integers(certificate, "shares", len(data.machines), 0, 2**40)
    require(any(shares), "'shares' are all 0")
    machines = np.minimum(data.machines, len(data.release)).tolist()
    speed = sum(share * count for share, count in zip(shares, machines, strict=True))
    largest = max(shares) * (data.horizon + 1) + speed
    sizes = np.where(data.allowed, wide(shares, largest) * data.processing, largest).min(axis=1)
    latest_first = np.argsort(-data.release)
    ends = data.release[latest_first] - (-np.cumsum(sizes[latest_first]) // speed)
    alone = data.release + np.where(data.allowed, data.processing, data.horizon).min(axis=1)
    return int(max(ends.max(), alone.max()))


KINDS = {"prices": _prices, "paths": _paths, "paired-paths": _paths}
