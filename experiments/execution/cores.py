"""How many cores this process may keep busy."""

import contextlib
import os
from pathlib import Path


def usable_cores() -> int:
    """Heeds the processor set that a batch system gives a job, and a container's quota."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    with contextlib.suppress(OSError, ValueError):
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        cores = min(cores, int(quota) // int(period))
    return max(cores, 1)
