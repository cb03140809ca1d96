import os
import signal
import subprocess

import pytest

import schedgap
from schedgap.cli.main import main
from schedgap.experiments.execution import local
from schedgap.experiments.folder import Folder

from .conftest import is_gone
from .own_methods import wait_for

LOGGED = """
seeds = {seeds}
[[methods]]
name = "{name}"
function = "mine.py:logged"
parameters = {{ log = "HOME/calls.log", level = {levels} }}
"""
GATED = """
seeds = 4
[[methods]]
function = "mine.py:gated"
parameters = { log = "HOME/calls.log", gate = "HOME/gate" }
"""
STUCK = '[[methods]]\nfunction = "mine.py:stuck"\nparameters = { log = "HOME/calls.log" }\n'
posix_only = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


def test_only_what_changed_is_run_again(bench):
    first = bench.run(LOGGED.format(seeds=2, levels=[1], name="a"))
    assert (first.total, first.done, first.reused, len(bench.lines())) == (2, 2, 0, 2)
    assert len({record["run"]["process"] for record in bench.records()}) == 1
    assert bench.run(LOGGED.format(seeds=2, levels=[1], name="renamed")).reused == 2
    grown = bench.run(LOGGED.format(seeds=3, levels=[1, 2], name="a"))
    assert (grown.total, grown.reused) == (6, 2)
    assert len(bench.lines()) == len(set(bench.lines())) == 6
    assert bench.run(LOGGED.format(seeds=1, levels=[2], name="a")).reused == 1
    assert len(bench.records()) == 1 and len(list((bench.output / "runs").iterdir())) == 6


def test_a_damaged_result_is_made_again_and_every_result_passes_check(bench):
    study = LOGGED.format(seeds=2, levels=0, name="a")
    bench.run(study)
    files = sorted((bench.output / "runs").iterdir())
    files[0].write_bytes(files[0].read_bytes()[:50])
    assert bench.run(study).reused == 1
    (instance,) = (bench.output / "instances").iterdir()
    for file in files:
        assert schedgap.check(schedgap.read(instance), file)
        assert schedgap.Result.load(file).status == "feasible"


@posix_only
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT"])
def test_a_stopped_study_resumes_with_no_run_lost_or_repeated(bench, how):
    arguments = ["run", bench.write(GATED), "-o", bench.output, "--workers", 1]
    runner = bench.start("schedgap", *arguments, stderr=subprocess.PIPE, text=True)
    wait_for(lambda: bench.lines("gate.waiting"))
    with pytest.raises(schedgap.InputError, match="another study is running"):
        bench.run(GATED)
    runner.send_signal(getattr(signal, how))
    errors = runner.communicate()[1]
    if how == "SIGINT":
        assert runner.returncode == 130 and "resumes" in errors and "Traceback" not in errors
    wait_for(lambda: is_gone(int(bench.lines("gate.waiting")[0].split()[0])))
    (bench.home / "gate").touch()
    end = bench.run(GATED)
    assert (end.reused, end.done, end.failures) == (2, 4, ())
    assert [line.split()[1] for line in bench.lines()] == ["1", "2", "3", "4"]


@posix_only
def test_a_run_killed_from_outside_gets_a_second_try(bench):
    runner = bench.start("schedgap", "run", bench.write(GATED), "-o", bench.output, "--workers", 1)
    wait_for(lambda: bench.lines("gate.waiting"))
    os.kill(int(bench.lines("gate.waiting")[0].split()[0]), signal.SIGTERM)
    (bench.home / "gate").touch()
    assert runner.wait() == 0
    assert [record["status"] for record in bench.records()] == ["feasible"] * 4


@posix_only
def test_a_stuck_method_and_its_children_die_with_the_runner(bench):
    runner = bench.start("schedgap", "run", bench.write(STUCK), "-o", bench.output)
    wait_for(bench.lines)
    runner.kill()
    wait_for(lambda: all(is_gone(int(pid)) for pid in bench.lines()[0].split()))
    assert bench.records() == []


def test_a_method_that_never_ends_is_killed_and_the_rest_go_on(bench):
    end = bench.run(f'{STUCK}timeout = 0.3\n[[methods]]\nfunction = "mine.py:piled"')
    assert [record["status"] for record in bench.records()] == ["failed", "feasible"]
    assert "killed after 0.3 s" in end.failures[0].error
    wait_for(lambda: all(is_gone(int(pid)) for line in bench.lines() for pid in line.split()))


@pytest.mark.parametrize(("threads", "company"), [(1, 2), (2, 1)])
def test_runs_share_the_cores_without_exceeding_them(bench, monkeypatch, threads, company):
    monkeypatch.setattr(local, "usable_cores", lambda: 2)
    study = f"""
    seeds = 6
    [[methods]]
    function = "mine.py:crowded"
    threads = {threads}
    parameters = {{ folder = "HOME", company = {company} }}
    """
    with pytest.warns(schedgap.Notice, match="2 cores"):
        assert bench.run(study, workers=5).failures == ()
    assert max(record["statistics"]["active"] for record in bench.records()) <= company


def test_progress_counts_up_and_ends_with_no_time_left(bench):
    seen = []
    bench.run(LOGGED.format(seeds=3, levels=0, name="a"), progress=seen.append)
    assert [state.done for state in seen] == [0, 1, 2, 3]
    assert seen[0].seconds_left is None and seen[1].seconds_left > 0 == seen[-1].seconds_left


def test_a_dry_run_counts_and_writes_nothing(bench, capsys):
    study = bench.write('time_limit = "n * m * 100"' + LOGGED.format(seeds=3, levels=0, name="a"))
    assert main(["run", str(study), "-o", str(bench.output), "--dry-run"]) == 0
    printed = capsys.readouterr().out
    assert "3 runs, of which 3" in printed and "1:00:00" in printed
    assert not bench.output.exists()


def test_a_folder_that_holds_something_else_is_left_alone(bench):
    (bench.output / "instances").mkdir(parents=True)
    with pytest.raises(schedgap.InputError, match="which no study made"):
        bench.run(STUCK)
    Folder(bench.output).manifest_path.write_text('{"mine": 1}')
    with pytest.raises(schedgap.InputError, match="not a study's"):
        bench.run(STUCK)
    assert (bench.output / "study.json").read_text() == '{"mine": 1}'
    with pytest.raises(schedgap.InputError, match="cannot be written"):
        schedgap.run(bench.study, bench.study / "below")
