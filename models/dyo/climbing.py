"""Limited-memory BFGS ascent that a kernel can drive: it names a point and is told its value.

SciPy's can neither run inside a kernel nor keep its memory from one function to the next, and
importing it would take longer than the whole quick bound.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numba
import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Floats

_SUFFICIENT_RISE = 1e-4
_RETREAT = 0.4
_LEAST_SLOPE = 1e-10
_VALUE, _SLOPE, _STORED, _LONGEST = range(4)


class Climber(NamedTuple):
    point: Floats  # the best so far
    gradient: Floats  # there
    trial: Floats  # the point to evaluate next
    move: Floats  # from `point` to `trial`
    moves: Floats  # [slot, variable], earlier ones
    changes: Floats  # [slot, variable], how much the gradient fell over each
    curvatures: Floats  # [slot]
    shares: Floats  # [slot], scratch
    state: Floats


def new_climber(size: int, longest_step: float, slots: int = 20) -> Climber:
    vectors, tables = np.zeros((4, size)), np.zeros((2, slots, size))
    state = np.array([-math.inf, 0, 0, longest_step])
    return Climber(*vectors, *tables, *np.zeros((2, slots)), state)  # type: ignore[call-arg]


def restart(climber: Climber, point: Floats | float) -> None:
    """Turns to a new function, like enough to the last for its curvature to be of use."""
    climber.trial[:] = climber.point[:] = point
    climber.state[_VALUE] = -math.inf


def climb(
    smooth: Callable[[Floats], tuple[float, Floats]], start: Floats, longest: float, steps: int
) -> Floats:
    """Maximises a function that returns its value and gradient."""
    climber = new_climber(len(start), longest)
    restart(climber, start)
    for _ in range(steps):
        if not tell(climber, *smooth(climber.trial)):
            break
    return climber.point


@inner
def best_value(climber: Climber) -> float:
    return climber.state[_VALUE]


@lean
def tell(climber: Climber, value: float, gradient: Floats) -> bool:
    """Takes the value and gradient at `trial` and moves it on. False once no rise is left."""
    state, move = climber.state, climber.move
    if state[_VALUE] + _SUFFICIENT_RISE * state[_SLOPE] <= value < math.inf:
        if state[_VALUE] > -math.inf:
            _remember(climber, gradient)
        state[_VALUE] = value
        for index in range(len(move)):
            climber.point[index], climber.gradient[index] = climber.trial[index], gradient[index]
        _aim(climber)
    else:
        for index in range(len(move)):
            move[index] *= _RETREAT
    for index in range(len(move)):
        climber.trial[index] = climber.point[index] + move[index]
    state[_SLOPE] = _dot(climber.gradient, move)
    if state[_SLOPE] > _LEAST_SLOPE:
        return True
    state[_STORED] = state[_SLOPE] = 0
    return False


@numba.njit(fastmath={"reassoc", "contract"}, nogil=True)  # lets the sum vectorise
def _dot(left: Floats, right: Floats) -> float:
    total = 0.0
    for index in range(len(left)):
        total += left[index] * right[index]
    return total


@inner
def _add(target: Floats, factor: float, source: Floats) -> None:
    for index in range(len(target)):
        target[index] += factor * source[index]


@inner
def _remember(climber: Climber, gradient: Floats) -> None:
    move = climber.move
    curvature = _dot(move, climber.gradient) - _dot(move, gradient)
    if curvature > 1e-10 * _dot(move, move):
        slot = int(climber.state[_STORED]) % len(climber.curvatures)
        climber.state[_STORED] += 1
        climber.curvatures[slot] = curvature
        for index in range(len(move)):
            climber.moves[slot, index] = move[index]
            climber.changes[slot, index] = climber.gradient[index] - gradient[index]


@inner
def _aim(climber: Climber) -> None:
    """The next move, by the two-loop recursion."""
    move, moves, changes, shares = climber.move, climber.moves, climber.changes, climber.shares
    slots, stored, longest = len(shares), int(climber.state[_STORED]), climber.state[_LONGEST]
    oldest, stretch = max(stored - slots, 0), 1.0
    for index in range(len(move)):
        move[index] = climber.gradient[index]
    for age in range(stored - 1, oldest - 1, -1):
        slot = age % slots
        shares[slot] = _dot(moves[slot], move) / climber.curvatures[slot]
        _add(move, -shares[slot], changes[slot])
        if age == stored - 1:
            stretch = climber.curvatures[slot] / _dot(changes[slot], changes[slot])
    for index in range(len(move)):
        move[index] *= stretch
    for age in range(oldest, stored):
        slot = age % slots
        _add(move, shares[slot] - _dot(changes[slot], move) / climber.curvatures[slot], moves[slot])
    length = longest
    for index in range(len(move)):
        length = max(length, abs(move[index]))
    for index in range(len(move)):
        move[index] *= longest / length
