"""Variable neighbourhood search (Özdemir 2010, 4.5).

A local search keeps each move that lowers the larger load of the machines that it changes.
"""

from ....instances.compiled import halted, inner, lean
from ....instances.exact import Ints
from ...evolution.moves import another, copy, two_of
from ...evolution.run import Run, record
from ...randomness import Random, below
from .encoding import Plan, Shop, arrange, draw_genes, score
from .moves import loads_after_swap, loads_after_transfer, make_swap, make_transfer

NEIGHBOURHOODS = 3
SWAP_WITHIN, SWAP_BETWEEN, TRANSFER = range(NEIGHBOURHOODS)


@lean
def begin(shop: Shop, run: Run, plan: Plan, genes: Ints, given: bool) -> None:
    if not given:
        draw_genes(run.random, shop.machines, genes)
    score(shop, run, plan, genes)


@lean
def iteration(shop: Shop, run: Run, plan: Plan, level: Ints) -> None:
    """Visits one neighbourhood of the best solution; `level` is one cell that says which."""
    cost = visit(shop, run, plan, run.best, level[0])
    level[0] = SWAP_WITHIN if cost < run.cost[0] else (level[0] + 1) % NEIGHBOURHOODS
    record(run, plan.genes, cost)


@inner
def descend(shop: Shop, run: Run, plan: Plan, genes: Ints, cost: int) -> int:
    """Improves the genes until all three neighbourhoods fail in a row."""
    level = SWAP_WITHIN
    while level < NEIGHBOURHOODS and not halted(run.halt):
        found = visit(shop, run, plan, genes, level)
        if found < cost:
            copy(plan.genes, genes)
            cost, level = found, SWAP_WITHIN
        else:
            level += 1
    record(run, genes, cost)
    return cost


@lean
def visit(shop: Shop, run: Run, plan: Plan, genes: Ints, level: int) -> int:
    """Makes one random move and then one pass of local search. The result is in the plan."""
    arrange(shop, plan, genes)
    if level == TRANSFER:
        if shop.machines > 1:
            _random_transfer(shop, run.random, plan)
            _try_transfers(shop, run, plan)
    else:
        _random_swap(shop, run.random, plan, level == SWAP_WITHIN)
        _try_swaps(shop, run, plan, level == SWAP_WITHIN)
    run.evaluations[0] += 1
    return plan.load[_busiest(plan)]


@inner
def _random_swap(shop: Shop, random: Random, plan: Plan, within: bool) -> None:
    one = below(random, shop.machines)
    other = one if within else another(random, shop.machines, one)
    if _count(plan, one) == 0 or _count(plan, other) == 0:
        return
    if one == other:
        first, second = two_of(random, _count(plan, one))
    else:
        first, second = below(random, _count(plan, one)), below(random, _count(plan, other))
    first, second = plan.start[one] + first, plan.start[other] + second
    make_swap(plan, first, second, loads_after_swap(shop, plan, first, second))


@inner
def _random_transfer(shop: Shop, random: Random, plan: Plan) -> None:
    source = below(random, len(plan.jobs))
    machine = another(random, shop.machines, plan.machine[source])
    gap = plan.start[machine] + below(random, _count(plan, machine) + 1)
    loads = loads_after_transfer(shop, plan, source, machine, gap)
    make_transfer(plan, source, machine, gap, loads)


@inner
def _try_swaps(shop: Shop, run: Run, plan: Plan, within: bool) -> None:
    for first in range(len(plan.jobs)):
        if halted(run.halt):
            return
        one = plan.machine[first]
        low, high = (plan.start[one], plan.start[one + 1]) if within else (0, len(plan.jobs))
        for second in range(low, high):
            other = plan.machine[second]
            if second == first or (other == one) != within:
                continue
            loads = loads_after_swap(shop, plan, first, second)
            run.evaluations[0] += 1
            if max(loads[0], loads[1]) < max(plan.load[one], plan.load[other]):
                make_swap(plan, first, second, loads)


@inner
def _try_transfers(shop: Shop, run: Run, plan: Plan) -> None:
    home = _busiest(plan)
    idlest = 1 if home == 0 else 0
    for machine in range(shop.machines):
        if machine != home and plan.load[machine] < plan.load[idlest]:
            idlest = machine
    kept = 0
    while kept < _count(plan, home) and not halted(run.halt):
        source = plan.start[home] + kept
        for gap in range(plan.start[idlest], plan.start[idlest + 1] + 1):
            loads = loads_after_transfer(shop, plan, source, idlest, gap)
            run.evaluations[0] += 1
            if max(loads[0], loads[1]) < max(plan.load[home], plan.load[idlest]):
                make_transfer(plan, source, idlest, gap, loads)
                break
        else:
            kept += 1


@inner
def _count(plan: Plan, machine: int) -> int:
    return plan.start[machine + 1] - plan.start[machine]


@inner
def _busiest(plan: Plan) -> int:
    busiest = 0
    for machine in range(len(plan.load)):
        if plan.load[machine] > plan.load[busiest]:
            busiest = machine
    return busiest
