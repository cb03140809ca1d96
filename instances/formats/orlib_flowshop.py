"""OR-Library's `flowshop1.txt`: named instances between lines of plus signs.

Each has a line of description, `n m`, and a row of machine/time pairs for each job.
"""

import re

from ..base import Instance
from ..limits import MAX_JOBS, MAX_MACHINES
from ..problems.no_idle import NoIdle
from ..source import Source
from .numbers import Numbers
from .options import ReadOptions

_HEADING = re.compile(r"^[^\S\n]*instance[^\S\n]+(\S+)[^\S\n]*\n\s*\+{3,}", re.MULTILINE)
_COUNTS = re.compile(r"^[^\S\n]*[0-9]+[^\S\n]+[0-9]+[^\S\n]*$", re.MULTILINE)


def announces(source: Source) -> bool:
    return "+++" in source.text and _HEADING.search(source.text) is not None


def parse(source: Source, options: ReadOptions) -> Instance:
    text = source.text
    headings = list(_HEADING.finditer(text))
    if not headings:
        raise source.error("has no line 'instance NAME' above a line of plus signs; check --format")
    heading = headings[options.pick(source, len(headings))]
    body = text[heading.end() :].lstrip("+").partition("+++")[0]
    line = 1 + text.count("\n", 0, heading.end())
    counts = _COUNTS.search(body)
    if counts is None:
        message = "the instance has no line with its numbers of jobs and machines; add one"
        raise source.error(message, f"line {line}")
    numbers = Numbers(source, body[counts.start() :], line + body.count("\n", 0, counts.start()))
    times = numbers.pairs(numbers.count("jobs", MAX_JOBS), numbers.count("machines", MAX_MACHINES))
    numbers.finish()
    return NoIdle(times, name=heading[1])
