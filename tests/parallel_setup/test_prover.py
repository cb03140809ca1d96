"""Each stage of the prover by itself, against the subset program, itself against brute force."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from schedgap.hybrid.links import LocalLink
from schedgap.instances import ParallelSetup
from schedgap.models.parallel_setup import enumeration, prover
from schedgap.models.parallel_setup.assignment import matched_duals, matching_costs
from schedgap.models.parallel_setup.balancing import balanced_duals
from schedgap.models.parallel_setup.beam import Beam
from schedgap.models.parallel_setup.enumeration import enumerate_paths
from schedgap.models.parallel_setup.matching import COLUMN_OF, cheapest_matching
from schedgap.models.parallel_setup.networks import Grid
from schedgap.models.parallel_setup.partition import Answer, Partitioning
from schedgap.models.parallel_setup.potentials import assignment_bound
from schedgap.models.parallel_setup.pricing import Pricer, whole_prices
from schedgap.models.parallel_setup.quick import quick_bound
from schedgap.models.parallel_setup.simple import simple_bound
from schedgap.models.parallel_setup.subsets import best_schedule
from schedgap.validation.certificates import CertificateError, derive_bound
from schedgap.validation.schedules import evaluate
from tests.parallel_setup.tiny import drawn, mid, sized, tiny
from tests.support import best_units, run_in_process


def units(instance, sequences):
    return instance._units(evaluate(instance, sequences).objective)


def grid_for(instance, makespan):
    data = instance.data
    return Grid(data, matched_duals(data) if data.identical else balanced_duals(data, 2), makespan)


def assert_certified(instance, bounds):
    for bound in bounds:
        if bound.certificate is not None:
            assert derive_bound(instance, bound.certificate) == bound.value


@pytest.mark.parametrize("seed", range(42))
def test_subsets_equal_brute_force(seed):
    instance = tiny(seed)
    best = best_schedule(instance.data)
    assert best.objective == units(instance, best.sequences) == best_units(instance)
    assert_certified(instance, [quick_bound(instance)])


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 5, 7, 8, 9, 12, 14, 15, 16, 19])
@pytest.mark.parametrize("name", prover.RELAXATIONS)
def test_relaxations_are_valid_and_certified(name, seed):
    instance = sized(seed, 11, 2 + seed % 4)
    link = run_in_process(prover.RELAXATIONS[name].run, instance, seconds=0.5)
    assert_certified(instance, link.bounds)
    assert link.bounds and link.best_bound() <= best_schedule(instance.data).objective


@pytest.mark.parametrize("seed", range(14))
def test_quick_bound_is_certified(seed):
    instance = mid(seed)
    bound = quick_bound(instance)
    assert derive_bound(instance, bound.certificate) == bound.value
    assert bound.value >= simple_bound(instance.data).value


def test_the_job_count_sets_the_bound_when_jobs_are_alike():
    instance = ParallelSetup([11] * 21, np.full((21, 21), 5), machines=4)
    bound = quick_bound(instance)
    assert (bound.value, bound.source) == (6 * 11 + 5 * 5, "job count")


@pytest.mark.parametrize("longest_setup", [2, 9, 124])
def test_balancing_improves_with_more_stages(longest_setup):
    data = drawn("vallada-ruiz", 90, 12, longest_setup=longest_setup).data
    short, long = (assignment_bound(data, balanced_duals(data, n)).value for n in (2, 12))
    assert long >= short > data.processing.min(axis=1).sum() / 12


@pytest.mark.parametrize("seed", range(0, 14, 2))
def test_matching_is_cheapest(seed):
    cost = matching_costs(mid(seed).data, 3)
    columns = cheapest_matching(cost)[COLUMN_OF]
    assert sorted(columns) == list(range(len(cost)))
    assert cost[columns, np.arange(len(cost))].sum() == cost[linear_sum_assignment(cost)].sum()


@pytest.mark.parametrize("seed", [0, 2, 8, 12, 14, 16, 22])
def test_a_wide_beam_reaches_the_optimum(seed):
    instance = sized(seed, 8, 1 + seed % 3)
    best = best_schedule(instance.data).objective
    sequences, value = Beam(instance.data, 0).search(best, 3000, lambda: False)
    assert units(instance, sequences) == best and value <= best * instance.machines


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 5, 7, 9, 14, 15])
def test_labels_and_checker_refute_the_same_makespans(seed):
    instance = sized(seed, 9, 3)
    ceiling = best_schedule(instance.data).objective
    grid = grid_for(instance, ceiling)
    prices = whole_prices(grid.prices + np.random.default_rng(seed).random(9) * grid.prices.mean())
    refuted = Pricer(grid, grid.fitting(ceiling)).longest_refuted(prices, ceiling)
    certificate = {"kind": "paths", "step": grid.step, "prices": prices.tolist()}
    assert refuted < ceiling
    if refuted >= 0:
        assert derive_bound(instance, {**certificate, "makespan": refuted}) == refuted + 1
    with pytest.raises(CertificateError):
        derive_bound(instance, {**certificate, "makespan": refuted + 1})


@pytest.mark.parametrize("seed", range(28))
def test_partitioning_never_refutes_the_optimum(seed):
    instance = sized(seed, 10, 2 + seed % 5)
    best, link = best_schedule(instance.data).objective, LocalLink(instance)
    grid = grid_for(instance, best)
    partitioning = Partitioning(instance.data, grid, whole_prices(grid.prices), link)
    assert partitioning.decide(best) is Answer.MET
    if grid.step == 1 and not grid.horizons(0).any():
        assert link.incumbent().objective == best
        assert partitioning.decide(best - 1) is Answer.REFUTED


def test_a_pool_misses_no_set_of_jobs_even_if_every_hash_collides(monkeypatch):
    instance = drawn("vallada-ruiz", 7, 2)
    makespan = best_schedule(instance.data).objective + 30
    grid = grid_for(instance, makespan)

    def listed():
        pricer = Pricer(grid, grid.fitting(makespan))
        pool = enumerate_paths(pricer, whole_prices(grid.prices), makespan, 5000, lambda: False)
        assert pool.complete
        return {(kind, frozenset(jobs)) for kind, jobs in map(pool.path, range(len(pool.kinds)))}

    whole, machine = listed(), enumeration._Machine
    monkeypatch.setattr(enumeration, "_Machine", lambda *parts: machine(*parts[:-1], 0 * parts[-1]))
    assert listed() == whole and len(whole) > 2


def test_a_pool_that_was_cut_down_is_not_complete():
    instance = drawn("low", 24, 4)
    makespan = quick_bound(instance).value + 50
    grid = grid_for(instance, makespan)
    pricer = Pricer(grid, grid.fitting(makespan))
    pool = enumerate_paths(pricer, whole_prices(grid.prices), makespan, 200, lambda: False)
    assert 0 < len(pool.kinds) <= 200 and not pool.complete


@pytest.mark.parametrize(("recipe", "machines"), [("high", 4), ("low", 5), ("vallada-ruiz", 4)])
def test_the_prover_is_exact_without_the_subset_program(recipe, machines, monkeypatch):
    monkeypatch.setattr(prover, "_MAX_SUBSET_WORK", 0)
    instance = drawn(recipe, 14, machines)
    link = run_in_process(prover.prove, instance, seconds=60)
    assert link.best_bound() == link.incumbent().objective == best_schedule(instance.data).objective
    assert_certified(instance, link.bounds)


def test_paths_are_skipped_with_a_notice_when_too_large():
    link = run_in_process(prover.RELAXATIONS["paths"].run, drawn("low", 401, 3))
    assert any(event[0] == "notice" for event in link.events) and link.best_bound() > 0
