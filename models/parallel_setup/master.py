"""Column generation: how many copies of the machines it takes to cover the jobs by a makespan.

Prices bound that figure from below, by their sum over what the machines can earn at them.
Above 1, no schedule has the makespan.
"""

from collections.abc import Callable, Iterable

import numpy as np

from ...instances.exact import Floats, Ints
from ..highs import new_highs, run_lp
from ..proof import Link
from .pricing import Path, Quoter

_SMOOTHING = 0.8
_TOLERANCE = 1e-7
# The objective is scaled so that a job's price is about this, far above HiGHS's tolerances.
_TYPICAL_PRICE = 100.0
_PATHS_PER_ROW = 4


class Master:
    def __init__(self, counts: Ints, prices: Floats) -> None:
        """Covers the jobs with `counts` machines of each kind, from a guess at prices."""
        jobs, kinds = len(prices), len(counts)
        self.counts = counts
        self.prices = prices  # the best so far
        self.lower, self.upper = 0.0, np.inf
        self.paths: list[Path] = []
        self._jobs, self._scale = jobs, _TYPICAL_PRICE * jobs
        self._highs = highs = new_highs(presolve="off", simplex_strategy=4)
        lower = np.concatenate([np.ones(jobs), np.full(kinds, -np.inf)])
        upper = np.concatenate([np.full(jobs, np.inf), np.zeros(kinds)])
        highs.addRows(jobs + kinds, lower, upper, 0, np.zeros(jobs + kinds), [], [])
        # A job can be left out at the price of two more copies; the last variable is the copies.
        for job in range(jobs):
            highs.addCol(2 * self._scale, 0, np.inf, 1, [job], [1.0])
        highs.addCol(self._scale, 0, np.inf, kinds, jobs + np.arange(kinds), -counts)

    def add(self, paths: Iterable[Path]) -> None:
        starts, values = [], []
        rows: list[int] = []
        for kind, jobs in paths:
            self.paths.append((kind, jobs))
            members = set(jobs)
            starts.append(len(rows))
            rows += [*members, self._jobs + kind]
            repeats = len(members) < len(jobs)
            values += [*map(jobs.count, members), 1] if repeats else [1] * (len(jobs) + 1)
        zeros = np.zeros(len(starts))
        self._highs.addCols(
            len(starts), zeros, zeros, zeros + np.inf, len(rows), starts, rows, values
        )

    def solve(self, quote: Quoter, enough: Callable[[], bool], link: Link) -> None:
        """Narrows `lower` and `upper` until they meet, or until that is `enough`."""
        self.lower = 0.0
        self.add(self._try(quote, self.prices))
        while run_lp(self._highs, link.seconds_left()):
            self.upper = self._highs.getObjectiveValue() / self._scale
            if enough() or link.stopped():
                return
            solution = self._highs.getSolution()
            duals = np.array(solution.row_dual)
            prices, rents = np.maximum(duals[: self._jobs], 0), -duals[self._jobs :]
            # The duals swing wildly, so price near the best so far, and nearer them if that fails.
            for smoothing in (_SMOOTHING, _SMOOTHING / 2, 0.0):
                paths = self._try(quote, smoothing * self.prices + (1 - smoothing) * prices)
                gains = [prices[list(jobs)].sum() - rents[kind] for kind, jobs in paths]
                if fresh := [path for path, gain in zip(paths, gains) if gain > 1e-4]:
                    break
            else:
                return
            self._forget(np.array(solution.col_dual[self._jobs + 1 :]))
            self.add(fresh)

    @property
    def refuted(self) -> bool:
        return self.lower > 1 + _TOLERANCE

    @property
    def covered(self) -> bool:
        return self.upper <= 1 + _TOLERANCE

    def _try(self, quote: Quoter, prices: Floats) -> list[Path]:
        values, paths = quote(prices)
        earned = max(float(values @ self.counts), prices.sum() / 4, 1e-9)
        if prices.sum() / earned > self.lower:
            self.lower, self.prices = prices.sum() / earned, prices * (self._scale / earned)
        return paths

    def _forget(self, reduced_costs: Floats) -> None:
        """Drops the less useful half of the paths once they slow the simplex down."""
        if len(self.paths) > _PATHS_PER_ROW * self._jobs + 200:
            dropped = reduced_costs > max(np.median(reduced_costs), 1e-3)
            columns = np.flatnonzero(dropped) + self._jobs + 1
            self._highs.deleteCols(len(columns), columns)
            self.paths = [path for path, gone in zip(self.paths, dropped) if not gone]
