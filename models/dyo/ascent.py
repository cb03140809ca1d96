"""Raises a path bound under one cap, by climbing its softened form as that cools."""

from typing import NamedTuple

from ...instances.exact import Floats
from .climbing import new_climber
from .grid import EVERY_SLACK, scaled
from .likely import Demand
from .relaxed import Relaxed
from .smoothing import Heat, Softened, whole_demand

_STEPS = 30
_COOLING, _GENTLEST_COOLING = 0.5, 0.8
# Arcs with more slack than this many temperatures carry next to no flow.
_NEAR, _NEAR_WITH_CHANGEOVERS = 20, 24
# A round that gains less than this many temperatures a job has settled.
_SETTLED = 0.004
_MOST_ROUNDS = 8
# After this many rounds that end at the limit of their reach, the ascent heats up.
_PATIENCE = 3


class _Round(NamedTuple):
    start: Floats
    centre: float
    value: float
    gain: float


class Ascent:
    softened: Softened  # of the latest advance

    def __init__(
        self, relaxed: Relaxed, cap: int, start: Floats, temperature: float, damping: float = 0.0
    ) -> None:
        self.relaxed, self.cap = relaxed, cap
        self.point, self.temperature = start.copy(), temperature
        self.multipliers = scaled(relaxed.grid, start)
        self.settled = False
        self.advances = 0
        self.stops: dict[float, Floats] = {}  # where it settled, by temperature
        self._climber = new_climber(len(start), longest_step=2.0)
        self._safe: tuple[Floats, float] | None = None  # the last settled point and temperature
        self._cooling = _COOLING
        self._rounds = self._cramped = 0
        self._damping = damping
        self._near = _NEAR_WITH_CHANGEOVERS if relaxed.grid.changeover.any() else _NEAR
        self._last: _Round | None = None

    def advance(self) -> None:
        """Climbs on the arcs that are near now."""
        grid = self.relaxed.grid
        if self.settled:
            self._cool()
        elif self._cramped >= _PATIENCE:
            self._heat()
        limit = int(min(self._near * self.temperature * grid.scale + 1, EVERY_SLACK))
        while (network := self.relaxed.network(self.multipliers, self.cap, limit)) is None:
            limit = limit // 2 - 1
        self.softened = Softened(network, len(self.point), self._climber)
        demand = whole_demand(grid, network, self.cap)
        if self._round(demand) and not self.settled:
            self._round(demand)
        self.advances += 1
        if self.settled:
            self.stops[self.temperature] = self.point.copy()
        self.multipliers = scaled(grid, self.point)

    def _round(self, demand: Demand) -> bool:
        """Says whether the point is still close to where the arcs were chosen."""
        softened, start, last = self.softened, self.point.copy(), self._last
        gain = softened.climb(demand, self.point, Heat(self.temperature, self._damping), _STEPS)
        self._rounds += 1
        self._last = _Round(start, softened.centre, softened.value, gain)
        # Only now is it known whether the last round's edges told the truth about where it led.
        if last is not None and last.gain > 2 * _SETTLED:
            delivered = (softened.centre - last.centre) / (last.value - last.centre)
            self._damping = max(4 * self._damping, 0.1) if delivered < 0.25 else self._damping / 3
            if delivered < 0:
                self.point[:] = last.start + 0.3 * (start - last.start)
                self._last, self._cramped, self.settled = None, _PATIENCE, False
                return False
        cramped = gain > max(0.05, 3 / demand.copies.sum()) and softened.at_wall()
        self._cramped = self._cramped + 1 if cramped else 0
        patient = self._rounds >= _MOST_ROUNDS and gain < 10 * _SETTLED
        self.settled = not cramped and (gain < _SETTLED or patient)
        return gain < 25 * _SETTLED

    def _cool(self) -> None:
        """The best point moves about linearly with the temperature, so the next is foreseen."""
        previous, self._safe = self._safe, (self.point.copy(), self.temperature)
        self._rounds, self._last, self._damping = 0, None, self._damping / 4
        fall = (1 - self._cooling) * self.temperature
        if previous is not None and previous[1] > self.temperature:
            slope = (previous[0] - self.point) / (previous[1] - self.temperature)
            self._move_to(self.point - fall * slope)
        self.temperature -= fall

    def _heat(self) -> None:
        """The best point is far off, and a round reaches only a few temperatures."""
        self._rounds, self._last, self._cramped = 0, None, 0
        if self._safe is not None and self._cooling < _GENTLEST_COOLING:
            # It cooled too fast: back to where it last settled, and on in smaller steps.
            self._cooling, self._damping = self._cooling**0.5, 0.0
            self._move_to(self._safe[0].copy())
            self.temperature = self._safe[1] * self._cooling
        else:
            self.temperature /= _COOLING
            self._safe = None

    def _move_to(self, point: Floats) -> None:
        self.point, self.multipliers = point, scaled(self.relaxed.grid, point)
