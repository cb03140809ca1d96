"""A first schedule, and the figures that guide the moves."""

import heapq

import numpy as np

from ...instances import ParallelSetupData, Sequences
from ...instances.exact import Ints

_SAMPLES = 1000


def cheapest_durations(table: Ints) -> Ints:
    """What each job takes at best after another job. The rest of a duration is regret."""
    jobs = table.shape[1] - 1
    others = ~np.eye(jobs, dtype=np.bool_) | (jobs == 1)
    return table[:, :jobs, :jobs].min(axis=(0, 1), where=others, initial=2**62)


def greedy(table: Ints, cheapest: Ints, machines: int) -> Sequences:
    """Gives the machine that is free first the job of least regret, again and again."""
    depot = len(cheapest)
    sequences: Sequences = [[] for _ in range(machines)]
    free = [(0, machine, depot) for machine in range(machines)]
    waiting = np.argsort(-cheapest, kind="stable")
    while len(waiting):
        load, machine, last = free[0]
        row = table[min(machine, len(table) - 1), last]
        job = int(waiting[np.argmin(row[waiting] - cheapest[waiting])])
        sequences[machine].append(job)
        waiting = waiting[waiting != job]
        heapq.heapreplace(free, (load + int(row[job]), machine, job))
    return sequences


def best_followers(table: Ints, cheapest: Ints, count: int, random: np.random.Generator) -> Ints:
    """[kind, before, rank]: the jobs of least regret after each job and after the depot."""
    jobs = len(cheapest)
    count = max(min(count, jobs - 1), 1)
    # The noise breaks ties, which would otherwise put the same jobs on every list.
    offset = random.random((jobs + 1, jobs)) - cheapest
    np.fill_diagonal(offset, np.inf)
    followers = np.empty((len(table), jobs + 1, count), dtype=np.int64)
    for kind, time in enumerate(table):
        regret = time[:, :jobs] + offset
        chosen = np.argpartition(regret, count - 1)[:, :count]
        order = np.argsort(np.take_along_axis(regret, chosen, axis=1))
        followers[kind] = np.take_along_axis(chosen, order, axis=1)
    return followers


def typical_regret(data: ParallelSetupData, machines: int, random: np.random.Generator) -> float:
    """About what a job loses in a good schedule against its best case: the unit of temperature.

    It can choose its predecessor among the jobs of one machine, so a sample of that many tells.
    """
    jobs, kinds = data.processing.shape
    size = (_SAMPLES, max(min(jobs // machines, 200), 2))
    kind, after = (
        random.integers(kinds, size=(_SAMPLES, 1)),
        random.integers(jobs, size=(_SAMPLES, 1)),
    )
    setups = np.sort(
        data.setup[kind, (after + random.integers(1, max(jobs, 2), size)) % jobs, after]
    )
    # Where setups come in families the best two are often equal, and the median keeps a scale.
    spread = max(np.diff(setups[:, :2]).mean(), np.median(setups - setups[:, :1]) / size[1])
    return float(max(spread, data.processing.min(axis=1).std() / jobs / 2, 0.5))
