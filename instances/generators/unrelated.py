"""Fanjul-Peyro and Ruiz's seven classes of R||Cmax instance."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..exact import Ints
from ..parameters import Parameter
from ..problems.unrelated import Unrelated
from .recipe import Recipe, Request


def _uniform(low: int, high: int, request: Request) -> Ints:
    return request.random.integers(low, high + 1, (request.jobs, request.machines[0]))


def _correlated_jobs(request: Request) -> Ints:
    return request.random.integers(1, 101, (request.jobs, 1)) + _uniform(1, 20, request)


def _correlated_machines(request: Request) -> Ints:
    return request.random.integers(1, 101, request.machines[0]) + _uniform(1, 20, request)


def _build(draw: Callable[[Request], Ints], request: Request) -> Unrelated:
    times = draw(request)
    forbidden = request.random.random(times.shape) < request.parameters["forbidden"]
    # Each job keeps one machine, chosen at random.
    kept = request.random.integers(times.shape[1], size=request.jobs)
    forbidden[np.arange(request.jobs), kept] = False
    return Unrelated(np.where(forbidden, np.array(None), times) if forbidden.any() else times)


def _recipe(summary: str, draw: Callable[[Request], Ints]) -> Recipe:
    forbidden = Parameter(0.0, "Chance that a job may not run on a machine", low=0, high=1)
    return Recipe(summary, partial(_build, draw), (10,), {"forbidden": forbidden})


RECIPES = {
    **{
        f"u{low}-{high}": _recipe(f"Times {low} to {high}", partial(_uniform, low, high))
        for low, high in ((1, 100), (10, 100), (100, 120), (100, 200), (1000, 1100))
    },
    "correlated-jobs": _recipe("1 to 100 per job, plus 1 to 20", _correlated_jobs),
    "correlated-machines": _recipe("1 to 100 per machine, plus 1 to 20", _correlated_machines),
}
