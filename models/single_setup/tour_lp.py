"""The linear relaxation over some arcs and some cuts, kept warm in HiGHS."""

import highspy
import numpy as np
from numpy.typing import NDArray

from ...instances.exact import Flags, Floats, Ints
from ...instances.problems.single_setup import SingleSetupData
from ..highs import new_highs, run_lp
from .cuts import Labels, limits, no_cuts
from .prices import Arcs, Prices, finest_scale

_LARGEST_COST = 1e9
_USUAL_COST = 1e5
_IDLE_SOLVES = 6
_BLOCK_CELLS = 2_000_000
_NO_LIMIT = 2**31 - 1


class TourLp:
    """The first rows give each node its degree. If not `directed`, a column is an edge.

    A cut whose handle has more arcs inside it than across its border is written with the latter:
    that is its usual row minus half the degree rows of the handle.
    """

    def __init__(self, data: SingleSetupData, directed: bool, length: int, seed: int) -> None:
        self.nodes = nodes = len(data.distance)
        self.directed = directed
        self.keys = np.zeros(0, dtype=np.int64)
        self.arcs = Arcs.of(self.keys, nodes)
        self.cuts = no_cuts(nodes)
        self.values = np.zeros(0)
        self._distance = data.distance
        self._longest = int(data.distance.max())
        self._unit = max(length / nodes / _USUAL_COST, 1.0)
        self._across = np.zeros(0, dtype=np.bool_)
        self._idle = np.zeros(0, dtype=np.int64)
        self._degree_rows = 2 * nodes if directed else nodes
        self._duals = np.zeros(self._degree_rows)
        # Devex weights need not be computed afresh after each change of the rows.
        self._highs = new_highs(None, seed, presolve="off", simplex_dual_edge_weight_strategy=1)
        self._highs.setOptionValue("simplex_scale_strategy", 0)
        degrees = np.full(self._degree_rows, 1.0 if directed else 2.0)
        self._highs.addRows(len(degrees), degrees, degrees, 0, np.zeros(len(degrees)), [], [])

    @property
    def objective(self) -> float:
        """In floating point, so it guides the work but proves nothing."""
        return self._highs.getObjectiveValue() * self._unit

    @property
    def binding(self) -> Labels:
        return self.cuts[self._idle == 0]

    def add_arcs(self, keys: Ints) -> int:
        """Adds those that are new, and returns their number."""
        if not self.directed:
            tails, heads = Arcs.of(keys, self.nodes)
            keys = np.minimum(keys, heads * self.nodes + tails)
        keys = np.setdiff1d(keys, self.keys) if len(keys) else keys
        step = max(_BLOCK_CELLS // (len(self.cuts) + 1), 1)
        for first in range(0, len(keys), step):
            self._add_columns(Arcs.of(keys[first : first + step], self.nodes))
        self._set_keys(np.concatenate([self.keys, keys]))
        return len(keys)

    def drop_arcs(self, dropped: Flags) -> None:
        self._highs.deleteCols(int(dropped.sum()), np.flatnonzero(dropped))
        self._set_keys(self.keys[~dropped])

    def add_cuts(self, cuts: Labels) -> None:
        step = max(_BLOCK_CELLS // len(self.keys), 1)
        for first in range(0, len(cuts), step):
            self._add_rows(cuts[first : first + step])

    def drop_idle_cuts(self) -> Labels:
        """Removes the cuts that have long been slack, and returns them."""
        idle = self._idle >= _IDLE_SOLVES
        dropped = self.cuts[idle]
        if len(dropped):
            self._highs.deleteRows(len(dropped), self._degree_rows + np.flatnonzero(idle))
            self.cuts, self._across = self.cuts[~idle], self._across[~idle]
            self._idle = self._idle[~idle]
        return dropped

    def set_bounds(self, lower: Flags, upper: Flags) -> None:
        columns = np.arange(len(lower), dtype=np.int32)
        self._highs.changeColsBounds(len(lower), columns, lower.astype(float), upper.astype(float))

    def solve(self, seconds: float) -> bool:
        """Whether it reached an optimum, which `values` and `prices` then describe."""
        if not run_lp(self._highs, seconds):
            return False
        solution = self._highs.getSolution()
        self.values, self._duals = np.array(solution.col_value), np.array(solution.row_dual)
        self._idle = np.where(self._duals[self._degree_rows :] == 0, self._idle + 1, 0)
        return True

    def probe(self, column: int, iterations: int) -> tuple[float, float]:
        """Estimates the objective with a free column at 0 and at 1."""
        highs, estimates = self._highs, []
        basis = highs.getBasis()
        highs.setOptionValue("simplex_iteration_limit", iterations)
        for value in (0.0, 1.0):
            highs.changeColBounds(column, value, value)
            highs.run()
            infeasible = highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
            estimates.append(np.inf if infeasible else self.objective)
            highs.setBasis(basis)
        highs.changeColBounds(column, 0.0, 1.0)
        highs.setOptionValue("simplex_iteration_limit", _NO_LIMIT)
        return estimates[0], estimates[1]

    def prices(self) -> Prices:
        return self._rounded(self._duals * self._unit)

    def refutation(self, length: int) -> Prices | None:
        """If these columns hold no solution, prices that put their bound well above `length`."""
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible:
            return None
        _, exists, ray = self._highs.getDualRay()
        return self._rounded(1e3 * (length + 1) * ray / abs(ray).max()) if exists else None

    def _rounded(self, duals: Floats) -> Prices:
        nodes, weights = self.nodes, np.maximum(-duals[self._degree_rows :], 0)
        scale = finest_scale(self._longest + 2 * abs(duals).max() + 4 * weights.sum())
        if scale == 0:
            scale, duals, weights = 1, np.zeros_like(duals), np.zeros_like(weights)
        halves = np.rint(weights * (scale / 2)).astype(np.int64)
        rewritten = self._across & (halves > 0)
        shift = halves[rewritten] @ (self.cuts[rewritten] & 1)
        potentials = np.rint(duals[: self._degree_rows] * scale).astype(np.int64)
        leaving, entering = potentials[:nodes] + shift, potentials[-nodes:] + shift
        return Prices(scale, leaving, entering, self.cuts[halves > 0], 2 * halves[halves > 0])

    def _set_keys(self, keys: Ints) -> None:
        self.keys, self.arcs = keys, Arcs.of(keys, self.nodes)

    def _add_columns(self, arcs: Arcs) -> None:
        count, ends = len(arcs.tails), [self.cuts.T[nodes] for nodes in arcs]
        in_cuts = _doubled_entries(ends[0], ends[1], self._across)
        block = np.hstack([np.full((count, 2), 2, dtype=np.int8), in_cuts])
        starts, places, values = _sparse(block)
        rows = places + self._degree_rows - 2
        rows[starts], rows[starts + 1] = arcs.tails, arcs.heads + self._degree_rows - self.nodes
        costs = np.minimum(self._distance[arcs] / self._unit, _LARGEST_COST)
        self._highs.addCols(
            count, costs, np.zeros(count), np.ones(count), len(rows), starts, rows, values
        )

    def _add_rows(self, cuts: Labels) -> None:
        tails, heads = (cuts.take(nodes, axis=1) for nodes in self.arcs)
        inside = np.count_nonzero(tails & heads & 1, axis=1)
        across = np.count_nonzero((tails ^ heads) & 1, axis=1) < inside
        starts, columns, values = _sparse(_doubled_entries(tails, heads, across[:, None]))
        upper = limits(cuts) - across * np.count_nonzero(cuts & 1, axis=1)
        lower = np.full(len(cuts), -np.inf)
        self._highs.addRows(len(cuts), lower, upper, len(values), starts, columns, values)
        self.cuts = np.concatenate([self.cuts, cuts])
        self._across = np.concatenate([self._across, across])
        self._idle = np.concatenate([self._idle, np.zeros(len(cuts), dtype=np.int64)])


def _doubled_entries(tails: Labels, heads: Labels, across: Flags) -> NDArray[np.int8]:
    """Twice the matrix entries of arcs whose ends have these labels."""
    handle = 2 * (tails & heads & 1) * ~across - ((tails ^ heads) & 1) * across
    tooth = (tails > 1) & (tails ^ heads < 2)
    return handle.astype(np.int8) + 2 * tooth.astype(np.int8)


def _sparse(doubled: NDArray[np.int8]) -> tuple[Ints, Ints, Floats]:
    cells, (height, width) = np.flatnonzero(doubled != 0), doubled.shape
    starts = np.searchsorted(cells, np.arange(height) * width)
    return starts, cells % width, doubled.ravel()[cells] / 2
