"""The path bound: each machine picks a sequence that fits the makespan, and jobs carry prices."""

from functools import partial

from ...instances.exact import Floats, Ints
from ..proof import Bound, Link
from .master import Master
from .networks import Grid
from .pricing import Pricer, whole_prices

# The checker prices every arc at every time step, and should be done in a moment.
_MAX_CHECKED_WORK = 80_000_000
_WORK_OF_A_PASS = 8_000
# A larger table of times and jobs leaves the processor's cache, and the work costs more.
_CACHED_CELLS, _UNCACHED_COST = 200_000, 3


def raise_path_bound(grid: Grid, link: Link, seconds: float) -> Ints:
    """Refutes ever larger makespans, and returns the prices that went furthest.

    The prices are found on the promising arcs, then tried on all of them.
    """
    ceiling, end = grid.ceiling, link.elapsed() + seconds
    fitting = grid.fitting(ceiling)
    arcs, everything = grid.promising(fitting, ceiling), Pricer(grid, fitting)
    # Refuting the last makespan that is known to be too short gives prices in any case.
    prices, makespan = grid.prices, min(link.best_bound(), ceiling + 1) - 1
    makespan = max(makespan, 0)
    while not link.stopped():
        pricer = Pricer(grid, arcs)
        master = Master(grid.counts, prices)
        refuted = makespan - 1
        while refuted < ceiling and link.elapsed() < end and not link.stopped():
            master.solve(
                partial(pricer.quote, refuted + 1),
                lambda: _settled(master, grid.step / (ceiling + 1)) or link.elapsed() > end,  # noqa: B023
                link,
            )
            reach = pricer.longest_refuted(whole_prices(master.prices), ceiling)
            if reach <= refuted:
                break
            prices, refuted = master.prices, reach
        if refuted < makespan:
            break
        proven = everything.longest_refuted(whole_prices(prices), refuted)
        if proven >= 0:
            link.proved(_bound(grid, prices, proven))
        if proven == refuted or link.elapsed() >= end:
            break
        for kind, jobs in everything.quote(refuted, prices).paths:
            arcs[kind, jobs, (-1, *jobs[:-1])] = True
        makespan = max(makespan, proven + 1)
    return whole_prices(prices)


def _settled(master: Master, step: float) -> bool:
    """Whether to move on: the makespan stands, or better prices would not refute much more."""
    near = master.upper - master.lower < max(master.lower - 1, step / 4)
    return master.covered or (master.refuted and near)


def _bound(grid: Grid, prices: Floats, refuted: int) -> Bound:
    certificate = {
        "kind": "paths",
        "makespan": refuted,
        "step": grid.step,
        "prices": whole_prices(prices).tolist(),
    }
    passes = grid.horizons(refuted) / grid.lengths.min(axis=(1, 2))
    work = grid.horizons(refuted).sum() * grid.lengths[0].size + passes.sum() * _WORK_OF_A_PASS
    if grid.horizons(refuted).max() * len(prices) > _CACHED_CELLS:
        work *= _UNCACHED_COST
    return Bound(refuted + 1, "paths", certificate if work <= _MAX_CHECKED_WORK else None)
