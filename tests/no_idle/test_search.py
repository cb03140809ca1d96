import numpy as np
import pytest

import schedgap
from schedgap.heuristics.no_idle import sweep
from schedgap.heuristics.no_idle.beam import Beam
from schedgap.heuristics.no_idle.evaluation import evaluate, new_shop
from schedgap.heuristics.no_idle.search import NoIdleSearch
from schedgap.heuristics.search import Settings
from schedgap.hybrid.links import LocalLink
from schedgap.instances import NoIdle
from schedgap.instances.kernels.position_weights import without_weights
from schedgap.instances.kernels.two_ended import new_rules
from schedgap.models.no_idle.lagrangian import weigh_positions
from schedgap.models.no_idle.quick import johnson_lags
from tests.support import best_units

from .tiny import EDGES, checked, mid, tiny, uniform


@pytest.mark.parametrize("instance", [*map(tiny, range(14)), *EDGES])
def test_every_move_is_priced_as_a_full_evaluation_would(instance):
    shop, walk, jobs = new_shop(instance.data), sweep.new_walk(instance.data), instance.job_count
    sweep.prepare(walk)
    random = np.random.default_rng(0)
    for here in range(jobs - 1):
        before = evaluate(shop, walk.order, jobs)
        sweep.price_moves(walk, here, jobs - 1 - here)
        for there in range(here + 1, jobs):
            delayed, advanced, swapped = (walk.order.tolist() for _ in range(3))
            delayed.insert(there, delayed.pop(here))
            advanced.insert(here, advanced.pop(there))
            swapped[here], swapped[there] = swapped[there], swapped[here]
            after = [evaluate(shop, np.array(one), jobs) for one in (delayed, advanced, swapped)]
            assert (before + walk.changes[3 * (there - here - 1) :][:3]).tolist() == after
        move = int(random.integers(3))
        sweep.make_move(walk, here, jobs - 1, move)
        assert walk.order.tolist() == (delayed, advanced, swapped)[move]
        sweep.move_on(walk, here)


def run_search(instance, steps, hint=None, **settings):
    search = NoIdleSearch(instance, Settings(**settings))
    if hint is not None:
        search.guide(hint)
    for step in range(steps):
        search.step(step / steps)
        assert search.objective == checked(instance, search.sequences()[0])
    return search


@pytest.mark.parametrize("seed", range(14))
def test_the_search_reaches_tiny_optima(seed):
    assert run_search(tiny(seed), 30).objective == best_units(tiny(seed))


@pytest.mark.parametrize("seed", range(7))
def test_annealing_alone_keeps_its_objective_exact_and_improves(seed):
    instance = mid(seed)
    search = run_search(instance, 25, parameters={"beam_width": 0})
    assert search.statistics()["beam_width"] == 0
    assert search.objective <= run_search(instance, 0).objective


def test_weights_let_the_beam_beat_annealing_on_flow_time():
    instance = uniform(1, 80, 8, "flowtime")
    weights = weigh_positions(instance, LocalLink(instance), 14, 20)
    assert run_search(instance, 40, weights).objective < run_search(instance, 40).objective


@pytest.mark.parametrize("width", [1, 7, 300])
def test_a_beam_returns_no_order_above_its_ceiling(width):
    instance = uniform(2, 15, 6)
    data = instance.data
    tree = new_rules(data, without_weights(data), johnson_lags(data))

    def best(ceiling):
        beam = Beam(*tree, width, ceiling, np.random.default_rng(0))
        while not beam.finished:
            beam.advance(100)
        return beam.best()

    optimum = schedgap.solve(instance).objective
    assert best(optimum - 1) is None
    assert optimum <= checked(instance, best(10**6)) <= 1.2 * optimum


def test_a_start_is_kept():
    instance = uniform(3, 30, 10)
    best = run_search(instance, 40)
    assert run_search(instance, 0).objective > best.objective
    assert run_search(instance, 0, start=best.sequences()).objective == best.objective


def test_runs_repeat_for_a_seed():
    instance = uniform(4, 40, 12, "flowtime")
    first, again, other = (run_search(instance, 12, seed=seed).sequences() for seed in (1, 1, 2))
    assert first == again != other


def test_more_jobs_than_the_beam_takes_are_annealed():
    instance = NoIdle(np.random.default_rng(0).integers(1, 100, (6001, 3)), "flowtime")
    search = run_search(instance, 4, without_weights(instance.data))
    assert search.statistics() == {"beam_width": 0, "sweeps": 4}
