"""The relaxation's parts, each against enumeration."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from schedgap.hybrid.links import LocalLink
from schedgap.instances.packing import gap_packing, loads
from schedgap.instances.prices import cost_prices, priced_costs
from schedgap.models.knapsacks.knapsack import new_workspace, solve_knapsack
from schedgap.models.knapsacks.lagrangian import Lagrangian
from schedgap.models.knapsacks.tree_search import TreeSearch, useful_pairs
from tests.gap.tiny import mid, tiny


def solved(profit, weight, room, space=None):
    space = space or new_workspace(len(profit), 1, room)
    space.profit[:], space.weight[:] = profit, weight
    return solve_knapsack(space, len(profit), room, 0)[0], space.taken.astype(bool)


def best_profit(profit, weight, room):
    sets = np.array(list(itertools.product((0, 1), repeat=len(profit))))
    return (sets @ profit)[sets @ weight <= room].max()


@given(st.integers(0, 10**6), st.integers(1, 12), st.sampled_from([3, 40, 2000]))
def test_a_knapsack_is_solved_exactly_whatever_came_before(seed, count, heaviest):
    random = np.random.default_rng(seed)
    weight = np.sort(random.integers(0, heaviest, count))
    room = int(random.integers(weight.max(), weight.sum() + 2))
    space = new_workspace(count, 1, room)
    for slope in (0, 1000, 10**9, 1):
        profit = slope * weight + random.integers(1, 3000, count)
        value, taken = solved(profit, weight, room, space)
        assert value == best_profit(profit, weight, room) == profit[taken].sum()
        assert weight[taken].sum() <= room


@given(st.integers(0, 10**6))
def test_a_huge_room_gets_a_small_table_and_a_valid_bound(seed):
    random = np.random.default_rng(seed)
    weight, profit = np.sort(random.integers(1, 10**13, 10)), random.integers(1, 10**12, 10)
    room = int(weight.sum() // 2 + weight.max() // 2)
    assert len(new_workspace(10, 1, room).table) < 10**6
    value = solved(profit, weight, room)[0]
    assert best_profit(profit, weight, room) <= value
    assert value <= best_profit(profit, weight, room + room // 150)


def placeable(make, seeds):
    return [seed for seed in seeds if gap_packing(make(seed)).allowed.any(axis=1).all()]


def every_packing(packing):
    jobs, agents = packing.cost.shape
    for owner in map(np.array, itertools.product(range(agents), repeat=jobs)):
        if (loads(packing.weight, owner) <= packing.capacity).all():
            yield int(packing.cost[np.arange(jobs), owner].sum()), owner


@pytest.mark.parametrize("seed", placeable(tiny, range(63)))
def test_fixing_and_branching_lose_no_packing_at_any_multipliers(seed):
    instance = tiny(seed)
    packing, link = gap_packing(instance), LocalLink(instance)
    packings = sorted(every_packing(packing), key=lambda one: one[0])
    root = Lagrangian(packing)
    root.start_from_prices(cost_prices(packing) * np.random.default_rng(seed).uniform(0.5, 1.5))
    if not packings:
        assert outcome(TreeSearch(root, int(packing.cost.max(axis=1).sum())), link) is None
        return
    optimum, target = packings[0][0], packings[min(3, len(packings) - 1)][0]
    assert root.bound <= optimum
    useful = useful_pairs(root, target)
    for cost, owner in packings:
        assert cost > target or useful[root.jobs, owner].all()
    assert outcome(TreeSearch(root, optimum - 1), link) is None
    owner = outcome(TreeSearch(root, optimum), link)
    assert any(cost == optimum and (owner == other).all() for cost, other in packings)


def outcome(tree, link):
    while (owner := tree.advance(link)) is None and not tree.exhausted:
        pass
    return owner


@pytest.mark.parametrize("seed", [0, 2, 6, 9, 15])
def test_prices_reach_the_linear_optimum(seed):
    packing = gap_packing(mid(seed))
    jobs, agents = packing.cost.shape
    optimum = linprog(
        packing.cost.ravel(),
        A_ub=np.tile(np.eye(agents), jobs) * packing.weight.ravel(),
        b_ub=packing.capacity,
        A_eq=np.kron(np.eye(jobs), np.ones(agents)),
        b_eq=np.ones(jobs),
        bounds=[(0, allowed) for allowed in packing.allowed.ravel()],
    ).fun
    prices = cost_prices(packing)
    value = priced_costs(packing, prices).min(axis=1).sum() - prices @ packing.capacity
    assert optimum - 0.01 <= value <= optimum + 1e-6
