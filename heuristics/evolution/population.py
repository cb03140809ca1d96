"""A population of discrete solutions."""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner
from ...instances.errors import InputError
from ...instances.exact import Ints
from ...instances.limits import MAX_CELLS
from .moves import copy


class Population(NamedTuple):
    genes: Ints  # [member, gene]
    cost: Ints  # [member]


def new_population(members: int, genes: int) -> Population:
    require_room(members, genes)
    return Population(np.zeros((members, genes), dtype=np.int64), np.zeros(members, dtype=np.int64))


def require_room(members: int, genes: int) -> None:
    """Refuses a population that would fill the memory, counting its offspring."""
    most = MAX_CELLS // (2 * (genes + 2))
    if members > most:
        message = f"{members:,} members are too many for an instance of this size; give {most:,}"
        raise InputError(f"{message} or fewer", "population")


def share_of(members: int, share: float) -> int:
    """The nearest whole number of members, but never none for a share above 0."""
    return max(round(members * share), 1) if share > 0 else 0


@inner
def store(population: Population, member: int, genes: Ints, cost: int) -> None:
    copy(genes, population.genes[member])
    population.cost[member] = cost
