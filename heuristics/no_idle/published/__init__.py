"""The algorithms of Büyükdağlı (2013), for makespan and for flow time."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ....instances import NoIdle, Sequences
from ....instances.exact import Ints
from ....instances.parameters import Parameter
from ...evolution.differential import new_evolution
from ...evolution.population import new_population
from ...evolution.run import Published, Run, new_run
from ...search import Method, Search, Settings
from ..evaluation import Shop, new_shop
from . import hdde, vig_de, walks
from .operators import construct, score

# Past this many steps NEH must heed the time limit, which only a search's step does.
_QUICK_NEH = 10**8
_DESTRUCTION = {"destruction": Parameter(4, "d, the jobs removed in a round", 1)}
_PERTURBATION = {"perturbation": Parameter(5, "the most insertions in a perturbation", 1, 1000)}
_TEMPERATURE = {
    "temperature": Parameter(0.4, "of acceptance, in tenths of the mean processing time", 0)
}


def _decode(order: Ints) -> Sequences:
    return [order.tolist()]


def _longest_first(shop: Shop) -> Ints:
    return np.argsort(-shop.processing.sum(axis=1), kind="stable").astype(np.int64)


def _neh(instance: NoIdle, settings: Settings) -> Search:
    shop, run = new_shop(instance.data), new_run(settings, instance.job_count)
    order = _longest_first(shop)
    complete = partial(construct, shop, run, order, 1)
    if instance.job_count * shop.processing.size > _QUICK_NEH:
        score(shop, run, order)
        return Published(run, _decode, complete, last_step=1)
    complete()
    return Published(run, _decode)


def _start_walk(
    instance: NoIdle, settings: Settings, improve: bool
) -> tuple[tuple[Shop, Run, walks.Walk], Callable[[], None]]:
    """The kernels' arguments, and the call that brings the walk to NEH's order or the start."""
    shop, run = new_shop(instance.data), new_run(settings, instance.job_count)
    if settings.start is None:
        order, placed = _longest_first(shop), 1
    else:
        order, placed = np.array(settings.start[0], dtype=np.int64), instance.job_count
    score(shop, run, order)
    state = shop, run, walks.new_walk(shop, order, settings.parameters)
    return state, partial(walks.begin, *state, placed, improve)


def _walk(
    advance: Callable[..., None], instance: NoIdle, settings: Settings, improve: bool = True
) -> Search:
    state, begin = _start_walk(instance, settings, improve)
    return Published(state[1], _decode, partial(advance, *state), begin)


def _vig_de(instance: NoIdle, settings: Settings) -> Search:
    values = {**settings.parameters, "strategy": "rand/1", "crossover": "arithmetic"}
    orders = new_population(values["population"], instance.job_count).genes
    evolution = new_evolution(values, [max(instance.job_count - 2, 0), 1], 1)
    state, begin_walk = _start_walk(instance, settings, improve=False)

    def begin() -> None:
        begin_walk()
        vig_de.begin(*state, evolution, orders)

    advance = partial(vig_de.generation, *state, evolution, orders)
    return Published(state[1], _decode, advance, begin)


def _hdde(instance: NoIdle, settings: Settings) -> Search:
    values, jobs = settings.parameters, instance.job_count
    breeding = hdde.Breeding(
        targets=new_population(values["population"], jobs),
        trials=new_population(values["population"], jobs),
        place=np.zeros(jobs, dtype=np.int64),
        mutation_rate=values["mutation_rate"],
        crossover_rate=values["crossover_rate"],
    )
    state, begin_walk = _start_walk(instance, settings, improve=False)

    def begin() -> None:
        begin_walk()
        hdde.begin(*state, breeding)

    return Published(state[1], _decode, partial(hdde.generation, *state, breeding), begin)


METHODS: dict[str, Method] = {
    "neh": Method(
        "Inserts the jobs, longest first, each at its best position", _neh, takes_start=False
    ),
    "ig-ris": Method(
        "Iterated greedy with referenced insertion (Büyükdağlı 2013)",
        partial(_walk, walks.iterated_greedy),
        _DESTRUCTION | _TEMPERATURE,
    ),
    "ils": Method(
        "Iterated local search with referenced insertion (Büyükdağlı 2013)",
        partial(_walk, walks.iterated_local_search),
        _PERTURBATION,
    ),
    "vig-fl": Method(
        "Iterated greedy that removes more jobs after each failure (Büyükdağlı 2013)",
        partial(_walk, walks.variable_iterated_greedy),
        _TEMPERATURE,
    ),
    "vig-de": Method(
        "Iterated greedy steered by differential evolution (Büyükdağlı 2013)",
        _vig_de,
        {
            # The worst member wins no tournament, and three donors must differ from the target.
            "population": Parameter(30, "PS, the number of members", 5),
            "mutation_factor": Parameter(0.9, "F, the scale of a difference", 0, 2),
            "crossover_rate": Parameter(0.9, "CR, the mutant's weight in a trial", 0, 1),
        },
    ),
    "hdde": Method(
        "Hybrid discrete differential evolution (Büyükdağlı 2013)",
        _hdde,
        {
            "population": Parameter(30, "PS, the number of members", 2),
            "mutation_rate": Parameter(0.9, "the chance to mutate the guiding order", 0, 1),
            "crossover_rate": Parameter(0.9, "the chance of partially mapped crossover", 0, 1),
            **_DESTRUCTION,
            **_TEMPERATURE,
        },
    ),
    "gvns": Method(
        "General variable neighbourhood search over IG and ILS (Büyükdağlı 2013)",
        partial(_walk, walks.general_vns, improve=False),
        _DESTRUCTION | _PERTURBATION,
    ),
}
