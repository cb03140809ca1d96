"""A random stream that kernels carry as an argument (SplitMix64), so no state is global."""

import numpy as np
from numpy.typing import NDArray

from ..instances.compiled import inner
from ..instances.exact import Ints

Random = NDArray[np.uint64]


def new_random(seed: int) -> Random:
    return np.random.SeedSequence(seed).generate_state(1, dtype=np.uint64).astype(np.uint64)


@inner
def bits(random: Random) -> np.uint64:
    random[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = random[0]
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return mixed ^ (mixed >> np.uint64(31))


@inner
def below(random: Random, count: int) -> int:
    """A whole number from 0 to count - 1, for counts under 2**32."""
    scaled = ((bits(random) >> np.uint64(32)) * np.uint64(count)) >> np.uint64(32)
    return np.int64(scaled)  # type: ignore[return-value]


@inner
def uniform(random: Random) -> float:
    """A number in [0, 1)."""
    return float(np.int64(bits(random) >> np.uint64(11))) * 2.0**-53


@inner
def shuffle(random: Random, values: Ints) -> None:
    for last in range(len(values) - 1, 0, -1):
        other = below(random, last + 1)
        values[last], values[other] = values[other], values[last]
