"""OR-Library's weighted tardiness files, and the one-instance form of Pessoa and others."""

from ..exact import Floats
from ..limits import MAX_JOBS
from ..problems.dyo import Dyo
from ..source import Source
from .numbers import Numbers
from .options import ReadOptions

MAY_BE_BARE = True

# OR-Library's files state no count, but each of them holds this many instances.
_BLOCKS = 125


def parse(source: Source, options: ReadOptions) -> Dyo:
    """Times, weights and due dates: once after a job count, or 125 times without one."""
    numbers = Numbers(source)
    # A count and its three rows never make a multiple of three, so the forms cannot be confused.
    if numbers.left and numbers.left % (3 * _BLOCKS) == 0:
        jobs = numbers.left // (3 * _BLOCKS)
        blocks = [_block(numbers, jobs) for _ in range(_BLOCKS)]
        times, weights, due = blocks[options.pick(source, _BLOCKS)]
        machines = options.machines or [1]
    else:
        times, weights, due = _block(numbers, numbers.count("jobs", MAX_JOBS))
        numbers.finish()
        options.pick(source, 1)
        if options.machines is None:
            raise source.error("does not say how many machines there are; give --machines")
        machines = options.machines
    if len(machines) != 1:
        raise source.error("the file has one machine group; give one count", "--machines")
    return Dyo(machines=machines, processing=times[:, None], due=due, weight=weights, alpha=0)


def _block(numbers: Numbers, jobs: int) -> tuple[Floats, Floats, Floats]:
    return (
        numbers.take("the processing times", jobs),
        numbers.take("the weights", jobs),
        numbers.take("the due dates", jobs, signed=True),
    )
