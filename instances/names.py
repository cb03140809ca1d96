"""Users' names, made fit to be written to any file and found again."""

import re
import unicodedata
from collections.abc import Iterable

# Control characters and non-characters, which XML refuses, and line breaks.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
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


def folded(name: str) -> str:
    """The name without case, accents or spaces, for matching what people type."""
    letters = unicodedata.normalize("NFKD", name.casefold()).replace("ı", "i")
    return "".join(c for c in letters if not (c.isspace() or unicodedata.combining(c)))
