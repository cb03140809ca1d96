"""Pyomo models of the closed tour. An open sequence has one more node, for the idle machine."""

from itertools import combinations, permutations
from typing import Any

import numpy as np

from ...instances import Sequences, SingleSetup
from ..formulation import Formulation, Model, set_objective

_TOLERANCE = 1e-6


def _with_arcs(instance: SingleSetup, name: str, directed: bool) -> Model:
    """Minimise the processing times plus Σ setup[i, j] · x[i, j]."""
    import pyomo.environ as pyo

    data, model = instance.data, pyo.ConcreteModel(name)
    nodes, setup = range(len(data.distance)), data.distance.tolist()
    pairs = permutations(nodes, 2) if directed else combinations(nodes, 2)
    model.nodes = pyo.Set(initialize=nodes)
    # The tour of one node is a loop, and that of two runs over their edge twice.
    model.arcs = pyo.Set(initialize=list(pairs) or [(0, 0)], dimen=2)
    if directed or len(nodes) != 2:
        model.x = pyo.Var(model.arcs, domain=pyo.Binary)
    else:
        model.x = pyo.Var(model.arcs, domain=pyo.Integers, bounds=(0, 2))
    setups = pyo.quicksum(setup[i][j] * model.x[i, j] for i, j in model.arcs)
    set_objective(model, instance, data.constant + setups)
    return model


def _assignment(instance: SingleSetup, name: str) -> Model:
    import pyomo.environ as pyo

    model = _with_arcs(instance, name, directed=True)

    @model.Constraint(model.nodes)
    def one_successor(model: Model, i: int) -> Any:
        """Σ_j x[i, j] = 1"""
        return pyo.quicksum(model.x[i, j] for j in model.nodes if (i, j) in model.x) == 1

    @model.Constraint(model.nodes)
    def one_predecessor(model: Model, j: int) -> Any:
        """Σ_i x[i, j] = 1"""
        return pyo.quicksum(model.x[i, j] for i in model.nodes if (i, j) in model.x) == 1

    return model


def _compact(instance: SingleSetup, start: Sequences | None) -> Model:
    """Miller, Tucker and Zemlin's positions, counted from the last node, with lifted rows."""
    import pyomo.environ as pyo

    model = _assignment(instance, "compact")
    n = len(model.nodes) - 1
    model.placed = pyo.Set(initialize=range(n))
    model.position = pyo.Var(model.placed, bounds=(1, n))

    @model.Constraint(model.placed, model.placed)
    def ordering(model: Model, i: int, j: int) -> Any:
        """position[i] - position[j] + n · x[i, j] + (n - 2) · x[j, i] ≤ n - 1"""
        if i == j:
            return pyo.Constraint.Skip
        position, x = model.position, model.x
        return position[i] - position[j] + n * x[i, j] + (n - 2) * x[j, i] <= n - 1

    return model


def _asymmetric(instance: SingleSetup, start: Sequences | None) -> Model:
    import pyomo.environ as pyo

    model = _assignment(instance, "asymmetric")
    model.subtours = pyo.ConstraintList()
    return model


def _symmetric(instance: SingleSetup, start: Sequences | None) -> Model:
    import pyomo.environ as pyo

    model = _with_arcs(instance, "symmetric", directed=False)

    @model.Constraint(model.nodes)
    def two_neighbours(model: Model, i: int) -> Any:
        """Σ_j x[j, i] + Σ_j x[i, j] = 2"""
        edges = [edge for j in model.nodes for edge in ((j, i), (i, j)) if edge in model.x]
        return pyo.quicksum(model.x[edge] for edge in edges) == 2

    model.subtours = pyo.ConstraintList()
    return model


def _separate(instance: SingleSetup, model: Model) -> bool:
    """Σ_{i, j in S} x[i, j] ≤ |S| - 1, for each component or else for a minimum cut.

    Given the degrees, that is the rule that the tour leaves S.
    """
    import networkx as nx
    import pyomo.environ as pyo

    graph = nx.empty_graph(model.nodes)
    for (i, j), x in model.x.items():
        if x.value > _TOLERANCE:
            graph.add_edge(i, j, weight=x.value + graph.get_edge_data(i, j, {}).get("weight", 0))
    subsets = list(nx.connected_components(graph))
    if len(subsets) == 1:
        # A connected graph of this many edges is one cycle.
        if graph.number_of_edges() <= len(graph):
            return False
        value, sides = nx.stoer_wagner(graph)
        subsets = [min(sides, key=len)] if value < 2 - _TOLERANCE else []
    for subset in subsets:
        inside = [arc for arc in permutations(subset, 2) if arc in model.x]
        model.subtours.add(pyo.quicksum(model.x[arc] for arc in inside) <= len(subset) - 1)
    return bool(subsets)


def _decode(instance: SingleSetup, model: Model) -> Sequences:
    import networkx as nx

    used = [arc for arc, x in model.x.items() if x.value > 0.5]
    graph = nx.Graph(used) if hasattr(model, "two_neighbours") else nx.DiGraph(used)
    return instance.data.sequences(np.array(list(nx.dfs_preorder_nodes(graph, 0))))


def _encode(instance: SingleSetup, model: Model, sequences: Sequences) -> None:
    tour = instance.data.tour(sequences)
    tour = np.roll(tour, -tour.argmax()).tolist()
    for x in model.x.values():
        x.value = 0
    for i, j in zip(tour, [*tour[1:], tour[0]]):
        model.x[(i, j) if (i, j) in model.x else (j, i)].value += 1
    if hasattr(model, "position"):
        for position, node in enumerate(tour[1:], start=1):
            model.position[node].value = position


def _needs_symmetry(instance: SingleSetup) -> str | None:
    if instance.data.symmetric:
        return None
    return "symmetric needs symmetric setups and no initial ones; choose asymmetric or compact"


def _arcs(instance: SingleSetup) -> int:
    return instance.data.distance.size


FORMULATIONS = {
    "compact": Formulation(
        "arcs and positions (Miller, Tucker and Zemlin), with every row written out",
        _compact,
        _decode,
        _encode,
        nonzeros=lambda instance: 6 * _arcs(instance),
    ),
    "asymmetric": Formulation(
        "Özdemir's arc model, with subtour rows added on demand",
        _asymmetric,
        _decode,
        _encode,
        nonzeros=lambda instance: 4 * _arcs(instance),
        separate=_separate,
    ),
    "symmetric": Formulation(
        "Özdemir's edge model for symmetric setups, with subtour rows added on demand",
        _symmetric,
        _decode,
        _encode,
        nonzeros=lambda instance: 2 * _arcs(instance),
        separate=_separate,
        objection=_needs_symmetry,
    ),
}
