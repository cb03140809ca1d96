"""Sets up the relaxations, from prices to paths, each starting from the one before."""

import logging

import numpy as np

from ...instances import Dyo
from ...instances.exact import Floats
from ..proof import Link
from .certifying import Certifier, pair_work
from .dealing import Dealer
from .grid import Grid, make_grid, scaled
from .jobs import each_job, least, merged, separated
from .ledger import Goal, Ledger
from .load import load_bound
from .pricing import Pricer
from .quick import load_only
from .relaxed import AllPairs, AllPaths
from .sweep import Sweep

log = logging.getLogger(__name__)

_LONGEST_GRID = 6000
_GRID_STEPS_PER_JOB = 150
_COARSE_STEPS_PER_JOB = 50
_QUICK_GRID_CELLS, _MOST_GRID_CELLS = 3_000_000, 60_000_000
_USUAL_PAIR_WORK, _PAIR_WORK_PER_SECOND, _MOST_PAIR_WORK = 60_000_000, 15_000_000, 300_000_000
# First temperatures, in typical multipliers. Prices ignore changeovers, so start far off with them.
_HEAT, _HEAT_WITH_CHANGEOVERS, _PAIRED_HEAT = 0.02, 0.05, 0.02


class Bounds:
    """`link` hears the certificates, and `goal` everything else."""

    def __init__(self, instance: Dyo, goal: Goal, link: Link, open_only: bool) -> None:
        self.instance, self.goal, self.link = instance, goal, link
        self._open_only = open_only
        self.jobs, self.type_of = merged(each_job(instance.data))
        self.load = load_bound(self.jobs)
        link.proved(load_only(instance, self.jobs, self.load))
        # Branching needs single jobs, which is worth more than a few merged ones.
        self.singles = len(self.jobs.copies) > 0.85 * instance.job_count
        if self.singles:
            self.jobs, self.type_of = separated(self.jobs, self.type_of)
        self.dealer = Dealer(instance.data, self.type_of)
        if goal.best(instance.data.horizon) is None:
            goal.found(self.dealer.from_scratch(), "list scheduling")

    def by_prices(self, fine: bool) -> Floats:
        parts = self.jobs, self.type_of, self.load, self.dealer
        return Pricer(self.instance, *parts, self.goal, self.link).run(fine)

    def horizon(self) -> int:
        """Room for one more job after the best schedule, unless that one is needlessly long."""
        data, best = self.instance.data, self.goal.best(self.instance.data.horizon)
        assert best is not None
        change = int(data.changeover.max())
        usual = self.load.makespan * (3 if change else 2.5) / 2
        span = min(self.dealer.totals(best)[0], int(usual))
        longest = data.processing.max(where=data.processing <= span, initial=0)
        return max(1, min(span + int(longest) + min(change, span), data.horizon))

    def step(self, horizon: int) -> int:
        """The finest grid step that can be afforded."""
        jobs = self.instance.job_count
        products = len(self.instance.data.changeover)
        cells = len(self.jobs.machines) * (jobs + products * (products + 30))
        longest = min(_LONGEST_GRID, _GRID_STEPS_PER_JOB * max(jobs, 10), _MOST_GRID_CELLS // cells)
        step = -(-horizon // max(longest, 1))
        # A grid that must round anyway proves no optimum, and is better off being quick.
        typical = int(np.median(least(self.jobs, self.jobs.processing)))
        return step if step == 1 else min(max(step, typical // _COARSE_STEPS_PER_JOB), horizon)

    def paths_are_slow(self) -> bool:
        return self.horizon() * self.jobs.processing.size > _QUICK_GRID_CELLS

    def by_paths(self, start: Floats, pairs: bool = True, at_least: int = 0) -> Sweep:
        """Tunes the top cap on a grid that is long enough, and returns the sweep to go on with."""
        longest = max(self.instance.data.horizon, 1)
        horizon = min(max(self.horizon(), at_least), longest)
        while True:
            step = self.step(horizon)
            grid = make_grid(self.instance, self.jobs, max(horizon // step, 1), step)
            ledger = Ledger(grid, self.goal, self.load.makespan, self._open_only)
            least_typical = max(0.1 * step * int(grid.weight.max()) / grid.scale, 1e-3)
            typical, changes = (
                max(float(np.abs(start).mean()), least_typical),
                grid.changeover.any(),
            )
            heat = _HEAT_WITH_CHANGEOVERS if changes else _HEAT
            sweep = Sweep(AllPaths(grid), ledger, self.link, heat * typical)
            self._certify(sweep, paired=False).offer(scaled(grid, start))
            paired = pairs and changes and pair_work(grid) <= self._affordable_pairs()
            top = sweep.first_cap()
            start = sweep.tune(top, coldest=0.6 * heat * typical if paired else 0.0)
            log.debug("paths on %d steps of %d: %d", grid.horizon, step, ledger.floors[top])
            if self.link.stopped():
                return sweep
            open_is_live = top == ledger.open and ledger.margins()[top] > 0
            if horizon == longest or not (open_is_live and _overflows(grid, start)):
                return self._by_pairs(sweep, start, typical) if paired else sweep
            horizon = min(horizon + horizon // 4 + 1, longest)

    def _affordable_pairs(self) -> float:
        in_time = _PAIR_WORK_PER_SECOND * self.link.seconds_left()
        return min(max(in_time, _USUAL_PAIR_WORK), _MOST_PAIR_WORK)

    def _by_pairs(self, unpaired: Sweep, start: Floats, typical: float) -> Sweep:
        """Only changeovers make pairs worth their cost from the start."""
        grid = unpaired.relaxed.grid
        temperature = _PAIRED_HEAT * typical
        sweep = Sweep(AllPairs(grid), unpaired.ledger, self.link, temperature)
        sweep.offer(scaled(grid, start))
        self._certify(sweep, paired=True).tune(sweep.first_cap(), coldest=temperature)
        return sweep

    def _certify(self, sweep: Sweep, paired: bool) -> Sweep:
        sweep.on_rise = Certifier(self.instance, self.load, self.type_of, sweep, paired, self.link)
        return sweep


def _overflows(grid: Grid, multipliers: Floats) -> bool:
    """Whether some job would rather end past the horizon."""
    capped, overflow = grid.outside
    return bool(
        ((scaled(grid, multipliers) >= overflow) & (overflow > 0) & (overflow < capped)).any()
    )
