"""What the annealers minimise: the strain of fitting every machine under the best makespan."""

from typing import NamedTuple

from ...instances.compiled import inner
from ...instances.exact import Ints

# The strain of a unit of load on a machine that ends well before the target.
_SLACK_RATE = 0.15


class Best(NamedTuple):
    makespan: Ints  # one cell
    machine_of: Ints  # [job]
    position_of: Ints  # [job]


class Climate(NamedTuple):
    temperature: float
    penalty: float  # for each unit of load past the target
    margin: int  # how far before the target a load begins to count in full


class Aim(NamedTuple):
    """What a machine's load costs: little up to `near`, 1 a unit up to `target`, then more."""

    near: int
    target: int
    penalty: float


@inner
def aim_below(best: Best, climate: Climate) -> Aim:
    target = best.makespan[0] - 1
    return Aim(target - climate.margin, target, climate.penalty)


@inner
def strain(aim: Aim, old: int, new: int) -> float:
    """The cost of changing one machine's load."""
    close = max(new, aim.near) - max(old, aim.near)
    excess = max(new, aim.target) - max(old, aim.target)
    return _SLACK_RATE * (new - old) + (1 - _SLACK_RATE) * close + aim.penalty * excess
