import numpy as np
import pytest

import schedgap
from schedgap import Gap
from schedgap.hybrid.links import LocalLink
from schedgap.instances.base import INFEASIBLE
from schedgap.instances.packing import gap_packing, loads
from schedgap.models.gap.formulations import FORMULATIONS
from schedgap.models.gap.prover import RELAXATIONS, prove
from schedgap.models.gap.quick import quick_bound
from schedgap.models.knapsacks import closing
from schedgap.models.knapsacks.reduced_model import solve_reduced
from schedgap.models.pyomo_solving import solve_formulation
from schedgap.validation.certificates import derive_bound
from tests.gap.tiny import mid, tiny
from tests.support import assert_solves_exactly, best_units, run_in_process


def highs_optimum(instance):
    link = LocalLink(instance, seconds=60)
    solve_formulation(instance, FORMULATIONS["assignment"], link)
    assert link.stopped() and link.seconds_left() > 0
    return link.best_bound()


def assert_proves(instance, optimum):
    link = run_in_process(prove, instance)
    assert link.best_bound() == optimum
    assert (link.incumbent() or [INFEASIBLE])[0] == optimum
    for bound in (quick_bound(instance), *link.bounds):
        if bound.certificate:
            assert bound.value <= derive_bound(instance, bound.certificate) <= optimum


@pytest.mark.parametrize("seed", range(36))
def test_the_prover_alone_equals_brute_force(seed):
    assert_proves(tiny(seed), best_units(tiny(seed)))


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 6, 7, 9, 11, 15, 16])
def test_the_prover_alone_equals_highs(seed):
    assert_proves(mid(seed), highs_optimum(mid(seed)))


def test_highs_finishes_when_the_tree_stalls(monkeypatch):
    instance = schedgap.generate("gap", jobs=20, machines=4, recipe="d", seed=1)
    usual = run_in_process(prove, instance)
    monkeypatch.setattr(closing, "_PATIENCE", 0)
    link = run_in_process(prove, instance, start=usual.incumbent().sequences)
    assert link.best_bound() == usual.best_bound()
    assert any("HiGHS" in bound.source for bound in link.bounds)


def test_the_reduced_model_finds_and_proves_only_below_its_cutoff():
    instance = mid(0)
    packing, optimum = gap_packing(instance), highs_optimum(instance)
    for below in (optimum - 3, optimum + 3):
        link = LocalLink(instance)
        solve_reduced(packing, packing.allowed, link, below, 60)
        assert link.best_bound() == min(below, optimum)
    assert link.incumbent().objective == optimum


def test_knapsacks_beat_the_linear_bound():
    instance = schedgap.generate("gap", jobs=40, machines=10, recipe="d")
    linear, knapsacks = (
        run_in_process(RELAXATIONS[name].run, instance) for name in ("linear", "knapsacks")
    )
    assert linear.best_bound() + 10 < knapsacks.best_bound()


def same_sizes(sizes, capacity):
    resource = np.repeat(np.array(sizes)[:, None], len(capacity), axis=1)
    return Gap(np.ones_like(resource), resource, capacity)


@pytest.mark.parametrize(
    ("instance", "reason"),
    [
        (same_sizes([6, 6, 6], [10, 10]), "room for at most 2 of the 3 jobs"),
        (same_sizes([1, 11], [10, 10]), "job 1 fits no agent"),
        (same_sizes([2.5, 7, 7, 5], [10, 10]), "at least 21.5, but the usable capacity is 20"),
        (Gap([[1, 1]] * 5, [[1, 6]] + [[4, 10]] * 4, [9, 19]), "even if they could be split"),
        (same_sizes([1, 2, 6, 6, 6], [11, 11]), "cannot cover all the jobs"),
    ],
)
def test_infeasibility_comes_with_a_reason_and_a_certificate(instance, reason):
    result = assert_solves_exactly(instance)
    assert reason in result.bound_source
    assert derive_bound(instance, result.certificate) == INFEASIBLE


def test_only_enumeration_sees_a_misfit_of_one_in_a_billion():
    sizes = 10**9 + np.array([1, 2, 4, 7])
    link = run_in_process(prove, same_sizes(sizes, [2 * 10**9 + 7] * 2))
    assert "exhaustive" in link.bounds[-1].source
    assert link.best_bound() == INFEASIBLE


def test_no_schedule_yet_is_not_infeasibility():
    sizes = np.random.default_rng(0).integers(1, 10**9, (60, 1)).repeat(6, axis=1)
    instance = Gap(np.ones_like(sizes), sizes, loads(sizes, np.arange(60) % 6))
    result = schedgap.solve(instance, method="heuristic", iterations=1)
    assert (result.status, result.sequences, result.bound) == ("unknown", None, 60)
