"""`n m`, then m pairs of a machine and a time for each of the n jobs.

The counts may be followed by `1` (one stage) and `m` again, as in Fanjul-Peyro and Ruiz's files.
"""

from ..base import Instance
from ..limits import MAX_JOBS, MAX_MACHINES
from ..source import Source
from .job_rows import table_instance
from .numbers import Numbers
from .options import ReadOptions

MAY_BE_BARE = True


def parse(source: Source, options: ReadOptions) -> Instance:
    numbers = Numbers(source)
    jobs, machines = numbers.count("jobs", MAX_JOBS), numbers.count("machines", MAX_MACHINES)
    spare = numbers.left - 2 * jobs * machines
    if spare in (1, 2) and numbers.values[2 : 2 + spare].tolist() in (
        [1],
        [machines],
        [1, machines],
    ):
        numbers.take("the counts", spare)
    times = numbers.pairs(jobs, machines)
    numbers.finish()
    return table_instance(source, options, times)
