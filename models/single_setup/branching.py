"""Chooses the arc to branch on: by trial at first, and by experience once there is some."""

import numpy as np

from ...instances.exact import Flags
from .support import TOLERANCE
from .tour_lp import TourLp

_TRIALS = 6
_ITERATIONS = 40
_RELIABLE = 2


class Brancher:
    def __init__(self, lp: TourLp) -> None:
        self._lp = lp
        # By arc: the number of trials, and their summed rises per unit of change down and up.
        self._history: dict[int, tuple[int, float, float]] = {}

    def choose(self, free: Flags, gap: float) -> int | None:
        """A free column, or None if the relaxation's solution uses none."""
        lp, objective = self._lp, self._lp.objective
        used = free & (lp.values > TOLERANCE)
        columns = np.flatnonzero(used & (lp.values < 1 - TOLERANCE))
        if not len(columns):
            return int(used.argmax()) if used.any() else None
        values, keys = lp.values[columns], lp.keys[columns].tolist()
        history = np.array([self._history.get(key, (0, 0.0, 0.0)) for key in keys])
        trials, sums = history[:, 0], history[:, 1:]
        usual = (sums.sum(axis=0) + TOLERANCE) / max(trials.sum(), 1)
        rates = np.where(trials[:, None] > 0, sums / np.maximum(trials, 1)[:, None], usual)
        changes = np.column_stack([values, 1 - values])
        scores = (rates * changes).prod(axis=1)
        ranking = np.argsort(-scores, kind="stable")[: 2 * _TRIALS]
        scores[trials == 0] = -1
        for index in ranking[trials[ranking] < _RELIABLE][:_TRIALS]:
            estimates = np.array(lp.probe(int(columns[index]), _ITERATIONS))
            rises = np.clip(estimates - objective, 1e-4 * gap, gap)
            scores[index] = rises.prod()
            down, up = sums[index] + rises / changes[index]
            self._history[keys[index]] = (int(trials[index]) + 1, down, up)
        return int(columns[scores.argmax()])
