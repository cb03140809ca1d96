import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

import schedgap

from .conftest import is_gone
from .own_methods import wait_for

distributed = pytest.importorskip("distributed", reason="the extra `cluster` is not installed")

STUDY = """
seeds = 8
[[methods]]
function = "mine.py:gated"
parameters = { log = "HOME/calls.log", gate = "HOME/gate" }
[[methods]]
command = "{python} tools/solver.py"
seeds = 1
"""
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def test_a_study_survives_the_loss_of_a_dask_worker_and_needs_no_shared_disk(bench, tmp_path):
    (bench.home / "tools").mkdir()
    (bench.home / "tools" / "solver.py").write_text("from plan import TEXT\nprint(TEXT)")
    (bench.home / "tools" / "plan.py").write_text("TEXT = '0 1 2\\n3 4 5'")
    elsewhere = tmp_path / "elsewhere"
    elsewhere.mkdir()
    environment = {**os.environ, "DASK_TEMPORARY_DIRECTORY": str(elsewhere)}
    apart = {"cwd": elsewhere, "env": environment, "stderr": subprocess.DEVNULL}
    card = elsewhere / "scheduler.json"
    bench.start("dask", "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", card, **apart)
    wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    address = json.loads(card.read_text())["address"]
    options = [*LOOPBACK, "--nthreads", 1, "--no-nanny"]
    workers = [bench.start("dask", "worker", address, *options, **apart) for _ in range(2)]
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)

    def hide_the_files(state):
        if state.done == 0:
            (bench.home / "mine.py").unlink()
            (bench.home / "tools").rename(bench.home / "hidden")

    with ThreadPoolExecutor() as threads:
        options = {"scheduler": address, "workers": None, "progress": hide_the_files}
        running = threads.submit(bench.run, STUDY, **options)
        wait_for(lambda: len(bench.lines("gate.waiting")) == 2 or running.done())
        owners = dict(map(int, line.split()[::-1]) for line in bench.lines("gate.waiting"))
        workers[0].kill()
        wait_for(lambda: running.done() or is_gone(owners[workers[0].pid]))
        (bench.home / "gate").touch()
        end = running.result()
    assert (end.done, end.failures) == (9, ())
    assert {line.split()[1] for line in bench.lines()} == set("12345678")
    assert [record["status"] for record in bench.records()] == ["feasible"] * 9
    wait_for(lambda: is_gone(owners[workers[1].pid]))


def test_a_bad_address_is_an_input_error(bench):
    with pytest.raises(schedgap.InputError, match="--scheduler: cannot reach"):
        bench.run('[[methods]]\nfunction = "mine.py:piled"', scheduler="nonsense://127.0.0.1:1")
