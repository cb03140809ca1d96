"""The prover: the assignment bound, then a beam search, the path bound and set partitioning."""

from collections.abc import Iterator

import numpy as np

from ...instances import ParallelSetup, ParallelSetupData
from ...instances.exact import Ints
from ..proof import Bound, Link, Relaxation
from .assignment import job_count_bound, matched_duals
from .balancing import balanced_duals
from .beam import Beam
from .branching import branch, new_tree
from .durations import machine_counts
from .enumeration import enumerate_paths
from .formulations import FORMULATIONS
from .networks import Grid
from .partition import Partitioning
from .paths import raise_path_bound
from .potentials import Duals, assignment_bound
from .pricing import Pricer, whole_prices
from .simple import simple_bound
from .subsets import best_schedule, subset_work

_MAX_SUBSET_WORK = 600_000_000
_SUBSET_WORK_PER_SECOND = 100_000_000
_MAX_PATH_JOBS = 400
_MAX_PATH_SETUPS = 4_000_000
# With more jobs to a machine there are too many sequences to list.
_SHORT_SEQUENCE = 13
# Within this ratio of the incumbent, long sequences leave the path bound little to add.
_CLOSE = 1.003
# A larger formulation takes longer to build than HiGHS would need to be of use.
_NONZEROS_PER_SECOND = 30_000


def prove(instance: ParallelSetup, link: Link) -> None:
    data = instance.data
    duals, counted = _assignment(data, link)
    if subset_work(data) <= min(_MAX_SUBSET_WORK, _SUBSET_WORK_PER_SECOND * link.seconds_left()):
        best = best_schedule(data)
        link.found(best.sequences, "subsets")
        link.proved(Bound(best.objective, "subsets"))
        return
    # The beam balances total load, which says little where the job count sets the makespan.
    beam = Beam(data, link.seed) if data.identical and not counted and not link.stopped() else None
    if beam is not None:
        beam.improve(link, link.seconds_left() / 12)
    short = instance.job_count <= _SHORT_SEQUENCE * machine_counts(data).sum()
    close = beam is not None and _ceiling(link) <= _CLOSE * link.best_bound()
    if (short or not close) and not link.stopped() and _paths_fit(data, link):
        for grid, prices in _path_bounds(data, duals, link, 0.4 if short else 0.7):
            partitioning = Partitioning(data, grid, prices, link)
            while short and not link.stopped() and partitioning.sweep():
                if beam is not None:
                    beam.improve(link, link.elapsed() / 4)
    _finish(instance, link, beam)


def _path_bounds(
    data: ParallelSetupData, duals: Duals, link: Link, share: float
) -> Iterator[tuple[Grid, Ints]]:
    """Raises the bound in that share of the time left, and again if it then outgrows its grid."""
    ceiling = -1
    while link.best_bound() > ceiling and not link.stopped():
        grid = Grid(data, duals, ceiling := _ceiling(link))
        yield grid, raise_path_bound(grid, link, share * link.seconds_left())


def _finish(instance: ParallelSetup, link: Link, beam: Beam | None) -> None:
    """Gives the time left to HiGHS, if the model is small enough for it, and to the beam."""
    formulation = FORMULATIONS["machine-load"]
    affordable = formulation.nonzeros(instance) <= _NONZEROS_PER_SECOND * link.seconds_left()
    if beam is not None:
        beam.improve(link, link.seconds_left() / (3 if affordable else 1))
    if affordable and not link.stopped():
        from ..pyomo_solving import solve_formulation

        solve_formulation(instance, formulation, link)


def _assignment(data: ParallelSetupData, link: Link) -> tuple[Duals, bool]:
    """Reports the assignment bound. Returns its duals, and whether the job count raised it."""
    if not data.identical:
        stages = 8 if data.setup.size <= _MAX_PATH_SETUPS else 3
        duals = balanced_duals(data, stages=stages, stopped=link.stopped)
        link.proved(assignment_bound(data, duals))
        return duals, False
    duals = matched_duals(data)
    even = assignment_bound(data, duals, int(machine_counts(data)[0]))
    link.proved(even)
    end = link.elapsed() + link.seconds_left() / 5
    counted = job_count_bound(data, even.value, lambda: link.stopped() or link.elapsed() > end)
    if counted is not None:
        link.proved(counted)
    return duals, counted is not None


def _paths_fit(data: ParallelSetupData, link: Link) -> bool:
    fits = len(data.processing) <= _MAX_PATH_JOBS and data.setup.size <= _MAX_PATH_SETUPS
    if not fits:
        link.notice("the path relaxation is too large to build, so it was skipped")
    return fits


def _ceiling(link: Link) -> int:
    """The largest makespan worth refuting for now."""
    best, plausible = link.incumbent(), 3 * link.best_bound() // 2 + 10
    return max(plausible if best is None else min(plausible, best.objective - 1), link.best_bound())


def _path_relaxation(instance: ParallelSetup, link: Link) -> None:
    data = instance.data
    link.proved(simple_bound(data))
    if _paths_fit(data, link):
        duals, _ = _assignment(data, link)
        list(_path_bounds(data, duals, link, 0.8))


def _assignment_relaxation(instance: ParallelSetup, link: Link) -> None:
    _assignment(instance.data, link)


RELAXATIONS = {
    "simple": Relaxation(
        "All the processing and the smallest setups, shared evenly",
        lambda instance, link: link.proved(simple_bound(instance.data)),
    ),
    "assignment": Relaxation(
        "One predecessor and one successor for each job, with the job-count argument",
        _assignment_relaxation,
    ),
    "paths": Relaxation(
        "A sequence for each machine that fits the makespan, with prices on the jobs",
        _path_relaxation,
    ),
}


def warm_up() -> None:
    data = ParallelSetup([2, 3, 4], np.ones((3, 3)), machines=2).data
    best = best_schedule(data).objective
    Beam(data, 0).search(best, 2, lambda: False)
    grid = Grid(data, matched_duals(data), best)
    prices = whole_prices(grid.prices)
    pool = enumerate_paths(Pricer(grid, grid.fitting(best)), prices, best, 100, lambda: False)
    branch(pool.kinds, pool.jobs, *new_tree(pool, grid.counts, prices), 1)
