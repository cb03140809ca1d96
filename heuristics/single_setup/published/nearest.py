"""The nearest-neighbour sequence."""

from ....instances.compiled import lean
from ....instances.exact import Ints
from ....instances.problems.single_setup import SingleSetupData
from ...evolution.nearest import nearest_neighbour
from ...evolution.run import Run
from .de import score


@lean
def construct(data: SingleSetupData, run: Run, tour: Ints, first: int) -> None:
    nearest_neighbour(data.distance, first, tour[: data.jobs])
    score(data, run, tour)
