"""The search: each move against a recount, and the whole against exact optima."""

import numpy as np
import pytest
from numba import njit
from scipy.optimize import linear_sum_assignment

from schedgap.heuristics.parallel_setup import covers as cycles
from schedgap.heuristics.parallel_setup.aim import Aim
from schedgap.heuristics.parallel_setup.construction import (
    best_followers,
    cheapest_durations,
    greedy,
)
from schedgap.heuristics.parallel_setup.evaluation import durations, load
from schedgap.heuristics.parallel_setup.moves import Wish, cross, reorder, trade
from schedgap.heuristics.parallel_setup.reassignment import new_covers
from schedgap.heuristics.parallel_setup.routes import exchange, new_routes
from schedgap.heuristics.parallel_setup.search import METHOD
from schedgap.heuristics.search import Settings
from schedgap.models.parallel_setup.quick import quick_bound
from schedgap.models.parallel_setup.subsets import best_schedule
from schedgap.validation.schedules import evaluate
from tests.parallel_setup.tiny import drawn, mid, sized, tiny


def units(instance, sequences):
    return instance._units(evaluate(instance, sequences).objective)


def searched(instance, steps, **settings):
    search = METHOD.build(instance, Settings(**settings))
    for step in range(steps):
        search.step(step / steps)
    assert units(instance, search.sequences()) == search.objective
    return search


@njit
def make_move(table, followers, routes, aim, wish, shape):
    if routes.machine_of[wish.job] == wish.machine:
        cost, move = reorder(table, followers, routes, aim, wish)
    elif len(table) == 1 and shape >= 6:
        cost, move = cross(table[0], routes, aim, wish)
    else:
        cost, move = trade(table, routes, aim, wish, 1 + shape % 2, shape % 3)
    if cost < np.inf:
        exchange(table, routes, move)
    return cost


@pytest.mark.parametrize("seed", range(14))
def test_each_move_costs_what_it_says(seed):
    instance, random = mid(seed), np.random.default_rng(seed)
    table = durations(instance.data)
    cheapest = cheapest_durations(table)
    followers = best_followers(table, cheapest, 4, random)
    routes = new_routes(table, greedy(table, cheapest, instance.sequence_count))
    aim = Aim(int(routes.load.mean() * 0.8), int(routes.load.mean()), 2.0)

    def strain():
        loads = routes.load.astype(object)
        parts = 0.15 * loads + 0.85 * np.maximum(loads, aim.near)
        return (parts + 2 * np.maximum(loads, aim.target)).sum()

    for _ in range(300):
        machine, job = int(random.integers(len(routes.load))), int(random.integers(len(cheapest)))
        position = int(random.integers(routes.size[machine] + 1))
        if job in routes.jobs[machine, position : position + 2]:
            continue
        before, shape = strain(), int(random.integers(12))
        cost = make_move(table, followers, routes, aim, Wish(machine, position, job), shape)
        if cost < np.inf:
            assert cost == pytest.approx(strain() - before, abs=1e-3)
        sequences = [row[1 : count + 1] for row, count in zip(routes.jobs, routes.size)]
        assert sorted(np.concatenate(sequences)) == list(range(len(cheapest)))
        assert [load(table, *pair) for pair in enumerate(sequences)] == routes.load.tolist()


@pytest.mark.parametrize("seed", range(1, 15, 2))
def test_a_repaired_cover_is_cheapest_and_patches_into_a_sequence(seed):
    instance, random = sized(seed, 18, 3), np.random.default_rng(seed)
    table = durations(instance.data)
    covers, held = new_covers(table, [[], [], []]), set()
    for _ in range(150):
        leaving = random.choice([cycles.NOBODY, *held][: 1 + len(held) * random.integers(2)])
        arriving = random.choice([cycles.NOBODY, *set(range(18)) - held])
        change = cycles.Change(1, int(leaving), int(arriving))
        held = (held - {leaving} | {arriving}) - {cycles.NOBODY}
        floor, cheapest = cycles.outline(table, covers, change), cycles.repair(covers, change)
        cycles.commit(covers, change, cheapest + cycles.patch(covers, change))
        cost = table[1][np.ix_([*held, -1], [*held, -1])]
        np.fill_diagonal(cost[:-1], 2**44)
        assert floor <= cheapest == cost[linear_sum_assignment(cost)].sum()
        slots = [0]
        while slot := covers.cover[1, cycles.ORDER, slots[-1]]:
            slots.append(slot)
        sequence = covers.cover[1, cycles.JOB, slots[1:]]
        assert set(sequence) == held and load(table, 1, sequence) == covers.load[1]


@pytest.mark.parametrize("seed", range(28))
def test_it_finds_the_optimum_of_tiny_instances(seed):
    instance = tiny(seed)
    assert searched(instance, 25).objective == best_schedule(instance.data).objective


@pytest.mark.parametrize(("recipe", "gap"), [("low", 0.01), ("high", 0.01), ("vallada-ruiz", 0.1)])
def test_it_ends_near_the_bound(recipe, gap):
    instance = drawn(recipe, 60, 3)
    assert searched(instance, 100).objective <= (1 + gap) * quick_bound(instance).value


@pytest.mark.parametrize("seed", range(4))
def test_it_repeats_and_never_loses_its_start(seed):
    instance = mid(seed)
    first = searched(instance, 20, seed=3)
    assert searched(instance, 20, seed=3).sequences() == first.sequences()
    assert searched(instance, 1, start=first.sequences()).objective <= first.objective
