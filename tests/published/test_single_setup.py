"""Özdemir's single-machine methods, on the example of the thesis's section 3.9."""

import itertools

import numpy as np
import pytest

from schedgap.heuristics.evolution.differential import mutate
from schedgap.heuristics.single_setup.evaluation import tour_length
from schedgap.heuristics.single_setup.published import local_search
from schedgap.instances import InputError, SingleSetup
from tests.published.support import (
    advance,
    build,
    cross,
    evolution_of,
    from_one,
    from_python,
    order_of,
    reflect,
    state_of,
    units,
)
from tests.single_setup.test_examples import THESIS
from tests.single_setup.tiny import mid

# Table 3.11
POPULATION = [
    [3.8005, 0.9246, 2.4274, 1.9439, 3.5652, 3.0484, 1.8259, 0.0741, 3.2856, 1.7788],
    [2.4617, 3.1677, 3.6873, 2.9528, 0.7051, 1.6228, 3.7419, 3.6676, 1.6411, 3.5746],
    [0.2316, 1.4115, 3.2527, 0.0394, 0.5556, 0.8111, 0.7949, 2.4152, 1.0888, 0.7953],
    [0.0611, 2.9871, 1.7804, 3.7273, 1.8641, 1.6746, 3.3849, 2.1006, 0.8106, 2.6885],
    [3.3525, 0.0786, 2.7251, 1.5179, 3.3272, 2.0113, 2.8379, 1.7156, 1.2185, 0.7586],
]
EXAMPLE = SingleSetup(THESIS, cyclic=True)


def test_the_population_decodes_to_tables_3_13_and_3_15():
    orders = [order_of(keys) for keys in POPULATION]
    assert (orders[0] + 1).tolist() == [1, 5, 9, 6, 3, 4, 7, 10, 2, 8]
    assert (orders[3] + 1).tolist() == [4, 7, 2, 10, 8, 5, 3, 6, 9, 1]
    lengths = [tour_length(EXAMPLE.data.distance, order) for order in orders]
    assert lengths == [76, 52, 88, 55, 75]


def test_the_trial_of_tables_3_16_to_3_19():
    evolution = evolution_of(POPULATION, [4], 0.3, 0.9)
    evolution.donors[:] = from_one([4, 5, 3])
    mutate(evolution, 0)
    assert evolution.trial[0, 0] == pytest.approx(-0.75582)
    reflect(evolution)
    draws = [0.549, 0.474, 0.643, 1, 0.988, 0.710, 0.160, 0.761, 0.489, 0.034]
    cross(evolution, 0, 3, np.array(draws))
    trial = [0.756, 2.284, 2.969, 0.702, 3.565, 0.710, 0.959, 2.531, 0.966, 1.374]
    assert evolution.trial[0] == pytest.approx(trial, abs=5e-4)
    assert (order_of(evolution.trial[0]) + 1).tolist() == [5, 3, 8, 2, 10, 9, 7, 1, 6, 4]


def test_each_move_is_priced_as_a_full_recomputation_would():
    insert_rise = from_python(local_search.insert_rise)
    swap_rise = from_python(local_search.swap_rise)
    random = np.random.default_rng(0)
    for nodes in range(1, 7):
        distance = random.integers(0, 1000, (nodes, nodes)) * (1 - np.eye(nodes, dtype=np.int64))
        tour = random.permutation(nodes)
        for first, second in itertools.product(range(nodes), repeat=2):
            inserted, swapped = np.insert(np.delete(tour, first), second, tour[first]), tour.copy()
            swapped[[first, second]] = tour[[second, first]]
            for rise, moved in ((insert_rise, inserted), (swap_rise, swapped)):
                wanted = tour_length(distance, moved) - tour_length(distance, tour)
                assert rise(distance, tour, first, second) == wanted


@pytest.mark.parametrize("name", ["de", "de-insert", "de-vns"])
def test_every_vector_decodes_to_its_cost_and_none_gets_worse(name):
    for seed in range(6):
        instance = mid(seed)
        search = advance(build(instance, name, seed, population=12), 1)
        evolution = state_of(search)[2]
        before = evolution.cost.copy()
        advance(search, 15)
        assert (evolution.cost <= before).all()
        assert evolution.cost[evolution.leader[0]] == evolution.cost.min() == search.objective
        for vector, cost in zip(evolution.vectors, evolution.cost):
            assert units(instance, [order_of(vector[0]).tolist()]) == cost


def test_a_generation_searches_a_tenth_of_the_members():
    search = advance(build(EXAMPLE, "de-insert"), 1)
    assert search.statistics()["evaluations"] == 200 + 200 + 20 * (10 * 9)


def test_the_vns_ends_where_all_setups_are_equal():
    assert advance(build(SingleSetup(np.ones((5, 5))), "de-vns"), 1).objective == 4


def test_nearest_neighbour_breaks_ties_by_job_number():
    (order,) = build(EXAMPLE, "nearest-neighbour").sequences()
    assert [job + 1 for job in order] == [1, 2, 4, 10, 7, 8, 5, 9, 6, 3]
    (order,) = build(EXAMPLE, "nearest-neighbour", first_job=5).sequences()
    assert [job + 1 for job in order] == [6, 5, 9, 1, 2, 4, 10, 7, 8, 3]
    assert build(SingleSetup(np.ones((4, 4))), "nearest-neighbour", first_job=2).sequences() == [
        [2, 0, 1, 3]
    ]
    with pytest.raises(InputError, match="first_job: is 10; give 0 to 9"):
        build(EXAMPLE, "nearest-neighbour", first_job=10)
