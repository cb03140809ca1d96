"""The methods that keep one current order (Büyükdağlı 2013, 3.1, 3.2 and 3.5)."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ....instances.compiled import halted, inner, lean
from ....instances.exact import Ints
from ...evolution.moves import copy, insert_at_random, swap, two_of
from ...evolution.run import Run
from ...evolution.selection import accepts
from ..evaluation import Shop
from .operators import construct, perturb, rebuild, referenced_insertion, score


class Walk(NamedTuple):
    current: Ints
    cost: Ints  # one cell
    level: Ints  # one cell: how many steps in a row have failed, where that picks the next move
    candidate: Ints
    spare: Ints
    destruction: int
    perturbation: int
    temperature: float


def new_walk(shop: Shop, order: Ints, values: Mapping[str, Any]) -> Walk:
    """Takes whichever of the three parameters a method has."""
    return Walk(
        current=order,
        cost=np.zeros(1, dtype=np.int64),
        level=np.zeros(1, dtype=np.int64),
        candidate=order.copy(),
        spare=order.copy(),
        destruction=values.get("destruction", 0),
        perturbation=values.get("perturbation", 0),
        temperature=values.get("temperature", 0) * float(shop.processing.mean()) / 10,
    )


@lean
def begin(shop: Shop, run: Run, walk: Walk, placed: int, improve: bool) -> None:
    """Completes the current order by NEH insertion, and improves it if asked."""
    walk.cost[0] = construct(shop, run, walk.current, placed)
    if improve:
        copy(walk.current, walk.spare)
        walk.cost[0] = referenced_insertion(shop, run, walk.current, walk.cost[0], walk.spare)


@inner
def move_to(walk: Walk, order: Ints, cost: int) -> None:
    copy(order, walk.current)
    walk.cost[0] = cost


@inner
def greedy_round(shop: Shop, run: Run, walk: Walk, removals: int, reference: Ints) -> bool:
    """Destruction, construction, local search and acceptance. Says whether the order improved."""
    copy(walk.current, walk.candidate)
    cost = rebuild(shop, run, walk.candidate, removals)
    cost = referenced_insertion(shop, run, walk.candidate, cost, reference)
    rise = cost - walk.cost[0]
    if accepts(run.random, rise, walk.temperature):
        move_to(walk, walk.candidate, cost)
    return rise < 0


@lean
def iterated_greedy(shop: Shop, run: Run, walk: Walk) -> None:
    greedy_round(shop, run, walk, walk.destruction, walk.current)


@lean
def variable_iterated_greedy(shop: Shop, run: Run, walk: Walk) -> None:
    """Removes one more job after each failure, from 1 up to all but one."""
    removals = walk.level[0] + 1
    improved = greedy_round(shop, run, walk, removals, walk.current)
    walk.level[0] = 0 if improved or removals >= len(walk.current) - 1 else removals


@lean
def iterated_local_search(shop: Shop, run: Run, walk: Walk) -> None:
    copy(walk.current, walk.candidate)
    cost = perturb(shop, run, walk.candidate, walk.perturbation)
    cost = referenced_insertion(shop, run, walk.candidate, cost, run.best)
    if cost < walk.cost[0]:
        move_to(walk, walk.candidate, cost)


@lean
def general_vns(shop: Shop, run: Run, walk: Walk) -> None:
    """Shakes by an insertion, or by a swap if that failed last time, and then descends."""
    copy(walk.current, walk.candidate)
    if walk.level[0] == 0:
        insert_at_random(run.random, walk.candidate)
    else:
        first, second = two_of(run.random, len(walk.candidate))
        swap(walk.candidate, first, second)
    cost = _descend(shop, run, walk)
    if cost < walk.cost[0]:
        move_to(walk, walk.candidate, cost)
        walk.level[0] = 0
    else:
        walk.level[0] = 1 - walk.level[0]


@inner
def _descend(shop: Shop, run: Run, walk: Walk) -> int:
    """Improves the candidate by rounds of IG, then of ILS, until both fail in a row."""
    cost, failures = score(shop, run, walk.candidate), 0
    while failures < 2 and not halted(run.halt):
        copy(walk.candidate, walk.spare)
        if failures == 0:
            price = rebuild(shop, run, walk.spare, walk.destruction)
        else:
            price = perturb(shop, run, walk.spare, walk.perturbation)
        price = referenced_insertion(shop, run, walk.spare, price, run.best)
        if price < cost:
            copy(walk.spare, walk.candidate)
            cost, failures = price, 0
        else:
            failures += 1
    return cost
