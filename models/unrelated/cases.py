"""A checkable proof for a limit that the knapsack relaxation alone cannot rule out.

It splits on "this job runs on this machine, or does not" until each case has multipliers of its
own. That is far slower than the branch and bound, whose proof cannot be stored, so it is kept for
short makespans, where one unit is a large share of the gap.
"""

import numpy as np

from ...instances.exact import Flags, Floats
from ...instances.packing import Packing
from ..knapsacks.lagrangian import Lagrangian
from ..proof import Certificate, Link

_ITERATIONS = 300
_MAX_CASES = 250
# In the checker's units, about a nanosecond each. Both charges overstate the checker's.
_MAX_WORK, _WORK_PER_PAIR, _WORK_PER_MACHINE = 1_900_000_000, 2100, 40_000


def rule_out_by_cases(root: Lagrangian, link: Link, seconds: float) -> Certificate | None:
    """The certificate for the root's limit, or None if it takes too long or the jobs do fit."""
    packing, deadline = root.packing, link.elapsed() + seconds
    limit, work = int(packing.capacity[0]), 0
    waiting = [(packing.allowed, root.dual.best)]
    cases: list[Certificate] = []
    while waiting:
        allowed, multipliers = waiting.pop()
        if link.stopped() or link.elapsed() > deadline or len(cases) == _MAX_CASES:
            return None
        case, multipliers = _settle(packing, allowed, multipliers, link)
        if case is None:
            return None
        cases.append(case)
        work += 20 * allowed.size + _WORK_PER_MACHINE * allowed.shape[1]
        if "multipliers" in case:
            work += (int(allowed.sum()) + allowed.shape[1]) * (_WORK_PER_PAIR + limit)
        if work > _MAX_WORK:
            return None
        if "job" in case:
            there, elsewhere = allowed.copy(), allowed.copy()
            there[case["job"]] = np.arange(allowed.shape[1]) == case["machine"]
            elsewhere[case["job"], case["machine"]] = False
            waiting += [(elsewhere, multipliers), (there, multipliers)]
    return {"kind": "cases", "limit": limit, "cases": cases}


def _settle(
    packing: Packing, allowed: Flags, multipliers: Floats, link: Link
) -> tuple[Certificate | None, Floats]:
    """The entry that closes this case or splits it, and the multipliers to go on from."""
    placed = allowed.sum(axis=1) == 1
    room = packing.capacity - (packing.weight * allowed)[placed].sum(axis=0)
    jobs = np.flatnonzero(~placed)
    weight = packing.weight[jobs]
    rest = Packing(packing.cost[jobs], weight, room, allowed[jobs] & (weight <= room))
    if room.min() < 0 or not rest.allowed.any(axis=1).all():
        return {}, multipliers
    if len(jobs) == 0:
        return None, multipliers
    relaxation = Lagrangian(rest)
    relaxation.dual.best[:] = multipliers[jobs]
    if relaxation.rule_out(link, _ITERATIONS, link.seconds_left()) is not None:
        return None, multipliers
    entry = relaxation.certificate()
    if relaxation.bound > 0:
        del entry["kind"]
        return entry, multipliers
    multipliers = multipliers.copy()
    multipliers[jobs] = relaxation.dual.best * (
        multipliers[jobs].max() / relaxation.dual.best.max()
    )
    share, job = relaxation.dual.usage / (_ITERATIONS + 2), relaxation.items.job
    item = int(np.argmax((share + 0.01) * (1.01 - share) * relaxation.dual.best[job]))
    return {"job": int(jobs[job[item]]), "machine": int(relaxation.agent[item])}, multipliers
