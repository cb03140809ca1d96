"""What the CP-SAT models share."""

import itertools
from collections.abc import Callable
from typing import Any

from ortools.sat.python.cp_model import CpModel, CpSolver, LinearExpr

_COMPLETING_SECONDS = 30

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


def hint_routes(model: CpModel, arcs: Arcs, sequences: Sequences) -> None:
    used = {
        arc for jobs in sequences for arc in itertools.pairwise([0, *(job + 1 for job in jobs), 0])
    }
    for arc, literal in arcs.items():
        model.add_hint(literal, arc in used)


def complete_hint(model: CpModel) -> None:
    """Fills in the other variables, since only a whole hint survives a timeout in presolve."""
    if not model.proto.solution_hint.vars:
        return
    solver = CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value = True
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = _COMPLETING_SECONDS
    solver.solve(model)
    if solution := list(solver.response_proto.solution):
        model.clear_hints()
        model.proto.solution_hint.vars.extend(range(len(solution)))
        model.proto.solution_hint.values.extend(solution)
