"""What all six problems promise alike."""

import highspy
import pytest

import schedgap
from schedgap.hybrid import catalogue
from schedgap.instances.base import INFEASIBLE
from schedgap.instances.exact import plain
from schedgap.instances.registry import PROBLEMS
from tests.soundness import assert_sound, instances_of
from tests.support import best_units

FORMULATIONS = [(name, one) for name in PROBLEMS for one in catalogue.formulations(name)]
every_problem = pytest.mark.parametrize("problem", PROBLEMS)
every_formulation = pytest.mark.parametrize(("problem", "formulation"), FORMULATIONS)


def fitting_tiny_instances(problem, formulation, count):
    """Those that HiGHS's tolerances do not blur, and that the formulation can describe."""
    chosen = catalogue.find_formulation(problem, formulation)
    fitting = (
        instance
        for instance in map(instances_of(problem).tiny, range(500))
        if instance._scaled.largest < 10**5
        and instance.job_count > 2
        and not chosen.objection(instance)
        and chosen.nonzeros(instance) < 5_000
    )
    return [next(fitting) for _ in range(count)]


@every_formulation
def test_each_formulation_equals_brute_force_cold_and_warm(problem, formulation):
    for instance in fitting_tiny_instances(problem, formulation, 8):
        best = best_units(instance)
        settings = {"method": "milp", "formulation": formulation, "time_limit": 60}
        cold = schedgap.solve(instance, **settings)
        assert_sound(instance, cold, best)
        assert cold.status == ("infeasible" if best == INFEASIBLE else "optimal")
        start = schedgap.solve(instance, method="heuristic", iterations=0).sequences
        if start is not None:
            warm = schedgap.solve(instance, start=start, **settings)
            assert (warm.status, warm.objective) == ("optimal", cold.objective)
            assert warm.statistics["start_accepted"] is True


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
@every_formulation
def test_highs_reads_an_export_back_to_the_optimum(tmp_path, problem, formulation, suffix):
    path = tmp_path / f"model{suffix}"
    for instance in fitting_tiny_instances(problem, formulation, 3):
        if catalogue.find_formulation(problem, formulation).separate:
            with pytest.raises(schedgap.InputError, match="no file can hold it"):
                schedgap.export(instance, path, formulation)
            continue
        start = schedgap.solve(instance, method="heuristic", iterations=0)
        if start.sequences is None:
            continue
        schedgap.export(instance, path, formulation, start=start)
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 0.0)
        assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
        assert highs.readSolution(str(tmp_path / "model.sol"), 0) == highspy.HighsStatus.kOk
        given = highs.getLp().col_cost_ @ highs.getSolution().col_value + highs.getLp().offset_
        assert given == pytest.approx(start.objective)
        highs.run()
        optimum = plain(best_units(instance) * instance.unit)
        assert highs.getInfo().objective_function_value == pytest.approx(optimum, abs=1e-5)


@every_problem
def test_the_heuristic_repeats_exactly(problem):
    instance = schedgap.generate(problem, jobs=60, seed=3)
    first, second = (
        schedgap.solve(instance, method="heuristic", iterations=6, seed=5) for _ in range(2)
    )
    assert first.sequences == second.sequences is not None
    assert first.statistics == second.statistics


@every_problem
def test_a_schedule_and_a_bound_come_back_with_no_time_at_all(problem):
    result = schedgap.solve(schedgap.generate(problem, jobs=60, seed=3), time_limit=0)
    assert result.sequences is not None
    assert result.certified_bound <= result.bound <= result.objective


@pytest.mark.parametrize("method", ["hybrid", "heuristic", "milp"])
@every_problem
def test_a_result_is_never_worse_than_its_start(problem, method):
    instance = schedgap.generate(problem, jobs=40, seed=4)
    start = schedgap.solve(instance, method="heuristic", iterations=8)
    result = schedgap.solve(instance, method=method, start=start, time_limit=0, seed=9)
    assert result.objective <= start.objective


@every_problem
def test_every_relaxation_gets_a_row_with_a_valid_bound(problem):
    (instance,) = fitting_tiny_instances(problem, None, 1)
    result = schedgap.bound(instance, all=True, time_limit=2)
    assert [row["name"] for row in result.relaxations] == list(catalogue.relaxations(problem))
    assert result.sequences is result.objective is None
    assert result.bound in [row["bound"] for row in result.relaxations]
    assert_sound(instance, result, best_units(instance))
    assert schedgap.check(instance, result)


@every_problem
def test_an_audit_brackets_the_true_gap(problem):
    instance = schedgap.generate(problem, jobs=30, seed=2)
    given = schedgap.solve(instance, method="heuristic", iterations=0)
    result = schedgap.audit(instance, given.sequences, time_limit=0.3)
    assert result.given_objective == given.objective
    assert result.given_gap_at_least == pytest.approx(1 - result.objective / given.objective)
    assert result.given_gap_at_most == pytest.approx(1 - result.bound / given.objective)


@every_problem
def test_no_kind_of_instance_needs_a_second_compilation(problem):
    schedgap.warmup(problem, "hybrid")
    for instance in map(instances_of(problem).mid, range(8)):
        assert schedgap.solve(instance, time_limit=0.1).compile_seconds == 0
