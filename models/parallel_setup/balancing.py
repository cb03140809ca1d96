"""Duals for unrelated machines, by matrix scaling.

Each job spreads itself over its cheap arcs, the more evenly the higher a temperature is. The
potentials move until what enters a job on a machine also leaves it there, and the weights until
the loads are equal. As the temperature falls this tends to the optimum of the linear relaxation.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...instances import ParallelSetupData
from ...instances.exact import Floats, Ints
from .durations import durations_into, longest_duration
from .potentials import Duals

_ARCS_PER_JOB = 48
_HOT, _COLD = 0.15, 0.004  # as shares of a job's least duration
_PASSES_PER_STAGE = 60
_WEIGHT_SCALE = 2**16
_TRACE = 1e-4


class _Arcs(NamedTuple):
    """Each job's candidate arcs, as [rank, job]. Nodes index the flattened potentials."""

    kind: Ints
    tail: Ints
    head: Ints
    duration: Floats


def balanced_duals(
    data: ParallelSetupData, stages: int, stopped: Callable[[], bool] = lambda: False
) -> Duals:
    """Better with more stages; each reads every setup once."""
    processing = data.processing.T.astype(np.float64)
    weights = np.ones(len(processing))
    # The last column is the depot. A job's extra time on a machine is split between its two arcs.
    potentials = np.pad((processing - processing.min(axis=0)) / 2, ((0, 0), (0, 1)))
    for heats in np.geomspace(_HOT, _COLD, stages * _PASSES_PER_STAGE).reshape(stages, -1):
        if stopped():
            break
        arcs = _cheap_arcs(data, weights, potentials)
        typical = np.median(arcs.duration, axis=0).mean() + 1
        for heat in heats:
            _rescale(arcs, weights, potentials, heat * typical)
    return _rounded(data, weights, potentials[:, :-1] - potentials[:, -1:])


def _cheap_arcs(data: ParallelSetupData, weights: Floats, potentials: Floats) -> _Arcs:
    jobs = len(data.processing)
    # Arcs on several machines, or the weights could not move a job.
    count = min(_ARCS_PER_JOB // min(len(weights), 4), jobs)
    parts = []
    for kind, (weight, potential) in enumerate(zip(weights, potentials)):
        durations = durations_into(data, kind)
        cost = weight * durations + potential
        np.fill_diagonal(cost, np.inf)
        before = np.argpartition(cost, count - 1)[:, :count]
        cheapest = np.take_along_axis(cost, before, axis=1) - potential[:jobs, None]
        parts.append((cheapest, before, np.take_along_axis(durations, before, axis=1)))
    cost, before, durations = (np.hstack(part).T for part in zip(*parts))
    chosen = np.argsort(cost, axis=0)[:_ARCS_PER_JOB]
    kinds = chosen // count
    return _Arcs(
        kinds,
        kinds * (jobs + 1) + np.take_along_axis(before, chosen, axis=0),
        kinds * (jobs + 1) + np.arange(jobs),
        np.take_along_axis(durations, chosen, axis=0).astype(np.float64),
    )


def _rescale(arcs: _Arcs, weights: Floats, potentials: Floats, temperature: float) -> None:
    flat = potentials.reshape(-1)
    cost = weights[arcs.kind] * arcs.duration + flat[arcs.tail] - flat[arcs.head]
    flow = np.exp(np.maximum((cost.min(axis=0) - cost) / temperature, -30))
    flow /= flow.sum(axis=0)
    leaving, entering = (
        np.bincount(nodes.ravel(), flow.ravel(), len(flat)).reshape(potentials.shape) + _TRACE
        for nodes in (arcs.tail, arcs.head)
    )
    entering[:, -1] = 1
    # A sequence may end anywhere, so less may leave than enters, where the potential is 0.
    potentials += 0.45 * temperature * np.log(leaving / entering)
    np.maximum(potentials, 0, out=potentials)
    loads = np.bincount(arcs.kind.ravel(), (flow * arcs.duration).ravel(), len(weights))
    typical = loads.sum() / flow.shape[1] + temperature
    weights *= ((loads + 1) / (loads.mean() + 1)).clip(0.5, 2) ** (0.3 * temperature / typical)
    weights /= weights.mean()


def _rounded(data: ParallelSetupData, weights: Floats, potentials: Floats) -> Duals:
    scale = min(_WEIGHT_SCALE, 2**60 // (longest_duration(data) + 1)) / weights.max()
    return Duals(
        np.rint(weights * scale).astype(np.int64),
        np.rint(potentials * scale).clip(-(2**60), 2**60).astype(np.int64),
    )
