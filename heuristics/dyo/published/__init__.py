"""The algorithms of Kızılay (2014) and of Kızılay, Taşgetiren, Bulut and Bostan."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ....instances import Dyo
from ....instances.parameters import Parameter
from ...evolution.population import Population, new_population
from ...evolution.run import Published, new_run
from ...search import Method, Search, Settings
from . import dabc, ga, vns
from .encoding import decode, new_space
from .operators import populate

_GA_POPULATION = {"thesis": 10, "paper": 20}
_ORDERS = {
    "keep_orders": Parameter(False, "hand the orders that the VNS finds on to new solutions")
}


def _search(
    instance: Dyo,
    settings: Settings,
    population: Population,
    advance: Callable[..., None],
    *extra: object,
) -> Search:
    data, run = instance.data, new_run(settings, 2 * instance.job_count)
    space = new_space(data, settings.parameters["keep_orders"])
    state = data, run, space
    populate(*state, population, 0, 1)
    begin = partial(populate, *state, population, 1, len(population.cost))
    return Published(run, partial(decode, data, space), partial(advance, *state, *extra), begin)


def _dabc(instance: Dyo, settings: Settings) -> Search:
    values = settings.parameters
    sources = new_population(values["population"], 2 * instance.job_count)
    random = np.random.default_rng(settings.seed)
    strategy = random.integers(1, values["strategies"], len(sources.cost), np.int64, endpoint=True)
    return _search(instance, settings, sources, dabc.cycle, sources, strategy, values["scouts"])


def _ga(instance: Dyo, settings: Settings) -> Search:
    values, jobs = settings.parameters, instance.job_count
    members = values["population"] or _GA_POPULATION[values["selection"]]
    parents, offspring, survivors = (new_population(members, 2 * jobs) for _ in range(3))
    rate = 1 / jobs if values["mutation_rate"] is None else values["mutation_rate"]
    breeding = ga.Breeding(offspring, survivors, rate, values["selection"] == "thesis")
    return _search(instance, settings, parents, ga.generation, parents, breeding)


def _vns(instance: Dyo, settings: Settings) -> Search:
    single = new_population(1, 2 * instance.job_count)
    return _search(instance, settings, single, vns.iteration, np.zeros(1, dtype=np.int64))


METHODS: dict[str, Method] = {
    "dabc": Method(
        "Discrete artificial bee colony on group assignments (Kızılay 2014)",
        _dabc,
        {
            "population": Parameter(10, "NP, the number of food sources", 2),
            "strategies": Parameter(3, "the most shifts, and swaps, in a strategy", 1, 1000),
            "scouts": Parameter(1, "scouts in a cycle", 0, 10_000),
            **_ORDERS,
        },
        takes_start=False,
    ),
    "ga": Method(
        "Genetic algorithm with PTL crossover on group assignments (Kızılay 2014)",
        _ga,
        {
            "selection": Parameter(
                "thesis",
                "replace the parent at once, or by tournaments",
                choices=("thesis", "paper"),
            ),
            "population": Parameter(None, "NP; 10 for thesis and 20 for paper", 2, kind=int),
            "mutation_rate": Parameter(None, "the chance of mutation; 1 / jobs", 0, 1, kind=float),
            **_ORDERS,
        },
        takes_start=False,
    ),
    "vns": Method(
        "Variable neighbourhood search on group assignments (Kızılay 2014)",
        _vns,
        _ORDERS,
        takes_start=False,
    ),
}
