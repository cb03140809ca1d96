"""Turns a sweep over every path of the grid into a certificate."""

import numpy as np

from ...instances import Dyo
from ...instances.exact import Ints
from ..proof import Bound, Link
from .grid import Grid, whole_units
from .load import Load
from .sweep import Pricing, Sweep

# What the checker gets through in about half a second.
_CHECKED_ARCS = 80_000_000
_CHECKED_PAIRS = 160_000_000
_MOST_PRICINGS = 12


def pair_work(grid: Grid) -> int:
    """How many pairs of jobs the checker prices for one list of multipliers."""
    largest = int(np.bincount(grid.product, grid.copies).max())
    return (
        len(grid.machines)
        * grid.horizon
        * len(grid.changeover)
        * (largest * (largest + 20) + len(grid.changeover))
    )


class Certifier:
    def __init__(
        self, instance: Dyo, load: Load, type_of: Ints, sweep: Sweep, paired: bool, link: Link
    ) -> None:
        self._sweep, self._type_of, self._link = sweep, type_of, link
        grid = self._grid = sweep.relaxed.grid
        self._charges = instance.data.makespan_weight * sweep.ledger.makespans
        self._heading = {
            "kind": "paired-paths" if paired else "paths",
            "shares": load.shares,
            "scale": grid.scale,
            "step": grid.step,
            "horizon": grid.horizon,
        }
        if paired:
            self._heading["ranks"] = type_of.tolist()
        cells = len(type_of) + grid.changeover.size
        work = len(grid.machines) * grid.horizon * cells
        affordable = _CHECKED_PAIRS // pair_work(grid) if paired else _CHECKED_ARCS // work
        self._most = max(1, min(affordable, _MOST_PRICINGS))
        self._reported = -1

    def __call__(self) -> None:
        """Starts from the open cap's multipliers, and adds those of the weakest cap in turn."""
        first, cap = self._sweep.ledger.first, self._sweep.ledger.open
        chosen: list[Pricing] = []
        values = np.zeros_like(self._charges)
        while len(chosen) < self._most:
            pricing = self._sweep.best(cap)
            if any(pricing is other for other in chosen):
                break
            chosen.append(pricing)
            values = np.maximum(values, pricing.values)
            totals = self._charges + whole_units(self._grid, values)
            cap = first + int(totals[first:].argmin())
        if totals[cap] > self._reported:
            self._reported = int(totals[cap])
            multipliers = [pricing.multipliers[self._type_of].tolist() for pricing in chosen]
            certificate = {**self._heading, "multipliers": multipliers}
            self._link.proved(Bound(self._reported, "Lagrangian paths", certificate))
