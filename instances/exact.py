"""Exact numbers: from users' decimals to the kernels' integers, and back."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
# A checked field: int64, float64 with at most four decimals, or objects where it holds None.
Table = NDArray[Any]
Exact = int | Fraction
Number = int | float

TICKS = 10_000


def exact(value: Any) -> Exact:
    """The exact value of one cell of a checked field."""
    whole = int(value)
    return whole if whole == value else Fraction(round(float(value) * TICKS), TICKS)


def plain(value: Exact) -> Number:
    """The form shown to users: an integer where it is one, otherwise the nearest double."""
    return int(value) if value.denominator == 1 else float(value)


def present(table: Table) -> Flags:
    """Where a field holds a number rather than None."""
    if table.dtype != object:
        return np.ones(table.shape, dtype=np.bool_)
    return np.not_equal(table, np.array(None)).astype(np.bool_)


def ticks(table: Table) -> Ints:
    """A field in ten-thousandths, with 0 for None."""
    if table.dtype == object:
        table = np.where(present(table), table, 0).astype(np.float64)
    if table.dtype.kind == "i":
        return np.ascontiguousarray(table * TICKS)
    whole = np.trunc(table)
    parts = np.rint((table - whole) * TICKS).astype(np.int64)
    return np.ascontiguousarray(whole.astype(np.int64) * TICKS + parts)


def common_scale(*tables: Table) -> tuple[Fraction, list[Ints]]:
    """The largest unit that divides every cell, and the tables counted in that unit."""
    arrays = [ticks(table) for table in tables]
    divisor = 0
    for array in arrays:
        # A sample nearly always settles the divisor, and a remainder is cheaper than a gcd.
        divisor = math.gcd(divisor, int(np.gcd.reduce(array.ravel()[:4096])))
        if divisor == 0 or (array % divisor).any():
            divisor = math.gcd(divisor, int(np.gcd.reduce(array, axis=None)))
    divisor = divisor or TICKS
    for array in arrays:
        array //= divisor
    return Fraction(divisor, TICKS), arrays


def total(array: Ints) -> int:
    """A sum that cannot overflow."""
    return sum(array.ravel().tolist())
