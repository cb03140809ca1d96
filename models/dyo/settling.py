"""HiGHS on the arcs that the multipliers leave, one cap at a time."""

import dataclasses
import logging

import numpy as np

from ...instances.exact import Floats, Ints
from ..highs import new_highs, run_lp, run_milp
from ..proof import Link
from .arc_flow import ArcFlow
from .dealing import Dealer
from .grid import EVERY_SLACK, Grid, scaled, whole_units
from .paths import near_arcs
from .relaxed import AllPaths, most_arcs
from .sweep import Sweep

log = logging.getLogger(__name__)

_SOURCE = "HiGHS on the reduced time-indexed model"
_MOST_LP_COLUMNS = 60_000


def reduced_model(grid: Grid, cap: int, multipliers: Ints, tardiness: float) -> ArcFlow | None:
    """A model with every schedule of at most that tardiness, or None if it is far too large."""
    paths = AllPaths(grid)
    limit = int(tardiness * grid.scale) - int(paths.values(multipliers)[cap])
    limit = min(limit, EVERY_SLACK)
    most = most_arcs(grid)
    arcs, labels = near_arcs(grid, multipliers, paths.before(multipliers), cap, limit, most)
    return None if arcs is None else ArcFlow(grid, cap, arcs, multipliers, labels, max(limit, 0))


class Settler:
    """Asks for a schedule just above a cap's floor, where the model is smallest, then higher."""

    def __init__(self, sweep: Sweep, dealer: Dealer, link: Link) -> None:
        self._sweep, self._dealer, self._link = sweep, dealer, link
        self._grid, self._ledger = sweep.relaxed.grid, sweep.ledger
        self._reach: dict[int, int] = {}
        self._columns: dict[int, int] = {}

    def settle(self, most_columns: int, seconds: float) -> bool:
        """Works on one cap. Says whether that raised its floor or settled it."""
        ledger = self._ledger
        live, worst = ledger.live(), ledger.focus()
        if worst is None:
            return False
        # Caps with one floor are settled together, unless the makespan is all that counts.
        alike = live[ledger.floors[live] == ledger.floors[worst]]
        cap = int(alike[-1]) if self._grid.weight.any() and not ledger.goal.each_cap else worst
        self._sweep.tune(cap)
        margins = ledger.margins()
        if min(margins[cap], margins[worst]) <= 0 or self._link.stopped():
            return True
        reach, floor = self._reach.get(cap, 1), int(ledger.floors[cap])
        target = min(floor + reach, int(ledger.ceilings()[worst]))
        best = ledger.goal.best(int(ledger.makespans[cap]))
        span, tardiness = self._dealer.totals(best) if best else (0, -1)
        warm = best is not None and tardiness == target and span <= cap
        model = reduced_model(self._grid, cap, self._sweep.best(cap).multipliers, target - 1 + warm)
        if model is None or len(model.program.cost) > most_columns:
            return False
        start = model.point(self._dealer.routes(best)) if best and warm else None

        def found(values: Floats) -> None:
            ledger.goal.found(self._dealer.sequences(model.routes(values)), _SOURCE)

        outcome = run_milp(
            model.program,
            self._link,
            seconds=seconds,
            start=start,
            cutoff=target if start is None else None,
            on_solution=found,
            on_bound=lambda bound: ledger.lift(min(bound, target), _SOURCE, top=cap),
            interrupt=lambda: ledger.margins()[: cap + 1].max() <= 0,
        )
        if start is not None:
            self._link.record(start_accepted=outcome.start_accepted)
        columns = len(model.program.cost)
        log.debug("HiGHS under cap %d on %d columns: %d to %s", cap, columns, floor, outcome.bound)
        if outcome.finished:
            # A model that has stopped growing may as well be asked for much more at once.
            self._reach[cap] = reach * (3 if columns > 1.2 * self._columns.get(cap, 0) else 100)
            self._columns[cap] = columns
        elif columns > 5 * self._columns.get(cap, columns):
            self._reach[cap] = max(reach // 10, 1)
        return bool(ledger.floors[cap] > floor or ledger.margins()[cap] <= 0)


def solve_lp(sweep: Sweep, cap: int, link: Link) -> None:
    """Offers the LP's duals, widening the arcs around the best multipliers until they hold."""
    grid = sweep.relaxed.grid
    reach = max(0.5, 1e-4 * sweep.values[cap] / grid.scale)
    while not link.stopped():
        tardiness = sweep.values[cap] / grid.scale + reach
        model = reduced_model(grid, cap, sweep.best(cap).multipliers, tardiness)
        if model is None or len(model.program.cost) > _MOST_LP_COLUMNS:
            return
        program = model.program
        program = dataclasses.replace(
            program,
            integer=np.zeros_like(program.integer),
            upper=np.full_like(program.upper, np.inf),
        )
        # Duals from inside the optimal face price the arcs left out best.
        highs = new_highs(program, link.seed, solver="ipm", run_crossover="off")
        if run_lp(highs, link.seconds_left()):
            sweep.offer(scaled(grid, np.array(highs.getSolution().row_dual[: len(grid.copies)])))
            if whole_units(grid, sweep.values)[cap] > highs.getObjectiveValue() - 0.01:
                return
        if reach > sweep.ledger.margins()[cap]:
            return
        reach *= 4
