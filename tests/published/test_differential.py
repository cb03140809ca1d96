"""The shared differential evolution, on the worked examples of Özdemir (2010, 2)."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from schedgap.heuristics.evolution import differential, keys
from schedgap.heuristics.randomness import new_random
from schedgap.instances import InputError
from tests.published.support import cross, evolution_of, from_one, from_python, order_of, reflect

repair, sub_range = from_python(keys.repair), from_python(keys.sub_range)

GENOTYPE = [0.985, 0.632, 0.340, 0.408, 0.128, 0.828, 0.436, 0.636]
# Figure 2.12
POPULATION = [
    [2.168, 0.632, 1.584, 3.211, 1.198, 0.985],
    [1.06, 0.34, 1.084, 3.82, 2.508, 2.128],
    [2.724, 3.58, 2.04, 1.936, 0.408, 1.268],
    [2.068, 3.456, 0.128, 2.372, 1.612, 2.904],
    [1.06, 1.884, 2.152, 3.128, 1.092, 1.008],
    [3.992, 0.828, 2.796, 2.952, 3.988, 0.436],
    [2.304, 0.936, 1.564, 0.636, 0.62, 3.924],
]


def test_mutation_repair_and_crossover_of_figures_2_13_and_2_14():
    evolution = evolution_of(POPULATION, [4], 0.7, 0.7)
    evolution.donors[:] = from_one([5, 6, 3])
    differential.mutate(evolution, 0)
    assert evolution.trial[0] == pytest.approx([0.6716, 4.3192, 1.5892, 2.0592, -1.6192, 1.6684])
    reflect(evolution)
    assert evolution.trial[0] == pytest.approx([0.6716, 3.6808, 1.5892, 2.0592, 1.6192, 1.6684])
    cross(evolution, 0, 2, np.array([0.847, 0.652, 1, 0.158, 0.914, 0.358]))
    assert evolution.trial[0] == pytest.approx([2.168, 3.6808, 1.5892, 2.0592, 1.198, 1.6684])


def test_the_five_strategies_follow_table_2_1():
    x = np.array(POPULATION)
    target, best = x[0], x[6]
    mutants = {
        "rand/1": x[3] + 0.5 * (x[1] - x[2]),
        "rand/2": x[5] + 0.5 * (x[1] + x[3] - x[2] - x[4]),
        "best/1": best + 0.5 * (x[1] - x[2]),
        "best/2": best + 0.5 * (x[1] + x[3] - x[2] - x[4]),
        "rand-to-best": target + 0.5 * (best - target) + 0.5 * (x[1] - x[2]),
    }
    for strategy in differential.STRATEGIES:
        evolution = evolution_of(POPULATION, [4], 0.5, 0.7, strategy)
        evolution.leader[0] = 6
        evolution.donors[:] = 1 + np.arange(len(evolution.donors))
        differential.mutate(evolution, 0)
        assert evolution.trial[0] == pytest.approx(mutants[strategy]), strategy


def test_exponential_crossover_goes_round_and_ends_at_the_first_refusal():
    evolution = evolution_of(POPULATION, [4], 0.7, 0.7, crossover="exponential")
    evolution.trial[:] = 9
    cross(evolution, 0, 4, np.array([0.7, 0.8, 0.1, 0.1, 1, 0.2]))
    assert evolution.trial[0].tolist() == [9, 0.632, 1.584, 3.211, 9, 9]


@pytest.mark.parametrize("strategy", differential.STRATEGIES)
def test_trials_stay_in_bounds_and_their_donors_are_distinct(strategy):
    evolution, random = evolution_of(POPULATION, [4], 2, 0.9, strategy), new_random(0)
    for target in list(range(7)) * 20:
        differential.breed(random, evolution, target, np.zeros(6))
        assert len({target, *evolution.donors}) == 1 + len(evolution.donors)
        assert 0 <= evolution.trial.min() <= evolution.trial.max() <= 4


def test_zaharies_rule_is_a_value_of_the_factor():
    parameter = differential.evolution_parameters("rand/1", 0.3, 0.9)["mutation_factor"]
    factor = parameter.parse("Zaharie", "mutation_factor")
    assert evolution_of(POPULATION, [4], factor, 0.6).factor == pytest.approx(0.1**0.5)
    assert parameter.parse("0.5", "mutation_factor") == 0.5
    with pytest.raises(InputError, match="give a number, or zaharie"):
        parameter.parse("rule", "mutation_factor")


def test_a_population_too_small_for_its_strategy_is_refused():
    with pytest.raises(InputError, match="population: is 5; rand/2 needs 6 or more"):
        evolution_of(POPULATION[:5], [4], 0.5, 0.5, "rand/2")


def test_the_sub_range_rule_of_table_2_4():
    assert [sub_range(8 * gene, 8) + 1 for gene in GENOTYPE] == [8, 6, 3, 4, 2, 7, 4, 6]
    assert [sub_range(key, 2) for key in (0.0, 1.0, 1.001, 2.0)] == [0, 0, 1, 1]


def test_the_largest_order_rule_of_figure_2_15():
    assert (order_of(GENOTYPE) + 1).tolist() == [1, 6, 8, 2, 7, 4, 3, 5]


def test_the_repair_of_figures_3_7_to_3_9():
    x = np.array([3.3525, 0.0786, 2.7251, 1.5179, 3.3272, 2.0113, 2.8379, 1.7156, 1.2185, 0.7586])
    assert (order_of(x) + 1).tolist() == [1, 5, 7, 3, 6, 8, 4, 9, 10, 2]
    repair(x, order_of(x), from_one([1, 9, 7, 3, 6, 8, 4, 5, 10, 2]), np.zeros(10))
    repaired = [3.3525, 0.0786, 2.7251, 1.5179, 1.2185, 2.0113, 2.8379, 1.7156, 3.3272, 0.7586]
    assert x.tolist() == repaired


@given(st.lists(st.floats(0, 8) | st.sampled_from([0.0, 1.0]), min_size=1), st.randoms())
def test_decoding_is_a_stable_sort_and_repair_inverts_it_even_with_ties(values, random):
    x = np.array(values)
    assert order_of(x).tolist() == np.argsort(-x, kind="stable").tolist()
    wanted = np.array(random.sample(range(len(x)), len(x)))
    repair(x, order_of(x), wanted, np.zeros(len(x)))
    assert order_of(x).tolist() == wanted.tolist()
    assert order_of(keys.keys_for(wanted, 4)).tolist() == wanted.tolist()
