import pytest

import schedgap
from schedgap import Unrelated
from schedgap.heuristics.search import Settings
from schedgap.heuristics.unrelated.search import METHOD
from schedgap.hybrid.links import LocalLink
from schedgap.instances.packing import makespan_packing
from schedgap.models.knapsacks import closing
from schedgap.models.knapsacks.reduced_model import solve_reduced
from schedgap.models.pyomo_solving import solve_formulation
from schedgap.models.unrelated.formulations import FORMULATIONS
from schedgap.models.unrelated.prover import RELAXATIONS, prove
from schedgap.models.unrelated.quick import quick_bound
from schedgap.validation.certificates import derive_bound
from schedgap.validation.schedules import evaluate
from tests.support import assert_solves_exactly, best_units, run_in_process
from tests.unrelated.tiny import mid, tiny


@pytest.mark.parametrize(
    ("times", "makespan"),
    [
        ([[time, time] for time in (1000001, 1000002, 1000003, 1000006)], 2000007),
        ([[1.5, 2.4], [2.5, 1.6], [0.7, 0.9]], 2.2),
        ([[1, None], [1, None], [9, 1]], 2),
        ([[0, 0]], 0),
    ],
)
def test_worked_examples(times, makespan):
    assert assert_solves_exactly(Unrelated(times)).objective == makespan


def highs_optimum(instance):
    link = LocalLink(instance, seconds=60)
    solve_formulation(instance, FORMULATIONS["assignment"], link)
    assert link.stopped() and link.seconds_left() > 0
    return link.best_bound()


def assert_proves(instance, optimum):
    link = run_in_process(prove, instance)
    assert link.best_bound() == link.incumbent().objective == optimum
    for bound in link.bounds:
        if bound.certificate:
            assert bound.value == derive_bound(instance, bound.certificate)


@pytest.mark.parametrize("seed", range(36))
def test_the_prover_alone_equals_brute_force(seed):
    assert_proves(tiny(seed), best_units(tiny(seed)))


@pytest.mark.parametrize("seed", [0, 1, 2, 5, 6, 7, 9, 11, 15])
def test_the_prover_and_the_search_each_equal_highs(seed):
    instance, optimum = mid(seed), highs_optimum(mid(seed))
    assert_proves(instance, optimum)
    search = METHOD.build(instance, Settings(seed))
    for _ in range(100):
        if search.objective > optimum:
            search.step(0.0)
    assert instance._units(evaluate(instance, search.sequences()).objective) == optimum


def test_highs_finishes_when_the_tree_stalls(monkeypatch):
    instance = schedgap.generate("unrelated", jobs=20, machines=4, recipe="u1-100", seed=35)
    usual = run_in_process(prove, instance)
    monkeypatch.setattr(closing, "_PATIENCE", 0)
    link = run_in_process(prove, instance, start=usual.incumbent().sequences)
    assert link.best_bound() == usual.best_bound()
    assert any("HiGHS" in bound.source for bound in link.bounds)


def test_the_reduced_model_finds_and_proves_only_below_its_cutoff():
    instance, optimum = mid(0), highs_optimum(mid(0))
    for below in (optimum - 2, optimum + 5):
        link, packing = LocalLink(instance), makespan_packing(instance, below - 1)
        solve_reduced(packing, packing.allowed, link, below, 60, makespan=True)
        assert link.best_bound() == min(below, optimum)
    assert link.incumbent().objective == optimum


def test_each_relaxation_has_its_strength():
    instance = schedgap.generate("unrelated", jobs=25, machines=10, recipe="u100-120")
    linear, counts, knapsacks = (
        run_in_process(RELAXATIONS[name].run, instance).best_bound()
        for name in ("linear", "counts", "knapsacks")
    )
    assert linear < 300 <= counts <= knapsacks
    assert quick_bound(instance).value == counts


def test_a_short_makespan_is_certified_case_by_case():
    instance = schedgap.generate("unrelated", jobs=100, machines=10, recipe="u1-100", seed=0)
    result = schedgap.solve(instance, time_limit=60)
    assert result.certificate["kind"] == "cases"
    assert result.objective == schedgap.check(instance, result).certified_bound == 123


@pytest.mark.parametrize("seed", range(5))
def test_a_lightened_packing_admits_only_schedules_within_the_limit(seed):
    instance = schedgap.generate("unrelated", jobs=8, machines=3, recipe="u1000-1100", seed=seed)
    search, limit = METHOD.build(instance, Settings(seed)), 3070
    lighter = next(filter(None, (search._lightened(limit) for _ in range(50))))
    for machine in range(3):
        jobs = lighter.allowed[:, machine].nonzero()[0]
        for chosen in range(2 ** len(jobs)):
            some = [job for bit, job in enumerate(jobs) if chosen >> bit & 1]
            if lighter.weight[some, machine].sum() <= lighter.capacity[machine]:
                assert instance.data.processing[some, machine].sum() <= limit
