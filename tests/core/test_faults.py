"""Signals, dying processes, closed pipes and failed writes. Time limits here are never reached."""

import gc
import json
import os
import signal
import subprocess
import sys
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import schedgap
from schedgap.hybrid import exact_side, loop
from schedgap.hybrid.budget import Budget
from schedgap.hybrid.tasks import Task
from schedgap.instances.files import write_atomically
from tests.support import ROOT

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")
HARD = schedgap.generate("dyo", jobs=300, recipe="plant")
EASY = schedgap.Unrelated([[1.5, 2.4], [2.5, 1.6], [0.7, 0.9]])


@pytest.fixture
def command(tmp_path):
    """Starts a long solve, and kills it afterwards whatever happened."""
    schedgap.warmup("dyo", "hybrid")
    (tmp_path / "hard.json").write_text(json.dumps(HARD.to_dict()))
    started = []

    def start(*more, **settings):
        line = ["-m", "schedgap", "solve", "hard.json", "--time-limit", "300", "-o", "out.json"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(
            subprocess.Popen([sys.executable, *line, *more], cwd=tmp_path, **{**pipes, **settings})
        )
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


def children_once_shown(process, word):
    assert any(word in line for line in process.stderr)
    children = psutil.Process(process.pid).children()
    assert children
    return children


def ends(process):
    """An orphan stays a zombie where nothing reaps it, and that counts as ended."""
    for _ in range(1500):
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.02)
    process.kill()
    return False


@posix_only
@pytest.mark.parametrize(("number", "threads"), [(signal.SIGINT, "2"), (signal.SIGTERM, "1")])
def test_a_signal_prints_and_saves_the_best_and_leaves_no_process(
    command, tmp_path, number, threads
):
    process = command("--json", "--threads", threads)
    children = children_once_shown(process, "%")
    process.send_signal(number)
    process.send_signal(number)
    result = json.loads(process.communicate()[0])
    assert (process.returncode, result["stopped_by"]) == (130, "interrupt")
    assert result == json.loads((tmp_path / "out.json").read_text())
    assert schedgap.check(HARD, result).feasible
    assert not any(child.is_running() for child in children)


@posix_only
def test_a_signal_during_the_first_compilation_keeps_the_start(command, tmp_path):
    start = schedgap.solve(HARD, method="heuristic", iterations=0)
    start.save(tmp_path / "start.json")
    cold = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    process = command("--start", "start.json", env=cold)
    children = children_once_shown(process, "Compiling")
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    assert schedgap.Result.load(tmp_path / "out.json").objective == start.objective
    assert not any(child.is_running() for child in children)


@posix_only
@pytest.mark.parametrize("suspended", [False, True])
def test_the_exact_process_dies_with_a_killed_parent(command, suspended):
    process = command(start_new_session=True)
    (child,) = children_once_shown(process, "%")
    if suspended:
        child.suspend()
        while child.status() != psutil.STATUS_STOPPED:
            pass
    process.kill()
    process.wait()
    assert ends(child)


@posix_only
def test_a_terminal_gets_one_live_line(command):
    import pty

    screen, terminal = pty.openpty()
    process = command(stderr=terminal, env={**os.environ, "TERM": "xterm"})
    shown = b""
    while shown.count(b"gap") < 3:
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    assert "stopped by interrupt" in process.communicate()[0]
    assert b"\r" in shown and b"\n" not in shown
    os.close(screen)
    os.close(terminal)


def test_a_closed_pipe_loses_no_result(command, tmp_path):
    process = command("--time-limit", "0.3")
    process.stdout.close()
    process.stderr.close()
    assert process.wait() == 0
    assert schedgap.check(HARD, tmp_path / "out.json")


def test_the_search_goes_on_when_the_exact_process_dies():
    stop, seen = threading.Event(), []

    def sabotage(now):
        if now.objective is not None:
            seen.append(now.seconds)
            for side in list(exact_side._everyone):
                side._worker.kill()
        if len(seen) > 4:
            stop.set()

    result = schedgap.solve(HARD, time_limit=300, progress=sabotage, stop=stop)
    assert result.stopped_by == "interrupt" and result.seconds >= seen[-1]
    assert "exact process died" in result.notices[0]
    assert schedgap.solve(EASY).status == "optimal"


class Greedy(Task):
    def prepare(self, instance):
        pass

    def run(self, instance, link):
        raise MemoryError


def test_the_search_goes_on_when_the_exact_side_runs_out_of_memory(monkeypatch):
    exact_side.kill_all()
    monkeypatch.syspath_prepend(ROOT)
    plan = loop.Plan(
        instance=HARD,
        method="hybrid",
        budget=Budget(iterations=40),
        search="heuristic",
        task=Greedy(),
    )
    result = loop.run(plan)
    assert (result.status, result.statistics["iterations"]) == ("feasible", 40)
    assert "out of memory" in result.notices[0]


class Hoarding(Task):
    """Leaves a cycle behind, old enough to escape the young collections, and counts those alive."""

    left = weakref.WeakSet()

    def prepare(self, instance):
        pass

    def run(self, instance, link):
        link.record(left=len(self.left))
        cycle = Hoarding()
        cycle.itself = cycle
        self.left.add(cycle)
        gc.collect()


def test_the_exact_process_keeps_no_garbage_between_runs(monkeypatch):
    exact_side.kill_all()
    monkeypatch.syspath_prepend(ROOT)
    plan = loop.Plan(instance=EASY, method="test", budget=Budget(300), task=Hoarding())
    assert [loop.run(plan).statistics["left"] for _ in range(3)] == [0, 0, 0]


def test_the_search_goes_on_when_no_process_can_start(monkeypatch):
    exact_side.kill_all()
    monkeypatch.setattr(sys, "executable", "no-such-python")
    result = schedgap.solve(HARD, iterations=2)
    assert result.status == "feasible" and "could not start" in result.notices[0]


def test_solves_in_two_threads_do_not_mix():
    instances = [schedgap.generate("gap", jobs=15, machines=3, seed=seed) for seed in range(4)]
    alone = [schedgap.solve(instance).objective for instance in instances]
    with ThreadPoolExecutor(2) as pool:
        assert [result.objective for result in pool.map(schedgap.solve, instances)] == alone


def test_a_script_needs_no_main_guard_and_prints_nothing(tmp_path):
    (tmp_path / "models.py").write_text("raise SystemExit('not the models of schedgap')")
    (tmp_path / "script.py").write_text(
        "import schedgap\n"
        "instance = schedgap.Unrelated([[1, 2], [3, 1]])\n"
        "print(schedgap.solve(instance, method='milp', time_limit=300).bound)"
    )
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True)
    assert (done.stdout.strip(), done.stderr) == (b"1", b"")


def test_a_failed_write_leaves_the_older_file_whole(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "result.json"
    path.write_text("older")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(schedgap.InputError, match="No space left"):
        write_atomically(path, "newer")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [(path.name, "older")]


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"time_limit": 0.05}, "time"),
        ({"iterations": 3, "threads": 3}, "iterations"),
        ({"time_limit": 300, "gap": 1}, "gap"),
    ],
)
def test_a_run_says_why_it_stopped(settings, reason):
    assert schedgap.solve(HARD, **settings).stopped_by == reason
