"""Taillard's (1993) flowshop generator, so the seed in a file's header gives that instance."""

import numpy as np

from ..errors import InputError
from ..exact import Ints
from ..parameters import Parameter
from ..problems.no_idle import NoIdle
from .recipe import Recipe, Request

_MULTIPLIER, _MODULUS = 16807, 2**31 - 1


def _taillard(request: Request) -> NoIdle:
    low, high = request.parameters["low"], request.parameters["high"]
    if low > high:
        raise InputError(f"is {low}, above high = {high}; lower it or raise high", "low")
    (machines,) = request.machines
    # The generator would stay at zero for ever, so such a seed only chooses another.
    seed = request.seed if 0 < request.seed < _MODULUS else request.random.integers(1, _MODULUS)
    draws = _stream(int(seed), machines * request.jobs)
    times = low + draws * (high - low + 1) // _MODULUS
    return NoIdle(times.reshape(machines, request.jobs).T)


def _stream(seed: int, count: int) -> Ints:
    """Lehmer's sequence after `seed`. A power of the multiplier jumps ahead, so it doubles."""
    states = np.array([seed * _MULTIPLIER % _MODULUS], dtype=np.int64)
    while len(states) < count:
        jump = pow(_MULTIPLIER, len(states), _MODULUS)
        states = np.append(states, states[: count - len(states)] * jump % _MODULUS)
    return states


RECIPES = {
    "taillard": Recipe(
        "Uniform times from Taillard's generator; a seed from his files gives that instance",
        _taillard,
        machines=(10,),
        parameters={
            "low": Parameter(1, "shortest time", low=0, high=10**9),
            "high": Parameter(99, "longest time", low=0, high=10**9),
        },
    )
}
