import json
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import schedgap

INSTANCES = '[[instances]]\ngenerate = "unrelated"\njobs = 6\nmachines = 2\n'


class Bench:
    """A folder with a study file, users' methods in `mine.py`, and the study's output."""

    def __init__(self, home):
        self.home, self.study, self.output = home, home / "study.toml", home / "out"
        self.log = home / "calls.log"
        self.started = []
        shutil.copy(Path(__file__).with_name("own_methods.py"), home / "mine.py")

    def write(self, text, instances=INSTANCES):
        text = text.replace("HOME", self.home.as_posix())
        self.study.write_text(f"{text}\n{instances}", encoding="utf-8")
        return self.study

    def run(self, text, instances=INSTANCES, **options):
        return schedgap.run(self.write(text, instances), self.output, **{"workers": 1, **options})

    def start(self, *command, **options):
        process = subprocess.Popen([sys.executable, "-m", *map(str, command)], **options)
        self.started.append(process)
        return process

    def records(self):
        runs = json.loads((self.output / "study.json").read_text(encoding="utf-8"))["runs"]
        files = (self.output / "runs" / f"{run['key']}.json" for run in runs)
        return [json.loads(file.read_text(encoding="utf-8")) for file in files if file.exists()]

    def lines(self, name="calls.log"):
        path = self.home / name
        return path.read_text().splitlines() if path.exists() else []


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def bench(tmp_path):
    made = Bench(tmp_path)
    yield made
    for process in made.started:
        process.kill()
        process.wait()
