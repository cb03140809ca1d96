"""What a search owes the loop in `hybrid`.

`heuristics/<problem>/search.py` defines `METHOD`, the tuned search, and
`heuristics/<problem>/published` defines `METHODS`, the papers' algorithms by name.
Objectives are in the instance's units and always minimised.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..instances import Sequences
from ..instances.compiled import Halt, new_halt
from ..instances.parameters import Parameter


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    start: Sequences | None = None  # already checked
    parameters: Mapping[str, Any] = field(default_factory=dict)
    # Kernels that can run for over 0.1 s poll this with `halted`, and return with a valid best.
    halt: Halt = field(default_factory=new_halt)


class Search(ABC):
    """Runs in its own thread, one step at a time, and never reads a clock.

    The constructor builds a first schedule quickly wherever that is easy, since a run with a
    tiny time limit takes no step.
    """

    # Set by a method that has nothing left to do.
    finished = False

    @property
    @abstractmethod
    def objective(self) -> int | None:
        """The value of the best schedule so far, or None while there is none."""

    @abstractmethod
    def sequences(self) -> Sequences:
        """The best schedule so far, as plain lists."""

    @abstractmethod
    def step(self, progress: float) -> None:
        """One pass of the outer loop; `progress` is the share of the budget used, 0 to 1.

        A tuned search takes a few milliseconds, so that it hears from the prover promptly.
        """

    def offer(self, sequences: Sequences) -> None:  # noqa: B027
        """Hears of a feasible schedule, found elsewhere, that beats this search's best."""

    def guide(self, hint: Any) -> None:  # noqa: B027
        """Hears what the problem's prover passed to `Link.guide`."""

    def statistics(self) -> dict[str, Any]:
        """Counts for the result, such as evaluations."""
        return {}


@dataclass(frozen=True)
class Method:
    summary: str
    build: Callable[[Any, Settings], Search]
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    takes_start: bool = True
    # Before the clock starts, the loop builds the search on a tiny instance, takes a step and
    # offers it a schedule. This compiles the kernels which that does not reach.
    warm_up: Callable[[], None] | None = None
