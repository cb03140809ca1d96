"""Generalized assignment files: `m n`, then costs, resources and capacities, agent by agent.

OR-Library's files start with a count of instances; Yagiura's hold one instance and no count.
"""

from ..errors import InputError
from ..exact import Floats
from ..limits import MAX_JOBS, MAX_MACHINES
from ..problems.gap import Gap
from ..source import Source
from .numbers import Numbers
from .options import ReadOptions

MAY_BE_BARE = True

_Block = tuple[Floats, Floats, Floats]
_MAX_INSTANCES = 1_000_000


def parse(source: Source, options: ReadOptions) -> Gap:
    blocks = _fitting_blocks(source)
    instance = Gap(*blocks[options.pick(source, len(blocks))])
    if options.maximize is None:
        source.notices.append("states no sense, so costs are minimised; --maximize overrides")
    return instance


def _fitting_blocks(source: Source) -> list[_Block]:
    """The reading, with or without an instance count, that uses every number."""
    numbers = Numbers(source)
    first_line = len(source.text.lstrip().partition("\n")[0].split(maxsplit=2))
    readings, errors = [], []
    # The likelier reading goes first, so that it wins a tie and supplies the error.
    for counted in (first_line == 1, first_line != 1):
        numbers.position = 0
        try:
            count = numbers.count("instances", _MAX_INSTANCES) if counted else 1
            blocks = [_block(numbers) for _ in range(count)]
            numbers.finish()
            readings.append(blocks)
        except InputError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    if len(readings) == 2 and first_line > 2:
        raise source.error(
            "can be read as one instance or as several; put the instance count, "
            "or the counts of agents and jobs, on a line of their own"
        )
    return readings[0]


def _block(numbers: Numbers) -> _Block:
    agents, jobs = numbers.count("agents", MAX_MACHINES), numbers.count("jobs", MAX_JOBS)
    cost = numbers.take("the costs", agents, jobs, signed=True)
    resource = numbers.take("the resources", agents, jobs)
    return cost.T, resource.T, numbers.take("the capacities", agents)
