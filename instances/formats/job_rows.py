"""`n m`, then a row of m times for each of the n jobs. A `-` forbids the job on that machine."""

import re

import numpy as np

from ..base import Instance
from ..exact import Table
from ..limits import MAX_JOBS, MAX_MACHINES
from ..problems.no_idle import NoIdle
from ..problems.unrelated import Unrelated
from ..source import Source
from .numbers import Numbers
from .options import ReadOptions

MAY_BE_BARE = True

_DASH = re.compile(r"-(?<!\S-)(?!\S)")


def parse(source: Source, options: ReadOptions) -> Instance:
    text, dashes = source.text, 0
    if options.problem == "unrelated":
        text, dashes = _DASH.subn("0", text)
    numbers = Numbers(source, text)
    jobs, machines = numbers.count("jobs", MAX_JOBS), numbers.count("machines", MAX_MACHINES)
    times: Table = numbers.take("the processing times", jobs, machines)
    numbers.finish()
    if options.format is None and _may_be_transposed(text, jobs, machines, options.problem):
        raise source.error(
            f"seems to have a row for each of {machines} machines; give a row for each of the "
            f"{jobs} jobs, or --format job-rows if the numbers do go job by job"
        )
    if dashes:
        forbidden = np.array(source.text.split()[2:]).reshape(times.shape) == "-"
        times = np.where(forbidden, np.array(None), times)
    return table_instance(source, options, times)


def table_instance(source: Source, options: ReadOptions, times: Table) -> Instance:
    """The instance that a [job, machine] table stands for, which only the user can say."""
    options.pick(source, 1)
    if options.problem is None:
        raise source.error("does not say what it is; give --problem unrelated or no-idle")
    return NoIdle(times) if options.problem == "no-idle" else Unrelated(times)


def _may_be_transposed(text: str, jobs: int, machines: int, problem: str | None) -> bool:
    if min(jobs, machines) == 1:
        return False
    if jobs == machines:
        return problem == "no-idle"
    lines = [line for line in text.split("\n") if line.strip()]
    return all(len(line.split()) == jobs for line in lines[-machines:])
