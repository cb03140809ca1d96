"""The positional LP with neighbouring positions merged into blocks.

The positions of a block share their weights, and their prices lie on a line. A job's cost is then
linear within the block, so only the block's two ends, its ports, need variables. With a block
per position this is the positional LP itself.
"""

from collections.abc import Callable

import numpy as np

from ...instances.exact import Floats, Ints
from ...instances.problems.no_idle import NoIdleData

_REGULARISATION = 1e-13


def block_sizes(jobs: int, count: int) -> Ints:
    """About `count` blocks that grow from both ends, since the ends decide most of the lags."""
    if jobs <= count:
        return np.ones(jobs, dtype=np.int64)
    depth = np.minimum(np.arange(count), np.arange(count)[::-1]) / count
    growth = np.maximum(depth - 0.1, 0) ** 2
    extra = np.rint((jobs - count) * np.cumsum(growth) / growth.sum()).astype(np.int64)
    return 1 + np.diff(extra, prepend=0)


class BlockProgram:
    """Variables: shares [job, port], lags [pair], slacks [block, pair].

    Rows: each job once; each port's load; and for each block and pair, that the lag is at least
    the mean of what the block's positions need. The last port's row follows from the others.
    """

    def __init__(self, data: NoIdleData, sizes: Ints) -> None:
        self.jobs, self.pairs = len(data.processing), data.processing.shape[1] - 1
        self.sizes = sizes
        self.time_unit = max(float(data.processing.mean()), 1.0)
        times = self._times = data.processing / self.time_unit
        self._first, self._second = times[:, :-1], times[:, 1:]
        ends = np.cumsum(sizes)
        self.ports = np.unique([ends - sizes, ends - 1])
        # [port, block]: the share of the block's positions at or after the port, and after it.
        self._from = np.clip((ends - self.ports[:, None]) / sizes, 0, 1)
        self._after = np.clip((ends - self.ports[:, None] - 1) / sizes, 0, 1)
        port_sizes = sizes[np.searchsorted(ends, self.ports, side="right")]
        self._loads = np.maximum(port_sizes / 2, 1)
        # Flow time is divided by the number of jobs, so a lag costs 1 under both objectives.
        weights = 1 - self.ports / self.jobs if data.flowtime else np.ones(len(self.ports))
        slacks = np.zeros(len(sizes) * self.pairs)
        self.cost = _joined(np.outer(times[:, -1], weights), np.ones(self.pairs), slacks)
        self.right = _joined(np.ones(self.jobs), self._loads[:-1], slacks)

    def columns(self, point: Floats) -> tuple[Floats, Floats, Floats]:
        shares, lags, slacks = np.split(point, np.cumsum([self.jobs * len(self.ports), self.pairs]))
        return shares.reshape(self.jobs, -1), lags, slacks.reshape(len(self.sizes), self.pairs)

    def rows(self, duals: Floats) -> tuple[Floats, Floats, Floats]:
        """The prices of jobs and of ports, and the weights [block, pair]."""
        jobs, ports, weights = np.split(duals, np.cumsum([self.jobs, len(self.ports) - 1]))
        return jobs, np.append(ports, 0), weights.reshape(len(self.sizes), self.pairs)

    def start(self) -> Floats:
        shares = np.tile(self._loads / self.jobs, (self.jobs, 1))
        needs = self._needs(shares)
        lags = needs.max(axis=0) + 1
        return _joined(shares, lags, lags - needs)

    def multiply(self, point: Floats) -> Floats:
        shares, lags, slacks = self.columns(point)
        lag_rows = lags - self._needs(shares) - slacks
        return _joined(shares.sum(axis=1), shares.sum(axis=0)[:-1], lag_rows)

    def multiply_transposed(self, duals: Floats) -> Floats:
        jobs, ports, weights = self.rows(duals)
        costs = self._first @ (self._from @ weights).T - self._second @ (self._after @ weights).T
        return _joined(jobs[:, None] + ports - costs, weights.sum(axis=0), -weights)

    def factor(self, diagonal: Floats) -> Callable[[Floats], Floats]:
        """The job rows form a diagonal block, so they are eliminated first."""
        from scipy.linalg import cho_factor, cho_solve

        shares, lags, slacks = self.columns(diagonal)
        pivots = np.sqrt(shares.sum(axis=1))
        scaled = shares / pivots[:, None]
        relief = (scaled @ self._after)[:, :, None] * self._second[:, None, :]
        relief -= (scaled @ self._from)[:, :, None] * self._first[:, None, :]
        coupling = np.hstack([scaled[:, :-1], relief.reshape(self.jobs, -1)])
        matrix = self._other_rows(shares, lags, slacks)
        matrix[np.diag_indices_from(matrix)] *= 1 + _REGULARISATION
        matrix -= coupling.T @ coupling
        factors = cho_factor(matrix.T, lower=True, overwrite_a=True, check_finite=False)

        def solve(right: Floats) -> Floats:
            jobs = right[: self.jobs] / pivots
            others = cho_solve(factors, right[self.jobs :] - jobs @ coupling, check_finite=False)
            return _joined((jobs - coupling @ others) / pivots, others)

        return solve

    def _needs(self, shares: Floats) -> Floats:
        """[block, pair]: the lag that the block's positions need, on average."""
        return self._from.T @ (shares.T @ self._first) - self._after.T @ (shares.T @ self._second)

    def _other_rows(self, shares: Floats, lags: Floats, slacks: Floats) -> Floats:
        """The normal matrix without the job rows; only its upper triangle counts."""
        blocks, pairs, ports = len(self.sizes), self.pairs, len(self.ports)
        sums = shares.T @ self._times
        moments = np.array([(self._times * port[:, None]).T @ self._times for port in shares.T])
        # A lag row has a term in each pair's first machine, and one in its second.
        sides = ((-self._from, slice(0, pairs)), (self._after, slice(1, None)))
        terms = [(one, other) for one in sides for other in sides]
        by_block = np.vstack([a[:, :, None] * b[:, None, :] for (a, _), (b, _) in terms])
        by_pair = np.vstack([moments[:, p, q] for (_, p), (_, q) in terms])
        square = np.tensordot(by_block, by_pair, axes=(0, 0)) + np.diag(lags)
        square = square.transpose(0, 2, 1, 3).reshape(blocks * pairs, blocks * pairs)
        square[np.diag_indices_from(square)] += slacks.ravel()
        edge = sum(reach[:, :, None] * sums[:, None, machines] for reach, machines in sides)
        edge = np.reshape(edge, (ports, blocks * pairs))[:-1]
        return np.block([[np.diag(shares.sum(axis=0)[:-1]), edge], [edge.T, square]])


def _joined(*parts: Floats) -> Floats:
    return np.concatenate([part.ravel() for part in parts])
