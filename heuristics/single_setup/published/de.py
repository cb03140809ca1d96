"""Differential evolution on largest-order keys, alone or with local search (Özdemir 2010, 3)."""

from typing import NamedTuple

import numpy as np

from ....instances.compiled import halted, inner, lean
from ....instances.exact import Floats, Ints
from ....instances.problems.single_setup import SingleSetupData
from ...evolution.differential import Evolution, breed, draw_trial, install, select, set_cost
from ...evolution.keys import largest_order, repair
from ...evolution.moves import copy
from ...evolution.run import Run, record
from ...randomness import below
from ..evaluation import tour_length
from .local_search import insert_search, variable_search


class Space(NamedTuple):
    """The work space of one search."""

    tour: Ints  # [node]
    decoded: Ints  # [job]
    buckets: Ints
    numbers: Floats  # [job]


def new_space(data: SingleSetupData) -> Space:
    tour = np.arange(len(data.distance), dtype=np.int64)
    decoded, buckets = np.zeros(data.jobs, np.int64), np.zeros(data.jobs + 1, np.int64)
    return Space(tour, decoded, buckets, np.zeros(data.jobs))


@inner
def score(data: SingleSetupData, run: Run, tour: Ints) -> int:
    cost = tour_length(data.distance, tour) + data.constant
    run.evaluations[0] += 1
    record(run, tour, cost)
    return cost


@inner
def _score_trial(data: SingleSetupData, run: Run, evolution: Evolution, space: Space) -> int:
    largest_order(evolution.trial[0], space.tour, space.buckets)
    return score(data, run, space.tour)


@lean
def populate(
    data: SingleSetupData,
    run: Run,
    evolution: Evolution,
    space: Space,
    first: int,
    end: int,
    given: bool,
) -> None:
    """Makes one member or more: at random, unless the trial is `given`."""
    for member in range(first, end):
        if not given:
            draw_trial(run.random, evolution)
        install(evolution, member, _score_trial(data, run, evolution, space))
        if halted(run.halt):
            return


@lean
def generation(
    data: SingleSetupData, run: Run, evolution: Evolution, space: Space, searches: int, vns: bool
) -> None:
    """Breeds each member, and then runs a local search on `searches` random ones."""
    for target in range(len(evolution.cost)):
        if halted(run.halt):
            return
        breed(run.random, evolution, target, space.numbers)
        select(evolution, target, _score_trial(data, run, evolution, space))
    for _ in range(searches):
        if halted(run.halt):
            return
        member = below(run.random, len(evolution.cost))
        keys = evolution.vectors[member, 0]
        largest_order(keys, space.decoded, space.buckets)
        copy(space.decoded, space.tour)
        if vns:
            change = variable_search(data.distance, run, space.tour, data.jobs)
        else:
            change = insert_search(data.distance, run, space.tour, data.jobs)
        if change <= 0:
            repair(keys, space.decoded, space.tour, space.numbers)
            set_cost(evolution, member, evolution.cost[member] + change)
            record(run, space.tour, evolution.cost[member])
