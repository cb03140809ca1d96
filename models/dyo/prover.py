"""The exact side for `dyo`: prices, then paths, then dives, HiGHS and branching."""

import numpy as np

from ...instances import Dyo
from ..proof import Link, Relaxation
from .ascent import Ascent
from .bounding import Bounds
from .closing import Closer
from .dispatching import dispatched, rounded
from .diving import Dive, Manner
from .grid import make_grid, scaled
from .jobs import each_job, merged
from .ledger import BestSchedule, Goal
from .load import load_bound
from .prices import price_bound, rising_prices
from .quick import load_only
from .relaxed import AllPairs, AllPaths, SomePaths
from .settling import solve_lp
from .slopes import sloped_prices
from .smoothing import whole_demand
from .subsets import exact_front

# The dynamic program is instant up to the first size, and a last resort up to the second.
TINY_JOBS, SMALL_JOBS = 7, 12


def prove(instance: Dyo, link: Link) -> None:
    pursue(instance, BestSchedule(instance, link), link, instance.data.makespan_weight == 0)


def pursue(instance: Dyo, goal: Goal, link: Link, open_only: bool) -> None:
    bounds, jobs = Bounds(instance, goal, link, open_only), instance.job_count
    coarse = bounds.step(bounds.horizon()) > 1
    start, horizon = (
        bounds.by_prices(fine=(coarse or bounds.paths_are_slow()) and jobs > SMALL_JOBS),
        0,
    )
    # Where the grid rounds times or leaves jobs out, it may never close the gap.
    inexact = coarse or (instance.data.allowed & (instance.data.processing == 0)).any()
    while not link.stopped():
        sweep = bounds.by_paths(start, at_least=horizon)
        if jobs <= (SMALL_JOBS if inexact else TINY_JOBS):
            sweep.run()
            _by_subsets(instance, goal, link)
            return
        if not Closer(bounds, sweep).run():
            return
        grid = sweep.relaxed.grid
        start, horizon = sweep.point(grid.horizon + 1), (grid.horizon + 1) * grid.step * 4 // 3


def _bounds(instance: Dyo, link: Link) -> Bounds:
    return Bounds(instance, BestSchedule(instance, link), link, instance.data.makespan_weight == 0)


def _by_subsets(instance: Dyo, goal: Goal, link: Link) -> None:
    source = "dynamic programming"
    if front := exact_front(instance.data, link.stopped):
        makespans, floors, schedules = zip(*front, strict=True)
        for sequences in schedules:
            goal.found(sequences, source)
        goal.proved(np.array(makespans), np.array(floors), source)


def _combinatorial(instance: Dyo, link: Link) -> None:
    jobs = each_job(instance.data)
    link.proved(load_only(instance, jobs, load_bound(jobs)))


def _prices(instance: Dyo, link: Link) -> None:
    _bounds(instance, link).by_prices(fine=True)


def _lagrangian(instance: Dyo, link: Link) -> None:
    bounds = _bounds(instance, link)
    bounds.by_paths(bounds.by_prices(fine=False)).run()


def _lp(instance: Dyo, link: Link) -> None:
    bounds = _bounds(instance, link)
    sweep = bounds.by_paths(bounds.by_prices(fine=False), pairs=False)
    sweep.run()
    solved: set[int] = set()
    while (cap := sweep.ledger.focus()) is not None and cap not in solved:
        solved.add(cap)
        sweep.tune(cap)
        solve_lp(sweep, cap, link)


RELAXATIONS = {
    "combinatorial": Relaxation("The shared load, and each job on its own", _combinatorial),
    "prices": Relaxation("Machine time priced by the interval", _prices),
    "lp": Relaxation("The time-indexed LP under each makespan, by HiGHS", _lp),
    "lagrangian": Relaxation("A shortest path through time for each machine", _lagrangian),
}


def warm_up() -> None:
    sample = Dyo(machines=[1], processing=[[2], [3]], due=[1, 2], alpha=0)
    jobs, type_of = merged(each_job(sample.data))
    prices = next(rising_prices(jobs, 5, 1, steps=1))
    price_bound(sample, jobs, load_bound(jobs), prices)
    grid, point = make_grid(sample, jobs, 5, 1), np.full(2, 9.0)
    AllPairs(grid).arcs(scaled(grid, point), 5, 2**40)
    _, fluid = next(sloped_prices(jobs, prices, 2, 2))
    dispatched(sample.data, rounded(sample.data, fluid, type_of))
    arcs = AllPaths(grid).arcs(scaled(grid, point), 5, 2**40)
    assert arcs is not None
    ascent = Ascent(SomePaths(grid, arcs, 100), 5, point, 1.0)
    ascent.advance()
    demand = whole_demand(grid, ascent.softened.network, 5)
    Dive(ascent.softened, demand, point, Manner(1.0, 1.0, 1.0, 0.0)).warm_up()
