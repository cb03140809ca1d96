"""The kernels of the beam search: what each next job would cost, and taking one."""

from typing import NamedTuple

from ...instances.compiled import lean
from ...instances.exact import Ints
from .matching import COLUMN_OF, FIXED, FORBIDDEN, ROW_OF, augment, distance, explore, reduced

# A state's figures. Its value is the matching's cost plus the time left unused on closed machines.
LAST, ROOM, VALUE, CODE = range(4)


class States(NamedTuple):
    """Partial schedules: a matching whose fixed rows are the arcs decided so far."""

    matchings: Ints  # [state, part, node]
    figures: Ints  # [state, figure]


@lean
def price_children(cost: Ints, states: States, trees: Ints, depot: int, values: Ints) -> None:
    """values[state, job] becomes the value with that job next; the last column closes the machine.

    One search from the last job's successor prices the repair for every choice at once.
    """
    jobs = values.shape[1] - 1
    for state in range(len(values)):
        matching, last = states.matchings[state], states.figures[state, LAST]
        matching[FIXED, last] = 1
        explore(cost, matching, trees[state], matching[COLUMN_OF, last])
        for child in range(jobs + 1):
            column = child if child < jobs else depot
            row, value = matching[ROW_OF, column], states.figures[state, VALUE]
            if cost[column, last] > states.figures[state, ROOM] or (
                row != last and matching[FIXED, row]
            ):
                value = FORBIDDEN
            elif row != last:
                value += reduced(cost, matching, column, last) + distance(trees[state], row)
            values[state, child] = value


@lean
def fix_arcs(children: States, trees: Ints, parents: Ints, columns: Ints) -> None:
    """Turns copies of the parents into their children."""
    for child in range(len(parents)):
        matching, last = children.matchings[child], children.figures[child, LAST]
        column = columns[child]
        if matching[ROW_OF, column] != last:
            augment(matching, trees[parents[child]], matching[ROW_OF, column])
        matching[COLUMN_OF, last], matching[ROW_OF, column] = column, last


@lean
def price_endings(followers: Ints, cells: Ints, losses: Ints, endings: Ints) -> None:
    """Lowers endings[job, room] from the loss of closing there to that of the best way to go on."""
    block = len(endings[0])
    for job in range(len(cells)):
        for length in cells[job]:
            block = min(block, length)
    # No job fits within a block, so its cells depend on earlier blocks only.
    for start in range(0, len(endings[0]), block):
        for job in range(len(cells)):
            for rank in range(cells.shape[1]):
                first, loss = max(start, cells[job, rank]), losses[job, rank]
                mine = endings[job, first : start + block]
                theirs = endings[followers[job, rank], first - cells[job, rank] :]
                for room in range(len(mine)):
                    mine[room] = min(mine[room], loss + theirs[room])
