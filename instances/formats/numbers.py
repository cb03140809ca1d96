"""The numbers of a text file, taken in order, with errors that name the line."""

import itertools
import math
import re
import warnings

import numpy as np

from ..errors import InputError, shown
from ..exact import Floats
from ..source import Source

_WORD = re.compile(r"\S+")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


class Numbers:
    """Reads `text`, by default the whole file, which begins on line `first_line` of it.

    Blank out comments and keywords with spaces first, so that line numbers stay right.
    """

    def __init__(self, source: Source, text: str | None = None, first_line: int = 1) -> None:
        self._source = source
        self._text = source.text if text is None else text
        self._first_line = first_line
        self.position = 0
        self.values = self._parse()

    @property
    def left(self) -> int:
        return len(self.values) - self.position

    def count(self, what: str, limit: int) -> int:
        """The next number, as a count from 1 to `limit`."""
        (value,) = self.take(f"the number of {what}", 1)
        if not (1 <= value <= limit and value.is_integer()):
            message = f"the number of {what} is {value:g}; give a whole number from 1 to {limit:,}"
            raise self.error(message, self.position - 1)
        return int(value)

    def take(self, what: str, *shape: int, signed: bool = False) -> Floats:
        """The next numbers, as an array of that shape."""
        size = math.prod(shape)
        if size > self.left:
            message = (
                f"the file ends in {what}, with {self.left:,} of {size:,} numbers; "
                "check the counts at the top, and that the file is complete"
            )
            raise self.error(message, len(self.values) - 1)
        block = self.values[self.position : self.position + size]
        if not signed and (block < 0).any():
            at = self.position + int(np.argmax(block < 0))
            raise self.error(f"{self.values[at]:g} in {what} is negative; give 0 or more", at)
        self.position += size
        return block.reshape(shape)

    def pairs(self, jobs: int, machines: int) -> Floats:
        """A [job, machine] table from rows of machine/time pairs, counted from 0 or from 1."""
        first = self.position
        block = self.take("the machine/time pairs", jobs, machines, 2)
        labels = block[:, :, 0] - (block[0, :, 0].min() == 1)
        for job in np.flatnonzero((np.sort(labels) != np.arange(machines)).any(axis=1)):
            message = f"the row does not name each of the {machines} machines once; mend its pairs"
            raise self.error(message, first + 2 * machines * int(job))
        return np.take_along_axis(block[:, :, 1], np.argsort(labels), axis=1)

    def finish(self) -> None:
        """Refuses numbers left over."""
        if self.left:
            message = f"{self.left:,} numbers are left over; check the counts at the top"
            raise self.error(message, self.position)

    def error(self, message: str, index: int) -> InputError:
        """An error placed at the line of the number with that index."""
        word = next(itertools.islice(_WORD.finditer(self._text), max(index, 0), None), None)
        line = self._first_line + self._text.count("\n", 0, word.start() if word else 0)
        return self._source.error(message, f"line {line}")

    def _parse(self) -> Floats:
        if not self._text.strip():
            return np.zeros(0)
        try:
            with warnings.catch_warnings(action="error", category=DeprecationWarning):
                values = np.fromstring(self._text, sep=" ")
            if np.isfinite(values).all():
                return values
        except (ValueError, DeprecationWarning):
            pass
        words = self._text.split()
        for index, word in enumerate(words):
            if not _NUMBER.fullmatch(word) or not math.isfinite(float(word)):
                raise self.error(f"{shown(word)} is not a number; mend or remove it", index)
        return np.array(words, dtype=np.float64)
