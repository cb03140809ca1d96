"""Kızılay's recipe for the paint plant, and two variants that are closer to real orders."""

from typing import Any

import numpy as np

from ..exact import Ints
from ..parameters import Parameter
from ..problems.dyo import Dyo
from .recipe import Recipe, Request

_MACHINES = (9, 9, 4)
_ALPHA = {"alpha": Parameter(0.5, "weight of the makespan in the objective", low=0, high=1)}
_EARLIEST_DUE = 10


def _thesis(request: Request) -> Dyo:
    processing = _processing(request)
    return _instance(request, processing=processing, due=2 * processing)


def _weighted(request: Request) -> Dyo:
    processing = _processing(request)
    return _instance(request, processing=processing, due=_slack(request), weight=_weights(request))


def _plant(request: Request) -> Dyo:
    random, jobs, products = request.random, request.jobs, request.parameters["products"]
    processing = _processing(request)
    barred = random.random(processing.shape) < request.parameters["barred"]
    stranded = np.flatnonzero(barred.all(axis=1))
    barred[stranded, random.integers(processing.shape[1], size=len(stranded))] = False
    release = random.integers(0, int(0.25 * _span(request)), jobs, endpoint=True)
    release[random.random(jobs) < 0.5] = 0
    # Products run from light to dark, and going back to a lighter one takes a longer wash.
    lighter_by = np.subtract.outer(np.arange(products), np.arange(products))
    return _instance(
        request,
        processing=np.where(barred, np.array(None), processing).tolist(),
        due=release + _slack(request),
        weight=_weights(request),
        release=release,
        product=random.integers(products, size=jobs),
        changeover=np.where(lighter_by > 0, 2 + lighter_by // 2, lighter_by < 0),
    )


def _instance(request: Request, **fields: Any) -> Dyo:
    return Dyo(machines=request.machines, alpha=request.parameters["alpha"], **fields)


def _ranges(groups: int) -> tuple[Ints, Ints]:
    """The thesis's 5 to 11, 11 to 16 and 16 to 21, continued for further groups."""
    high = 11 + 5 * np.arange(groups)
    return np.append(5, high[:-1]), high


def _processing(request: Request) -> Ints:
    groups = len(request.machines)
    return request.random.integers(*_ranges(groups), (request.jobs, groups), endpoint=True)


def _span(request: Request) -> float:
    """The time that due dates and releases scale with: the job count on 9 + 9 + 4 machines."""
    return request.jobs * (_throughput(list(_MACHINES)) / _throughput(request.machines))


def _throughput(machines: list[int]) -> float:
    low, high = _ranges(len(machines))
    return float((2 * np.array(machines) / (low + high)).sum())


def _slack(request: Request) -> Ints:
    latest = max(_EARLIEST_DUE, round(0.35 * _span(request)))
    return request.random.integers(_EARLIEST_DUE, latest, request.jobs, endpoint=True)


def _weights(request: Request) -> Ints:
    return request.random.integers(1, 10, request.jobs, endpoint=True)


RECIPES = {
    "thesis": Recipe(
        "Kızılay's times, unit weights, and a due date of twice the time on each group",
        _thesis,
        _MACHINES,
        _ALPHA,
    ),
    "weighted": Recipe(
        "Kızılay's times, weights from 1 to 10, and due dates spread over the plan",
        _weighted,
        _MACHINES,
        _ALPHA,
    ),
    "plant": Recipe(
        "The weighted recipe with releases, barred groups and changeovers between products",
        _plant,
        _MACHINES,
        {
            **_ALPHA,
            "products": Parameter(8, "number of products", low=1, high=1000),
            "barred": Parameter(0.1, "chance that a job may not run on a group", low=0, high=1),
        },
    ),
}
