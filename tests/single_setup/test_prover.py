import functools

import numpy as np
import pytest

from schedgap.hybrid.links import LocalLink
from schedgap.instances import SingleSetup
from schedgap.instances.kernels.assignment import assignment_prices
from schedgap.models.pyomo_solving import solve_formulation
from schedgap.models.single_setup import prover
from schedgap.models.single_setup.families import Walk, find_families
from schedgap.models.single_setup.formulations import FORMULATIONS
from schedgap.models.single_setup.root import Root, best_tour
from schedgap.models.single_setup.subsets import shortest_tour
from schedgap.models.single_setup.tree import Tree
from schedgap.models.single_setup.trees import tour_arcs
from schedgap.validation.certificates import derive_bound
from tests.single_setup.tiny import mid, sized, tiny
from tests.support import best_units, run_in_process


@functools.cache
def solved(seed):
    """An instance beyond brute force, and its optimum by the dynamic program."""
    instance = sized(seed, jobs=14)
    data = instance.data
    return instance, data.constant + data.distance[tour_arcs(shortest_tour(data.distance))].sum()


def assert_certified(instance, link):
    for bound in link.bounds:
        if bound.certificate is not None:
            assert derive_bound(instance, bound.certificate) >= bound.value


@pytest.mark.parametrize("seed", range(44))
def test_tiny_instances_are_proved(seed):
    instance = tiny(seed)
    link = run_in_process(prover.prove, instance)
    assert link.best_bound() == best_units(instance)
    assert_certified(instance, link)


@pytest.mark.parametrize("seed", range(42))
def test_relaxations_are_valid_and_grow_stronger(seed):
    instance, optimum = solved(seed)
    bounds = {}
    for name, relaxation in prover.RELAXATIONS.items():
        link = run_in_process(relaxation.run, instance)
        assert_certified(instance, link)
        bounds[name] = link.best_bound()
    assert max(bounds.values()) <= optimum
    assert bounds["subtour"] <= bounds["comb"]
    assert max(bounds["assignment"], bounds["one-tree"]) <= bounds["subtour"] + 1 + 1e-9 * optimum


@pytest.mark.parametrize("seed", range(14))
def test_assignment_bounds_equal_scipy(seed):
    from scipy.optimize import linear_sum_assignment

    instance = mid(seed)
    costs = instance.data.distance.astype(float)
    np.fill_diagonal(costs, np.inf)
    expected = costs[linear_sum_assignment(costs)].sum()
    leaving, entering = assignment_prices(instance.data)
    assert (costs >= leaving[:, None] + entering).all()
    assert leaving.sum() + entering.sum() == expected
    link = run_in_process(prover.RELAXATIONS["assignment"].run, instance)
    assert link.best_bound() == instance.data.constant + expected


@pytest.mark.parametrize("most_arcs", [30, 1000])
@pytest.mark.parametrize("seed", range(42))
def test_branching_alone_reaches_the_optimum(seed, most_arcs):
    """From a root with no cuts and a poor tour, so that the tree has all the work to do."""
    instance, optimum = solved(seed)
    link = LocalLink(instance, seconds=20)
    root = Root(instance.data.made_symmetric(), link, None)
    root.tighten("degrees")
    tree = Tree(root, most_arcs)
    tree.search()
    assert min(optimum, root.data.constant + tree.target) <= link.best_bound() <= optimum
    if most_arcs == 1000:
        assert link.incumbent().objective == optimum


@pytest.mark.parametrize("seed", range(21))
def test_any_grouping_gives_a_valid_walk_bound(seed):
    instance, optimum = solved(seed)
    data, link = instance.data, LocalLink(instance, seconds=20)
    walk = Walk(data, np.arange(len(data.distance)) % (2 + seed % 5), link)
    assert walk.relax(best_tour(data, link)) is not None
    assert_certified(instance, link)
    assert link.best_bound() <= optimum


@pytest.mark.parametrize("seed", range(6))
def test_large_families_are_solved_like_small_ones(seed):
    random = np.random.default_rng(seed)
    changeover = random.integers(10, 100, (4, 4)) ** 2 * (1 - np.eye(4, dtype=int))
    few, many = (
        SingleSetup(changeover[np.ix_(*[np.arange(jobs) % 4] * 2)], cyclic=seed % 2 == 0)
        for jobs in (16, 400)
    )
    assert find_families(many.data).max() + 1 == 4 + (not many.cyclic)
    link = run_in_process(prover.prove, many)
    expected = few.data.distance[tour_arcs(shortest_tour(few.data.distance))].sum()
    assert link.best_bound() == link.incumbent().objective == expected


@pytest.mark.parametrize("seed", range(14))
def test_mid_sized_instances_are_proved(seed):
    instance = mid(seed)
    link = run_in_process(prover.prove, instance)
    assert link.best_bound() == link.incumbent().objective
    assert_certified(instance, link)


@pytest.mark.parametrize("name", FORMULATIONS)
@pytest.mark.parametrize("seed", [5, 33])
def test_formulations_agree_with_the_dynamic_program(seed, name):
    instance, optimum = solved(seed)
    link = LocalLink(instance, seconds=20, start=[list(range(instance.job_count))])
    assert solve_formulation(instance, FORMULATIONS[name], link)
    assert link.best_bound() == link.incumbent().objective == optimum
    assert ("record", {"start_accepted": True}) in link.events


def test_a_connected_fractional_solution_is_cut():
    instance, formulation = SingleSetup(np.ones((6, 6)), cyclic=True), FORMULATIONS["symmetric"]
    model = formulation.build(instance, None)
    values = {(0, 1): 1, (1, 2): 1, (3, 4): 1, (4, 5): 1, (0, 2): 0.5, (3, 5): 0.5}
    for edge, x in model.x.items():
        x.value = {**values, (0, 3): 0.5, (2, 5): 0.5}.get(edge, 0)
    assert formulation.separate(instance, model)
    assert [row.slack() for row in model.subtours.values()] == [-0.5]
