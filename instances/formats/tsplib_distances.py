"""TSPLIB's distance functions, each with the rounding that its published optima rest on."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..exact import Floats, Ints

_BLOCK_CELLS = 100_000
_TSPLIB_PI = 3.141592
_EARTH_RADIUS = 6378.388


class Metric(NamedTuple):
    axes: int
    # Takes two arrays of points, with the axis first, that broadcast against each other.
    measure: Callable[[Floats, Floats], Floats]

    def table(self, points: Floats) -> Ints:
        """All distances, a few rows at a time so that no temporary is as large as the table."""
        count, by_axis = len(points), np.ascontiguousarray(points.T)
        distance = np.empty((count, count), dtype=np.int64)
        height = max(_BLOCK_CELLS // count, 1)
        for first in range(0, count, height):
            rows = slice(first, first + height)
            distance[rows] = self.measure(by_axis[:, rows, None], by_axis[:, None, :])
        return distance


def _nearest(values: Floats) -> Floats:
    """Halves go up, whereas `round` takes them to the even neighbour."""
    return np.floor(values + 0.5)


def _squared(here: Floats, there: Floats) -> Floats:
    return np.square(here - there).sum(axis=0)


def _euclidean(here: Floats, there: Floats) -> Floats:
    return _nearest(np.sqrt(_squared(here, there)))


def _ceiling(here: Floats, there: Floats) -> Floats:
    return np.ceil(np.sqrt(_squared(here, there)))


def _pseudo_euclidean(here: Floats, there: Floats) -> Floats:
    return np.ceil(np.sqrt(_squared(here, there) / 10))


def _manhattan(here: Floats, there: Floats) -> Floats:
    return _nearest(abs(here - there).sum(axis=0))


def _maximum(here: Floats, there: Floats) -> Floats:
    return _nearest(abs(here - there).max(axis=0))


def _radians(degrees_and_minutes: Floats) -> Floats:
    degrees = np.trunc(degrees_and_minutes)
    return _TSPLIB_PI * (degrees + 5 * (degrees_and_minutes - degrees) / 3) / 180


def _geographical(here: Floats, there: Floats) -> Floats:
    here, there = _radians(here), _radians(there)
    north, east = np.cos(here - there)
    cosine = ((1 + east) * north - (1 - east) * np.cos(here[0] + there[0])) / 2
    return np.floor(_EARTH_RADIUS * np.arccos(np.clip(cosine, -1, 1)) + 1)


def _diffractometer(*speeds: float) -> Metric:
    """Three motors move at once, and the first turns full circle."""

    def measure(here: Floats, there: Floats) -> Floats:
        angles = abs(here - there)
        angles[0] = np.minimum(angles[0], abs(angles[0] - 360))
        return _nearest(100 * (angles / np.reshape(speeds, (3, 1, 1))).max(axis=0))

    return Metric(3, measure)


METRICS = {
    "EUC_2D": Metric(2, _euclidean),
    "EUC_3D": Metric(3, _euclidean),
    "MAN_2D": Metric(2, _manhattan),
    "MAN_3D": Metric(3, _manhattan),
    "MAX_2D": Metric(2, _maximum),
    "MAX_3D": Metric(3, _maximum),
    "CEIL_2D": Metric(2, _ceiling),
    "GEO": Metric(2, _geographical),
    "ATT": Metric(2, _pseudo_euclidean),
    "XRAY1": _diffractometer(1, 1, 1),
    "XRAY2": _diffractometer(1.25, 1.5, 1.15),
}
