"""A bound on the makespan from the work that the groups share."""

from typing import NamedTuple

import numpy as np

from ...instances.exact import Floats, total
from .climbing import climb
from .jobs import BARRED, Jobs, least, sampled

_SAMPLED_CELLS = 6000
_FINEST_SHARE = 2**20


class Load(NamedTuple):
    makespan: int  # no schedule ends sooner
    shares: list[int]  # what a step of each group's time is worth


def load_bound(jobs: Jobs) -> Load:
    """With time on group g worth y_g, a job takes at least min y_g p_g of sum y_g m_g a step."""
    work = total(jobs.processing.max(axis=0) * jobs.copies) + 1
    finest = max(1, min(_FINEST_SHARE, 2**61 // work))
    shares = np.rint(finest * _best_shares(jobs)).astype(np.int64)
    speed = total(shares * jobs.machines)
    latest_first = np.argsort(-jobs.release)
    sizes = least(jobs, shares[:, None] * jobs.processing) * jobs.copies
    ends = jobs.release[latest_first] - (-np.cumsum(sizes[latest_first]) // speed)
    alone = jobs.release + least(jobs, jobs.processing)
    return Load(int(max(ends.max(), alone.max())), shares.tolist())


def _best_shares(jobs: Jobs) -> Floats:
    """Maximises a smoothed logarithm of the bound over the shares' logarithms."""
    groups = len(jobs.machines)
    sample = sampled(jobs, _SAMPLED_CELLS)
    times, count = sample.processing, sample.copies
    logs = np.where(times == BARRED, np.inf, np.log(np.maximum(times, 1e-9)))

    def smooth(point: Floats) -> tuple[float, Floats]:
        worth = logs + point[:, None]
        lowest = worth.min(axis=0)
        odds = np.exp((lowest - worth) / softness)
        sums = odds.sum(axis=0)
        sizes = count * np.exp(lowest) * sums**-softness
        speeds = jobs.machines * np.exp(point)
        work, speed = sizes.sum(), speeds.sum()
        return np.log(work / speed), odds @ (sizes / sums) / work - speeds / speed

    point = np.zeros(groups)
    for softness in (0.1, 0.01, 0.001, 0.0001) if groups > 1 else ():  # noqa: B007
        point = climb(smooth, point, longest=1.0, steps=15)
    return np.exp(point - point.max())
