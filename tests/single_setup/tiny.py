"""Seeded instances that cycle through the problem's variants and awkward numbers."""

import numpy as np

from schedgap.instances import SingleSetup

WITHOUT_SHORTCUTS = {"MAX_NODES": 3}


def tiny(seed):
    return sized(seed, jobs=(6, 5, 1, 6, 4, 2, 6, 3, 5, 6, 4)[seed % 11])


def mid(seed):
    return sized(seed, jobs=18 + 7 * seed % 23)


def sized(seed, jobs):
    random = np.random.default_rng(seed)

    def numbers(*shape):
        kind = seed % 7
        if kind == 0:
            return random.integers(0, 3, shape)
        if kind == 1:
            return random.integers(0, 200_000, shape) / 10_000
        if kind == 2:
            return 10**9 - random.integers(0, 50, shape)
        if kind == 3:
            return np.where(random.random(shape) < 0.3, 10**9, random.integers(0, 50, shape))
        return random.integers(0, 10**9 if kind == 4 else 100, shape)

    setup = numbers(jobs, jobs)
    if seed % 7 == 5:
        points = random.integers(0, 100, (jobs, 2))
        setup = np.rint(np.hypot(*(points[:, None] - points).T)) + setup // 20
    elif seed % 7 == 6:
        family = random.integers(0, jobs // 3 + 1, jobs)
        np.fill_diagonal(setup, 0)
        setup = setup[np.ix_(family, family)]
    if seed % 2:
        setup = np.maximum(setup, setup.T)
    return SingleSetup(
        setup=setup,
        processing=numbers(jobs) if seed % 5 < 3 else None,
        cyclic=seed % 3 == 0,
        initial_setup=numbers(jobs) if seed % 3 == 1 else None,
    )
