"""Seeded `dyo` instances that cycle through every kind of field and value."""

import dataclasses

import numpy as np

from schedgap.instances import Dyo

KINDS = ("plain", "ties", "zeros", "decimals", "huge", "plain")
ALPHAS = (0.5, 0, 1, 0.3, 0.9, 0.05, 0.99)
WITHOUT_SHORTCUTS = {"TINY_JOBS": 0, "SMALL_JOBS": 0}


def tiny(seed):
    random = np.random.default_rng(seed)
    jobs = 1 if seed % 13 == 12 else int(random.integers(2, 7))
    groups = int(random.integers(1, 4 if jobs < 6 else 3))
    machines = random.integers(1, 3, groups)
    jobs = min(jobs, 7 - (int(machines.sum()) + 1) // 2)
    if seed % 11 == 10:
        jobs = min(jobs, 4)
        machines[0] = jobs + 2
    return _instance(seed, random, jobs, machines, KINDS)


def mid(seed):
    random = np.random.default_rng(seed)
    machines = random.integers(1, 4, random.integers(1, 4))
    return _instance(seed, random, int(random.integers(15, 41)), machines, KINDS[:4])


def large(seed):
    """Enough jobs, and a long enough horizon, for sloped prices."""
    random = np.random.default_rng(seed)
    return _instance(seed, random, 450, random.integers(1, 4, random.integers(1, 4)), KINDS[:4])


def small(seed, alpha=None):
    """Too large for the prover's shortcut, yet small enough for that to be the oracle."""
    random = np.random.default_rng(seed)
    machines = random.integers(1, 3, random.integers(1, 3))
    instance = _instance(seed, random, 8, machines, ("plain", "decimals"))
    return instance if alpha is None else dataclasses.replace(instance, alpha=alpha)


def _instance(seed, random, jobs, machines, kinds):
    kind = kinds[seed % len(kinds)]
    low, high, unit = {
        "plain": (1, 9, 1),
        "ties": (2, 3, 1),
        "zeros": (0, 3, 1),
        "decimals": (1, 14, 0.25),
        "huge": (10**8, 10**9, 1),
    }[kind]
    groups = len(machines)
    span = high * max(2, jobs // (2 * machines.sum()))

    def times(least, most, *shape):
        return unit * random.integers(least, most, shape, endpoint=True)

    def per_job():
        return (jobs, groups) if random.random() < 0.3 else (jobs,)

    processing = times(low, high, jobs, groups).astype(object)
    alpha = ALPHAS[seed % len(ALPHAS)]
    fields = {"due": times(-high // 3, span, *per_job())}
    if random.random() < 0.6:
        fields["weight"] = random.integers(0, 6, per_job()) * (0.5 if kind == "decimals" else 1)
    if random.random() < 0.4:
        barred = random.random((jobs, groups)) < 0.3
        barred[np.arange(jobs), random.integers(groups, size=jobs)] = False
        processing[barred] = None
    if random.random() < 0.4:
        fields["release"] = times(-high, span // 2 + 1, jobs)
    if random.random() < 0.4:
        products = int(random.integers(1, 4))
        fields["product"] = random.integers(products, size=jobs)
        changeover = times(0, high, products, products)
        fields["changeover"] = changeover * (random.random(changeover.shape) < 0.7)
    return Dyo(machines=machines, processing=processing.tolist(), alpha=alpha, **fields)


def cornered(seed):
    """Few distinct values, with changeovers, so that twins, zeros and ties all meet."""
    random = np.random.default_rng(seed)
    jobs, groups, products = (int(random.integers(*span)) for span in ((6, 10), (1, 3), (2, 4)))
    twins = random.integers(random.integers(3, 2 * jobs), size=jobs)

    def each(low, high, *shape):
        return random.integers(low, high, (2 * jobs, *shape))[twins]

    changeover = random.integers(0, 4, (products, products))
    return Dyo(
        machines=random.integers(1, 3, groups),
        processing=each(int(random.random() < 0.4), 4, groups),
        due=each(-1, 7),
        weight=each(0, 4),
        alpha=ALPHAS[seed % len(ALPHAS)],
        release=each(0, 6) * (random.random() < 0.5),
        product=each(0, products),
        changeover=changeover * (random.random(changeover.shape) < random.random()),
    )
