"""Users' names, made fit to be written to any file and found again."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property

from .base import Instance
from .problems.no_idle import NoIdle

# Control characters and non-characters, which XML refuses, and line breaks.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
_NUMBER = re.compile(r"[+-]?[0-9]{1,15}([.,][0-9]{1,12})?(e[+-]?[0-9]{1,3})?")
_LONGEST = 1000


def printable(name: str) -> str:
    """The name on one line, without the characters that SVG and XLSX cannot hold."""
    return _UNPRINTABLE.sub(" ", name)[:_LONGEST].strip()


def labels(names: Iterable[str]) -> list[str]:
    """Printable names that are distinct and never empty."""
    found: dict[str, None] = {}
    for index, name in enumerate(names):
        label = printable(name)
        while not label or label in found:
            label = f"{label} #{index}".lstrip()
        found[label] = None
    return list(found)


def job_labels(instance: Instance) -> list[str]:
    return labels(map(instance.job_name, range(instance.job_count)))


def machine_labels(instance: Instance) -> list[str]:
    count = (
        instance.processing.shape[1] if isinstance(instance, NoIdle) else instance.sequence_count
    )
    return labels(map(instance.machine_name, range(count)))


def folded(name: str) -> str:
    """The name without case, accents or spaces, for matching what people type."""
    letters = unicodedata.normalize("NFKD", name.casefold()).replace("ı", "i")
    return "".join(c for c in letters if not (c.isspace() or unicodedata.combining(c)))


class Names:
    """Finds a name as typed, or else the only one that differs from it in spelling alone."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self._exact = {name: index for index, name in enumerate(self.names)}

    def find(self, text: str) -> int | None:
        return self._exact[text] if text in self._exact else self._loose.get(_loose(text))

    @cached_property
    def _loose(self) -> dict[str, int | None]:
        found: dict[str, int | None] = {}
        for name, index in self._exact.items():
            spelling = _loose(name)
            found[spelling] = None if spelling in found else index
        return found


def _loose(name: str) -> str:
    """What is left of a name after a spreadsheet has turned 007 into 7, and 1.50 into 1,5."""
    text = folded(name).lstrip("'")
    if _NUMBER.fullmatch(text):
        return str(Decimal(text.replace(",", ".")).normalize())
    return text
