"""Seeded no-idle instances for tests."""

import numpy as np

from schedgap.instances import NoIdle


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
