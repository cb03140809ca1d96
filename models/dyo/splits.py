"""Chooses how to branch: the ways in which the flow divides a job, tried out and remembered."""

from typing import NamedTuple

import numpy as np

from ...instances.exact import Flags, Floats
from .grid import UNREACHED, Grid
from .likely import Demand
from .paths import Arcs
from .smoothing import Heat, Softened

_BY_COST, _BY_END, _BY_GROUP, _BY_OUTSIDE = range(4)
_PROBES = 4
_PROBE_STEPS = 15


class Split(NamedTuple):
    """The low side keeps the job's arcs with a key up to the threshold, the high side the rest.

    Only the high side lets the job stay outside.
    """

    kind: int
    job: int
    threshold: float

    def allows(self, grid: Grid, arcs: Arcs, high: bool) -> Flags:
        allowed = arcs.job != self.job
        own = np.flatnonzero(~allowed)
        allowed[own] = (_keys(grid, self.kind, arcs.where(own)) > self.threshold) == high
        return allowed


class Trial(NamedTuple):
    """A climb that has settled, warm enough for a branch to move it far."""

    softened: Softened
    demand: Demand
    point: Floats
    temperature: float
    value: float


class Splitter:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        # Per kind and job: the sum of the gains per unit of spread, and how many they are.
        self._gains, self._tries = np.zeros((2, 4, len(grid.copies)))

    def choose(
        self, cold: Softened, warm: Trial, margin: float
    ) -> tuple[Split, list[Floats]] | None:
        """The best split with a starting point for each side, or None if the flow is whole."""
        means, spreads = self._spreads(cold, warm.demand.outside < UNREACHED / self._grid.scale)
        tried = np.maximum(self._tries.sum(axis=1, keepdims=True), 1)
        usual = self._gains.sum(axis=1, keepdims=True) / tried
        hoped = np.where(usual > 0, 1.5 * usual, 1 / (spreads.max(axis=1, keepdims=True) + 1e-9))
        promise = spreads * (self._gains + hoped) / (self._tries + 1)
        best, best_gain = None, 0.0
        for index in np.argsort(-promise, axis=None)[:_PROBES]:
            kind, job = divmod(int(index), spreads.shape[1])
            if spreads[kind, job] > 0:
                split = Split(kind, job, means[kind, job])
                rises, points = zip(*(self._probe(split, warm, high) for high in (False, True)))
                gain = float(np.sqrt(np.clip(np.array(rises) / margin, 1e-3, 1).prod()))
                self._gains[kind, job] += gain / spreads[kind, job]
                self._tries[kind, job] += 1
                if gain > best_gain:
                    best, best_gain = (split, list(points)), gain
        return best

    def _spreads(self, softened: Softened, may_leave: Flags) -> tuple[Floats, Floats]:
        """Each key's mean over a job's flow, and the flow's mean distance from that."""
        jobs, likely, network = len(self._grid.copies), softened.likely(), softened.network
        flow = np.bincount(likely.arc + 1, likely.flow, len(network.job))[1:]
        arcs, flow = network.arcs.where(flow > 1e-4), flow[flow > 1e-4]
        inside = np.bincount(arcs.job, flow, jobs) + 1e-12
        means, spreads = np.zeros((2, 4, jobs))
        for kind in (_BY_COST, _BY_END, _BY_GROUP):
            keys = _keys(self._grid, kind, arcs)
            means[kind] = np.bincount(arcs.job, flow * keys, jobs) / inside
            spreads[kind] = np.bincount(arcs.job, flow * abs(keys - means[kind, arcs.job]), jobs)
            lowest, highest = np.full(jobs, np.inf), np.full(jobs, -np.inf)
            np.minimum.at(lowest, arcs.job, keys)
            np.maximum.at(highest, arcs.job, keys)
            spreads[kind] *= (lowest <= means[kind]) & (means[kind] < highest)
        spreads[_BY_OUTSIDE] = np.minimum(inside, 1 - inside) * may_leave
        return means, spreads * (spreads > 1e-3)

    def _probe(self, split: Split, warm: Trial, high: bool) -> tuple[float, Floats]:
        """How far the softened bound rises on one side, and where."""
        allowed = np.append(split.allows(self._grid, warm.softened.network.arcs, high), True)
        outside = warm.demand.outside.copy()
        outside[split.job] = outside[split.job] if high else np.inf
        costs = np.where(allowed, warm.demand.costs, np.inf)
        demand, point = warm.demand._replace(costs=costs, outside=outside), warm.point.copy()
        for _ in range(2):
            if warm.softened.climb(demand, point, Heat(warm.temperature), _PROBE_STEPS) < 0.02:
                break
        return warm.softened.value - warm.value, point


def _keys(grid: Grid, kind: int, arcs: Arcs) -> Floats:
    if kind == _BY_COST:
        lateness = np.maximum(arcs.end - grid.due[arcs.group, arcs.job], 0)
        return grid.weight[arcs.group, arcs.job] / grid.scale * lateness
    if kind == _BY_OUTSIDE:
        return np.zeros(len(arcs.job))
    return (arcs.end if kind == _BY_END else arcs.group).astype(float)
