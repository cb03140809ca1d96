"""TSPLIB's TSP and ATSP files, read as a cyclic sequence with no processing times."""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ..errors import InputError, shown, unknown
from ..exact import Floats, Ints
from ..limits import MAX_CELLS, MAX_NUMBER
from ..problems.single_setup import SingleSetup
from ..source import Source
from .numbers import Numbers
from .options import ReadOptions
from .tsplib_distances import METRICS, Metric

_HEADINGS = (
    "NAME",
    "TYPE",
    "COMMENT",
    "DIMENSION",
    "CAPACITY",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "EDGE_DATA_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
)
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "TOUR_SECTION")
# Dropping any of these would solve another problem than the file's.
_REFUSED = {
    "FIXED_EDGES_SECTION": "fixed edges",
    "EDGE_DATA_SECTION": "graphs with missing edges",
    "DEPOT_SECTION": "depots",
    "DEMAND_SECTION": "demands",
}
# Whether the numbers fill the upper triangle row by row, and whether they include the diagonal.
# The matrix is symmetric, so one triangle by columns is the other one by rows.
_TRIANGLES = {
    "UPPER_ROW": (True, False),
    "LOWER_ROW": (False, False),
    "UPPER_DIAG_ROW": (True, True),
    "LOWER_DIAG_ROW": (False, True),
    "UPPER_COL": (False, False),
    "LOWER_COL": (True, False),
    "UPPER_DIAG_COL": (False, True),
    "LOWER_DIAG_COL": (True, True),
}
_MAX_NODES = math.isqrt(MAX_CELLS)
_KEYWORD = re.compile(r"\n[^\S\n]*([A-Za-z]\w*)[^\S\n]*:?")
_ANNOUNCEMENT = re.compile(
    r"^[^\S\n]*((EDGE_WEIGHT_TYPE|DIMENSION)[^\S\n]*:|(NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION\s)",
    re.MULTILINE | re.IGNORECASE,
)


class _Entry(NamedTuple):
    line: int
    text: str  # all that follows the keyword, up to the next one


def announces(source: Source) -> bool:
    return _ANNOUNCEMENT.search(source.text[:20_000]) is not None


def parse(source: Source, options: ReadOptions) -> SingleSetup:
    options.pick(source, 1)
    file = _File(source)
    if "TOUR_SECTION" in file.entries and "EDGE_WEIGHT_TYPE" not in file.entries:
        raise source.error("is a tour, not an instance; give the .tsp or .atsp file")
    kind = file.choice("TYPE", ("TSP", "ATSP")) if "TYPE" in file.entries else None
    for keyword, feature in _REFUSED.items():
        if keyword in file.entries and file.entries[keyword].text.split() not in ([], ["-1"]):
            message = f"{feature} are not supported; remove {keyword} to solve without them"
            raise file.error(message, keyword)
    dimension = file.numbers("DIMENSION")
    nodes = dimension.count("nodes", _MAX_NODES)
    dimension.finish()
    weights = file.choice("EDGE_WEIGHT_TYPE", ("EXPLICIT", *METRICS))
    setup = _matrix(file, nodes) if weights == "EXPLICIT" else _measured(file, nodes, weights)
    if kind == "TSP" and weights == "EXPLICIT" and (setup != setup.T).any():
        source.notices.append("TYPE is TSP, but the matrix is not symmetric; it was read as ATSP")
    return SingleSetup(setup=setup, cyclic=True)


class _File:
    """The file, cut at its keywords."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.entries: dict[str, _Entry] = {}
        text, keyword, line, start = "\n" + source.text, "", 0, 0
        for match in _KEYWORD.finditer(text):
            self._add(keyword, _Entry(line, text[start : match.start()]))
            line += text.count("\n", start, match.end())
            keyword, start = match[1].upper(), match.end()
        self._add(keyword, _Entry(line, text[start:]))

    def choice(self, keyword: str, known: Collection[str]) -> str:
        """The first word after the keyword; a remark may follow it."""
        word = "".join(self._entry(keyword).text.split()[:1]).upper()
        if word not in known:
            message = f"{keyword} {shown(word)} is not supported; give one of {', '.join(known)}"
            raise self.error(message, keyword)
        return word

    def numbers(self, keyword: str) -> Numbers:
        entry = self._entry(keyword)
        return Numbers(self.source, entry.text, entry.line)

    def error(self, message: str, keyword: str) -> InputError:
        return self.source.error(message, f"line {self.entries[keyword].line}")

    def _entry(self, keyword: str) -> _Entry:
        if keyword not in self.entries:
            raise self.source.error(f"{keyword} is missing; add it, or copy the whole file again")
        return self.entries[keyword]

    def _add(self, keyword: str, entry: _Entry) -> None:
        place, known = f"line {max(entry.line, 1)}", (*_HEADINGS, *_SECTIONS, *_REFUSED)
        if keyword in ("", "EOF"):
            if entry.text.strip():
                message = f"{shown(entry.text.strip())} belongs to no section; remove it"
                raise self.source.error(message, place)
        elif keyword not in known:
            raise unknown("keyword", keyword.lower(), map(str.lower, known), place)
        elif keyword in self.entries and keyword != "COMMENT":
            raise self.source.error(f"{keyword} appears twice; keep one", place)
        self.entries[keyword] = entry


def _matrix(file: _File, nodes: int) -> Floats:
    layout = file.choice("EDGE_WEIGHT_FORMAT", ("FULL_MATRIX", *_TRIANGLES))
    numbers = file.numbers("EDGE_WEIGHT_SECTION")
    if layout == "FULL_MATRIX":
        setup = numbers.take("the matrix", nodes, nodes, signed=True)
        cells = np.ones((nodes, nodes), dtype=np.bool_)
    else:
        upper, diagonal = _TRIANGLES[layout]
        size = nodes * (nodes - 1) // 2 + nodes * diagonal
        values = numbers.take("the matrix", size, signed=True)
        lower = np.tri(nodes, k=0 if diagonal else -1, dtype=np.bool_)
        cells = lower.T if upper else lower
        setup = np.zeros((nodes, nodes))
        setup[cells] = setup.T[cells] = values
    numbers.finish()
    # The diagonal may hold any sentinel, so signs could not be checked while taking the numbers.
    np.fill_diagonal(setup, 0)
    if setup.min() < 0:
        index = int(np.argmax(setup[cells] < 0))
        message = f"{numbers.values[index]:g} in the matrix is negative; give 0 or more"
        raise numbers.error(message, index)
    return setup


def _measured(file: _File, nodes: int, weights: str) -> Ints:
    if "EDGE_WEIGHT_SECTION" in file.entries:
        message = f"{weights} would ignore this matrix; remove it or make the weights EXPLICIT"
        raise file.error(message, "EDGE_WEIGHT_SECTION")
    metric = METRICS[weights]
    return metric.table(_points(file.numbers("NODE_COORD_SECTION"), nodes, metric))


def _points(numbers: Numbers, nodes: int, metric: Metric) -> Floats:
    width = 1 + metric.axes
    rows = numbers.take("the coordinates", nodes, width, signed=True)
    waiting = set(range(1, nodes + 1))
    for row, label in enumerate(rows[:, 0].tolist()):
        if label not in waiting:
            message = (
                f"node {label:g} is repeated or out of range; "
                f"give nodes 1 to {nodes} once each, with {metric.axes} coordinates"
            )
            raise numbers.error(message, row * width)
        waiting.remove(label)
    numbers.finish()
    for index in np.flatnonzero(abs(rows) > MAX_NUMBER):
        message = f"a coordinate is beyond the limit of {MAX_NUMBER:.0e}; use a larger unit"
        raise numbers.error(message, int(index))
    return rows[np.argsort(rows[:, 0]), 1:]
