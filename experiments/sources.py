"""Opens the files that describe a study, for which there are no reading flags to suggest."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from ..instances import InputError, Notice
from ..instances.source import FilePath, Source

_ADVICE = {
    r"; --\w+ overrides": "",
    r"give --encoding, or ": "",
    r"give --decimal .*": "write it with no mark between thousands, and four decimals if any",
    r"give --time-unit.*": "give a plain number",
}


@contextmanager
def opened(path: FilePath) -> Iterator[Source]:
    source = Source(path)
    try:
        yield source
    except InputError as error:
        raise source.error(_without_flags(error.message), error.place) from None
    for notice in dict.fromkeys(source.notices):
        warnings.warn(f"{source.path}: {_without_flags(notice)}", Notice, stacklevel=3)


def _without_flags(message: str) -> str:
    for pattern, replacement in _ADVICE.items():
        message = re.sub(pattern, replacement, message)
    return message
