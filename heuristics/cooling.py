"""Splits a budget into annealing cycles, without a clock."""


class Cycles:
    """Each cycle is `growth` times as long as the last, so good schedules come early.

    The last one is stretched or squeezed to end with the budget.
    """

    def __init__(self, first_steps: int, most_steps: int, growth: float = 5.0) -> None:
        self.number = -1
        self._length = first_steps / growth
        self._most, self._growth = max(most_steps, first_steps), growth
        self._step = self._total_steps = 0
        self._final_from: float | None = None
        self._over = True

    def advance(self, progress: float) -> tuple[bool, float]:
        """Whether a cycle begins with this step, and how far the cycle has come, 0 to 1."""
        begins = self._over
        if begins:
            self.number += 1
            self._step, self._length = 0, min(self._length * self._growth, self._most)
            following = min(self._length * self._growth, self._most)
            pace = progress / max(self._total_steps, 1)
            if progress + pace * (self._length + following * 0.7) > 1:
                self._final_from = progress
        self._step += 1
        self._total_steps += 1
        if self._final_from is not None:
            self._over = False
            return begins, (progress - self._final_from) / max(1 - self._final_from, 1e-9)
        self._over = self._step >= self._length
        return begins, min(self._step / self._length, 1.0)
