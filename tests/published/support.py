"""What the tests of the published methods share."""

import numba
import numpy as np

from schedgap.heuristics.evolution import differential, keys
from schedgap.heuristics.search import Settings, new_halt
from schedgap.hybrid.catalogue import published_methods
from schedgap.instances.parameters import resolve
from schedgap.validation.schedules import evaluate


def build(instance, name, seed=0, start=None, halt=None, **parameters):
    method = published_methods(instance.problem)[name]
    values = resolve(method.parameters, parameters)
    return method.build(
        instance, Settings(seed, start, values, new_halt() if halt is None else halt)
    )


def advance(search, steps):
    for _ in range(steps):
        if not search.finished:
            search.step(0.0)
    return search


def state_of(search):
    """The arguments of the kernel that makes a step."""
    return search._advance.args


def units(instance, sequences):
    """The checker's value, in the units of the searches."""
    return instance._units(evaluate(instance, sequences).objective)


def from_python(function):
    """Wraps an `inner` function, which only kernels may call."""
    return numba.njit(lambda *arguments: function(*arguments))


def from_one(numbers):
    """The papers count jobs and machines from 1."""
    return np.array(numbers, dtype=np.int64) - 1


def evolution_of(vectors, upper, factor, rate, strategy="rand/1", crossover="binomial"):
    vectors = np.reshape(vectors, (len(vectors), len(upper), -1))
    values = {"population": len(vectors), "mutation_factor": factor, "crossover_rate": rate}
    values.update(strategy=strategy, crossover=crossover)
    evolution = differential.new_evolution(values, upper, vectors.shape[2])
    evolution.vectors[:] = vectors
    return evolution


def order_of(values):
    order = np.zeros(len(values), dtype=np.int64)
    keys.largest_order(np.array(values, dtype=float), order, np.zeros(len(values) + 1, np.int64))
    return order


reflect, cross = from_python(differential.reflect), from_python(differential.cross)
