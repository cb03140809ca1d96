"""Sharpens prices where jobs are short next to the horizon.

A price that is flat on each interval lets every job crowd to the interval's start. Prices that
run straight between knots lose far less, and are few enough for Newton's method. Here a job pays
the price at its middle; only the exact value of the result is ever reported.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...instances.exact import Floats, total
from .jobs import BARRED, Jobs
from .prices import Prices

_MOST_KNOTS, _FEWEST_KNOTS = 64, 8
_MOST_VARIABLES, _MOST_CELLS = 400, 3_000_000
_LENGTHS_PER_KNOT = 1.5
_COOLING, _STAGES, _STEPS_PER_STAGE = 0.35, 7, 12


def knot_count(jobs: Jobs, horizon: int) -> int:
    """0 where the jobs are too long, or the instance too large, for this to be of use."""
    typical = max(float(np.median(jobs.processing[jobs.processing != BARRED])), 1.0)
    count = min(
        int(horizon / (_LENGTHS_PER_KNOT * typical)),
        _MOST_KNOTS,
        _MOST_VARIABLES // len(jobs.machines),
        _MOST_CELLS // jobs.processing.size,
    )
    return count if count >= _FEWEST_KNOTS else 0


class Fluid(NamedTuple):
    """How prices spread the jobs over their choices. Tables are [type, group, choice]."""

    shares: Floats
    ends: Floats
    spacing: float  # of the knots


def sloped_prices(
    jobs: Jobs, rough: Prices, knots: int, intervals: int
) -> Iterator[tuple[Prices, Fluid]]:
    """Better and better prices, on at most that many intervals."""
    spacing = rough.width * rough.rates.shape[1] / knots
    times = spacing * np.arange(1, knots + 2)
    dual = _Dual(jobs, times)
    middles = (np.arange(rough.rates.shape[1]) + 0.5) * rough.width
    rates = np.array([np.interp(times[:-1], middles, row) for row in rough.rates])
    rates += 1e-3 * rates.max() + 1e-9
    temperature = 0.02 * spacing * float(jobs.weight.max(axis=0) @ jobs.copies.astype(float))
    temperature /= total(jobs.copies)
    width = -(-int(times[-1]) // intervals)
    middles = (np.arange(int(times[-1]) // width) + 0.5) * width
    for _ in range(_STAGES):
        rates, shares = dual.maximise(rates, temperature)
        fine = [np.interp(middles, times, np.append(row, 0)) for row in rates]
        yield Prices(width, np.array(fine)), Fluid(shares, dual.ends, spacing)
        temperature *= _COOLING


class _Dual:
    """A job's middle goes to a knot, or it starts on release, or it ends on its due date.

    Tables are [type, group, choice]. The last knot is free, and prices are flat before the first.
    """

    def __init__(self, jobs: Jobs, times: Floats) -> None:
        self._copies, self._knots = jobs.copies.astype(float), len(times)
        self._length = length = np.maximum(jobs.processing.T, 0)[:, :, None].astype(float)
        earliest = jobs.release[:, None, None] + length / 2
        punctual = np.maximum(jobs.due.T[:, :, None] - length / 2, earliest)
        knots = np.broadcast_to(times, (*length.shape[:2], len(times)))
        middles = np.concatenate([knots, earliest, punctual], axis=2)
        self.ends = middles + length / 2
        lateness = np.maximum(self.ends - jobs.due.T[:, :, None], 0)
        possible = (middles >= earliest) & (jobs.processing.T != BARRED)[:, :, None]
        self._tardiness = np.where(possible, jobs.weight.T[:, :, None] * lateness, np.inf)
        places = np.interp(middles[:, :, -2:], times, np.arange(len(times)))
        before = np.minimum(places.astype(np.int64), len(times) - 2)
        self._before = before + len(times) * np.arange(len(jobs.machines))[:, None]
        self._past = places - before
        self._supply = np.outer(jobs.machines, times[0] * np.append(1.5, np.ones(len(times) - 2)))

    def maximise(self, rates: Floats, temperature: float) -> tuple[Floats, Floats]:
        value, shares = self._soften(rates, temperature)
        for _ in range(_STEPS_PER_STAGE):
            step, gain = self._newton(rates, shares, temperature)
            if not gain > 0.01 * temperature * self._copies.sum():
                break
            for length in 0.3 ** np.arange(6):
                trial = np.maximum(rates + length * step, 0.1 * rates)
                risen, trial_shares = self._soften(trial, temperature)
                if risen > value:
                    rates, value, shares = trial, risen, trial_shares
                    break
            else:
                break
        return rates, shares

    def _soften(self, rates: Floats, temperature: float) -> tuple[float, Floats]:
        """The smooth bound, with a barrier that keeps prices positive, and each choice's share."""
        padded = np.pad(rates, ((0, 0), (0, 1)))
        shares = np.empty_like(self._tardiness)
        shares[:, :, :-2] = padded
        shares[:, :, -2:] = (1 - self._past) * padded.take(self._before)
        shares[:, :, -2:] += self._past * padded.take(self._before + 1)
        shares *= self._length
        shares += self._tardiness
        least = shares.min(axis=(1, 2), keepdims=True)
        shares -= least
        shares /= -temperature
        np.exp(np.maximum(shares, -40, out=shares), out=shares)
        mass = shares.sum(axis=(1, 2), keepdims=True)
        shares /= mass
        paid = self._copies @ (least - temperature * np.log(mass)).ravel()
        return paid + (temperature * np.log(rates) - self._supply * rates).sum(), shares

    def _newton(self, rates: Floats, shares: Floats, temperature: float) -> tuple[Floats, float]:
        """The Newton step, and twice the gain that it promises."""
        size, types = len(rates) * self._knots, np.arange(len(shares))[:, None]
        used = shares * self._length
        squares = used * self._length * self._copies[:, None, None]
        usage = used[:, :, :-2].reshape(len(used), size)
        curvature = np.diag(squares[:, :, :-2].sum(axis=0).ravel())
        for choice in (-2, -1):
            before, past = self._before[:, :, choice], self._past[:, :, choice]
            sides = (before, 1 - past), (before + 1, past)
            for knot, part in sides:
                usage[types, knot] += part * used[:, :, choice]
                for other, its_part in sides:
                    np.add.at(curvature, (knot, other), part * its_part * squares[:, :, choice])
        weighted = usage * np.sqrt(self._copies)[:, None]
        curvature -= weighted.T @ weighted
        priced, prices = np.flatnonzero((np.arange(size) + 1) % self._knots), rates.ravel()
        slope = (self._copies @ usage)[priced] - self._supply.ravel() + temperature / prices
        curvature = curvature[np.ix_(priced, priced)] / temperature
        # Scaling the barrier by the slope keeps a falling price's step within its size.
        barrier = temperature / prices**2 + np.abs(slope) / prices
        step = np.linalg.solve(curvature + np.diag(barrier), slope)
        return step.reshape(rates.shape), float(step @ slope)
