"""Worked examples, through the public functions."""

import pytest

import schedgap
from schedgap.instances import ParallelSetup
from schedgap.models.parallel_setup.formulations import FORMULATIONS
from schedgap.models.parallel_setup.prover import RELAXATIONS
from schedgap.models.parallel_setup.simple import simple_bound
from tests.support import assert_solves_exactly, run_in_process

# Özdemir (2010), Tables 4.13 and 4.14.
THESIS = ParallelSetup(
    processing=[3, 5, 29, 27, 6, 21, 14, 8, 28, 2],
    setup=[
        [100, 3, 7, 19, 3, 7, 10, 18, 2, 9],
        [1, 100, 3, 15, 7, 15, 1, 14, 14, 14],
        [1, 19, 100, 9, 17, 15, 15, 13, 4, 12],
        [3, 6, 10, 100, 10, 10, 13, 17, 12, 5],
        [10, 13, 3, 4, 100, 9, 20, 18, 7, 20],
        [6, 18, 14, 4, 19, 100, 1, 14, 8, 4],
        [4, 2, 5, 3, 13, 1, 100, 10, 9, 10],
        [5, 14, 16, 14, 14, 12, 4, 100, 15, 2],
        [11, 4, 19, 8, 7, 7, 6, 3, 100, 16],
        [14, 8, 17, 5, 1, 14, 20, 17, 2, 100],
    ],
    machines=2,
)
# Both jobs belong on one machine, and the other stays idle.
IDLE_MACHINE = ParallelSetup([1, 1], [[0, 0], [0, 0]], machines=2, initial_setup=[0, 100])
# Jobs 1 and 2 could follow each other in no time, were cycles allowed.
FREE_CYCLE = ParallelSetup([1, 0, 0], [[0, 7, 7], [7, 0, 0], [7, 0, 0]], machines=1)


def test_the_thesis_schedule_scores_142():
    assert schedgap.check(THESIS, [[4, 8, 2, 0, 6, 9, 1], [5, 7, 3]]).objective == 142


def test_the_thesis_bound_adds_the_smallest_setups():
    assert simple_bound(THESIS.data).value == (143 + 6 * 1 + 2 * 2 + 1) // 2


@pytest.mark.parametrize("method", ["hybrid", "heuristic", "milp"])
def test_a_machine_may_stay_idle(method):
    assert assert_solves_exactly(IDLE_MACHINE, method=method).objective == 2


@pytest.mark.parametrize("name", RELAXATIONS)
def test_no_bound_forces_a_machine_to_work(name):
    assert run_in_process(RELAXATIONS[name].run, IDLE_MACHINE).best_bound() <= 2


@pytest.mark.parametrize("name", FORMULATIONS)
def test_formulations_forbid_cycles_of_no_length(name):
    assert assert_solves_exactly(FREE_CYCLE, method="milp", formulation=name).objective == 8
