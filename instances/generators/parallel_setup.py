"""Özdemir's recipes for identical machines, and Vallada and Ruiz's for unrelated ones."""

import math
from functools import partial

from ..parameters import Parameter
from ..problems.parallel_setup import ParallelSetup
from .recipe import Recipe, Request

_MEAN_SETUP = 250


def _identical(times: tuple[int, int], deviation: float, request: Request) -> ParallelSetup:
    """Setups are uniform around their mean, with that standard deviation."""
    reach = round(math.sqrt(3) * deviation)
    jobs, draw = request.jobs, partial(request.random.integers, endpoint=True)
    processing = draw(*times, size=jobs)
    setup = draw(_MEAN_SETUP - reach, _MEAN_SETUP + reach, size=(jobs, jobs))
    return ParallelSetup(processing, setup, machines=request.machines[0])


def _unrelated(request: Request) -> ParallelSetup:
    jobs, machines = request.jobs, request.machines[0]
    draw = partial(request.random.integers, 1, endpoint=True)
    processing = draw(99, size=(jobs, machines))
    setup = draw(request.parameters["longest_setup"], size=(machines, jobs, jobs))
    return ParallelSetup(processing, setup)


RECIPES = {
    "low": Recipe(
        "Özdemir's low level: identical machines, times 235 to 265, setups 214 to 286",
        partial(_identical, (235, 265), _MEAN_SETUP / 12),
        machines=(4,),
        cells=lambda jobs, machines: jobs * jobs,
    ),
    "high": Recipe(
        "Özdemir's high level: identical machines, times 1,000 to 4,000, setups 178 to 322",
        partial(_identical, (1000, 4000), _MEAN_SETUP / 6),
        machines=(4,),
        cells=lambda jobs, machines: jobs * jobs,
    ),
    "vallada-ruiz": Recipe(
        "Unrelated machines, times 1 to 99, and a setup matrix per machine",
        _unrelated,
        machines=(10,),
        parameters={
            "longest_setup": Parameter(
                99, "setups run from 1 to this; published: 9, 49, 99, 124", low=1, high=10**9
            )
        },
        cells=lambda jobs, machines: machines * jobs * jobs,
    ),
}
