"""Seeded no-idle instances for tests."""

import numpy as np

from schedgap.instances import NoIdle
from schedgap.validation.schedules import evaluate

WITHOUT_SHORTCUTS = {"_SMALL_JOBS": 0}


def tiny(seed):
    random = np.random.default_rng(seed)
    jobs = 1 if seed % 11 == 10 else int(random.integers(3, 7))
    return _instance(seed, random, jobs, int(random.integers(1, 9)))


def mid(seed):
    random = np.random.default_rng(seed)
    return _instance(seed, random, int(random.integers(15, 41)), int(random.integers(2, 9)))


def uniform(seed, jobs, machines, objective="makespan", high=99):
    times = np.random.default_rng(seed).integers(0, high + 1, (jobs, machines))
    return NoIdle(times, objective)


def checked(instance, order):
    """The checker's objective, in the solvers' units."""
    return instance._units(evaluate(instance, [[int(job) for job in order]]).objective)


def _instance(seed, random, jobs, machines):
    shape = (jobs, machines)
    times = [
        random.integers(1, 100, shape),
        random.integers(1, 3, shape),
        random.integers(0, 10, shape) * random.integers(0, 2, shape),
        random.integers(0, 100_000, shape) / 10_000,
        10**9 - random.integers(0, 50, shape),
        random.integers(0, 10**9, shape),
        random.integers(1, 100, (2, machines))[random.integers(0, 2, jobs)],
    ][seed % 7]
    return NoIdle(times, "flowtime" if seed % 2 else "makespan")


# Each width of lane, near its limit and with several vectors to a row; and repeated jobs.
EDGES = [
    NoIdle(times, objective)
    for objective in ("makespan", "flowtime")
    for times in (
        uniform(0, 7, 35, high=1).processing * 510 + np.eye(7, 35, dtype=int),
        uniform(1, 7, 20, high=2**25 - 1).processing,
        uniform(2, 7, 10, high=10**12).processing,
        uniform(3, 3, 5).processing[[0, 1, 2, 1, 0, 2, 0, 1]],
        uniform(4, 8, 4).processing,
    )
]
