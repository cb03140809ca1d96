"""Proves a tour optimal: subtour cuts, then combs, then branching."""

import logging

import numpy as np

from ...instances import SingleSetup
from ...instances.exact import total
from ..proof import Bound, Link, Relaxation
from .families import Walk, find_families
from .prices import first_prices, reduced_costs, scan
from .quick import quick_bound
from .root import Root, best_tour
from .separation import Separator
from .subsets import MAX_NODES, shortest_tour
from .support import new_support
from .tree import Tree
from .trees import tour_arcs

_log = logging.getLogger(__name__)
_ARCS_PER_NODE = 20
_MOST_ARCS = 3_000_000


def prove(instance: SingleSetup, link: Link) -> None:
    data = instance.data
    root = _relax(instance, link, combs=True, walks=len(data.distance) > MAX_NODES)
    if len(data.distance) > MAX_NODES:
        if root is not None and root.is_priced:
            _branch(root)
    elif not link.stopped():
        tour = shortest_tour(data.distance)
        link.found(data.sequences(tour), "dynamic program")
        length = total(data.distance[tour_arcs(tour)])
        link.proved(Bound(data.constant + length, "dynamic program"))


def _relax(instance: SingleSetup, link: Link, combs: bool, walks: bool = False) -> Root | None:
    if _has_one_tour(instance, link):
        return None
    data, prices = instance.data.made_symmetric(), None
    if (family := find_families(data)) is not None:
        walk = Walk(data, family, link)
        prices = walk.relax(best_tour(data, link))
        if walks:
            walk.solve(best_tour(data, link))
        if link.stopped():
            return None
    root = Root(data, link, prices)
    root.tighten("subtour LP", root.subtours)
    if combs:
        root.tighten("comb LP", root.subtours_and_combs)
    return root


def _branch(root: Root) -> None:
    """With too many arcs left, a lower target comes first: its tours need fewer."""
    arcs = _ARCS_PER_NODE * root.lp.nodes
    while arcs <= _MOST_ARCS and not root.link.stopped():
        root.refresh()
        tree = Tree(root, arcs)
        _log.debug("branching below %d with %d cuts", tree.target, len(root.lp.cuts))
        tree.search()
        arcs *= 3


def _one_tree(instance: SingleSetup, link: Link) -> None:
    link.proved(quick_bound(instance))


def _assignment(instance: SingleSetup, link: Link) -> None:
    if not _has_one_tour(instance, link):
        Root(instance.data, link, None, directed=True).tighten("assignment")


def _subtours(instance: SingleSetup, link: Link) -> None:
    _relax(instance, link, combs=False)


def _combs(instance: SingleSetup, link: Link) -> None:
    _relax(instance, link, combs=True)


def _has_one_tour(instance: SingleSetup, link: Link) -> bool:
    """Then there is nothing to relax, and the one-tree bound is that tour's length."""
    trivial = len(instance.data.distance) < 3
    if trivial:
        _one_tree(instance, link)
    return trivial


def warm_up() -> None:
    data = SingleSetup(np.arange(16).reshape(4, 4), cyclic=True).data
    tour, prices = shortest_tour(data.distance), first_prices(data)
    scan(data, prices, tour, 1)
    reduced_costs(data, prices, tour_arcs(tour))
    support = new_support(len(tour), tour_arcs(tour), np.ones(len(tour)))
    find_families(data)
    separator = Separator(len(tour), seed=0)
    separator.combs(support, separator.subtours(support, tour))


RELAXATIONS = {
    "one-tree": Relaxation("Held and Karp's spanning trees, by a short ascent", _one_tree),
    "assignment": Relaxation("one successor and one predecessor per job", _assignment),
    "subtour": Relaxation("the LP with subtour inequalities", _subtours),
    "comb": Relaxation("the subtour LP with comb inequalities", _combs),
}
