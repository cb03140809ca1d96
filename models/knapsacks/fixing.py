"""Rules out the pairs whose use would lift the dual's value past a target.

Giving a job to an agent costs that agent's knapsack what it loses by taking the job, and every
other knapsack what it loses by doing without (Posta, Ferland and Michelon).
"""

from typing import NamedTuple

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from .dual import Dual, Items
from .knapsack import PRICE, Workspace, ceiling, choose_rows, fill_table, grid_step


class Losses(NamedTuple):
    item: Ints  # the least rise of the value if the item is used
    job: Ints  # the least rise if no agent took the job


@lean
def price_items(
    items: Items, jobs: Ints, dual: Dual, space: Workspace, losses: Losses, gap: int
) -> int:
    """Fills in the losses at the last evaluation; those above `gap` may be understated.

    Returns the work that it took.
    """
    work = 0
    for job in jobs:
        losses.job[job] = 0
    for agent in range(len(items.room)):
        first, count = items.start[agent], items.start[agent + 1] - items.start[agent]
        for slot in range(count):
            space.profit[slot] = dual.rounded[items.job[first + slot]] - items.cost[first + slot]
            space.weight[slot] = items.weight[first + slot]
        price = space.terms[agent, PRICE]
        reach = ceiling(space, count, items.room[agent], price) - dual.profit[agent] + gap + 1
        rows, left, fixed = choose_rows(space, count, items.room[agent], price, reach)
        # `label` holds each item's loss when it is left out.
        for slot in range(count):
            taken = space.taken[slot] and left >= 0
            losses.item[first + slot] = 0 if taken else gap + 1
            space.label[slot] = gap + 1 if taken else 0
        if left >= 0:
            spare = dual.profit[agent] - fixed
            work += _price_rows(space, rows, left, spare, losses.item[first:])
        for slot in range(count):
            without = max(min(space.label[slot], space.profit[slot], gap + 1), 0)
            losses.job[items.job[first + slot]] += without
            losses.item[first + slot] = min(losses.item[first + slot], gap + 1) - without
        work += 20 * count
    for item in range(items.start[len(items.room)]):
        losses.item[item] += losses.job[items.job[item]]
    return work


@inner
def _price_rows(space: Workspace, rows: int, room: int, profit: int, loss_with: Ints) -> int:
    """How far below `profit` the rows fall with each one, and without it."""
    step = grid_step(space, rows, room)
    for row in range(rows):
        space.row_profit[row] = space.profit[space.row_item[row]]
        space.row_weight[row] = space.weight[space.row_item[row]] // step
    width = fill_table(space, rows, room // step)
    # By weight used so far: the best that the later rows can add.
    later, sooner = space.table[(rows + 1) * width :], space.table[(rows + 2) * width :]
    for used in range(width):
        later[used] = 0
    for row in range(rows - 1, -1, -1):
        weight, gain = min(space.row_weight[row], width), space.row_profit[row]
        earlier, shifted = space.table[row * width :], later[weight:]
        within = without = -1
        for used in range(width - weight):
            within = max(within, earlier[used] + shifted[used])
            without = max(without, earlier[used] + later[used])
            sooner[used] = max(later[used], shifted[used] + gain)
        full_earlier, full_later = earlier[width - weight :], later[width - weight :]
        full_sooner = sooner[width - weight :]
        for used in range(weight):
            without = max(without, full_earlier[used] + full_later[used])
            full_sooner[used] = full_later[used]
        if within >= 0:
            loss_with[space.row_item[row]] = max(profit - within - gain, 0)
        space.label[space.row_item[row]] = profit - without
        later, sooner = sooner, later
    return 3 * rows * width
