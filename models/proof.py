"""What a prover owes the loop in `hybrid`, and how it talks to it.

Each `models/<problem>` has three modules:

- `quick` defines `quick_bound(instance) -> Bound`, with a certificate, in well under a second
  at any size. Every method calls it, so it imports neither HiGHS nor Pyomo.
- `prover` defines `prove(instance, link)`, which runs in the child process until `link.stopped()`
  or until it has nothing left to try; `RELAXATIONS`, a dictionary of `Relaxation`; and
  `warm_up()`, which calls each of its kernels once. It imports Pyomo only when it needs it.
- `formulations` defines `FORMULATIONS`, a dictionary of `Formulation`, the default first.

Values are in the instance's units and always minimised.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from ..instances import Sequences

# Plain JSON values only: integers, lists, and a "kind" that `validation` knows.
Certificate = dict[str, Any]


class Schedule(NamedTuple):
    objective: int
    sequences: Sequences


@dataclass(frozen=True)
class Bound:
    """No schedule is better than `value`; `INFEASIBLE` says that there is none at all.

    A model that keeps only the schedules better than U says so with `below=U`, and the loop
    takes min(U, value). A certificate supports that figure by itself, for the whole problem.
    """

    value: int
    source: str
    certificate: Certificate | None = None
    below: int | None = None

    @property
    def proven(self) -> int:
        return int(self.value if self.below is None else min(self.value, self.below))


class Link(Protocol):
    """A prover's line to the running solve. Every call is cheap."""

    seed: int

    def incumbent(self) -> Schedule | None:
        """The best schedule that either side has found."""

    def best_bound(self) -> int:
        """The best bound so far, the quick one included."""

    def elapsed(self) -> float: ...

    def seconds_left(self) -> float:
        """For sharing time among phases. Always finite: without a limit it is an estimate."""

    def stopped(self) -> bool:
        """Whether to return: time is up, the run was ended, or bound and schedule have met."""

    def found(self, sequences: Sequences, source: str) -> int | None:
        """Reports a schedule. Returns its checked objective, or None if it is infeasible."""

    def proved(self, bound: Bound) -> None:
        """Reports a bound. Report a certificate even when its bound is not the best."""

    def guide(self, hint: Any) -> None:
        """Passes anything picklable, such as multipliers, to the search's `guide`."""

    def record(self, **statistics: Any) -> None:
        """Adds to the result's statistics: `nodes` are summed, other values replaced."""

    def notice(self, text: str) -> None:
        """Tells the user something, such as that a model was too large to build."""


@dataclass(frozen=True)
class Relaxation:
    """One bound by itself, for the `bound` command. It reports through the link."""

    summary: str
    run: Callable[[Any, Link], None]
