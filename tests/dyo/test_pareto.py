import json
import threading

import pytest

import schedgap
from schedgap.cli.main import main
from schedgap.hybrid.pareto import _judged
from schedgap.instances.exact import plain
from schedgap.models.dyo.subsets import exact_front
from schedgap.validation.brute_force import feasible_schedules
from tests.dyo.tiny import small, tiny


def pairs(front):
    return [(point.makespan, point.weighted_tardiness) for point in front.points]


@pytest.mark.parametrize("seed", range(18))
def test_the_front_equals_brute_force(seed):
    instance = tiny(seed)
    scores = {
        (scored.metrics["makespan"], scored.metrics["weighted_tardiness"])
        for _, scored in feasible_schedules(instance)
    }
    best = []
    for span, late in sorted(scores):
        if not best or late < best[-1][1]:
            best.append((span, late))
    front = schedgap.pareto(instance)
    assert pairs(front) == [tuple(map(plain, pair)) for pair in best]
    assert front.complete and front.stopped_by == "proof"
    assert all(point.proven and point.bound == point.weighted_tardiness for point in front.points)


@pytest.mark.parametrize("seed", range(8))
def test_the_prover_traces_the_front_of_the_dynamic_program(seed):
    instance = small(seed, alpha=0)
    front = schedgap.pareto(instance, threads=1 + seed % 2)
    assert front.complete
    assert pairs(front) == [
        (span * instance.time_unit, late * instance.unit)
        for span, late, _ in exact_front(instance.data, bool)
    ]


def test_a_point_that_no_alpha_reaches_is_found():
    # One job, and a group for each trade; the middle one lies above the line between the others.
    instance = schedgap.Dyo([1, 1, 1], [[10, 15, 20]], [[0, 6, 20]])
    assert pairs(schedgap.pareto(instance)) == [(10, 10), (15, 9), (20, 0)]


def test_with_no_time_there_is_still_a_schedule_and_no_claim():
    instance = schedgap.generate("dyo", recipe="plant", jobs=150)
    stop = threading.Event()
    stop.set()
    for front in (schedgap.pareto(instance, time_limit=0), schedgap.pareto(instance, stop=stop)):
        assert front.points and not front.complete
        assert not any(point.proven for point in front.points)
        assert schedgap.check(instance, front.points[0].sequences).feasible


def test_a_point_is_proven_only_if_nothing_sooner_could_match_it():
    instance = schedgap.Dyo([1], [[5]], [1], alpha=0)
    trades = [(5, 4, [[0]])]
    assert _judged(instance, trades, [4, 5], [5, 4], True)[1]
    (point,), complete = _judged(instance, trades, [4, 5], [4, 4], False)
    assert (point.bound, point.proven, complete) == (4, False, False)
    with pytest.raises(schedgap.SolverError, match="contradicts"):
        _judged(instance, trades, [5], [5], True)
    with pytest.raises(schedgap.SolverError, match="scored otherwise"):
        _judged(instance, [(5, 3, [[0]])], [5], [3], True)


def test_other_problems_are_refused():
    with pytest.raises(schedgap.InputError, match="only dyo"):
        schedgap.pareto(schedgap.Unrelated([[1]]))


def test_the_command_prints_and_saves(tmp_path, capsys):
    path, saved = tmp_path / "one.json", tmp_path / "front.json"
    path.write_text(json.dumps(schedgap.Dyo([1, 1], [[10, 20]], [[0, 20]]).to_dict()))
    assert main(["pareto", str(path), "--json", "-o", str(saved)]) == 0
    record = json.loads(capsys.readouterr().out)
    assert record == json.loads(saved.read_text())
    assert record["complete"] and [point["makespan"] for point in record["points"]] == [10, 20]
    assert main(["pareto", str(path), "-q"]) == 0
    assert "This is the whole front" in capsys.readouterr().out
    assert main(["pareto", str(path), "-o", str(path)]) == 2
    assert main(["pareto", str(path), "-o", str(tmp_path / "front.tour")]) == 2
