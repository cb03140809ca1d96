"""Büyükdağlı's methods, against plain versions that score every order with the checker."""

import numpy as np
import pytest

from schedgap.heuristics.evolution.run import new_run
from schedgap.heuristics.no_idle import published
from schedgap.heuristics.no_idle.evaluation import new_shop
from schedgap.heuristics.no_idle.published import hdde, operators, vig_de
from schedgap.heuristics.search import Settings
from schedgap.instances import NoIdle
from schedgap.validation.schedules import evaluate
from tests.no_idle.tiny import mid, uniform
from tests.published.support import advance, build, from_one, state_of, units

OBJECTIVES = ["makespan", "flowtime"]


def value(instance, order):
    part = NoIdle(instance.processing[order], instance.objective)
    return evaluate(part, [list(range(len(order)))]).objective


def with_best_insertion(instance, order, job):
    orders = [[*order[:place], job, *order[place:]] for place in range(len(order) + 1)]
    return min(orders, key=lambda longer: value(instance, longer))


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_neh_equals_the_plain_version(objective, monkeypatch):
    for seed in range(4):
        instance, order = uniform(seed, 9, 4, objective, high=9), []
        for job in sorted(range(9), key=lambda job: -instance.processing[job].sum()):
            order = with_best_insertion(instance, order, job)
        assert build(instance, "neh").sequences() == [order]
    monkeypatch.setattr(published, "_QUICK_NEH", 0)
    search = build(instance, "neh")
    assert not search.finished
    assert (advance(search, 1).finished, search.sequences()) == (True, [order])


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_referenced_insertion_equals_the_plain_version(objective):
    for seed in range(3):
        instance, random = uniform(seed, 8, 4, objective), np.random.default_rng(seed)
        order, reference = random.permutation(8), random.permutation(8)
        wanted, turn, failures = order.tolist(), 0, 0
        while failures < 8:
            job = int(reference[turn % 8])
            moved = with_best_insertion(instance, [j for j in wanted if j != job], job)
            better = value(instance, moved) < value(instance, wanted)
            wanted, failures, turn = (
                moved if better else wanted,
                0 if better else failures + 1,
                turn + 1,
            )
        shop, run = new_shop(instance.data), new_run(Settings(), 8)
        cost = operators.score(shop, run, order)
        cost = operators.referenced_insertion(shop, run, order, cost, reference)
        assert (order.tolist(), cost) == (wanted, units(instance, [wanted]))


def test_partially_mapped_crossover():
    donor, child = from_one([1, 2, 3, 4, 5, 6, 7, 8, 9]), from_one([9, 3, 7, 8, 2, 6, 5, 1, 4])
    hdde.partially_mapped(donor, child, 3, 7, np.zeros(9, dtype=np.int64))
    assert (child + 1).tolist() == [9, 3, 2, 4, 5, 6, 7, 1, 8]


def current_costs(search, steps):
    walk = state_of(search)[2]
    return np.array([advance(search, 1) and walk.cost[0] for _ in range(steps)])


@pytest.mark.parametrize(
    ("name", "values", "climbs"),
    [
        ("ig-ris", {"temperature": 0}, False),
        ("ig-ris", {"temperature": 50}, True),
        ("vig-fl", {"temperature": 50}, True),
        ("hdde", {"temperature": 50}, True),
        ("ils", {}, False),
        ("gvns", {}, False),
    ],
)
def test_a_worse_order_is_taken_only_at_a_temperature(name, values, climbs):
    costs = current_costs(build(uniform(0, 20, 10), name, **values), 50)
    assert (np.diff(costs) > 0).any() == climbs


def test_the_temperature_is_ruiz_and_stutzles():
    instance = NoIdle([[4, 1, 3], [2, 3, 3], [2, 2, 3]])
    assert state_of(build(instance, "ig-ris"))[2].temperature == pytest.approx(0.4 * 23 / 9 / 10)


@pytest.mark.parametrize(("name", "levels"), [("vig-fl", 19), ("gvns", 2)])
def test_a_failure_moves_on_to_the_next_move_and_a_success_back_to_the_first(name, levels):
    search = advance(build(uniform(0, 20, 10), name), 1)
    walk, seen = state_of(search)[2], set()
    for _ in range(150):
        cost, level = walk.cost[0], walk.level[0]
        advance(search, 1)
        assert walk.level[0] == (0 if walk.cost[0] < cost else (level + 1) % levels)
        seen.add(level)
    assert seen == set(range(levels))


def test_vig_de_starts_from_equation_21_and_keeps_its_vectors_in_range():
    instance = uniform(0, 15, 6)
    search = build(instance, "vig-de", mutation_factor=2)
    search._begin()
    *_, evolution, orders = state_of(search)
    removals, chance = evolution.vectors[:, vig_de.REMOVALS], evolution.vectors[:, vig_de.CHANCE]
    assert chance[:, 0] == pytest.approx(1 - evolution.cost / evolution.cost.sum())
    first = evolution.vectors.copy()
    for _ in range(10):
        vig_de.generation(*state_of(search))
    assert (evolution.vectors != first).any()
    assert 0 <= removals.min() <= removals.max() <= 13
    assert 0 <= chance.min() <= chance.max() <= 1
    assert [units(instance, [order.tolist()]) for order in orders] == evolution.cost.tolist()


def test_hdde_starts_from_neh_and_its_members_only_improve():
    instance = mid(0)
    search = build(instance, "hdde")
    search._begin()
    targets = state_of(search)[3].targets
    assert [targets.genes[0].tolist()] == build(instance, "neh").sequences()
    first = targets.cost.copy()
    for _ in range(10):
        hdde.generation(*state_of(search))
    assert (targets.cost <= first).all() and targets.cost.sum() < first.sum()
    assert [units(instance, [order.tolist()]) for order in targets.genes] == targets.cost.tolist()
