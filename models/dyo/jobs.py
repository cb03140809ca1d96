"""The jobs as the relaxations read them, with identical ones merged into types."""

from typing import NamedTuple

import numpy as np

from ...instances.exact import Ints
from ...instances.problems.dyo import DyoData

BARRED = -1


class Jobs(NamedTuple):
    machines: Ints  # [group], no more than there are jobs
    copies: Ints  # [type]
    processing: Ints  # [group, type], or BARRED
    due: Ints  # [group, type]
    weight: Ints  # [group, type]
    release: Ints  # [type]
    product: Ints  # [type]


def each_job(data: DyoData) -> Jobs:
    """Every job as a type of its own."""
    jobs = len(data.release)
    return Jobs(
        machines=np.minimum(data.machines, jobs),
        copies=np.ones(jobs, dtype=np.int64),
        processing=np.where(data.allowed, data.processing, BARRED).T.copy(),
        # Without a weight the due date means nothing, and must not keep two jobs apart.
        due=np.where(data.weight > 0, data.due, 0).T.copy(),
        weight=data.weight.T.copy(),
        release=data.release,
        product=data.product,
    )


def merged(jobs: Jobs) -> tuple[Jobs, Ints]:
    """The types, by product and then by due date, and the type of each job."""
    keys = np.vstack([jobs.product, jobs.due, jobs.processing, jobs.weight, jobs.release]).T
    _, first, type_of = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    return chosen(jobs, first, np.bincount(type_of.ravel())), type_of.ravel()


def separated(types: Jobs, type_of: Ints) -> tuple[Jobs, Ints]:
    """Every job as a type of its own again, in the order of the types."""
    order = np.argsort(type_of, kind="stable")
    return chosen(types, type_of[order], np.ones_like(order)), np.argsort(order)


def chosen(jobs: Jobs, types: Ints, count: Ints) -> Jobs:
    """Some of the types, with new counts."""
    tables = (np.ascontiguousarray(table[..., types]) for table in jobs[2:])
    return Jobs(jobs.machines, count, *tables)


def sampled(jobs: Jobs, cells: int) -> Jobs:
    """Evenly spaced types with about that many times among them, standing for all the jobs."""
    types = np.arange(0, len(jobs.copies), 1 + jobs.processing.size // cells)
    return chosen(jobs, types, np.add.reduceat(jobs.copies, types))


def least(jobs: Jobs, table: Ints) -> Ints:
    """Each type's smallest entry among the groups where it may run."""
    return table.min(axis=0, where=jobs.processing != BARRED, initial=np.iinfo(np.int64).max)
