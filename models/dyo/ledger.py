"""What is known under each cap: a floor on the tardiness, and the ceiling that would be news.

Cap c stands for the schedules whose makespan rounds down to c on the grid, and the open cap for
all later ones. A cap is settled once its floor meets its ceiling.
"""

from typing import Protocol

import numpy as np

from ...instances import Dyo, Sequences
from ...instances.exact import Ints
from ..proof import Bound, Link
from .grid import UNREACHED, Grid


class Goal(Protocol):
    """What the prover is after: the best schedule, or the whole front."""

    # Whether each cap is worth settling for its own sake, and not only all of them together.
    each_cap: bool

    def ceilings(self, makespans: Ints) -> Ints:
        """For each makespan, the tardiness that a schedule must get under to be of interest."""

    def focus(self, margins: Ints, ceilings: Ints) -> int:
        """The live cap to work on next."""

    def best(self, makespan: int) -> Sequences | None:
        """The schedule to improve on, when working at about that makespan."""

    def found(self, sequences: Sequences, source: str) -> None: ...

    def proved(self, makespans: Ints, floors: Ints, source: str) -> None:
        """No schedule from one makespan up to the next has less tardiness than its floor."""


def excess(goal: Goal, makespan: int, tardiness: int) -> int:
    """Below 0 if a schedule with those totals is news."""
    return tardiness - int(goal.ceilings(np.array([makespan]))[0])


class BestSchedule:
    each_cap = False

    def __init__(self, instance: Dyo, link: Link) -> None:
        self._weight, self._link = instance.data.makespan_weight, link
        self._worst = instance._scaled.largest + 1

    def ceilings(self, makespans: Ints) -> Ints:
        incumbent = self._link.incumbent()
        return (incumbent.objective if incumbent else self._worst) - self._weight * makespans

    def focus(self, margins: Ints, ceilings: Ints) -> int:
        return int(margins.argmax())

    def best(self, makespan: int) -> Sequences | None:
        incumbent = self._link.incumbent()
        return incumbent.sequences if incumbent else None

    def found(self, sequences: Sequences, source: str) -> None:
        self._link.found(sequences, source)
        self._link.guide(sequences)

    def proved(self, makespans: Ints, floors: Ints, source: str) -> None:
        self._link.proved(Bound(int((self._weight * makespans + floors).min()), source))


class Ledger:
    def __init__(self, grid: Grid, goal: Goal, least_makespan: int, open_only: bool) -> None:
        """With `open_only` the makespan costs nothing, and the open cap stands for all."""
        self.goal, self.open = goal, grid.horizon + 1
        self.first = self.open if open_only else min(least_makespan // grid.step, self.open)
        self.makespans = np.maximum(grid.step * np.arange(self.open + 1), least_makespan)
        self.floors = np.zeros(self.open + 1, dtype=np.int64)

    def ceilings(self) -> Ints:
        """They never rise, neither with the cap nor with time."""
        return self.goal.ceilings(self.makespans)

    def margins(self) -> Ints:
        margins = self.ceilings() - self.floors
        margins[: self.first] = 0
        return margins

    def live(self) -> Ints:
        return np.flatnonzero(self.margins() > 0)

    def focus(self) -> int | None:
        """The cap to work on next, or None if the last one has just been settled."""
        margins = self.margins()
        return self.goal.focus(margins, self.ceilings()) if margins.max() > 0 else None

    def lift(self, floors: Ints | int, source: str, low: int = 0, top: int = UNREACHED) -> None:
        """Takes floors that need hold only for the schedules under the ceilings."""
        span = slice(low, top + 1)
        held = np.minimum(floors, self.ceilings())
        self.floors[span] = np.maximum(self.floors, held)[span]
        self.goal.proved(self.makespans[self.first :], self.floors[self.first :], source)
