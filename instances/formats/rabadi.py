"""Rabadi's layout: the machines, the jobs, their times, then a setup matrix per machine."""

from ..limits import MAX_JOBS, MAX_MACHINES
from ..problems.parallel_setup import ParallelSetup
from ..source import Source
from .numbers import Numbers
from .options import ReadOptions

MAY_BE_BARE = True


def parse(source: Source, options: ReadOptions) -> ParallelSetup:
    options.pick(source, 1)
    numbers = Numbers(source)
    machines = numbers.count("machines", MAX_MACHINES)
    jobs = numbers.count("jobs", MAX_JOBS)
    processing = numbers.take("the processing times", jobs, machines)
    setup = numbers.take("the setup matrices", machines, jobs, jobs)
    numbers.finish()
    # A diagonal holds the setup before a machine's first job.
    return ParallelSetup(processing, setup, initial_setup=setup.diagonal(axis1=1, axis2=2).T)
