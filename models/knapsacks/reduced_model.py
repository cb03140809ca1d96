"""Hands HiGHS the assignment model on the pairs that a better schedule could use."""

import numpy as np

from ...instances.exact import Flags, Floats
from ...instances.packing import Packing
from ..program import Program
from ..proof import Bound, Link
from .closing import report

_SOURCE = "HiGHS on the remaining pairs"
_MAX_PAIRS = 30_000


def solve_reduced(
    packing: Packing, useful: Flags, link: Link, below: int, seconds: float, makespan: bool = False
) -> None:
    """`useful` must keep every schedule better than `below`."""
    from ..highs import run_milp

    job, agent = np.nonzero(useful)
    jobs, agents = useful.shape
    if len(job) > _MAX_PAIRS or not useful.any(axis=1).all():
        return
    pair, weight = np.arange(len(job)), packing.weight[job, agent]
    entries: list = [(job, pair, 1), (jobs + agent, pair, weight)]
    cost, capacity = packing.cost[job, agent], packing.capacity
    lower, upper = np.zeros(len(job)), np.ones(len(job))
    if makespan:
        entries.append((jobs + np.arange(agents), len(job), -1))
        cost, capacity = np.append(cost, 1), np.zeros_like(capacity)
        lower, upper = np.append(lower, link.best_bound()), np.append(upper, below - 1)
    row_lower = np.append(np.ones(jobs), np.full(agents, -np.inf))
    row_upper = np.append(np.ones(jobs), capacity)
    program = Program.from_entries(cost, entries, row_lower, row_upper, lower=lower, upper=upper)

    def on_solution(values: Floats) -> None:
        owner, used = np.zeros(jobs, dtype=np.int64), values[: len(job)] > 0.5
        owner[job[used]] = agent[used]
        report(link, owner, packing, _SOURCE)

    run_milp(
        program,
        link,
        seconds=seconds,
        cutoff=below,
        on_solution=on_solution,
        on_bound=lambda value: link.proved(Bound(value, _SOURCE, below=below)),
    )
