"""Checks the fields that a user gives and turns them into read-only arrays."""

import math
import numbers
import warnings
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from .errors import InputError, Notice, shown, unknown
from .exact import Table, present
from .limits import MAX_CELLS, MAX_DECIMAL_NUMBER, MAX_JOBS, MAX_MACHINES, MAX_NUMBER, require_size

_AXIS_LIMITS = {"job": MAX_JOBS, "product": MAX_JOBS}


def is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, (list, tuple, range))


def depth(value: Any) -> int:
    """How many lists deep the first cell lies, counted no further than any field goes."""
    levels = 0
    while levels < 4 and is_list(value := _unwrapped(value)):
        levels += 1
        value = value[0] if len(value) else None
    return levels


class Fields:
    """Checks one instance's fields. The first table with an axis sets that axis's length."""

    def __init__(self, instance: object) -> None:
        self._instance = instance
        self._rounded: list[str] = []
        self.lengths: dict[str, int] = {}

    def table(
        self,
        name: str,
        *axes: str,
        optional: bool = False,
        signed: bool = False,
        nullable: bool = False,
        whole: bool = False,
        no_diagonal: bool = False,
    ) -> None:
        """Replaces the field by a checked array with one dimension per axis."""
        value = _unwrapped(getattr(self._instance, name))
        if value is None:
            if optional:
                return
            raise InputError(f"is missing; give one entry per {axes[0]}", name)
        self._check_shape(value, axes, name)
        require_size(math.prod(self.lengths[axis] for axis in axes), MAX_CELLS, "numbers", name)
        cells = _as_array(value, len(axes))
        if no_diagonal:
            diagonal = np.arange(cells.shape[-1])
            cells[..., diagonal, diagonal] = 0
        given = present(cells)
        if not nullable:
            _refuse(~given, cells, name, "is empty; give a number")
        cells = self._checked(_as_numbers(cells, name), name, signed, whole)
        if not given.all():
            cells = np.where(given, cells.astype(object), np.array(None))
        cells.flags.writeable = False
        self.store(name, cells)

    def number(self, name: str, *, whole: bool = False, signed: bool = False) -> Any:
        """Replaces the field by a checked single number, and returns it."""
        cell = np.array(_as_number(getattr(self._instance, name), name))
        value = self._checked(cell, name, signed, whole).item()
        self.store(name, value)
        return value

    def choice(self, name: str, *choices: str) -> None:
        value = getattr(self._instance, name)
        if not isinstance(value, str) or value not in choices:
            raise unknown("value", value, choices, name)

    def names(self, name: str, axis: str) -> None:
        """Replaces the field, if given, by a tuple of distinct texts."""
        value = _unwrapped(getattr(self._instance, name))
        if value is None:
            return
        self._check_shape(value, (axis,), name)
        seen: dict[str, int] = {}
        for index, label in enumerate(value):
            place = f"{name}[{index}]"
            if isinstance(label, bool) or not isinstance(label, (str, numbers.Integral)):
                raise InputError(f"{shown(label)} is not a name; put it in quotes", place)
            if seen.setdefault(checked_text(str(label), place), index) != index:
                raise InputError(f"{shown(label)} appears twice; rename one of them", place)
        self.store(name, tuple(seen))

    def store(self, name: str, value: object) -> None:
        object.__setattr__(self._instance, name, value)

    def warn_of_rounding(self) -> None:
        if self._rounded:
            message = f"numbers in {', '.join(self._rounded)} were rounded to 4 decimals"
            warnings.warn(message, Notice, stacklevel=4)

    def _check_shape(self, value: Any, axes: Sequence[str], place: str) -> None:
        axis = axes[0]
        if not is_list(value) or len(value) == 0:
            raise InputError(f"is {shown(value)}; give a list with one entry per {axis}", place)
        require_size(len(value), _AXIS_LIMITS.get(axis, MAX_MACHINES), f"{axis}s", place)
        length = self.lengths.setdefault(axis, len(value))
        if len(value) != length:
            raise InputError(f"has {len(value)} entries; give {length}, one per {axis}", place)
        regular = isinstance(value, np.ndarray) and value.dtype != object
        if len(axes) > 1:
            for index, row in enumerate(value[:1] if regular else value):
                self._check_shape(row, axes[1:], f"{place}[{index}]")
        elif regular and value.ndim > 1:
            raise InputError("is a list; give a single number", f"{place}[0]")

    def _checked(self, cells: Table, name: str, signed: bool, whole: bool) -> Table:
        _refuse(~np.isfinite(cells), cells, name, "is not a finite number; give a number")
        too_large = f"is beyond the limit of {MAX_NUMBER:.0e}; use a larger unit"
        _refuse((cells > MAX_NUMBER) | (cells < -MAX_NUMBER), cells, name, too_large)
        if not signed:
            _refuse(cells < 0, cells, name, "is negative; give 0 or more")
        if cells.dtype.kind != "f":
            return cells.astype(np.int64, copy=False)
        fractional = cells != np.trunc(cells)
        if whole:
            _refuse(fractional, cells, name, "is not a whole number; give one")
        too_long = f"has decimals beyond {MAX_DECIMAL_NUMBER:.0e}; round it or use a larger unit"
        _refuse(fractional & (abs(cells) > MAX_DECIMAL_NUMBER), cells, name, too_long)
        rounded = np.where(fractional, np.round(cells, 4), cells)
        # Binary noise such as 0.1 + 0.2 is not a fifth decimal.
        if not np.allclose(rounded, cells, rtol=1e-15, atol=1e-12):
            self._rounded.append(name)
        return rounded.astype(np.int64) if (rounded == np.trunc(rounded)).all() else rounded


def checked_text(text: str, place: str) -> str:
    """Refuses text that could not be written to a file again."""
    try:
        text.encode()
    except UnicodeEncodeError:
        raise InputError("holds half a Unicode character; retype it", place) from None
    return text


def _unwrapped(value: Any) -> Any:
    """Data frames and their like, as arrays."""
    if hasattr(value, "__array__") and not isinstance(value, (np.generic, Mapping)):
        return np.asarray(value)
    return value


def _as_array(value: Any, dimensions: int) -> Table:
    """A fresh array: numeric where every cell is a plain number, otherwise of objects."""
    if isinstance(value, np.ndarray) and value.dtype != object:
        if value.dtype.kind == "f":
            # Through text, so that a single-precision 0.1 stays 0.1.
            return (value.astype(str) if value.itemsize < 8 else value).astype(np.float64)
        return value.astype(np.int64 if value.dtype.kind == "i" else object)
    if dimensions > 1:
        return np.stack([_as_array(row, dimensions - 1) for row in value])
    kinds = set(map(type, value))
    if kinds <= {int, float}:
        try:
            return np.array(value, dtype=np.int64 if kinds == {int} else np.float64)
        except OverflowError:
            pass
    return np.fromiter(value, dtype=object, count=len(value))


def _as_numbers(cells: Table, name: str) -> Table:
    if cells.dtype != object:
        return cells
    values = np.zeros(cells.shape)
    for index, cell in np.ndenumerate(cells):
        if cell is not None:
            values[index] = _as_number(cell, name, index)
    return values


def _as_number(cell: Any, name: str, index: Sequence[int] = ()) -> float:
    if isinstance(cell, bool) or not isinstance(cell, (numbers.Real, Decimal)):
        message = f"{shown(cell)} is not a number; give a plain number, with no quotes"
        raise InputError(message, _place(name, index))
    try:
        return float(cell)
    except (OverflowError, ValueError):
        message = f"is beyond the limit of {MAX_NUMBER:.0e}; use a larger unit"
        raise InputError(message, _place(name, index)) from None


def _refuse(faulty: Any, cells: Table, name: str, message: str) -> None:
    if faulty.any():
        index = np.unravel_index(np.argmax(faulty), cells.shape)
        value = "" if cells[index] is None else f"{cells[index]:g} "
        raise InputError(value + message, _place(name, [int(i) for i in index]))


def _place(name: str, index: Sequence[int]) -> str:
    return name + "".join(f"[{i}]" for i in index)
