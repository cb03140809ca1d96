"""The job-agent pairs that a search considers, listed both by job and by agent."""

from typing import NamedTuple

import numpy as np

from ...instances.exact import Floats, Ints


class Pairs(NamedTuple):
    job: Ints  # [pair], ascending
    agent: Ints  # [pair]
    weight: Ints  # [pair]
    regret: Floats  # [pair], its priced cost, less that of the job's cheapest agent
    job_start: Ints  # [job + 1], into the pairs
    by_agent: Ints  # the pairs, agent by agent
    agent_start: Ints  # [agent + 1], into `by_agent`


def best_pairs(rank: Floats, most: int, weight: Ints, regret: Floats) -> Pairs:
    """Each job's `most` agents of lowest finite rank. All three tables are [job, agent]."""
    jobs, agents = rank.shape
    most = min(most, agents)
    best = np.argpartition(rank, most - 1, axis=1)[:, :most]
    job, slot = np.nonzero(np.take_along_axis(rank, best, axis=1) < np.inf)
    job, agent = np.ascontiguousarray(job), best[job, slot]
    by_agent = np.argsort(agent, kind="stable")
    return Pairs(
        job,
        agent,
        weight[job, agent],
        regret[job, agent],
        np.searchsorted(job, np.arange(jobs + 1)),
        by_agent,
        np.searchsorted(agent[by_agent], np.arange(agents + 1)),
    )
