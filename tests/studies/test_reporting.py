import csv
import json
import shutil
from html.parser import HTMLParser

import pytest

import schedgap
from schedgap.cli.main import main
from schedgap.experiments.analysis.outcomes import Outcome, Results, Subject, load_table
from schedgap.experiments.analysis.report import analyse
from schedgap.experiments.display.latex import escaped
from schedgap.experiments.planning.plan import make_plan
from tests.support import ROOT

SAMPLE = ROOT / "tests" / "samples" / "v1" / "study"


def analysed(*runs):
    """Each run is (subject, method, seed, objective, other keys of its result)."""
    outcomes = [
        Outcome(subject, method, seed, {"status": "feasible", "objective": objective, **others})
        for subject, method, seed, objective, others in runs
    ]
    return analyse(Results("", list(dict.fromkeys(run[1] for run in runs)), outcomes))[0]


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_kizilays_table_12(tmp_path, capsys):
    table = ROOT / "examples" / "studies" / "kizilay-table-12.csv"
    assert main(["report", str(table), "-o", str(tmp_path)]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    expected = "DABC VNS 10 139.50 8.00 3.00 to 14.00 (95.5%) 0.0099 0.0198"
    assert any(line[:11] == expected.split() for line in lines)
    assert "139.50" in (tmp_path / "report.tex").read_text(encoding="utf-8")


def test_the_best_of_each_instances_seeds_is_a_sample():
    minima = {"a": [248, 260, 248, 250, 237], "b": [245, 241, 240, 236, 240]}
    report = analysed(
        *(
            (Subject(str(number), "g"), method, seed, low + 40 * seed * (method == "b"), {})
            for method, values in minima.items()
            for number, low in enumerate(values)
            for seed in (0, 1)
        )
    )
    ranks = {r["sample"]: r["statistic"] for r in report.comparisons if r["test"] == "mann-whitney"}
    assert (ranks["min"], ranks["mean"]) == (36, 17)


def test_offset_effort_and_deviations_follow_their_definitions():
    listed, unlisted = Subject("listed", "g", best_known=100), Subject("unlisted", "g")
    effort = {"statistics": {"iterations": 200, "best_iteration": 50}, "bound": 80}
    first, second = analysed(
        (listed, "a", 1, 110, effort),
        (listed, "a", 2, 130, {}),
        (unlisted, "a", 1, 100, effort),
        (unlisted, "a", 2, 120, {}),
    ).instances
    keys = ("min", "mean", "max", "from_best_percent", "from_bound_percent", "offset_percent")
    assert [first[key] for key in keys] == [110, 120, 130, 20, 50, 20]
    assert [second[key] for key in keys] == [100, 110, 120, 10, 37.5, 37.5]
    assert (first["effort_percent"], first["std"]) == (25, pytest.approx(200**0.5))
    proof = {**effort, "stopped_by": "proof", "settings": {"iterations": 1000}}
    assert analysed((listed, "a", 1, 80, proof)).runs[0]["effort_percent"] == 5


def test_more_is_better_when_maximising():
    profit = Subject("profit", "g", sign=-1)
    report = analysed(
        (profit, "low", 1, 90, {"bound": 150}), (profit, "high", 1, 100, {"bound": 125})
    )
    keys = ("method", "rank", "from_best_percent", "from_bound_percent")
    assert [[row[key] for key in keys] for row in report.methods] == [
        ["high", 1, 0, 20],
        ["low", 2, 10, 28],
    ]


def test_failing_never_improves_a_rank():
    case, failed = Subject("case", "g"), {"status": "failed", "error": "boom"}
    runs = [(case, "lucky", 1, 1, {}), (case, "lucky", 2, None, failed)]
    report = analysed(*runs, (case, "steady", 1, 9, {}), (case, "steady", 2, 9, {}))
    assert [row["method"] for row in report.methods] == ["steady", "lucky"]
    assert report.notices[0] == "lucky failed in 1 of 2 runs. On case: boom"


@pytest.mark.parametrize(
    ("best_known", "objective", "notice"),
    [(12, 10, "was beaten"), (3, 10, "rules out"), (None, 0, "undefined")],
)
def test_a_doubtful_reference_is_pointed_out(best_known, objective, notice):
    case = Subject("case", "g", best_known=best_known)
    report = analysed((case, "a", 1, objective, {"bound": objective}), (case, "b", 1, 20, {}))
    assert notice in report.notices[0]
    assert report.methods[0]["method"] == "a"


def test_users_names_stay_text_in_every_file(tmp_path):
    name = r"=<script>alert(1)</script> $x_1$ \input{a} & 5%"
    rows = [(f"[{k}]", method, k * (len(method) + k)) for k in (1, 2, 3) for method in (name, "_b")]
    with (tmp_path / "t.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("instance", "method", "objective"), *rows])
    schedgap.report(tmp_path / "t.csv")
    folder = tmp_path / "t-report"
    assert read_csv(folder / "runs.csv")[0]["method"] == f"'{name}"
    assert escaped(name) in (folder / "report.tex").read_text(encoding="utf-8")
    assert escaped(r"[\_$%") == r"{[}\textbackslash{}\_\$\%"
    tags, page = [], HTMLParser()
    page.handle_starttag = lambda tag, attributes: tags.append(tag)
    page.feed((folder / "report.html").read_text(encoding="utf-8"))
    assert tags.count("svg") == 2 and not {"script", "link", "img"} & set(tags)
    assert (folder / "profile-quality.svg").read_text(encoding="utf-8").count("_b<") == 1


def test_a_stored_study_still_reports_and_needs_no_new_run(tmp_path):
    folder = shutil.copytree(SAMPLE, tmp_path / "study")
    report = schedgap.report(folder)
    assert report.notices == []
    assert [row["accepted"] for row in report.warm_starts] == [None, 2]
    for run in report.runs:
        verdict = schedgap.check(
            schedgap.read(folder / run["instance_file"]), folder / run["result_file"]
        )
        assert verdict and verdict.objective == run["objective"]
    planned = {run.task.key for run in make_plan(folder / "study.toml", folder).runs}
    assert planned == {path.stem for path in (folder / "runs").iterdir()}
    assert len(list((folder / "report").iterdir())) == 12


def test_an_unfinished_or_damaged_study_says_so(tmp_path):
    folder = shutil.copytree(SAMPLE, tmp_path / "study")
    next((folder / "runs").iterdir()).unlink()
    assert "unfinished" in schedgap.report(folder).notices[0]
    manifest = json.loads((folder / "study.json").read_text())
    for change, message in [({"schema": 2}, "upgrade"), ({"instances": [3]}, "damaged")]:
        (folder / "study.json").write_text(json.dumps({**manifest, **change}))
        with pytest.raises(schedgap.InputError, match=message):
            schedgap.report(folder)
    with pytest.raises(schedgap.InputError, match="holds no study"):
        schedgap.report(tmp_path)


def test_a_table_says_how_it_was_read_and_suggests_no_flag(tmp_path):
    table = tmp_path / "t.csv"
    table.write_bytes("instance;method;objective\n1;Kızılay\xa0GA;12,5\n".encode("cp1254"))
    with pytest.warns(schedgap.Notice, match="read as cp1254$"):
        (outcome,) = load_table(table).outcomes
    assert (outcome.method, outcome.record["objective"]) == ("Kızılay GA", 12.5)
    table.write_text("instance;method;objective\n1;a;1,200\n")
    with pytest.raises(schedgap.InputError, match="row 2.*ambiguous; write it with no mark"):
        load_table(table)
