import json
import subprocess
import sys

import pytest

import schedgap
from schedgap.cli.main import main

SMALL = {"problem": "dyo", "machines": [2], "processing": [[3], [4], [5]], "due": [3, 4, 5]}
RESULT_KEYS = (
    "schema problem instance options instance_sha256 sense status objective sequences metrics "
    "bound bound_source certified_bound certificate gap stopped_by statistics method parameters "
    "seed versions seconds compile_seconds trace"
)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "small.json").write_text(json.dumps(SMALL))

    def run(line):
        code = main(line.split())
        return (code, *capsys.readouterr())

    return run


def test_json_output_is_the_saved_result_and_nothing_else(run, tmp_path):
    code, out, _ = run("solve small.json --json -o result.json")
    result = json.loads(out)
    assert (code, result["status"], result["objective"]) == (0, "optimal", 5)
    assert set(RESULT_KEYS.split()) <= set(result)
    assert result == json.loads((tmp_path / "result.json").read_text())
    assert schedgap.Result.load("result.json").to_dict() == result


def test_check_reuses_the_options_of_the_result(run):
    run("solve small.json --alpha 0 --machines 1 -o result.json")
    code, out, _ = run("check small.json result.json --json")
    assert (code, json.loads(out)["objective"]) == (0, 10)
    code, out, err = run("check small.json result.json --alpha 1 --json")
    assert (json.loads(out)["objective"], json.loads(out)["certified_bound"]) == (12, None)
    assert "not accepted" in err


def test_an_audit_says_how_far_or_why_not(run, tmp_path):
    (tmp_path / "theirs.txt").write_text("1 2 3\n-\n")
    code, out, _ = run("audit small.json theirs.txt")
    assert code == 0
    assert "scores 11: at least 54.54% and at most 54.55% from optimal" in out
    (tmp_path / "theirs.txt").write_text("0 1\n-\n")
    for command in ("audit", "check"):
        code, out, _ = run(f"{command} small.json theirs.txt")
        assert code == 1 and "job 2 is missing" in out


def test_an_infeasible_instance_exits_1(run, tmp_path):
    tight = schedgap.Gap([[1, 1]] * 3, [[6, 6]] * 3, [10, 10])
    (tmp_path / "tight.json").write_text(json.dumps(tight.to_dict()))
    code, out, _ = run("solve tight.json")
    assert code == 1 and "infeasible" in out


def test_generate_bound_export_methods_and_warmup(run, tmp_path):
    assert run("generate dyo --jobs 6 --machines 1,1,1 --seed 2 -o made.json")[0] == 0
    assert schedgap.read("made.json") == schedgap.generate("dyo", jobs=6, machines=[1] * 3, seed=2)
    assert "Relaxations" in run("bound made.json --all")[1]
    assert json.loads(run("bound small.json --json")[1])["bound"] == 5
    assert run("export made.json -o model.lp")[0] == 0
    assert (tmp_path / "model.lp").stat().st_size > 0
    listed = json.loads(run("methods --json")[1])
    assert set(listed["dyo"]["methods"]) == {"hybrid", "heuristic", "milp", "dabc", "ga", "vns"}
    assert set(listed["dyo"]["formulations"]) == {"precedence", "time-indexed"}
    assert "time-indexed" in run("methods --problem dyo")[1]
    assert run("warmup --problem dyo --method heuristic")[1].startswith("dyo: ")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve absent.json", "absent.json: cannot be read"),
        ("solve small.json --alpha 2", "--alpha: is 2.0; give 0 to 1"),
        ("solve small.json --alpha nan", "--alpha"),
        ("solve small.json --maximize", "does not apply to dyo"),
        ("solve small.json --machines 1,2", "1 machine groups"),
        ("solve small.json --problem gap", "--problem says"),
        ("solve small.json --method hybird", "did you mean 'hybrid'"),
        ("solve small.json --param hto=1", "did you mean 'hot'"),
        ("solve small.json --param hot", "KEY=VALUE"),
        ("solve small.json --method milp --formulation x", "unknown dyo formulation"),
        ("solve small.json --method heuristic --formulation precedence", "uses no formulation"),
        ("solve small.json --time-limit -1", "--time-limit"),
        ("solve small.json --threads 0", "--threads"),
        ("solve small.json --seed -1", "--seed"),
        ("solve small.json --start small.json", "sequences: is missing"),
        ("solve small.json -o nowhere/result.json", "cannot be written"),
        ("solve small.json -o small.json", "would be lost"),
        ("solve small.json -o result.docx", "result.docx"),
        ("generate dyo --jobs 0", "--jobs"),
        ("generate dyo --jobs 5 --recipe thesys", "did you mean 'thesis'"),
        ("export small.json -o model.txt", ".mps or .lp"),
        ("sovle small.json", "No such command"),
    ],
)
def test_bad_usage_exits_2_and_says_why(run, line, words):
    code, out, err = run(line)
    assert (code, out) == (2, "")
    assert words in err


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (json.dumps(SMALL)[:-9], "line 1, column .* cut off"),
        (json.dumps(SMALL).replace("[4]", "[NaN]"), r"processing\[1\]\[0\]"),
        (json.dumps(SMALL).replace('"due"', '"machines"'), "machines: appears twice"),
        (json.dumps(SMALL).replace("5", "5" * 5000), "digits"),
        ('{"a": ' + "[" * 100_000, "nested"),
        ('{"machines": [1]}', "problem: is missing"),
        ("[1]", "not a JSON object"),
        (" \n", "empty"),
    ],
    ids=range(8),
)
def test_a_bad_file_is_named_with_the_place(tmp_path, content, words):
    (tmp_path / "bad.json").write_text(content)
    with pytest.raises(schedgap.InputError, match=f"bad.json: .*{words}"):
        schedgap.read(tmp_path / "bad.json")


def test_help_and_check_load_no_solver(run):
    run("solve small.json -o result.json")
    program = (
        "import sys; from schedgap.cli.main import main\n"
        "assert main(['--help']) == main(['check', 'small.json', 'result.json']) == 0\n"
        "assert not {'numba', 'pyomo', 'highspy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True, capture_output=True)
