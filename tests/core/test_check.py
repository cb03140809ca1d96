import dataclasses

import pytest

import schedgap
from schedgap import Dyo, Gap, NoIdle, Unrelated
from schedgap.validation.brute_force import feasible_schedules
from schedgap.validation.schedules import evaluate


@pytest.fixture(scope="module")
def solved():
    instance = schedgap.generate("dyo", jobs=30, machines=[2, 1, 1], recipe="weighted")
    result = schedgap.solve(instance, method="heuristic", iterations=2)
    assert result.certified_bound < result.objective
    return instance, result


def test_a_changeover_overlaps_the_wait_for_a_release():
    instance = Dyo(
        [1], [[2], [3], [1]], [1, 20, -1], [2, 1, 0.5], 0.25, [1, 9, 0], [0, 1, 1], [[0, 4], [9, 1]]
    )
    timetable = evaluate(instance, [[0, 1, 2]])
    assert [(task.start, task.end) for task in timetable.tasks] == [(1, 3), (9, 12), (13, 14)]
    assert timetable.objective == 0.25 * 14 + 0.75 * (2 * 2 + 0.5 * 15)


@pytest.mark.parametrize(
    ("instance", "sequences", "error"),
    [
        (Unrelated([[1, None]]), [[], [0]], "job 0 may not run on machine 1"),
        (Unrelated([[1, 1]]), [[0]], "has 1 sequences, but the instance needs 2"),
        (Unrelated([[1, 1]]), [[0], [-1]], "job -1 on machine 1 does not exist"),
        (Gap([[1], [1]], [[6], [4.5]], [10]), [[0, 1]], "agent 0 is over capacity: it uses 10.5"),
        (
            Dyo([1, 2], [[1, None]], [0], group_names=["fast", "slow"], job_names=["PO-1"]),
            [[], [], [0]],
            "job PO-1 may not run on slow 2",
        ),
    ],
)
def test_an_infeasible_schedule_names_the_job_or_machine(instance, sequences, error):
    verdict = schedgap.check(instance, sequences)
    assert not verdict and verdict.feasible is False
    assert error in verdict.errors[0]


def test_brute_force_lists_each_schedule_once():
    counts = {
        NoIdle([[1]] * 4): 24,
        Unrelated([[1, 1, 1]] * 4): 81,
        Dyo([1, 1], [[1, 1]] * 3, [0] * 3): 24,
        Dyo([2], [[1]] * 3, [0] * 3): 12,
    }
    assert {instance: len(list(feasible_schedules(instance))) for instance in counts} == counts


def test_a_true_result_passes(solved):
    instance, result = solved
    verdict = schedgap.check(instance, result)
    assert verdict
    assert (verdict.objective, verdict.certified_bound) == (
        result.objective,
        result.certified_bound,
    )


@pytest.mark.parametrize(
    ("forge", "words"),
    [
        (lambda r: {"objective": r.objective - 0.5}, "but its schedule scores"),
        (lambda r: {"objective": "low"}, "not a number"),
        (lambda r: {"metrics": {"makespan": 1}}, "claims makespan 1"),
        (lambda r: {"certified_bound": r.certified_bound + 0.5}, "proves only"),
        (lambda r: {"certificate": None}, "no certificate"),
        (lambda r: {"certificate": {"kind": "trust-me"}}, "invalid"),
        (lambda r: {"certificate": {"kind": r.certificate["kind"]}}, "invalid"),
        (lambda r: {"bound": r.objective + 1}, "beyond"),
        (lambda r: {"status": "optimal"}, "claims to be optimal"),
        (lambda r: {"status": "infeasible"}, "claims infeasibility"),
        (lambda r: {"sequences": None}, "holds no schedule"),
    ],
)
def test_an_overstated_result_fails(solved, forge, words):
    instance, result = solved
    verdict = schedgap.check(instance, dataclasses.replace(result, **forge(result)))
    assert not verdict
    assert words in " ".join(verdict.errors)


def test_a_result_for_other_numbers_is_scored_but_not_believed(solved):
    instance, result = solved
    verdict = schedgap.check(dataclasses.replace(instance, alpha=1), result)
    assert verdict.objective == result.metrics["makespan"]
    assert verdict.certified_bound is None
    assert "not accepted" in verdict.notices[0]
