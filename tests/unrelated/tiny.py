"""Seeded R||Cmax instances."""

import numpy as np

from schedgap import Unrelated


def tiny(seed):
    jobs, machines = [(6, 3), (5, 2), (1, 2), (3, 5), (6, 2), (4, 1), (5, 3)][seed % 7]
    return _drawn(np.random.default_rng(seed), jobs, machines, seed)


def mid(seed):
    random = np.random.default_rng(seed)
    return _drawn(random, int(random.integers(15, 21)), int(random.integers(2, 6)), seed)


def _drawn(random, jobs, machines, seed):
    def table(low, high):
        return random.integers(low, high + 1, (jobs, machines))

    times = [
        table(1, 100),
        table(0, 2),
        table(1, 999) / 100,
        10**9 + table(0, 9),
        table(1, 10**9),
        np.repeat(table(1, 30)[:, :1], machines, axis=1),
        table(1, 100)[:, :1] + table(1, 20),
        table(1, 100)[:1] + table(1, 20),
        table(1000, 1020),
    ][seed % 9]
    if seed % 4 == 3:
        forbidden = random.random(times.shape) < 0.4
        forbidden[np.arange(jobs), random.integers(machines, size=jobs)] = False
        times = np.where(forbidden, None, times)
    return Unrelated(times)
