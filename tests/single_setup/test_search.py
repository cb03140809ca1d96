import numpy as np
import pytest

from schedgap.heuristics.randomness import new_random
from schedgap.heuristics.search import Settings
from schedgap.heuristics.single_setup.evaluation import tour_length
from schedgap.heuristics.single_setup.lin_kernighan import improve, kick_and_repair, new_descent
from schedgap.heuristics.single_setup.neighbours import new_graph, with_hint
from schedgap.heuristics.single_setup.offspring import take_after
from schedgap.heuristics.single_setup.population import breed, new_nursery, new_population
from schedgap.heuristics.single_setup.search import TourSearch
from schedgap.heuristics.single_setup.tour import flip, new_tour
from schedgap.instances import SingleSetup
from schedgap.instances.compiled import new_halt
from schedgap.validation.schedules import evaluate
from tests.single_setup.tiny import mid, tiny
from tests.support import best_units


def is_tour(nodes):
    return sorted(nodes) == list(range(len(nodes)))


def test_a_flip_reverses_its_stretch():
    random, expected = np.random.default_rng(0), list(range(9))
    tour = new_tour(np.array(expected))
    for _ in range(200):
        start, count = random.integers(9), random.integers(1, 10)
        expected = expected[start:] + expected[:start]
        flip(tour, expected[0], expected[count - 1])
        expected[:count] = expected[:count][::-1]
        nodes = tour.nodes().tolist()
        assert (2 * nodes)[nodes.index(expected[0]) :][:9] == expected
        assert (tour.order[tour.place] == np.arange(9)).all()


@pytest.mark.parametrize("seed", range(42))
def test_gains_equal_recomputation(seed):
    data = mid(seed).data.made_symmetric()
    graph, nodes = new_graph(data), np.random.default_rng(seed).permutation(len(data.distance))
    tour, descent = new_tour(nodes), new_descent(len(nodes), 1 + seed % 5, new_halt())
    random = new_random(seed)
    length = tour_length(data.distance, nodes) - improve(graph, tour, descent)
    assert tour_length(data.distance, nodes) > length == tour_length(data.distance, tour.nodes())
    length -= kick_and_repair(graph, tour, new_tour(nodes), descent, 100, random)
    assert length == tour_length(data.distance, tour.nodes())
    assert is_tour(tour.order)


@pytest.mark.parametrize("seed", range(42))
def test_children_are_tours_with_the_recorded_lengths_and_arcs(seed):
    data, random = mid(seed).data, np.random.default_rng(seed)
    graph, nodes = new_graph(data), len(data.distance)
    population = new_population(graph, [random.permutation(nodes) for _ in range(6)])
    before, nursery = population.lengths.sum(), new_nursery(nodes, new_halt())
    breed(graph, population, np.arange(60) % 6, nursery, new_random(seed))
    tours = []
    for links in population.links:
        take_after(nursery.child, links)
        tours.append(nursery.child.order.copy())
    assert all(map(is_tour, tours))
    assert population.lengths.sum() < before
    for kept, recomputed in zip(population, new_population(graph, tours)):
        assert (kept == recomputed).all()


def test_neighbours_lead_out_of_a_family():
    family = np.arange(60) // 20
    graph = new_graph(SingleSetup(100 * abs(family[:, None] - family), cyclic=True).data)
    for node, near in enumerate(graph.near):
        assert set(family[near[near >= 0]]) > {family[node]}


def test_a_hint_comes_first_and_repeats_nothing():
    graph = new_graph(mid(4).data)
    following = np.roll(np.arange(len(graph.near)), -1)
    hinted = with_hint(graph, np.column_stack([following, following, graph.near[:, 0]]))
    assert (hinted.near[:, 0] == following).all()
    for own, near in zip(graph.near, hinted.near):
        assert sorted(near[near >= 0]) == sorted({*own[own >= 0], near[0]})


def run(instance, steps, **settings):
    search = TourSearch(instance, Settings(**settings))
    for step in range(steps):
        if not search.finished:
            search.step(step / steps)
    assert instance._units(evaluate(instance, search.sequences()).objective) == search.objective
    return search


@pytest.mark.parametrize("seed", range(44))
def test_tiny_optima_are_found(seed):
    assert run(tiny(seed), 60).objective == best_units(tiny(seed))


@pytest.mark.parametrize("seed", range(6))
def test_a_run_repeats_and_a_start_is_kept(seed):
    first, second = (run(mid(seed), 150, seed=7) for _ in range(2))
    assert first.sequences() == second.sequences()
    assert first.statistics()["populations"] > 0
    assert run(mid(seed), 0, start=first.sequences()).objective <= first.objective
