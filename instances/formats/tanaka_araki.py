"""Tanaka and Araki's files: total tardiness on identical parallel machines."""

import re

import numpy as np

from ..limits import MAX_JOBS, MAX_MACHINES
from ..problems.dyo import Dyo
from ..source import Source
from .numbers import Numbers
from .options import ReadOptions

MAY_BE_BARE = True

_COMMENT = re.compile(r"#.*")
_HEADING = re.compile(r"#\s*job\s+ptime\s+ddate", re.IGNORECASE)


def announces(source: Source) -> bool:
    return _HEADING.search(source.text, 0, 4096) is not None


def parse(source: Source, options: ReadOptions) -> Dyo:
    """The counts of jobs and machines, then a job's number, time and due date on each row."""
    options.pick(source, 1)
    numbers = Numbers(source, _COMMENT.sub("", source.text))
    jobs = numbers.count("jobs", MAX_JOBS)
    machines = numbers.count("machines", MAX_MACHINES)
    labels, times, due = numbers.take("the jobs", jobs, 3, signed=True).T
    first = int(labels[0] != 0)
    for job in np.flatnonzero(labels != np.arange(jobs) + first).tolist():
        message = (
            f"job {job + first} is expected, not {labels[job]:g}; "
            "give each job's number, time and due date in order"
        )
        raise numbers.error(message, 2 + 3 * job)
    for job in np.flatnonzero(times < 0).tolist():
        raise numbers.error(f"the time {times[job]:g} is negative; give 0 or more", 3 + 3 * job)
    numbers.finish()
    return Dyo(machines=[machines], processing=times[:, None], due=due, alpha=0)
