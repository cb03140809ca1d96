"""Iterated greedy whose settings evolve with each order (Büyükdağlı 2013, 3.3).

A member's vector has two rows of one value: how many jobs to remove beyond the first, and the
chance to make a round of iterated greedy at all.
"""

from typing import Any

import numpy as np

from ....instances.compiled import halted, inner, lean
from ....instances.exact import Ints
from ...evolution.differential import Evolution, draw_trial, install, is_new, mutate
from ...evolution.moves import copy, number
from ...evolution.run import Run
from ...evolution.selection import tournament
from ...randomness import Random, shuffle, uniform
from ..evaluation import Shop
from .operators import construct, rebuild, referenced_insertion
from .walks import Walk

REMOVALS, CHANCE = range(2)
# A plain 0 would make numba compile `construct` a second time.
_NONE_PLACED: Any = np.int64(0)


@lean
def begin(shop: Shop, run: Run, walk: Walk, evolution: Evolution, orders: Ints) -> None:
    """Starts from the walk's order and from random ones that NEH insertion has rebuilt."""
    total = 0.0
    for member in range(len(orders)):
        if halted(run.halt):
            return
        order = orders[member]
        if member == 0:
            copy(walk.current, order)
        else:
            number(order)
            shuffle(run.random, order)
            construct(shop, run, order, _NONE_PLACED)
        draw_trial(run.random, evolution)
        install(evolution, member, _greedy_round(shop, run, evolution, order))
        total += evolution.cost[member]
    for member in range(len(orders)):
        evolution.vectors[member, CHANCE, 0] = 1 - evolution.cost[member] / max(total, 1.0)


@lean
def generation(shop: Shop, run: Run, walk: Walk, evolution: Evolution, orders: Ints) -> None:
    for target in range(len(orders)):
        if halted(run.halt):
            return
        _choose_donors(run.random, evolution, target)
        mutate(evolution, target)
        blend(run.random, evolution, target)
        if uniform(run.random) < evolution.trial[CHANCE, 0]:
            copy(orders[target], walk.candidate)
            cost = _greedy_round(shop, run, evolution, walk.candidate)
            if cost < evolution.cost[target]:
                copy(walk.candidate, orders[target])
                install(evolution, target, cost)


@inner
def blend(random: Random, evolution: Evolution, target: int) -> None:
    """Arithmetic crossover. A value that is out of range is drawn again."""
    for row in range(len(evolution.upper)):
        value = evolution.rate * evolution.trial[row, 0]
        value += (1 - evolution.rate) * evolution.vectors[target, row, 0]
        if not 0 <= value <= evolution.upper[row]:
            value = uniform(random) * evolution.upper[row]
        evolution.trial[row, 0] = value


@inner
def _choose_donors(random: Random, evolution: Evolution, target: int) -> None:
    slot = 0
    while slot < len(evolution.donors):
        evolution.donors[slot], _ = tournament(random, evolution.cost)
        slot += evolution.donors[slot] != target and is_new(evolution.donors, slot)


@inner
def _greedy_round(shop: Shop, run: Run, evolution: Evolution, order: Ints) -> int:
    cost = rebuild(shop, run, order, 1 + int(evolution.trial[REMOVALS, 0]))
    return referenced_insertion(shop, run, order, cost, run.best)
