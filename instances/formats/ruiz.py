"""Ruiz's no-idle files: `n m`, machine/time pairs, `NOIDLE`, `1`, and a flag for each machine."""

import re

import numpy as np

from ..base import Instance
from ..limits import MAX_JOBS, MAX_MACHINES
from ..problems.no_idle import NoIdle
from ..source import Source
from .numbers import Numbers
from .options import ReadOptions

_KEYWORD = re.compile(r"^[^\S\n]*NOIDLE(?!\S)", re.MULTILINE | re.IGNORECASE)


def announces(source: Source) -> bool:
    return source.text.lstrip()[:1].isdigit() and _KEYWORD.search(source.text) is not None


def parse(source: Source, options: ReadOptions) -> Instance:
    options.pick(source, 1)
    table, *rest = _KEYWORD.split(source.text, maxsplit=1)
    if not rest:
        raise source.error("has no NOIDLE line; without one, give --format job-pairs")
    numbers = Numbers(source, table)
    jobs, machines = numbers.count("jobs", MAX_JOBS), numbers.count("machines", MAX_MACHINES)
    times = numbers.pairs(jobs, machines)
    numbers.finish()
    _require_no_idling(Numbers(source, rest[0], 1 + table.count("\n")), machines)
    return NoIdle(times)


def _require_no_idling(numbers: Numbers, machines: int) -> None:
    if numbers.take("the NOIDLE section", 1)[0] != 1:
        raise numbers.error("the line after NOIDLE must be 1; mend it", 0)
    flags = numbers.take("the NOIDLE flags", machines)
    for machine in np.flatnonzero(flags != 1).tolist():
        message = (
            f"machine {machine} has the flag {flags[machine]:g}, but a shop where some machines "
            "may idle is not supported; set every flag to 1 to forbid idling on all"
        )
        raise numbers.error(message, 1 + machine)
    numbers.finish()
