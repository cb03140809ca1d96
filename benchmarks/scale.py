"""Solves each problem at ten times its usual size, and prints the gap, the time and the memory.

python benchmarks/scale.py [--time-limit 30] [--only NAME]
"""

import argparse
import contextlib
import dataclasses
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import psutil

import schedgap
from schedgap import Instance, generate


def in_seconds() -> Instance:
    """500 orders whose times have no common factor, with a horizon near 10^6."""
    hours = generate("dyo", jobs=500, recipe="weighted")
    noise = np.random.default_rng(0).integers
    return dataclasses.replace(
        hours,
        processing=hours.processing * 3600 + noise(-1800, 1800, hours.processing.shape),
        due=hours.due * 3600 + noise(-1800, 1800, hours.due.shape),
    )


def with_releases() -> Instance:
    plant = generate("dyo", jobs=5000, recipe="plant")
    return dataclasses.replace(plant, product=None, changeover=None)


CASES: dict[str, Callable[[], Instance]] = {
    "dyo-thesis-5000": lambda: generate("dyo", jobs=5000),
    "dyo-weighted-5000": lambda: generate("dyo", jobs=5000, recipe="weighted"),
    "dyo-releases-5000": with_releases,
    "dyo-changeovers-1000": lambda: generate("dyo", jobs=1000, recipe="plant"),
    "dyo-changeovers-5000": lambda: generate("dyo", jobs=5000, recipe="plant"),
    "dyo-seconds-500": in_seconds,
    "unrelated-10000x50": lambda: generate("unrelated", jobs=10_000, machines=50),
    "gap-d-80x16000": lambda: generate("gap", jobs=16_000, machines=80, recipe="d"),
    "single-setup-3000": lambda: generate("single-setup", jobs=3000),
    "parallel-setup-1400x20": lambda: generate("parallel-setup", jobs=1400, machines=20),
    "no-idle-5000x20": lambda: generate("no-idle", jobs=5000, machines=20),
}


def measure(instance: Instance, seconds: float) -> str:
    with tempfile.TemporaryDirectory() as folder:
        source, saved = Path(folder, "instance.json"), Path(folder, "result.json")
        source.write_text(json.dumps(instance.to_dict()))
        command = ["solve", str(source), "--time-limit", str(seconds), "-q", "-o", str(saved)]
        began, peak = time.monotonic(), 0
        process = psutil.Popen(
            [sys.executable, "-m", "schedgap", *command], stdout=subprocess.DEVNULL
        )
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children()]))
            time.sleep(0.05)
        result = schedgap.Result.load(saved)
    wall = time.monotonic() - began - result.compile_seconds
    return f"proven gap {100 * result.gap:6.3f}%  wall {wall:4.1f} s  memory {peak / 1e6:5.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--only", default="", help="the cases whose name contains this")
    options = parser.parse_args()
    for name, build in CASES.items():
        if options.only in name:
            print(f"{name:<24}{measure(build(), options.time_limit)}", flush=True)


if __name__ == "__main__":
    main()
