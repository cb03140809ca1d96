"""Seeded instances that cycle through the awkward cases."""

import numpy as np

from schedgap.instances import ParallelSetup
from schedgap.instances.generators.parallel_setup import RECIPES
from schedgap.instances.generators.recipe import Request
from schedgap.instances.parameters import resolve

_STYLES = (
    lambda random, shape: random.integers(1, 100, shape),
    lambda random, shape: random.integers(1, 3, shape),
    lambda random, shape: random.integers(0, 20, shape) * (random.random(shape) < 0.4),
    lambda random, shape: random.integers(0, 5000, shape) / 100,
    lambda random, shape: 10**9 - random.integers(0, 50, shape),
    lambda random, shape: random.choice([0, 1, 2, 1000], shape),
    lambda random, shape: random.integers(0, 10**9, shape),
)
WITHOUT_SHORTCUTS = {"_MAX_SUBSET_WORK": 0}


def tiny(seed):
    random = np.random.default_rng(seed)
    jobs = (5, 4, 5, 1, 3, 6, 2, 4, 5, 3, 4)[seed % 11]
    return _draw(seed, random, jobs, int(random.integers(1, 3 if jobs == 6 else 9 - max(jobs, 4))))


def mid(seed):
    random = np.random.default_rng(seed)
    return _draw(seed, random, int(random.integers(15, 41)), int(random.integers(2, 9)))


def sized(seed, jobs, machines):
    return _draw(seed, np.random.default_rng(seed), jobs, machines)


def drawn(recipe, jobs, machines, seed=0, **parameters):
    parameters = resolve(RECIPES[recipe].parameters, parameters)
    random = np.random.default_rng(seed)
    return RECIPES[recipe].build(Request(jobs, [machines], seed, random, parameters))


def _draw(seed, random, jobs, machines):
    style = _STYLES[seed % len(_STYLES)]
    identical = seed % 2 == 0
    per_job = (jobs,) if identical else (jobs, machines)
    return ParallelSetup(
        processing=style(random, per_job),
        setup=style(random, (jobs, jobs) if identical else (machines, jobs, jobs)),
        machines=machines if identical else None,
        initial_setup=style(random, per_job) if seed % 3 == 1 else None,
    )
