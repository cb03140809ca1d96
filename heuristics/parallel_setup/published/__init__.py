"""The parallel-machine algorithms of Özdemir (2010)."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ....instances import ParallelSetup
from ....instances.parameters import Parameter
from ...evolution.differential import ZAHARIE, evolution_parameters, new_evolution
from ...evolution.nearest import FIRST_JOB, checked_first_job
from ...evolution.population import new_population, share_of
from ...evolution.run import Published, Run, new_run
from ...search import Method, Search, Settings
from ..evaluation import durations
from . import de, ga, vns
from .encoding import Plan, Shop, decode, encode, new_plan, score
from .slicing import one_machine, slice_tour

_UPPER_KEY = 8
_ITERATIONS_PER_JOB = 50
_STOP = {"paper_stop": Parameter(False, f"stop after {_ITERATIONS_PER_JOB} iterations per job")}
_POPULATION = {
    "population": Parameter(None, "NP, the number of members; 3 per job, at least 6", 3, kind=int)
}
_DE = _POPULATION | evolution_parameters("rand-to-best", ZAHARIE, 0.7) | _STOP
_HYBRID = _DE | {
    "search_share": Parameter(0.1, "runs of the VNS in a generation, per member", 0, 1),
    "slicing_share": Parameter(1 / 6, "the share of the first members that slicing makes", 0, 1),
}
_GA = {
    **_POPULATION,
    "crossover_rate": Parameter(0.8, "the chance that a pair has offspring", 0, 1),
    "mutation_rate": Parameter(0.1, "the chance that one job of a member changes machine", 0, 1),
    "elite_share": Parameter(0.1, "the share of the members that survive unchanged", 0, 1),
    **_STOP,
}


def _members(instance: ParallelSetup, settings: Settings) -> int:
    return settings.parameters["population"] or max(3 * instance.job_count, 6)


def _search(
    instance: ParallelSetup,
    settings: Settings,
    run: Run,
    advance: Callable[[], None] | None = None,
    begin: Callable[[], None] | None = None,
) -> Search:
    stops = settings.parameters.get("paper_stop")
    last_step = _ITERATIONS_PER_JOB * instance.job_count if stops else None
    return Published(run, partial(decode, instance.sequence_count), advance, begin, last_step)


def _blank(instance: ParallelSetup, settings: Settings) -> tuple[Shop, Run, Plan]:
    jobs, machines = instance.job_count, instance.sequence_count
    shop = Shop(durations(instance.data), machines)
    return shop, new_run(settings, 2 * jobs), new_plan(jobs, machines)


def _first_solution(instance: ParallelSetup, settings: Settings) -> tuple[Shop, Run, Plan]:
    """A run whose best is the start, or else a random solution."""
    shop, run, plan = _blank(instance, settings)
    genes = plan.genes if settings.start is None else encode(settings.start)
    vns.begin(shop, run, plan, genes, settings.start is not None)
    return shop, run, plan


def _slicing(instance: ParallelSetup, settings: Settings) -> Search:
    shop, run, plan = _blank(instance, settings)
    first = checked_first_job(settings.parameters["first_job"], instance.job_count)
    slice_tour(shop, one_machine(instance.data), first, plan.genes)
    score(shop, run, plan, plan.genes)
    return _search(instance, settings, run)


def _vns(instance: ParallelSetup, settings: Settings) -> Search:
    shop, run, plan = _first_solution(instance, settings)
    level = np.full(1, vns.SWAP_WITHIN, dtype=np.int64)
    return _search(instance, settings, run, partial(vns.iteration, shop, run, plan, level))


def _de(instance: ParallelSetup, settings: Settings) -> Search:
    jobs, members = instance.job_count, _members(instance, settings)
    values = {**settings.parameters, "population": members}
    evolution = new_evolution(values, [_UPPER_KEY, instance.sequence_count], jobs)
    shop, run, plan = _blank(instance, settings)
    space = de.new_space(plan)
    if settings.start is not None:
        space.genes[:] = encode(settings.start)
    sliced = share_of(members, values.get("slicing_share", 0))
    seeding = de.Seeding(int(settings.start is not None), sliced, one_machine(instance.data))
    state = shop, run, evolution, space
    de.populate(*state, seeding, 0, 1)
    advance = partial(de.generation, *state, share_of(members, values.get("search_share", 0)))
    begin = partial(de.populate, *state, seeding, 1, members)
    return _search(instance, settings, run, advance, begin)


def _ga(instance: ParallelSetup, settings: Settings) -> Search:
    values, jobs, members = settings.parameters, instance.job_count, _members(instance, settings)
    genetics = ga.Genetics(
        parents=new_population(members, 2 * jobs),
        children=new_population(members, 2 * jobs),
        family=new_population(4, 2 * jobs),
        numbers=np.zeros(members),
        ranking=np.zeros(members, dtype=np.int64),
        buckets=np.zeros(members + 1, dtype=np.int64),
        taken=np.zeros(jobs, dtype=np.bool_),
        elite=share_of(members, values["elite_share"]),
        crossover_rate=values["crossover_rate"],
        mutation_rate=values["mutation_rate"],
    )
    shop, run, plan = _first_solution(instance, settings)
    advance = partial(ga.generation, shop, run, plan, genetics)
    begin = partial(ga.populate, shop, run, plan, genetics.parents)
    return _search(instance, settings, run, advance, begin)


METHODS: dict[str, Method] = {
    "slicing": Method(
        "Cuts a nearest-neighbour tour into one piece per machine (Özdemir 2010)",
        _slicing,
        FIRST_JOB,
        takes_start=False,
    ),
    "de": Method("Differential evolution on vector groups (Özdemir 2010)", _de, _DE),
    "de-vns": Method("Differential evolution with VNS and slicing (Özdemir 2010)", _de, _HYBRID),
    "ga": Method("Genetic algorithm with extended order crossover (Özdemir 2010)", _ga, _GA),
    "vns": Method(
        "Variable neighbourhood search by swaps and transfers (Özdemir 2010)", _vns, _STOP
    ),
}
