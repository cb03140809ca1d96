"""Random instances of one machine with setups. Özdemir's thesis takes its own from TSPLIB."""

from collections.abc import Callable

import numpy as np

from ..exact import Ints
from ..formats.tsplib_distances import METRICS
from ..parameters import Parameter
from ..problems.single_setup import SingleSetup
from .recipe import Recipe, Request


def _uniform(request: Request) -> Ints:
    shape = (request.jobs, request.jobs)
    return request.random.integers(1, request.parameters["max_setup"], shape, endpoint=True)


def _euclidean(request: Request) -> Ints:
    side = request.parameters["max_setup"] / np.sqrt(2)
    return METRICS["EUC_2D"].table(side * request.random.random((request.jobs, 2)))


def _families(request: Request) -> Ints:
    count = min(request.parameters["families"], request.jobs)
    longest = request.parameters["max_setup"]
    changeover = request.random.integers(1, longest, (count, count), endpoint=True)
    np.fill_diagonal(changeover, 0)
    family = request.random.integers(count, size=request.jobs)
    return changeover[np.ix_(family, family)]


def _recipe(summary: str, setups: Callable[[Request], Ints], **own: Parameter) -> Recipe:
    def build(request: Request) -> SingleSetup:
        setup, longest = setups(request), request.parameters["max_processing"]
        processing = request.random.integers(min(longest, 1), longest, request.jobs, endpoint=True)
        return SingleSetup(setup, processing, cyclic=request.parameters["cyclic"])

    parameters = {
        "max_setup": Parameter(1000, "the longest possible setup", low=1, high=10**9),
        "max_processing": Parameter(100, "the longest processing time; 0 for none", 0, 10**9),
        "cyclic": Parameter(False, "whether the sequence returns to its first job"),
        **own,
    }
    return Recipe(summary, build, parameters=parameters, cells=lambda jobs, machines: jobs * jobs)


RECIPES = {
    "uniform": _recipe("asymmetric setups, each drawn on its own", _uniform),
    "euclidean": _recipe("symmetric setups: distances between points in a square", _euclidean),
    "families": _recipe(
        "asymmetric setups between product families, and none within one",
        _families,
        families=Parameter(20, "the number of families", low=1),
    ),
}
