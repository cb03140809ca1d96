"""Users' methods for the tests. Each study gets a copy, as `mine.py`."""

import os
import random
import subprocess
import sys
import time
from pathlib import Path


def dealt(instance, seed):
    jobs = list(range(instance.job_count))
    random.Random(seed).shuffle(jobs)
    return [jobs[k :: instance.sequence_count] for k in range(instance.sequence_count)]


def piled(instance):
    return [list(range(instance.job_count))] + [[] for _ in range(instance.sequence_count - 1)]


def logged(instance, seed, log, level=0):
    _note(log, instance.name, seed, level)
    return dealt(instance, seed)


def gated(instance, seed, log, gate):
    """Seeds past 2 wait until the file `gate` exists."""
    if seed > 2 and not Path(gate).exists():
        _note(f"{gate}.waiting", os.getpid(), os.getppid())
        wait_for(Path(gate).exists)
    return logged(instance, seed, log)


def crowded(instance, seed, folder, company):
    """Waits until `company` runs have begun, and reports how many are in progress."""
    mark = Path(folder, f"{seed}.active")
    mark.touch()
    Path(folder, f"{seed}.begun").touch()
    wait_for(lambda: len(list(Path(folder).glob("*.begun"))) >= company)
    time.sleep(0.02)
    active = len(list(Path(folder).glob("*.active")))
    mark.unlink()
    return {"sequences": dealt(instance, seed), "statistics": {"active": active}}


def told(instance, seed, time_limit, iterations, threads):
    given = {"seed": seed, "time_limit": time_limit, "limit": iterations, "threads": threads}
    given.update(omp=os.environ["OMP_NUM_THREADS"], draw=random.random())
    return {"sequences": piled(instance), "statistics": given}


def improving(instance):
    yield piled(instance)
    yield dealt(instance, 1)
    yield piled(instance)


def endless(instance):
    while True:
        yield piled(instance)


def faulty(instance, fault):
    print("about to", fault)
    sequences = piled(instance)
    if fault == "raise":
        raise RuntimeError("no idea")
    if fault == "exit":
        sys.exit(3)
    if fault == "crash":
        os._exit(7)
    answers = {
        "drop": [sequences[0][1:], *sequences[1:]],
        "boast": {"sequences": sequences, "objective": -1},
        "babble": 17,
        "give up": None,
        "claim": {"sequences": sequences, "bound": 10**9, "status": "optimal"},
    }
    return answers[fault]


def stuck(instance, log):
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])
    _note(log, os.getpid(), child.pid)
    sum(range(10**15))  # never lets go of the interpreter's lock


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


def _note(log, *words):
    with Path(log).open("a") as file:
        file.write(" ".join(map(str, words)) + "\n")
