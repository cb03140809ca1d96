"""Differential evolution on vector groups, alone or with VNS (Özdemir 2010, 4.4 and 4.6).

A vector's first row orders the jobs. Its second, from 0 to the number of machines, gives the
machine of each position in that order.
"""

from typing import NamedTuple

import numpy as np

from ....instances.compiled import halted, inner, lean
from ....instances.exact import Floats, Ints
from ...evolution.differential import Evolution, breed, draw_trial, install, select, set_cost
from ...evolution.keys import largest_order, repair, sub_range
from ...evolution.run import Run
from ...randomness import below
from .encoding import Plan, Shop, score
from .slicing import OneMachine, slice_tour
from .vns import descend


class Space(NamedTuple):
    """The work space of one search."""

    plan: Plan
    genes: Ints
    decoded: Ints  # [position]
    buckets: Ints
    numbers: Floats  # [position]


def new_space(plan: Plan) -> Space:
    jobs = len(plan.jobs)
    genes, decoded, buckets = (np.zeros(size, np.int64) for size in (2 * jobs, jobs, jobs + 1))
    return Space(plan, genes, decoded, buckets, np.zeros(jobs))


@lean
def read_vector(machines: int, space: Space, vector: Floats) -> None:
    """Decodes a vector into `space.genes`."""
    jobs = vector.shape[1]
    largest_order(vector[0], space.genes, space.buckets)
    for position in range(jobs):
        space.genes[jobs + position] = sub_range(vector[1, position], machines)


@lean
def write_vector(machines: int, space: Space, vector: Floats) -> None:
    """Repairs a vector so that it decodes into `space.genes`."""
    jobs = vector.shape[1]
    largest_order(vector[0], space.decoded, space.buckets)
    repair(vector[0], space.decoded, space.genes, space.numbers)
    for position in range(jobs):
        machine = space.genes[jobs + position]
        if sub_range(vector[1, position], machines) != machine:
            vector[1, position] = machine + 0.5


@inner
def _score_trial(shop: Shop, run: Run, evolution: Evolution, space: Space) -> int:
    read_vector(shop.machines, space, evolution.trial)
    return score(shop, run, space.plan, space.genes)


class Seeding(NamedTuple):
    """Where the members that are not random come from."""

    given: int  # 1 if member 0 is the solution in `Space.genes`, else 0
    sliced: int  # how many come next, each by slicing from its own first job
    single: OneMachine


@lean
def populate(
    shop: Shop,
    run: Run,
    evolution: Evolution,
    space: Space,
    seeding: Seeding,
    first: int,
    end: int,
) -> None:
    """Makes one member or more."""
    for member in range(first, end):
        draw_trial(run.random, evolution)
        if member < seeding.given + seeding.sliced:
            if member >= seeding.given:
                first_job = (member - seeding.given) % len(space.decoded)
                slice_tour(shop, seeding.single, first_job, space.genes)
            write_vector(shop.machines, space, evolution.trial)
        install(evolution, member, _score_trial(shop, run, evolution, space))
        if halted(run.halt):
            return


@lean
def generation(shop: Shop, run: Run, evolution: Evolution, space: Space, searches: int) -> None:
    """Breeds each member, and then runs the VNS on `searches` random ones."""
    for target in range(len(evolution.cost)):
        if halted(run.halt):
            return
        breed(run.random, evolution, target, space.numbers)
        select(evolution, target, _score_trial(shop, run, evolution, space))
    for _ in range(searches):
        if halted(run.halt):
            return
        member = below(run.random, len(evolution.cost))
        read_vector(shop.machines, space, evolution.vectors[member])
        cost = descend(shop, run, space.plan, space.genes, evolution.cost[member])
        if cost < evolution.cost[member]:
            write_vector(shop.machines, space, evolution.vectors[member])
            set_cost(evolution, member, cost)
