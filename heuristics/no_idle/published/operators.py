"""NEH insertion, destruction and referenced insertion (Büyükdağlı 2013, 3.1).

A halt leaves each of them with a whole order and its true objective.
"""

from ....instances.compiled import halted, inner, lean
from ....instances.exact import Ints
from ...evolution.moves import insert, insert_at_random
from ...evolution.run import Run, record
from ...randomness import below
from ..evaluation import Shop, backward_pass, best_insertion


@lean
def score(shop: Shop, run: Run, order: Ints) -> int:
    cost = backward_pass(shop, order, len(order))
    run.evaluations[0] += 1
    record(run, order, cost)
    return cost


@lean
def construct(shop: Shop, run: Run, order: Ints, placed: int) -> int:
    """Puts each job after the first `placed` at its best position among those before it."""
    for length in range(placed, len(order)):
        if halted(run.halt):
            break
        position, _ = best_insertion(shop, order, length, order[length])
        insert(order, length, position)
        run.evaluations[0] += length + 1
    return score(shop, run, order)


@inner
def rebuild(shop: Shop, run: Run, order: Ints, removals: int) -> int:
    """Removes random jobs and reinserts them in the order of their removal."""
    jobs = len(order)
    kept = max(jobs - removals, 0)
    for remaining in range(jobs, kept, -1):
        insert(order, below(run.random, remaining), jobs - 1)
    return construct(shop, run, order, kept)


@inner
def perturb(shop: Shop, run: Run, order: Ints, most: int) -> int:
    """Makes between 1 and `most` random insertions."""
    for _ in range(1 + below(run.random, most)):
        insert_at_random(run.random, order)
    return score(shop, run, order)


@lean
def referenced_insertion(shop: Shop, run: Run, order: Ints, cost: int, reference: Ints) -> int:
    """Moves each job in the reference's order to its best position, until a round gains nothing."""
    last = len(order) - 1
    turn = failures = 0
    while failures <= last and not halted(run.halt):
        job, home = reference[turn], 0
        while order[home] != job:
            home += 1
        insert(order, home, last)
        position, price = best_insertion(shop, order, last, job)
        run.evaluations[0] += last + 1
        if price < cost:
            home, cost, failures = position, price, 0
        else:
            failures += 1
        insert(order, last, home)
        turn = 0 if turn == last else turn + 1
    record(run, order, cost)
    return cost
