"""What `gap` and `unrelated` have in common: jobs packed into one knapsack per agent.

"Is a makespan of T possible?" is a generalized assignment with no costs and every capacity T.
"""

from typing import NamedTuple

import numpy as np

from .base import Sequences
from .exact import Flags, Ints, total
from .problems.gap import Gap
from .problems.unrelated import Unrelated


class Packing(NamedTuple):
    cost: Ints  # [job, agent]
    weight: Ints  # [job, agent]
    capacity: Ints  # [agent]
    allowed: Flags  # [job, agent], false where the job is forbidden or does not fit

    def without_costs(self) -> "Packing":
        return self._replace(cost=np.zeros_like(self.cost))


def gap_packing(instance: Gap) -> Packing:
    cost, resource, capacity = instance.data
    return Packing(cost, resource, capacity, resource <= capacity)


def makespan_packing(instance: Unrelated, limit: int) -> Packing:
    """The packing whose solutions are the schedules that end by `limit`."""
    processing, allowed = instance.data
    capacity = np.full(instance.sequence_count, limit, dtype=np.int64)
    return Packing(np.zeros_like(processing), processing, capacity, allowed & (processing <= limit))


def shortest_times(instance: Unrelated) -> Ints:
    """Each job's time on its fastest machine."""
    processing, allowed = instance.data
    return np.where(allowed, processing, processing.max()).min(axis=1)


def lightest_loads(packing: Packing) -> Ints:
    """Row k holds each agent's least load with k + 1 jobs, or 2**62 if it cannot have so many."""
    ranked = np.sort(np.where(packing.allowed, packing.weight, 2**62), axis=0)
    possible = ranked < 2**62
    return np.where(possible, np.cumsum(ranked * possible, axis=0), 2**62)


def counting_makespan(instance: Unrelated) -> int:
    """The first time by which the machines, each on its own shortest jobs, finish n in all."""
    ends = lightest_loads(makespan_packing(instance, total(shortest_times(instance))))
    return int(np.partition(ends, instance.job_count - 1, axis=None)[instance.job_count - 1])


def owners(sequences: Sequences) -> Ints:
    """Each job's agent."""
    owner = np.zeros(sum(map(len, sequences)), dtype=np.int64)
    for agent, jobs in enumerate(sequences):
        owner[jobs] = agent
    return owner


def owned(owner: Ints, agents: int) -> Sequences:
    """Each agent's jobs."""
    sequences: Sequences = [[] for _ in range(agents)]
    for job, agent in enumerate(owner.tolist()):
        sequences[agent].append(job)
    return sequences


def loads(weight: Ints, owner: Ints) -> Ints:
    """What each agent carries."""
    load = np.zeros(weight.shape[1], dtype=np.int64)
    np.add.at(load, owner, weight[np.arange(len(owner)), owner])
    return load
