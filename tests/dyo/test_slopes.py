import dataclasses

import pytest

import schedgap
from schedgap.models.dyo.dispatching import dispatched, rounded
from schedgap.models.dyo.jobs import each_job, merged
from schedgap.models.dyo.load import load_bound
from schedgap.models.dyo.prices import price_bound, rising_prices
from schedgap.models.dyo.quick import likely_horizon
from schedgap.models.dyo.slopes import knot_count, sloped_prices
from schedgap.validation.certificates import derive_bound
from schedgap.validation.schedules import evaluate
from tests.dyo.tiny import large


def flat_and_sloped(instance):
    """The two bounds, and the best schedule that the sloped prices round to, all in units."""
    jobs, type_of = merged(each_job(instance.data))
    load = load_bound(jobs)
    horizon = likely_horizon(instance, load)
    *_, flat = rising_prices(jobs, horizon, 32, 25)
    *_, (sloped, fluid) = sloped_prices(jobs, flat, knot_count(jobs, horizon), 256)
    bounds = [price_bound(instance, jobs, load, prices)[0] for prices in (flat, sloped)]
    assert derive_bound(instance, bounds[1].certificate) == bounds[1].value
    schedules = dispatched(instance.data, rounded(instance.data, fluid, type_of))
    best = min(instance._units(evaluate(instance, one).objective) for one in schedules)
    return bounds[0].value, bounds[1].value, best


@pytest.mark.parametrize("seed", [seed for seed in range(14) if large(seed).alpha < 1])
def test_sloped_prices_are_certified_and_round_to_a_feasible_schedule(seed):
    _, bound, objective = flat_and_sloped(large(seed))
    assert bound <= objective


def test_sloped_prices_beat_flat_ones_and_round_to_a_better_schedule_than_a_short_search():
    plant = schedgap.generate("dyo", recipe="plant", jobs=1000)
    instance = dataclasses.replace(plant, product=None, changeover=None)
    flat, sloped, objective = flat_and_sloped(instance)
    searched = schedgap.solve(instance, method="heuristic", iterations=20).objective
    assert 1.5 * flat < sloped < objective < searched / instance.unit


def test_long_jobs_get_no_knots():
    jobs = each_job(schedgap.Dyo([4], [[10]] * 8, [0] * 8).data)
    assert knot_count(jobs, 2) == 0
