import functools
import json

import pytest

import schedgap
from schedgap.cli.main import main
from schedgap.experiments.methods.fingerprint import fingerprint
from schedgap.experiments.planning.plan import make_plan

FAULTS = {
    "raise": "RuntimeError: no idea",
    "exit": "SystemExit: 3",
    "crash": "died with exit code 7",
    "drop": "infeasible: job 0 is missing",
    "boast": "claims -1",
    "babble": "cannot be read",
}
SCRIPT = """
import json, sys
from layout import rows
jobs = len(json.load(open(sys.argv[1]))["processing"])
if sys.argv[2] == "fail":
    sys.exit("out of luck")
print(rows(jobs), file=open(sys.argv[3], "w") if sys.argv[3:] else sys.stdout)
"""
LAYOUT = "def rows(jobs):\n    return ' '.join(map(str, range(1, jobs))) + f'\\n{jobs}'\n"


def keys(bench):
    return [run.task.key for run in make_plan(bench.study, bench.output).runs]


def test_each_fault_is_recorded_and_the_rest_go_on(bench, capsys):
    faults = json.dumps([*FAULTS, "give up", "claim"])
    study = f'[[methods]]\nfunction = "mine.py:faulty"\nparameters = {{ fault = {faults} }}'
    assert main(["run", str(bench.write(study)), "-o", str(bench.output), "--workers", "1"]) == 0
    assert "8 new, 0 kept, 6 failed" in capsys.readouterr().out
    *failed, empty, claiming = bench.records()
    for record, reason in zip(failed, FAULTS.values(), strict=True):
        assert record["status"] == "failed" and reason in record["error"]
    assert "about to raise" in failed[0]["log"] and "mine.py" in failed[0]["log"]
    assert (empty["status"], empty["objective"]) == ("unknown", None)
    assert (claiming["status"], claiming["bound"]) == ("feasible", None)
    again = bench.run(study)
    assert (again.reused, len(again.failures)) == (8, 6)
    assert bench.run(study, retry_failed=True).reused == 2


def test_a_function_gets_its_budget_and_a_generator_leaves_a_trace(bench):
    bench.run("""
    seeds = [7]
    time_limit = "n * m / 2 * 50"
    [[methods]]
    function = "mine:told"
    iterations = "50 * n"
    [[methods]]
    function = "mine.py:improving"
    [[methods]]
    function = "mine.py:endless"
    time_limit = 0.01
    [[methods]]
    function = "mine.py:toled"
    """)
    told, improving, endless, misspelt = bench.records()
    given = {"seed": 7, "time_limit": 300, "limit": 300, "threads": 1, "omp": "1"}
    assert told["statistics"] == {**given, "draw": 0.32383276483316237}
    objectives = [point["objective"] for point in improving["trace"]]
    assert objectives == [told["objective"], improving["objective"]]
    assert improving["objective"] < told["objective"]
    assert (endless["stopped_by"], endless["status"]) == ("time", "feasible")
    assert "did you mean 'told'" in misspelt["error"]


def test_a_command_answers_on_its_output_or_in_a_file(bench):
    (bench.home / "solver.py").write_text(SCRIPT)
    (bench.home / "layout.py").write_text(LAYOUT)
    bench.run("""
    [[methods]]
    command = "{python} solver.py {instance} {mood}"
    parameters = { mood = ["fine", "fail"] }
    [[methods]]
    name = "to file"
    command = ["{python}", "solver.py", "{file}", "fine", "{output}"]
    """)
    printed, failed, written = bench.records()
    assert printed["sequences"] == written["sequences"] == [[0, 1, 2, 3, 4], [5]]
    assert "exit code 1" in failed["error"] and "out of luck" in failed["log"]


def test_editing_a_method_or_what_it_needs_changes_its_runs_alone(bench):
    (bench.home / "solver.py").write_text(SCRIPT)
    for name in ("layout.py", "table.txt", "calls.log"):
        (bench.home / name).write_text("")
    bench.write("""
    [[methods]]
    command = "{python} solver.py {instance} calls.log"
    [[methods]]
    function = "mine.py:piled"
    needs = "*.txt"
    """)
    for name, changes in [
        ("layout.py", [True, False]),
        ("solver.py", [True, False]),
        ("mine.py", [False, True]),
        ("table.txt", [False, True]),
        ("calls.log", [False, False]),
    ]:
        before = keys(bench)
        with (bench.home / name).open("a") as file:
            file.write("# edited\n")
        assert [old != new for old, new in zip(before, keys(bench), strict=True)] == changes


def test_two_versions_of_a_method_keep_their_own_modules_and_an_edit_midway_is_caught(bench):
    for version in "abc":
        (bench.home / version).mkdir()
        (bench.home / version / "order.py").write_text(f"CUT = {'abc'.index(version)}")
        (bench.home / version / "main.py").write_text(
            "from order import CUT\ndef f(instance): return [[*range(CUT)], [*range(CUT, 6)]]"
        )
    study = "".join(f'[[methods]]\nname = "{v}"\nfunction = "{v}/main.py:f"\n' for v in "abc")
    bench.run(study, progress=lambda state: (bench.home / "c" / "order.py").write_text("CUT = 3"))
    first, second, edited = bench.records()
    assert (first["sequences"][0], second["sequences"][0]) == ([], [0])
    assert "c/order.py changed while the study ran" in edited["error"]


def test_a_study_may_be_a_dictionary_of_live_objects(tmp_path):
    def shifted(instance, by):
        return [(job + by) % instance.job_count for job in range(instance.job_count)]

    instance = schedgap.NoIdle(processing=[[4, 1, 3], [2, 3, 3], [2, 2, 3]], name="example")
    study = {"instances": [instance], "methods": [{"function": functools.partial(shifted, by=0)}]}
    assert schedgap.run(study, tmp_path).failures == ()
    assert schedgap.run(study, tmp_path).reused == 1
    (run,) = schedgap.report(tmp_path).runs
    assert (run["instance"], run["method"], run["objective"]) == ("example", "shifted", 15)


@pytest.mark.parametrize(
    ("old", "new"), [("+ 1", "+ 2"), ("STEP = 3", "STEP = 4"), ("by=5", "by=6"), ("* by", "- by")]
)
def test_a_live_function_counts_as_changed_only_when_it_is(old, new):
    source = "STEP = 3\ndef aid(x): return x + 1\ndef f(by=5): return lambda: aid(STEP) * by"

    def mark(text, file):
        scope = {"__name__": "notebook"}
        exec(compile(text, file, "exec"), scope)
        return json.dumps(fingerprint(scope["f"]))

    assert mark(source, "cell-1") == mark(f"\n\n{source}", "cell-2")
    assert mark(source, "cell-1") != mark(source.replace(old, new), "cell-1")


def test_a_call_spent_compiling_is_not_the_one_that_counts(bench):
    (bench.home / "fast.py").write_text(
        "import numba\ncalls = []\nsame = numba.njit(lambda x: x)\n"
        "def solve(instance):\n"
        "    calls.append(same(1))\n"
        "    return {'sequences': [list(range(6)), []], 'statistics': {'call': len(calls)}}\n"
    )
    bench.run('seeds = 2\n[[methods]]\nfunction = "fast.py:solve"')
    first, second = bench.records()
    assert (first["statistics"]["call"], second["statistics"]["call"]) == (2, 3)
    assert first["compile_seconds"] > 0 and "compile_seconds" not in second
