"""Taillard's flowshop files: a row of times for each machine.

The original files hold ten instances, each under two lines of captions. The bare form has `n m`
and the table, or all five numbers of the original header.
"""

import re

from ..base import Instance
from ..exact import Floats
from ..limits import MAX_JOBS, MAX_MACHINES
from ..problems.no_idle import NoIdle
from ..source import Source
from .numbers import Numbers
from .options import ReadOptions

MAY_BE_BARE = True

_CAPTION = re.compile(r"number\s+of\s+jobs\W+number\s+of\s+machines[^\n\d]*", re.IGNORECASE)
_TIMES_CAPTION = re.compile(r"processing[^\S\n]+times[^\S\n]*:?", re.IGNORECASE)
# The seed and two bounds. The bounds are for the ordinary flowshop, so they are passed over.
_REST_OF_HEADER = 3


def announces(source: Source) -> bool:
    return _CAPTION.search(source.text, 0, 2000) is not None


def parse(source: Source, options: ReadOptions) -> Instance:
    captions = list(_CAPTION.finditer(source.text))
    index = options.pick(source, max(len(captions), 1))
    if not captions:
        return NoIdle(_bare_table(source, options))
    start = captions[index].end()
    stop = captions[index + 1].start() if index + 1 < len(captions) else None
    header, *table = _TIMES_CAPTION.split(source.text[start:stop], maxsplit=1)
    numbers = Numbers(source, " ".join([header, *table]), 1 + source.text.count("\n", 0, start))
    counts_only = bool(table) and len(header.split()) == 2
    return NoIdle(_table(numbers, 0 if counts_only else _REST_OF_HEADER))


def _table(numbers: Numbers, extra: int) -> Floats:
    jobs, machines = numbers.count("jobs", MAX_JOBS), numbers.count("machines", MAX_MACHINES)
    numbers.take("the seed and the bounds", extra)
    times = numbers.take("the processing times", machines, jobs)
    numbers.finish()
    return times.T


def _bare_table(source: Source, options: ReadOptions) -> Floats:
    numbers = Numbers(source)
    lengths = [count for line in source.text.split("\n") if (count := len(line.split()))]
    five = lengths[:1] == [2 + _REST_OF_HEADER]
    full_header = five and numbers.left - numbers.values[:2].prod() == 2 + _REST_OF_HEADER
    times = _table(numbers, _REST_OF_HEADER if full_header else 0)
    jobs, machines = times.shape
    if options.format is not None or full_header or min(jobs, machines) == 1:
        return times
    if jobs == machines:
        source.notices.append(
            "is a square table, so it was read as Taillard's, with a row for each machine; "
            "give --format job-rows if the rows are jobs"
        )
    elif lengths[-jobs:] == [machines] * jobs:
        raise source.error(
            f"seems to have a row for each of {jobs} jobs; give --format job-rows, "
            "or --format taillard if the numbers do go machine by machine"
        )
    return times
