"""What the runner needs of anything that makes schedules."""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

from ...instances import Sequences
from ..case import Case

# A result as `Result.to_dict` gives it. Users' methods fill only the keys that they can.
Record = dict[str, Any]


class Request(NamedTuple):
    case: Case
    seed: int
    time_limit: float | None
    iterations: int | None
    threads: int
    start: Sequences | None = None


class MethodError(Exception):
    """A user's method failed in a way that a traceback would not explain."""


class Method(ABC):
    """Is pickled and sent to a worker process, perhaps on another machine."""

    # Methods share a process only if this is equal, or one might get the other's `utils.py`.
    imports_from: str | None = None

    @abstractmethod
    def identity(self) -> Any:
        """A JSON value that changes whenever the results could."""

    def prepare(self, remote: bool) -> None:  # noqa: B027
        """Loads what a run needs, before its clock starts."""

    @abstractmethod
    def solve(self, request: Request) -> Record: ...
