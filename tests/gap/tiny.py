"""Seeded generalized assignments, feasible and not."""

import numpy as np

from schedgap import Gap


def tiny(seed):
    random = np.random.default_rng(seed)
    jobs, agents = [(6, 3), (5, 2), (1, 2), (3, 5), (6, 2), (4, 1), (5, 3)][seed % 7]
    return _drawn(random, jobs, agents, seed, tightness=random.uniform(0.7, 1.6))


def mid(seed):
    random = np.random.default_rng(seed)
    jobs, agents = int(random.integers(15, 26)), int(random.integers(2, 6))
    return _drawn(random, jobs, agents, seed, tightness=random.uniform(0.6, 1.0))


def _drawn(random, jobs, agents, seed, tightness):
    def table(low, high):
        return random.integers(low, high + 1, (jobs, agents))

    resource = table(1, 30)
    cost, resource = [
        (table(1, 40), resource),
        (table(0, 2), table(0, 3)),
        (table(-20, 20), resource),
        (table(-999, 9999) / 100, table(1, 300) / 8),
        (10**9 + table(0, 9), 10**9 + table(0, 9)),
        (table(-(10**9), 10**9), table(1, 10**9)),
        (40 - resource + table(-3, 3), resource),
        (table(7, 7), np.repeat(resource[:, :1], agents, axis=1)),
        (np.where(table(0, 3) == 0, 10**13, table(1, 9)), resource),
    ][seed % 9]
    capacity = np.ceil(tightness * resource.mean(axis=0) * -(-jobs // agents))
    if seed % 9 == 4:
        capacity = -(-jobs // agents) * (10**9 + random.integers(3, 8, agents))
    return Gap(cost, resource, capacity, "max" if seed % 4 == 3 else "min")
