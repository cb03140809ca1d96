import numpy as np
import pytest

import schedgap
from schedgap.heuristics.dyo.construction import first_schedule
from schedgap.hybrid.links import LocalLink
from schedgap.models.dyo.ascent import Ascent
from schedgap.models.dyo.bounding import Bounds
from schedgap.models.dyo.climbing import climb
from schedgap.models.dyo.dealing import Dealer
from schedgap.models.dyo.grid import EVERY_SLACK, make_grid, scaled
from schedgap.models.dyo.jobs import each_job, merged
from schedgap.models.dyo.ledger import BestSchedule
from schedgap.models.dyo.load import load_bound
from schedgap.models.dyo.prover import RELAXATIONS
from schedgap.models.dyo.quick import quick_bound
from schedgap.models.dyo.relaxed import AllPairs, AllPaths, SomePaths
from schedgap.models.dyo.settling import reduced_model
from schedgap.models.dyo.smoothing import Heat, Softened, whole_demand
from schedgap.validation.certificates import derive_bound
from schedgap.validation.schedules import evaluate
from tests.dyo.tiny import mid, tiny
from tests.support import run_in_process

WITHOUT_ZEROS = [0, 1, 3, 4, 5, 7, 8, 9, 11, 12]


def priced_grid(instance, seed, horizon):
    jobs, type_of = merged(each_job(instance.data))
    grid = make_grid(instance, jobs, horizon, 1)
    point = np.random.default_rng(seed).uniform(0, 30, len(jobs.copies))
    return grid, type_of, point


def test_climbing_finds_the_top_of_a_narrow_ridge():
    curvature, top = np.geomspace(1, 1000, 10), np.arange(10.0)

    def smooth(point):
        return -curvature @ (point - top) ** 2, -2 * curvature * (point - top)

    assert climb(smooth, np.zeros(10), 5.0, 200) == pytest.approx(top, abs=1e-3)


def test_the_load_bound_weighs_groups_and_releases():
    fast_and_slow = schedgap.Dyo([1, 1], [[2, 6]] * 8, [0] * 8)
    assert load_bound(each_job(fast_and_slow.data)).makespan * fast_and_slow.time_unit == 12
    released = schedgap.Dyo([2], [[3]] * 5, [0] * 5, release=[0, 10, 10, 10, 10])
    assert load_bound(each_job(released.data)).makespan == 16


@pytest.mark.parametrize("seed", range(12))
def test_the_network_holds_the_same_paths_as_the_grid(seed):
    grid, _, point = priced_grid(mid(seed), seed, 25)
    every, multipliers = AllPaths(grid), scaled(grid, point)
    arcs = every.arcs(multipliers, 25, EVERY_SLACK)
    plain, paired = SomePaths(grid, arcs, 0), SomePaths(grid, arcs, 10**6)
    assert paired.paired and not plain.paired
    assert np.array_equal(plain.values(multipliers), every.values(multipliers))
    assert (paired.values(multipliers) >= every.values(multipliers)).all()
    for one, other in zip(*(r.arcs(multipliers, 18, 20 * grid.scale) for r in (plain, every))):
        assert np.array_equal(one, other)


@pytest.mark.parametrize("seed", range(40))
def test_paired_paths_are_the_same_with_and_without_a_network(seed):
    grid, _, point = priced_grid(mid(seed), seed, 25)
    multipliers = scaled(grid, point)
    network = SomePaths(grid, AllPaths(grid).arcs(multipliers, 25, EVERY_SLACK), 10**6)
    assert np.array_equal(AllPairs(grid).values(multipliers), network.values(multipliers))
    for cap, limit in ((26, 0), (18, 20 * grid.scale), (25, EVERY_SLACK)):
        both = (relaxed.arcs(multipliers, cap, limit) for relaxed in (AllPairs(grid), network))
        for one, other in zip(*both):
            assert np.array_equal(one, other)


@pytest.mark.parametrize("seed", range(6))
def test_the_softened_bound_cools_to_the_exact_one(seed):
    grid, _, point = priced_grid(mid(seed), seed, 25)
    every, multipliers = AllPaths(grid), scaled(grid, point)
    network = every.network(multipliers, 26, EVERY_SLACK)
    softened = Softened(network, len(point))
    softened.climb(whole_demand(grid, network, 26), point.copy(), Heat(1e-4), 5)
    exact = every.values(multipliers)[26] / grid.scale
    assert exact - 0.1 < softened.centre < exact + 0.01
    assert softened.value >= softened.centre


def test_an_ascent_that_cooled_too_fast_goes_back_instead_of_heating_up():
    grid, _, point = priced_grid(mid(0), 0, 25)
    ascent = Ascent(AllPaths(grid), 26, point, 4.0)
    while not ascent.settled:
        ascent.advance()
    settled_at = ascent.temperature
    ascent.advance()
    ascent.settled, ascent._cramped = False, 99
    ascent.advance()
    assert settled_at / 2 < ascent.temperature < settled_at


@pytest.mark.parametrize("seed", WITHOUT_ZEROS)
def test_a_reduced_model_keeps_every_schedule_that_it_promises_to(seed):
    instance = mid(seed)
    sequences = first_schedule(instance.data)
    link = LocalLink(instance, seconds=20, start=sequences)
    bounds = Bounds(instance, BestSchedule(instance, link), link, open_only=False)
    span, tardiness = bounds.dealer.totals(sequences)
    sweep = bounds.by_paths(bounds.by_prices(fine=False), pairs=False, at_least=span)
    model = reduced_model(sweep.relaxed.grid, span, sweep.best(span).multipliers, tardiness)
    values = model.point(bounds.dealer.routes(sequences))
    assert model.program.value(values) == tardiness
    assert bounds.dealer.totals(bounds.dealer.sequences(model.routes(values))) == (span, tardiness)


@pytest.mark.parametrize("seed", range(10))
def test_the_dealer_scores_as_the_checker_does(seed):
    instance = tiny(seed)
    dealer = Dealer(instance.data)
    sequences = dealer.from_scratch()
    span, tardiness = dealer.totals(sequences)
    units = instance.data.makespan_weight * span + tardiness
    assert evaluate(instance, sequences).objective == units * instance.unit


@pytest.mark.parametrize("seed", range(8))
def test_every_bound_is_certified_and_below_a_good_schedule(seed):
    instance = mid(seed)
    good = schedgap.solve(instance, method="heuristic", iterations=10)
    found = {"quick": quick_bound(instance)}
    for name, relaxation in RELAXATIONS.items():
        link = run_in_process(relaxation.run, instance)
        found[name] = max((b for b in link.bounds if b.certificate), key=lambda bound: bound.value)
    for bound in found.values():
        assert bound.value <= derive_bound(instance, bound.certificate)
        assert derive_bound(instance, bound.certificate) * instance.unit <= good.objective + 1e-9
    assert found["combinatorial"].value <= min(bound.value for bound in found.values())


def test_pairs_raise_the_bound_where_products_change():
    instance = schedgap.generate("dyo", recipe="plant", jobs=24, machines=[2, 1], seed=1)
    lp, paths = (run_in_process(RELAXATIONS[name].run, instance) for name in ("lp", "lagrangian"))
    assert paths.best_bound() > lp.best_bound()


def test_prices_lose_little_when_times_are_fine():
    coarse = schedgap.generate("dyo", jobs=100, seed=1, parameters={"alpha": 0})
    noise = np.random.default_rng(1).integers(0, 2, coarse.processing.shape)
    fine = schedgap.Dyo([9, 9, 4], coarse.processing * 3600 + noise, coarse.due * 3600, alpha=0)
    exact = run_in_process(RELAXATIONS["lp"].run, coarse).best_bound() * 3600
    assert 0.98 * exact < run_in_process(RELAXATIONS["prices"].run, fine).best_bound()
