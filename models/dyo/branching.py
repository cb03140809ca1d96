"""Branch and bound on the path relaxation. A branch takes some of one job's arcs away."""

import heapq
import itertools
from typing import NamedTuple

import numpy as np

from ...instances.exact import Flags, Floats, Ints
from .ascent import Ascent
from .diver import Diver
from .grid import EVERY_SLACK, UNREACHED, Grid, outside_cost, whole_units
from .ledger import Ledger
from .paths import Arcs
from .relaxed import SomePaths
from .smoothing import whole_demand
from .splits import Splitter, Trial
from .sweep import Sweep

_MOST_ROOTS, _MOST_ROOT_ARCS = 4, 120_000
_MOST_PAIRS = 300_000
_MOST_ADVANCES = 14
# A node starts at its margin per job, and cools to this share of that.
_COLD = 0.3
_NODES_PER_DIVE = 8
# How many arcs the open nodes may hold between them. A front has several trees at once.
_MOST_STORED = 15_000_000


class Node(NamedTuple):
    """The schedules on some arcs, under the caps from `low` on that `floors` covers."""

    arcs: Arcs
    inside: Flags  # [job]: it must take an arc
    low: int
    floors: Ints  # scaled
    point: Floats

    @property
    def top(self) -> int:
        return self.low + len(self.floors) - 1

    def under(self, low: int, top: int) -> "Node":
        return self._replace(low=low, floors=self.floors[low - self.low : top - self.low + 1])


def roots(sweep: Sweep, live: Ints) -> list[Node] | None:
    """Nodes that cover those caps, or None while those have too many arcs left."""
    grid, ledger = sweep.relaxed.grid, sweep.ledger
    nodes = []
    parts = 1 if ledger.goal.each_cap else max(1, min(len(live) // 2, _MOST_ROOTS))
    for caps in np.array_split(live, parts):
        if len(caps):
            low, top = int(caps[0]), int(caps[-1])
            multipliers, values = sweep.best(top)
            limit = _slack_limit(grid, ledger, low, values[top])
            arcs = sweep.relaxed.arcs(multipliers, top, limit)
            if arcs is None or len(arcs.job) > _MOST_ROOT_ARCS:
                return None
            inside = outside_cost(grid, top) - multipliers > max(limit, 0)
            floors = np.maximum(sweep.values[low : top + 1], 0)
            nodes.append(
                Node(arcs.where(np.arange(len(arcs.job))), inside, low, floors, sweep.point(top))
            )
    return nodes


def _slack_limit(grid: Grid, ledger: Ledger, low: int, value: int) -> int:
    """An arc with more slack than this is in no schedule under the ceilings from `low` on."""
    return min(int(ledger.ceilings()[low] - 1) * grid.scale - int(value), EVERY_SLACK)


class Tree:
    """Best first. Every type must be a single job, and the roots must skip no live cap."""

    def __init__(self, grid: Grid, ledger: Ledger, diver: Diver, roots: list[Node]) -> None:
        self._grid, self._ledger, self._diver = grid, ledger, diver
        self._splitter = Splitter(grid)
        self._open: list[tuple[float, int, Node]] = []
        self._stuck: list[Node] = []
        self._order = itertools.count()
        self._stored, self._room = 0, _MOST_STORED // (8 if ledger.goal.each_cap else 1)
        self._span = (roots[0].low, roots[-1].top) if roots else (0, -1)
        self.nodes = 0
        for root in roots:
            self._push(root)

    @property
    def can_grow(self) -> bool:
        return bool(self._open) and self._stored < self._room

    def overflows(self) -> bool:
        """Whether all that is left is stuck, and some of it on jobs that run past the horizon."""
        capped, open_ = self._grid.outside
        beyond = (node for node in self._stuck if node.top > self._grid.horizon)
        return not self._open and any((~node.inside & (open_ < capped)).any() for node in beyond)

    def report(self) -> None:
        floors = self._ledger.ceilings()
        for node in [*self._stuck, *(entry[2] for entry in self._open)]:
            span = floors[node.low : node.top + 1]
            np.minimum(span, whole_units(self._grid, node.floors), out=span)
        self._ledger.lift(floors, "branch and bound", *self._span)

    def expand(self) -> None:
        node: Node | None = heapq.heappop(self._open)[2]
        assert node is not None
        self._stored -= len(node.arcs.job)
        if (node := self._trimmed(node)) is None:
            return
        self.nodes += 1
        grid = self._grid._replace(outside=np.where(node.inside, UNREACHED, self._grid.outside))
        relaxed, jobs, cap = SomePaths(grid, node.arcs, _MOST_PAIRS), len(grid.copies), node.top
        ascent = Ascent(relaxed, cap, node.point, self._margins(node).max() / jobs)
        warm = None
        for _ in range(_MOST_ADVANCES):
            ascent.advance()
            values = relaxed.values(ascent.multipliers)
            floors = np.maximum(node.floors, values[node.low : node.top + 1])
            if (node := self._trimmed(node._replace(floors=floors, point=ascent.point))) is None:
                return
            margins = self._margins(node)
            if node.top < cap or (ascent.settled and margins[-1] < margins.max() / 2):
                self._split_caps(node)
                return
            if ascent.settled:
                warm = warm or _trial(grid, ascent)
                if ascent.temperature * jobs < _COLD * (margins.max() - 0.8):
                    break
        limit = _slack_limit(grid, self._ledger, node.low, values[cap])
        node = node._replace(
            arcs=relaxed.arcs(ascent.multipliers, cap, limit),
            inside=outside_cost(grid, cap) - ascent.multipliers > limit,
        )
        choice = self._splitter.choose(ascent.softened, warm or _trial(grid, ascent), margins.max())
        if choice is None or self.nodes % _NODES_PER_DIVE == 0:
            self._diver.aim(relaxed, cap, ascent.point, margins.max())
            self._diver.dive(partial=False)
        if choice is None:
            self._leave(node)
            return
        split, points = choice
        for high, point in zip((False, True), points, strict=True):
            inside = node.inside.copy()
            inside[split.job] |= not high
            arcs = node.arcs.where(split.allows(grid, node.arcs, high))
            self._push(node._replace(arcs=arcs, inside=inside, point=point))

    def _leave(self, node: Node) -> None:
        """The flow is whole. It was a schedule, unless jobs stayed outside or caps differ."""
        trimmed = self._trimmed(node)
        if trimmed is not None and (trimmed.top < node.top or trimmed.low < node.top):
            self._split_caps(trimmed)
        elif trimmed is not None:
            self._stuck.append(trimmed)

    def _split_caps(self, node: Node) -> None:
        middle = (node.low + node.top) // 2
        self._push(node.under(node.low, middle))
        if middle < node.top:
            self._push(node.under(middle + 1, node.top))

    def _margins(self, node: Node) -> Floats:
        return self._ledger.ceilings()[node.low : node.top + 1] - node.floors / self._grid.scale

    def _trimmed(self, node: Node) -> Node | None:
        """The node without the settled caps at either end."""
        span = slice(node.low, node.top + 1)
        floors = np.maximum(whole_units(self._grid, node.floors), self._ledger.floors[span])
        live = node.low + np.flatnonzero(floors < self._ledger.ceilings()[span])
        return node.under(int(live[0]), int(live[-1])) if len(live) else None

    def _push(self, node: Node) -> None:
        # Measured from the last cap's ceiling, so that a better schedule keeps the order.
        urgency = self._margins(node).max() - self._ledger.ceilings()[-1]
        heapq.heappush(self._open, (-urgency, next(self._order), node))
        self._stored += len(node.arcs.job)


def _trial(grid: Grid, ascent: Ascent) -> Trial:
    softened = ascent.softened
    demand = whole_demand(grid, softened.network, ascent.cap)
    return Trial(softened, demand, ascent.point.copy(), ascent.temperature, softened.value)
