"""One 0-1 knapsack in integers: an upper bound that is nearly always its optimum.

At a price per unit of weight, an item's margin is its profit less its priced weight. The ceiling
is the priced room plus the positive margins, and a set that goes against a margin falls short of
the ceiling by that much. So only items whose margin is within some reach of 0 need a table.
"""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints

NOTHING = -(2**62)
_EXACT_WIDTH, _COARSE_WIDTH = 2**15, 2**11
_SMALL_TABLE = 1500
# Columns of `Workspace.terms`: with the multipliers, they fix a knapsack's bound.
PRICE, REACH, STEP = 0, 1, 2


class Workspace(NamedTuple):
    label: Ints  # [item], the caller's own number for it
    profit: Ints  # [item]
    weight: Ints  # [item], ascending
    taken: Ints  # [item], 1 in the best set
    row_item: Ints  # [row], the items that have a row of the table
    row_profit: Ints
    row_weight: Ints  # in steps
    table: Ints
    terms: Ints  # [agent, 3], from each agent's latest solve
    most_rows: int


def new_workspace(items: int, agents: int, room: int) -> Workspace:
    """The limits on rows and cells keep a certificate quick to check."""
    cells = min(2**24, 400_000_000 // agents, (items + 3) * (min(room, _EXACT_WIDTH) + 1))
    label, profit, weight, taken, *rows = np.zeros((7, items), dtype=np.int64)
    table = np.empty(max(cells, items + 3), dtype=np.int64)
    terms = np.zeros((agents, 3), dtype=np.int64)
    row_item, row_profit, row_weight = rows
    return Workspace(
        label,
        profit,
        weight,
        taken,
        row_item,
        row_profit,
        row_weight,
        table,
        terms,
        200_000 // agents,
    )


@lean
def solve_knapsack(space: Workspace, count: int, room: int, agent: int) -> tuple[int, int]:
    """The bound for the first `count` items, whose profits are positive, and the cells it took."""
    terms, weight = space.terms[agent], 0
    for item in range(count):
        weight += space.weight[item]
    small = count * min(room, _SMALL_TABLE) < _SMALL_TABLE
    price = 0 if weight <= room or small else _break_price(space, count, room, terms)
    top = ceiling(space, count, room, price)
    reach = 0 if weight <= room else top + 1 if small else terms[REACH] // 2 + (top >> 16) + 1
    work = 8 * count
    while True:
        rows, left, fixed = choose_rows(space, count, room, price, reach)
        if rows > space.most_rows:
            reach = 0
            continue
        step, best = grid_step(space, rows, left), NOTHING
        if left >= 0:
            rows = _drop_dominated(space, rows, left // step, step)
            width = fill_table(space, rows, left // step)
            best = fixed + space.table[rows * width + width - 1]
            work += rows * width
            _trace_back(space, rows, width)
        if best >= top - reach or reach == 0:
            terms[PRICE], terms[REACH], terms[STEP] = price, reach, step
            return min(top, max(best, top - reach)), work
        reach = min(top - max(best, 0), 3 * min(reach, top)) + 1


@inner
def ceiling(space: Workspace, count: int, room: int, price: int) -> int:
    top = price * room
    for item in range(count):
        top += max(space.profit[item] - price * space.weight[item], 0)
    return top


@inner
def choose_rows(
    space: Workspace, count: int, room: int, price: int, reach: int
) -> tuple[int, int, int]:
    """Lists the items within reach and settles the rest; returns rows, room left and profit."""
    rows = fixed = 0
    for item in range(count):
        margin = space.profit[item] - price * space.weight[item]
        taken = space.taken[item] = margin >= reach
        room -= taken * space.weight[item]
        fixed += taken * space.profit[item]
        space.row_item[rows] = item
        rows += abs(margin) < reach
    return rows, room, fixed


@inner
def grid_step(space: Workspace, rows: int, room: int) -> int:
    """The unit of weight for a table. Rounding weights down to it only relaxes the knapsack."""
    width = min(len(space.table) // (rows + 3), _EXACT_WIDTH)
    return 1 if room < width else room // min(width, _COARSE_WIDTH) + 1


@inner
def fill_table(space: Workspace, rows: int, room: int) -> int:
    """Row k, column w: the best profit of the first k rows within w. Returns the width."""
    width = room + 1
    for used in range(width):
        space.table[used] = 0
    for row in range(rows):
        before, after = space.table[row * width :], space.table[(row + 1) * width :]
        add_item(before, after, width, space.row_weight[row], space.row_profit[row])
    return width


@inner
def add_item(before: Ints, after: Ints, width: int, weight: int, profit: int) -> None:
    weight = min(weight, width)
    for used in range(weight):
        after[used] = before[used]
    # Slices keep every index non-negative, which lets the loop vectorise.
    without, upper = before[weight:], after[weight:]
    for used in range(width - weight):
        upper[used] = max(without[used], before[used] + profit)


@inner
def _drop_dominated(space: Workspace, rows: int, room: int, step: int) -> int:
    """An item is needless if it cannot join all the lighter ones that are worth as much."""
    kept = 0
    for row in range(rows):
        item = space.row_item[row]
        profit = space.profit[item]
        weight = needed = space.weight[item] if step == 1 else space.weight[item] // step
        if kept < room:
            for other in range(kept):
                needed += space.row_weight[other] if space.row_profit[other] >= profit else 0
        space.row_item[kept], space.row_profit[kept], space.row_weight[kept] = item, profit, weight
        kept += needed <= room
    return kept


@inner
def _trace_back(space: Workspace, rows: int, width: int) -> None:
    cell = rows * width + width - 1
    for row in range(rows - 1, -1, -1):
        cell -= width
        if space.table[cell + width] != space.table[cell]:
            space.taken[space.row_item[row]] = 1
            cell -= space.row_weight[row]


@inner
def _break_price(space: Workspace, count: int, room: int, terms: Ints) -> int:
    """Nearly the highest price at which the items with a positive margin overfill the room."""
    low, high, over, under = 0, -1, 0, 0
    price, stride = terms[PRICE] + 1, terms[PRICE] // 128 + 1
    while True:
        wanted = 0
        for item in range(count):
            pays = float(space.profit[item]) > float(price) * float(space.weight[item])
            wanted += space.weight[item] if pays else 0
        if wanted > room:
            low, over = price, wanted
        else:
            high, under = price, wanted
        bracketed = high > 0 and over > 0
        if high - low == 1 or (bracketed and 8.0 * (high - low) * (over - under) < terms[REACH]):
            return low
        if bracketed and high - low < low >> 12:
            return low
        price = (low + high) // 2 if bracketed else low + stride if high < 0 else high - stride
        price, stride = max(price, high // 2), min(4 * stride, 2**52)
