"""Mehrotra's interior-point method, for an LP that brings its own linear algebra."""

from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np

from ...instances.exact import Floats

_MOST_STEPS = 100
_TOLERANCE = 1e-7
_STEP_SHARE = 0.98


class Structured(Protocol):
    """Minimise cost · x with A x = right and x >= 0."""

    cost: Floats
    right: Floats

    def start(self) -> Floats:
        """A positive point, which need not be feasible."""

    def multiply(self, point: Floats) -> Floats:
        """A x."""

    def multiply_transposed(self, duals: Floats) -> Floats:
        """A' y."""

    def factor(self, diagonal: Floats) -> Callable[[Floats], Floats]:
        """A solver for the matrix A diag(diagonal) A'."""


def iterates(program: Structured) -> Iterator[Floats]:
    """The duals after each step, until they converge or rounding takes over."""
    point = program.start()
    slack = point.mean() / point
    duals = np.zeros_like(program.right)
    for _ in range(_MOST_STEPS):
        if point @ slack <= _TOLERANCE * (1 + abs(program.cost @ point)):
            return
        try:
            with np.errstate(all="raise", under="ignore"):
                point, duals, slack = _step(program, point, duals, slack)
        except (np.linalg.LinAlgError, FloatingPointError):
            return
        yield duals


def _step(
    program: Structured, point: Floats, duals: Floats, slack: Floats
) -> tuple[Floats, Floats, Floats]:
    diagonal = point / slack
    solve = program.factor(diagonal)
    primal_error = program.right - program.multiply(point)
    dual_error = program.cost - program.multiply_transposed(duals) - slack

    def direction(products: Floats) -> tuple[Floats, Floats, Floats]:
        pull = products / slack - point
        move_duals = solve(primal_error + program.multiply(diagonal * dual_error - pull))
        move_slack = dual_error - program.multiply_transposed(move_duals)
        return pull - diagonal * move_slack, move_duals, move_slack

    move_point, _, move_slack = direction(np.zeros_like(point))
    gap = point @ slack
    predicted = _advanced(point, move_point) @ _advanced(slack, move_slack)
    centre = (predicted / gap) ** 2 * gap / len(point)
    move_point, move_duals, move_slack = direction(centre - move_point * move_slack)
    share = _share(slack, move_slack)
    return _advanced(point, move_point), duals + share * move_duals, slack + share * move_slack


def _share(values: Floats, move: Floats) -> float:
    """How much of a move keeps the values positive."""
    return _STEP_SHARE / max(-float((move / values).min()), _STEP_SHARE)


def _advanced(values: Floats, move: Floats) -> Floats:
    return values + _share(values, move) * move
