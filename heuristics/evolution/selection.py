"""How members are chosen, and when a worse solution is accepted."""

import math

from ...instances.compiled import inner
from ...instances.exact import Floats, Ints
from ..randomness import Random, uniform
from .moves import two_of


@inner
def tournament(random: Random, cost: Ints) -> tuple[int, int]:
    """The better and the worse of two random members."""
    first, second = two_of(random, len(cost))
    return (second, first) if cost[second] < cost[first] else (first, second)


@inner
def build_wheel(cost: Ints, wheel: Floats) -> None:
    """Running totals of slots whose widths are the reciprocals of the costs."""
    total = 0.0
    for member in range(len(cost)):
        total += 1.0 / max(cost[member], 1)
        wheel[member] = total


@inner
def spin(random: Random, wheel: Floats) -> int:
    """The member on whose slot the roulette wheel stops."""
    point = uniform(random) * wheel[-1]
    low, high = 0, len(wheel) - 1
    while low < high:
        middle = (low + high) // 2
        if wheel[middle] <= point:
            low = middle + 1
        else:
            high = middle
    return low


@inner
def accepts(random: Random, rise: int, temperature: float) -> bool:
    """Takes whatever is no worse, and a rise with probability exp(-rise / temperature)."""
    return rise <= 0 or (temperature > 0 and uniform(random) < math.exp(-rise / temperature))
