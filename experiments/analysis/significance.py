"""Two-sided tests of whether two samples differ, and Holm's correction."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats

from ...instances.exact import Floats

LEVEL = 0.05


class Test(NamedTuple):
    """The estimate and its interval are of the first sample minus the second."""

    statistic: float | None
    p: float | None
    estimate: float | None = None
    low: float | None = None
    high: float | None = None
    confidence_percent: float | None = None


def mann_whitney(first: Sequence[float], second: Sequence[float]) -> Test:
    """The first sample's rank sum W, and Hodges and Lehmann's estimate of the shift.

    The p-value is the normal approximation, corrected for ties and continuity.
    """
    differences = np.sort(np.subtract.outer(first, second, dtype=np.float64), axis=None)
    pairs, count = len(differences), len(first)
    u, p = pairs / 2, 1.0
    if differences.any():
        u, p = stats.mannwhitneyu(first, second, method="asymptotic")
    spread = math.sqrt(pairs * (count + len(second) + 1) / 12)
    # The most differences that can be dropped from each end, keeping the confidence.
    dropped = max(math.floor(pairs / 2 - 0.5 + stats.norm.ppf(LEVEL / 2) * spread), 0)
    confidence = 1 - 2 * stats.norm.cdf((dropped + 0.5 - pairs / 2) / spread)
    figures = (np.median(differences), differences[dropped], differences[-1 - dropped])
    return Test(*map(float, (u + count * (count + 1) / 2, p, *figures, 100 * confidence)))


def paired_t(first: Sequence[float], second: Sequence[float]) -> Test:
    differences = _differences(first, second)
    if np.ptp(differences) == 0:
        return Test(None, None if differences.any() else 1.0, float(differences[0]))
    result = stats.ttest_1samp(differences, 0)
    figures = (result.statistic, result.pvalue, differences.mean())
    return Test(*map(float, (*figures, *result.confidence_interval(1 - LEVEL), 100 - 100 * LEVEL)))


def wilcoxon(first: Sequence[float], second: Sequence[float]) -> Test:
    """The signed-rank test, without the pairs that are equal."""
    differences = _differences(first, second)
    unequal = differences[differences != 0]
    if len(unequal) < 2:
        return Test(0.0, 1.0)
    result = stats.wilcoxon(unequal)
    return Test(float(result.statistic), float(result.pvalue))


def holm(values: Sequence[float | None]) -> list[float | None]:
    """Adjusted p-values, which hold the chance of any false finding in the family to the level."""
    ranked = sorted((p, index) for index, p in enumerate(values) if p is not None)
    adjusted: list[float | None] = [None] * len(values)
    floor = 0.0
    for position, (p, index) in enumerate(ranked):
        adjusted[index] = floor = min(max(floor, (len(ranked) - position) * p), 1.0)
    return adjusted


def mean_interval(values: Sequence[float]) -> tuple[float, float]:
    """The mean, and half the width of its t interval."""
    if len(values) < 2:
        return float(values[0]), 0.0
    error = np.std(values, ddof=1) / math.sqrt(len(values))
    return float(np.mean(values)), float(stats.t.ppf(1 - LEVEL / 2, len(values) - 1) * error)


def _differences(first: Sequence[float], second: Sequence[float]) -> Floats:
    """Rounded, so that floating point does not break ties."""
    return (np.array(first, dtype=np.float64) - np.array(second, dtype=np.float64)).round(9)
