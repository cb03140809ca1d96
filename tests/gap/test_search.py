import itertools

import numpy as np
import pytest

import schedgap
from schedgap import Gap
from schedgap.heuristics.gap.search import METHOD
from schedgap.heuristics.packing.beliefs import new_beliefs, new_knapsacks, sweep
from schedgap.heuristics.packing.chains import apply_best_chain
from schedgap.heuristics.packing.packer import Packer
from schedgap.heuristics.packing.pairs import best_pairs
from schedgap.heuristics.search import Settings
from schedgap.instances.packing import gap_packing, loads
from schedgap.instances.prices import cost_prices
from schedgap.validation.schedules import evaluate
from tests.gap.tiny import mid


def strain(packer):
    terms, owner = packer.terms, packer.owner
    over = loads(packer.packing.weight, owner) - terms.capacity
    regret = packer.regret[np.arange(len(owner)), owner].sum()
    return regret + np.where(over > 0, over * terms.penalty, -over * terms.slack_price).sum()


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 5, 6, 9, 15])
def test_a_chain_gains_what_it_says(seed):
    packing, random = gap_packing(mid(seed)), np.random.default_rng(seed)
    packer = Packer(packing, cost_prices(packing), random)
    moved = set()
    for _ in range(10):
        packer.place((random.random(packing.cost.shape) * packing.allowed).argmax(axis=1))
        for root in random.integers(len(packing.capacity), size=30).tolist():
            before, old = strain(packer), packer.owner.copy()
            gain, _ = apply_best_chain(packer.pairs, packer.terms, packer.state, packer.tree, root)
            assert before - strain(packer) == pytest.approx(gain, abs=1e-9 * before)
            assert (packer.state.load == loads(packing.weight, packer.owner)).all()
            moved.add(int((old != packer.owner).sum()))
    assert {1, 2} <= moved


@pytest.mark.parametrize("seed", range(10))
def test_an_agent_s_messages_are_sums_over_its_feasible_sets(seed):
    random = np.random.default_rng(seed)
    weight, regret = random.integers(0, 12, (7, 2)), random.uniform(0, 3, (7, 2))
    capacity, slack_cost = np.array([20, 25]), np.array([0.2, 0.1])
    # A job that is all but sure to come, and one that is all but sure not to.
    regret[0, 1] = regret[1, 0] = 20
    pairs = best_pairs(regret, 2, weight, regret)
    beliefs = new_beliefs(pairs, -pairs.regret, np.zeros(14))
    sweep(pairs, beliefs, new_knapsacks(pairs, capacity, slack_cost))

    odds = np.exp(regret[:, 1] - regret[:, 0])
    sets = np.array(list(itertools.product((0, 1), repeat=7)))
    slack = capacity[0] - sets @ weight[:, 0]
    mass = (odds**sets).prod(axis=1) * np.exp(-slack_cost[0] * slack) * (slack >= 0)
    fit = (mass @ sets) / (mass @ (1 - sets)) / odds
    # The first sweep takes each message from 1 halfway to its value, on a logarithmic scale.
    assert beliefs.fit[pairs.agent == 0] ** 2 == pytest.approx(fit, rel=1e-3, abs=1e-5)


def searched(instance, steps, **settings):
    search = METHOD.build(instance, Settings(**settings))
    for _ in range(steps):
        search.step(0.0)
    return search


@pytest.mark.parametrize("recipe", "abcde")
def test_the_search_alone_comes_close_to_the_proven_optimum(recipe):
    instance = schedgap.generate("gap", jobs=40, machines=5, seed=3, recipe=recipe)
    search = searched(instance, 30)
    assert instance._units(evaluate(instance, search.sequences()).objective) == search.objective
    result = schedgap.solve(instance, time_limit=60)
    assert result.status == "optimal"
    assert result.objective <= search.objective <= 1.002 * result.objective


def test_a_planted_exact_fit_is_found():
    random = np.random.default_rng(5)
    resource = np.repeat(random.integers(20, 200, (40, 1)), 8, axis=1)
    capacity = loads(resource, np.arange(40) % 8)
    instance = Gap(random.integers(1, 50, (40, 8)), resource, capacity)
    search = searched(instance, 40)
    assert evaluate(instance, search.sequences()).objective == search.objective


def test_runs_repeat_and_keep_their_start():
    instance = schedgap.generate("gap", jobs=400, machines=10, recipe="d")
    first, again = searched(instance, 20, seed=4), searched(instance, 20, seed=4)
    assert first.sequences() == again.sequences()
    assert searched(instance, 0, start=first.sequences()).objective == first.objective


def test_a_hint_that_strands_a_job_is_ignored():
    instance = mid(0)
    search = searched(instance, 1)
    search.guide(np.zeros(instance.cost.shape, dtype=bool))
    search.step(0.0)
    assert search.useful is None
