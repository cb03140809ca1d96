import itertools
import math

import numpy as np
import pytest

from schedgap.hybrid.links import LocalLink
from schedgap.instances import NoIdle
from schedgap.instances.kernels.position_weights import Multipliers, without_weights
from schedgap.models.no_idle import enumeration, prover
from schedgap.models.no_idle.enumeration import Enumeration
from schedgap.models.no_idle.lagrangian import weigh_positions
from schedgap.models.no_idle.quick import quick_bound
from schedgap.validation.certificates import CertificateError, derive_bound
from schedgap.validation.no_idle import enumeration as checker
from tests.support import assert_solves_exactly, best_units, run_in_process

from .tiny import EDGES, mid, tiny, uniform


def assert_certified(instance, link):
    for bound in link.bounds:
        assert bound.certificate is None or derive_bound(instance, bound.certificate) == bound.value


def optimum_by_numpy(instance):
    """Brute force that reaches eight jobs."""
    times, flowtime = instance.data
    table = times[list(itertools.permutations(range(len(times))))].cumsum(axis=1)
    starts = np.diff(table, axis=1, prepend=0)
    lags = (table[:, :, :-1] - (table - starts)[:, :, 1:]).max(axis=1).sum(axis=1)
    ends = lags[:, None] + table[:, :, -1]
    return int((ends.sum(axis=1) if flowtime else ends[:, -1]).min())


def random_multipliers(instance, seed):
    random = np.random.default_rng(seed)
    jobs, machines = instance.data.processing.shape
    weights = random.multinomial(50, np.ones(jobs + 1) / (jobs + 1), machines - 1).T[1:]
    return Multipliers(50, weights, random.integers(-500, 500, jobs))


@pytest.mark.parametrize("seed", range(22))
def test_each_relaxation_is_valid_and_certified_and_enumeration_is_exact(seed):
    instance = tiny(seed)
    best = best_units(instance)
    for name, relaxation in prover.RELAXATIONS.items():
        link = run_in_process(relaxation.run, instance)
        assert link.bounds and link.best_bound() <= best, name
        assert_certified(instance, link)
    assert link.best_bound() == link.incumbent().objective == best


@pytest.mark.parametrize("seed", range(6))
def test_johnson_is_exact_for_the_makespan_of_two_machines(seed):
    instance = uniform(seed, 6, 2, high=9)
    assert quick_bound(instance).value == best_units(instance)


def test_distant_machines_catch_a_job_that_is_long_everywhere():
    instance = NoIdle([(9, 9, 9, 9), (1, 5, 1, 1), (1, 1, 5, 1)])
    bound = quick_bound(instance)
    assert bound.value == 38 <= best_units(instance)
    assert derive_bound(instance, {"kind": "johnson", "machines": [0, 1, 2, 3]}) < 38


@pytest.mark.parametrize("instance", EDGES)
def test_the_chain_of_machines_is_valid_and_certified(instance):
    bound = quick_bound(instance)
    assert derive_bound(instance, bound.certificate) == bound.value <= optimum_by_numpy(instance)


@pytest.mark.parametrize("certify", [True, False])
@pytest.mark.parametrize("instance", EDGES)
def test_enumeration_finds_the_optimum_under_any_multipliers(instance, certify):
    best = optimum_by_numpy(instance)
    solved = weigh_positions(instance, LocalLink(instance), 4, 20)
    for multipliers in (without_weights(instance.data), random_multipliers(instance, 0), solved):
        link = LocalLink(instance, start=[list(range(instance.job_count))])
        search = Enumeration(instance, link, multipliers)
        assert search.refute(link.incumbent().objective, 10**6, math.inf, certify) == best
        assert link.incumbent().objective == best
        assert_certified(instance, link)


@pytest.mark.parametrize("seed", range(8))
def test_dominance_saves_nodes_and_loses_no_optimum(seed):
    instance = uniform(seed, 13, 3 + seed % 3, "flowtime", high=30)
    weights = weigh_positions(instance, LocalLink(instance), 3, 20)
    runs = []
    for certify in (True, False):
        link = LocalLink(instance, start=[list(range(13))])
        value = Enumeration(instance, link, weights).refute(10**5, 10**7, math.inf, certify)
        runs.append((value, next(e[1]["nodes"] for e in link.events if e[0] == "record")))
    assert runs[0][0] == runs[1][0]
    assert runs[0][1] > runs[1][1]


@pytest.mark.parametrize("seed", range(14))
def test_the_checker_visits_exactly_the_provers_nodes(seed, monkeypatch):
    monkeypatch.setattr(enumeration, "CHECKER_WORK", 4_000_000)
    instance = mid(seed)
    link = LocalLink(instance)
    search = Enumeration(instance, link, weigh_positions(instance, link, 8, 20))
    for target in link.best_bound() + (link.best_bound() >> np.arange(40, 2, -1)):
        if search.refute(int(target), search.checkable_nodes, math.inf, True) is None:
            break
        certificate, nodes = link.bounds[-1].certificate, search.nodes
        if link.stopped():
            break
    jobs, machines = instance.data.processing.shape
    monkeypatch.setattr(checker, "MAX_WORK", nodes * jobs * (machines + 10))
    assert derive_bound(instance, certificate) == certificate["target"]
    if nodes > 1:
        monkeypatch.setattr(checker, "MAX_WORK", checker.MAX_WORK - 1)
        with pytest.raises(CertificateError, match="too long"):
            derive_bound(instance, certificate)


def test_the_bound_climbs_past_what_can_be_certified(monkeypatch):
    monkeypatch.setattr(enumeration, "CHECKER_WORK", 20_000)
    instance = uniform(0, 14, 14)
    link = run_in_process(prover.prove, instance)
    assert link.best_bound() == link.incumbent().objective
    assert link.bounds[-1].certificate is None
    assert_certified(instance, link)


@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
def test_blocks_lose_little_against_the_whole_lp(objective):
    instance = uniform(5, 40, 6, objective)
    whole, blocks = LocalLink(instance), LocalLink(instance)
    weigh_positions(instance, whole, 40, 20)
    weigh_positions(instance, blocks, 14, 20)
    assert 0.997 * whole.best_bound() < blocks.best_bound() <= whole.best_bound()
    assert blocks.best_bound() > quick_bound(instance).value


def test_an_lp_that_is_cut_short_still_gives_a_certificate():
    instance = uniform(6, 30, 5, "flowtime")
    link = LocalLink(instance)
    weigh_positions(instance, link, 14, seconds=0)
    assert link.bounds
    assert_certified(instance, link)


@pytest.mark.parametrize("name", ["lp", "lagrangian", "enumeration"])
def test_what_is_too_large_is_skipped_with_a_notice(name):
    link = run_in_process(prover.RELAXATIONS[name].run, uniform(0, 40_000, 2))
    assert {event[0] for event in link.events} == {"notice"}


@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
@pytest.mark.parametrize("jobs", [[(2, 0, 3), (1, 4, 1), (3, 0, 2)], [(0, 0)] * 3, [(4,), (1,)]])
def test_the_hybrid_proves_small_shops(jobs, objective):
    assert_solves_exactly(NoIdle(jobs, objective))
