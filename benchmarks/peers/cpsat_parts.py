"""What the CP-SAT models share."""

from collections.abc import Callable
from typing import Any

from ortools.sat.python.cp_model import CpSolver, LinearExpr

Sequences = list[list[int]]
Reader = Callable[[CpSolver], Sequences]
# A literal for each (before, after). Node 0 is the depot, and job j is node j + 1.
Arcs = dict[tuple[int, int], Any]


def weighted(terms: list[tuple[Any, Any]]) -> Any:
    """The sum of coefficient times variable."""
    return LinearExpr.weighted_sum([term[1] for term in terms], [int(term[0]) for term in terms])


def listed(arcs: Arcs) -> list[tuple[int, int, Any]]:
    return [(before, after, literal) for (before, after), literal in arcs.items()]


def routes(solver: CpSolver, arcs: Arcs, count: int) -> Sequences:
    """The jobs along each route from the depot, padded with empty ones to `count`."""
    used = [arc for arc, literal in arcs.items() if arc[0] != arc[1] and solver.value(literal)]
    following = dict(used)
    sequences = []
    for node in (after for before, after in used if before == 0):
        sequence = []
        while node:
            sequence.append(node - 1)
            node = following[node]
        sequences.append(sequence)
    return sequences + [[] for _ in range(count - len(sequences))]
