"""A linear or mixed-integer program as plain arrays, for models too large or brief for Pyomo."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..instances.exact import Flags, Floats

_FEASIBILITY_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Program:
    """Minimise cost · x + offset with row_lower <= A x <= row_upper; A is stored by column."""

    cost: Floats
    lower: Floats
    upper: Floats
    integer: Flags
    row_lower: Floats
    row_upper: Floats
    starts: NDArray[np.int32]
    rows: NDArray[np.int32]
    values: Floats
    offset: float = 0.0

    @classmethod
    def from_entries(
        cls,
        cost: ArrayLike,
        entries: list[tuple[ArrayLike, ArrayLike, ArrayLike]],
        row_lower: ArrayLike,
        row_upper: ArrayLike,
        *,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = 1.0,
        integer: ArrayLike = True,
        offset: float = 0.0,
    ) -> Self:
        """Builds from blocks of (rows, columns, values), each broadcast; repeats are added up."""
        costs = np.asarray(cost, dtype=np.float64)
        low, high = (side.astype(np.float64) for side in np.broadcast_arrays(row_lower, row_upper))
        blocks = [[part.ravel() for part in np.broadcast_arrays(*block)] for block in entries]
        rows, columns, values = (np.concatenate(parts) for parts in zip(*blocks, strict=True))
        height = max(len(low), 1)
        keys = columns.astype(np.int64) * height + rows.astype(np.int64)
        cells, cell_of_entry = np.unique(keys, return_inverse=True)
        sums = np.bincount(cell_of_entry, weights=values, minlength=len(cells))
        cells, sums = cells[sums != 0], sums[sums != 0]
        return cls(
            cost=costs,
            lower=np.full(costs.shape, lower, dtype=np.float64),
            upper=np.full(costs.shape, upper, dtype=np.float64),
            integer=np.full(costs.shape, integer, dtype=np.bool_),
            row_lower=low,
            row_upper=high,
            starts=np.searchsorted(cells // height, np.arange(len(costs) + 1)).astype(np.int32),
            rows=(cells % height).astype(np.int32),
            values=sums.astype(np.float64),
            offset=float(offset),
        )

    @cached_property
    def largest_cost(self) -> float:
        return float(np.abs(self.cost).max(initial=1.0))

    @cached_property
    def largest_coefficient(self) -> float:
        return float(np.abs(self.values).max(initial=1.0))

    def value(self, point: Floats) -> float:
        return float(self.cost @ point) + self.offset

    def admits(self, point: Floats) -> bool:
        """Whether a point is feasible, to HiGHS's tolerance."""
        terms = self.values * np.repeat(point, np.diff(self.starts))
        activity = np.bincount(self.rows, weights=terms, minlength=len(self.row_lower))
        violations = (
            self.lower - point,
            point - self.upper,
            self.row_lower - activity,
            activity - self.row_upper,
            abs(point - np.rint(point))[self.integer],
        )
        return all((excess <= _FEASIBILITY_TOLERANCE).all() for excess in violations)
