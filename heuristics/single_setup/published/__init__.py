"""The single-machine algorithms of Özdemir (2010)."""

from functools import partial

import numpy as np

from ....instances import Sequences, SingleSetup
from ....instances.exact import Ints
from ....instances.parameters import Parameter
from ...evolution.differential import evolution_parameters, new_evolution
from ...evolution.keys import keys_for
from ...evolution.nearest import FIRST_JOB, checked_first_job
from ...evolution.population import share_of
from ...evolution.run import Published, new_run
from ...search import Method, Search, Settings
from . import de, nearest

_UPPER_KEY = 4
_GENERATIONS_PER_JOB = 500
_DE = {
    "population": Parameter(200, "NP, the number of members", 3),
    **evolution_parameters("rand/2", 0.3, 0.9),
    "paper_stop": Parameter(False, f"stop after {_GENERATIONS_PER_JOB} generations per job"),
}
_HYBRID = _DE | {"search_share": Parameter(0.1, "local searches in a generation, per member", 0, 1)}


def _decode(jobs: int, tour: Ints) -> Sequences:
    return [tour[:jobs].tolist()]


def _nearest_neighbour(instance: SingleSetup, settings: Settings) -> Search:
    data = instance.data
    first = checked_first_job(settings.parameters["first_job"], data.jobs)
    run = new_run(settings, len(data.distance))
    nearest.construct(data, run, np.arange(len(data.distance), dtype=np.int64), first)
    return Published(run, partial(_decode, data.jobs))


def _de(instance: SingleSetup, settings: Settings, vns: bool = False) -> Search:
    data, values = instance.data, settings.parameters
    evolution = new_evolution(values, [_UPPER_KEY], data.jobs)
    if settings.start is not None:
        evolution.trial[0] = keys_for(settings.start[0], _UPPER_KEY)
    run = new_run(settings, len(data.distance))
    state = data, run, evolution, de.new_space(data)
    de.populate(*state, 0, 1, settings.start is not None)
    members = values["population"]
    return Published(
        run,
        partial(_decode, data.jobs),
        partial(de.generation, *state, share_of(members, values.get("search_share", 0)), vns),
        partial(de.populate, *state, 1, members, False),
        _GENERATIONS_PER_JOB * data.jobs if values["paper_stop"] else None,
    )


METHODS: dict[str, Method] = {
    "nearest-neighbour": Method(
        "Follows each job with the one of shortest setup",
        _nearest_neighbour,
        FIRST_JOB,
        takes_start=False,
    ),
    "de": Method("Differential evolution on largest-order keys (Özdemir 2010)", _de, _DE),
    "de-insert": Method(
        "Differential evolution with a random insertion search (Özdemir 2010)", _de, _HYBRID
    ),
    "de-vns": Method(
        "Differential evolution with an insertion and swap search (Özdemir 2010)",
        partial(_de, vns=True),
        _HYBRID,
    ),
}
