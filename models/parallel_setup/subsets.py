"""The exact optimum of a small instance, by dynamic programming over sets of jobs."""

import numpy as np

from ...instances import ParallelSetupData
from ...instances.compiled import lean
from ...instances.exact import Ints
from ..proof import Schedule
from .durations import durations_into, machine_counts, place

_NEVER = 2**61


def subset_work(data: ParallelSetupData) -> int:
    """About how many steps `best_schedule` takes."""
    jobs, kinds = min(len(data.processing), 64), len(data.setup)
    middle_machines = max(int(machine_counts(data).sum()) - 2, 0)
    return kinds * (2**jobs * jobs**2 + 10_000) + middle_machines * 3**jobs


def best_schedule(data: ParallelSetupData) -> Schedule:
    jobs, counts = len(data.processing), machine_counts(data)
    tables = [durations_into(data, kind) for kind in range(len(counts))]
    loads = [_path_ends(table).min(axis=1) for table in tables]
    for load in loads:
        load[0] = 0
    kinds = np.repeat(np.arange(len(counts)), counts).tolist()
    left = 2**jobs - 1
    # shares[machine, set] is the part of the set that the machine takes from those before it.
    shares = np.tile(np.arange(left + 1), (len(kinds), 1))
    makespans = loads[0].copy()
    for machine, kind in enumerate(kinds[1:], 1):
        smallest = left if machine == len(kinds) - 1 else 0
        _add_machine(makespans, loads[kind], shares[machine], smallest)
    paths = []
    for share, kind in zip(shares[::-1], kinds[::-1]):
        if taken := int(share[left]):
            paths.append((kind, _best_order(tables[kind], taken)))
            left -= taken
    return Schedule(int(makespans[-1]), place(data, paths))


def _path_ends(table: Ints) -> Ints:
    ends = np.full((2 ** len(table), len(table)), _NEVER, dtype=np.int64)
    _extend_paths(table, ends)
    return ends


def _best_order(table: Ints, taken: int) -> tuple[int, ...]:
    members = [job for job in range(len(table)) if taken >> job & 1]
    table = np.ascontiguousarray(table[np.ix_(members, [*members, -1])])
    ends, left = _path_ends(table), 2 ** len(members) - 1
    order: list[int] = []
    while left:
        order.append(int(np.argmin(ends[left] + (table[order[-1], :-1] if order else 0))))
        left -= 1 << order[-1]
    return tuple(members[index] for index in reversed(order))


@lean
def _extend_paths(table: Ints, ends: Ints) -> None:
    """ends[set, job] becomes the least load of the set with that job last."""
    jobs = len(table)
    for chosen in range(1, len(ends)):
        for job in range(jobs):
            if chosen >> job & 1:
                earlier = chosen ^ (1 << job)
                least = _NEVER if earlier else table[job, jobs]
                for before in range(jobs):
                    least = min(least, ends[earlier, before] + table[job, before])
                ends[chosen, job] = least


@lean
def _add_machine(makespans: Ints, loads: Ints, shares: Ints, smallest: int) -> None:
    # Larger sets go first, since they read the smaller ones as they were without this machine.
    for chosen in range(len(makespans) - 1, smallest - 1, -1):
        best, share, part = makespans[chosen], 0, chosen
        while part:
            if loads[part] < best and makespans[chosen ^ part] < best:
                best, share = max(loads[part], makespans[chosen ^ part]), part
            part = (part - 1) & chosen
        makespans[chosen], shares[chosen] = best, share
