"""Proves a tour optimal: subtour cuts, then combs, then branching."""

import logging

import numpy as np

from ...instances import SingleSetup
from ...instances.exact import total
from ..proof import Bound, Link, Relaxation
from .prices import reduced_costs, scan
from .quick import first_prices, quick_bound
from .root import Root
from .separation import Separator
from .subsets import MAX_NODES, shortest_tour
from .subtours import families
from .support import new_support
from .tree import Tree
from .trees import tour_arcs

_log = logging.getLogger(__name__)
_LEAST_LP_NODES = 3
_ARCS_PER_NODE = 20
_MOST_ARCS = 3_000_000


def prove(instance: SingleSetup, link: Link) -> None:
    data = instance.data
    nodes = len(data.distance)
    root = _combs(instance, link)
    if link.stopped():
        return
    if root is None or nodes <= MAX_NODES:
        tour = shortest_tour(data.distance)
        link.found(data.sequences(tour), "dynamic program")
        length = total(data.distance[tour_arcs(tour)])
        link.proved(Bound(data.constant + length, "dynamic program"))
        return
    # With too many arcs left, a lower target comes first: its tours need fewer.
    arcs = _ARCS_PER_NODE * nodes
    while arcs <= _MOST_ARCS and not link.stopped():
        root.refresh()
        tree = Tree(root, arcs)
        _log.debug("branching below %d with %d cuts", tree.target, len(root.lp.cuts))
        tree.search()
        arcs *= 3


def _one_tree(instance: SingleSetup, link: Link) -> None:
    link.proved(quick_bound(instance))


def _assignment(instance: SingleSetup, link: Link) -> None:
    if root := _root(instance, link, directed=True):
        root.tighten("assignment")


def _subtours(instance: SingleSetup, link: Link) -> Root | None:
    if root := _root(instance, link):
        root.lp.add_cuts(root.separator.family_cuts())
        root.tighten("subtour LP", root.subtours)
    return root


def _combs(instance: SingleSetup, link: Link) -> Root | None:
    if root := _subtours(instance, link):
        root.tighten("comb LP", root.subtours_and_combs)
    return root


def _root(instance: SingleSetup, link: Link, directed: bool = False) -> Root | None:
    if len(instance.data.distance) >= _LEAST_LP_NODES:
        return Root(instance, link, directed)
    # There is only one tour, and the one-tree is that tour.
    _one_tree(instance, link)
    return None


def warm_up() -> None:
    data = SingleSetup(np.arange(16).reshape(4, 4), cyclic=True).data
    tour, prices = shortest_tour(data.distance), first_prices(data)
    scan(data, prices, tour, 1)
    reduced_costs(data, prices, tour_arcs(tour))
    support = new_support(len(tour), tour_arcs(tour), np.ones(len(tour)))
    separator = Separator(len(tour), families(data, prices), seed=0)
    separator.combs(support, separator.subtours(support, tour))


RELAXATIONS = {
    "one-tree": Relaxation("Held and Karp's spanning trees, by a short ascent", _one_tree),
    "assignment": Relaxation("one successor and one predecessor per job", _assignment),
    "subtour": Relaxation("the LP with subtour inequalities", _subtours),
    "comb": Relaxation("the subtour LP with comb inequalities", _combs),
}
