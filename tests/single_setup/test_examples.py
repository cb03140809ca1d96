import numpy as np
import pytest

import schedgap
from schedgap.instances import SingleSetup
from schedgap.instances.generators.single_setup import RECIPES

# Özdemir (2010), Table 3.14.
THESIS = [
    [0, 2, 6, 4, 5, 7, 8, 5, 6, 9],
    [5, 0, 4, 2, 4, 10, 12, 17, 5, 8],
    [1, 4, 0, 2, 5, 4, 8, 9, 5, 2],
    [3, 1, 5, 0, 4, 7, 4, 5, 18, 2],
    [4, 3, 4, 2, 0, 4, 4, 7, 1, 3],
    [4, 8, 7, 2, 1, 0, 6, 2, 8, 9],
    [7, 12, 5, 8, 32, 4, 0, 1, 4, 12],
    [11, 12, 14, 1, 3, 4, 8, 0, 8, 5],
    [1, 4, 8, 7, 3, 5, 10, 12, 0, 19],
    [4, 12, 7, 9, 20, 15, 3, 7, 10, 0],
]
LINE = abs(np.arange(4)[:, None] - np.arange(4))


def test_the_thesis_example_scores_76():
    sequence = [job - 1 for job in (1, 5, 9, 6, 3, 4, 7, 10, 2, 8)]
    assert schedgap.check(SingleSetup(THESIS, cyclic=True), [sequence]).objective == 76


@pytest.mark.parametrize("method", ["hybrid", "heuristic", "milp"])
@pytest.mark.parametrize(
    ("instance", "makespan"),
    [
        (SingleSetup(LINE), 3),
        (SingleSetup(LINE, cyclic=True), 6),
        (SingleSetup([[0, 1, 100], [100, 0, 1], [100, 100, 0]], [1, 1, 1]), 5),
        (SingleSetup(LINE, initial_setup=[9, 0, 9, 9]), 4),
    ],
)
def test_small_cases(instance, makespan, method):
    budget = {"iterations": 5} if method == "heuristic" else {"time_limit": 60}
    result = schedgap.solve(instance, method=method, **budget)
    assert result.objective == makespan >= result.bound


@pytest.mark.parametrize("recipe", RECIPES)
def test_recipes_repeat_and_are_solved(recipe):
    instance, again, other = (
        schedgap.generate("single-setup", jobs=60, seed=seed, recipe=recipe) for seed in (1, 1, 2)
    )
    assert instance == again != other
    assert instance.data.symmetric == (recipe == "euclidean")
    assert instance.setup.max() <= 1000
    assert schedgap.solve(instance, time_limit=60).status == "optimal"
