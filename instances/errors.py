"""The errors and the warning that users can meet."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input or usage. The message says what is wrong and how to fix it."""

    def __init__(self, message: str, place: str | None = None, file: object = None) -> None:
        super().__init__(message)
        self.message = message
        self.place = place
        self.file = None if file is None else str(file)

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.place, self.message) if part)


class SolverError(RuntimeError):
    """A solver contradicted the checker. This is a bug in schedgap, never in the input."""


class Notice(UserWarning):
    """The input was usable, but the user should know how it was read."""


def unknown(kind: str, name: object, known: Iterable[str], place: str | None = None) -> InputError:
    """The error for a name that is not among `known`, with the nearest one suggested."""
    names = list(known)
    nearest = difflib.get_close_matches(str(name).lower(), names, n=1, cutoff=0.5)
    hint = f"did you mean '{nearest[0]}'? " if nearest else ""
    choices = f"Choose from: {', '.join(names)}" if names else "There are none to choose from"
    return InputError(f"unknown {kind} {shown(name)}; {hint}{choices}", place)


def shown(value: object) -> str:
    """A user's value, short enough for a message."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):
        return "a value too large to show"
    return text if len(text) <= 40 else text[:37] + "..."
