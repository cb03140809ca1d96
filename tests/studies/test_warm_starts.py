import pytest

import schedgap
from schedgap.experiments.planning.plan import make_plan
from schedgap.instances.registry import PROBLEMS


@pytest.mark.parametrize(
    ("limit", "starter", "expected"),
    [
        ("time_limit = 20", '"heuristic"', (2, None)),
        ("time_limit = 20", '{ method = "heuristic", time_limit = 50 }', (20, None)),
        ("time_limit = 20", '{ method = "heuristic", iterations = 7 }', (20, 7)),
        ("iterations = 5", '"heuristic"', (1, None)),
        ("time_limit = 20", '"piled"', (2, None)),
    ],
)
def test_one_line_gives_a_cold_and_a_warm_run(bench, limit, starter, expected):
    study = f"""{limit}
    methods = [
        "milp", {{ method = "milp", warm_start = {starter} }}, {{ function = "mine.py:piled" }}
    ]
    """
    cold, warm, _ = make_plan(bench.write(study), bench.output).runs
    assert (cold.task.starter, warm.entrant.cold) == (None, "milp")
    assert warm.task.stage.identity() == cold.task.stage.identity()
    assert (warm.task.starter.time_limit, warm.task.starter.iterations) == expected


def test_highs_takes_the_start_of_every_problem_and_its_time_is_charged(tmp_path):
    instances = [
        schedgap.generate(problem, jobs=5, machines=None if problem == "single-setup" else 2)
        for problem in PROBLEMS
        if problem not in ("dyo", "gap")
    ]
    instances += [
        schedgap.generate("dyo", jobs=4, machines=[1, 1, 1]),
        schedgap.generate("gap", jobs=8, machines=2, recipe="a"),
    ]
    starter = {"method": "heuristic", "iterations": 3}
    study = {
        "instances": instances,
        "time_limit": 600,
        "methods": [{"method": "milp", "warm_start": starter}],
    }
    assert schedgap.run(study, tmp_path, workers=1).failures == ()
    report = schedgap.report(tmp_path)
    assert len(report.warm_starts) == 2 * len(PROBLEMS)
    for cold, warm in zip(report.runs[::2], report.runs[1::2], strict=True):
        assert cold["status"] == warm["status"] == "optimal"
        assert cold["objective"] == warm["objective"] <= warm["start_objective"]
        assert warm["start_accepted"] and not cold["start_accepted"]
        assert warm["seconds_to_first"] <= warm["start_seconds"] + 1e-3
        assert warm["start_seconds"] < warm["seconds_to_proof"] == warm["seconds"]
        assert 0 <= warm["primal_integral"] <= warm["seconds"]
