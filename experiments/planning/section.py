"""One table of a study file, whose errors name the key at fault."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ...instances.errors import InputError, shown, unknown
from ...instances.limits import require_size
from ...instances.parameters import Parameter

MAX_RUNS = 1_000_000

_COUNT = Parameter(1, "", low=1, high=MAX_RUNS)
_SEED = Parameter(0, "", low=0)


class Section:
    def __init__(self, values: Any, place: str = "") -> None:
        if not isinstance(values, Mapping):
            raise InputError(f"is {shown(values)}; give a table of keys and values", place)
        self.values = {key: value for key, value in values.items() if value is not None}
        self.place = place

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def place_of(self, key: str) -> str:
        return ".".join(part for part in (self.place, key) if part)

    def error(self, message: str, key: str = "") -> InputError:
        return InputError(message, self.place_of(key))

    @contextmanager
    def blamed(self, key: str = "") -> Iterator[None]:
        """Places an error from code that knows nothing of studies, unless it names its file."""
        try:
            yield
        except InputError as error:
            if error.file is None:
                inner = (error.place or "").removeprefix("--")
                error.place = self.place_of(".".join(part for part in (key, inner) if part))
            raise

    def allow(self, keys: Iterable[str]) -> None:
        known = list(keys)
        for key in self.values:
            if key not in known:
                raise unknown("key", key, known, self.place or None)

    def one_of(self, *keys: str) -> str:
        given = [key for key in keys if key in self]
        if len(given) != 1:
            raise self.error(f"give exactly one of the keys {', '.join(keys)}")
        return given[0]

    def get(self, key: str, parameter: Parameter) -> Any:
        if key not in self:
            return parameter.default
        return parameter.parse(self.values[key], self.place_of(key))

    def text(self, key: str) -> str | None:
        value = self.values.get(key)
        if value is not None and not (isinstance(value, str) and value.strip()):
            raise self.error(f"is {shown(value)}; give some text in quotes", key)
        return value

    def table(self, key: str) -> "Section":
        return Section(self.values.get(key, {}), self.place_of(key))

    def each(self, key: str) -> list[Any]:
        """The members of a list, or the one value given in its stead."""
        if key not in self:
            return []
        value = self.values[key]
        if not _is_list(value):
            return [value]
        if len(value) == 0:
            raise self.error("is empty; give at least one value", key)
        require_size(len(value), MAX_RUNS, "values", self.place_of(key))
        return list(value)

    def entries(self, key: str, short_for: str) -> list["Section"]:
        """A list of tables, counted from 1, in which a bare value stands for `{short_for = it}`."""
        return [
            Section(
                entry if isinstance(entry, Mapping) else {short_for: entry},
                f"{self.place_of(key)}[{number}]",
            )
            for number, entry in enumerate(self.each(key), 1)
        ]

    def seeds(self, default: list[int]) -> list[int]:
        """A count N stands for the seeds 1 to N."""
        if "seeds" not in self:
            return default
        if not _is_list(self.values["seeds"]):
            return list(range(1, self.get("seeds", _COUNT) + 1))
        return [_SEED.parse(seed, self.place_of("seeds")) for seed in self._distinct("seeds")]

    def grid(self, keys: Iterable[str]) -> list[dict[str, Any]]:
        """Every combination of those keys' values."""
        axes = {key: self._distinct(key) for key in keys if key in self}
        require_size(math.prod(map(len, axes.values())), MAX_RUNS, "combinations", self.place)
        return [dict(zip(axes, values)) for values in itertools.product(*axes.values())]

    def varied(self, point: Mapping[str, Any]) -> dict[str, Any]:
        """The part of a grid's point that was given as lists."""
        return {key: value for key, value in point.items() if _is_list(self.values.get(key))}

    def _distinct(self, key: str) -> list[Any]:
        values, seen = self.each(key), set()
        for value in values:
            if repr(value) in seen:
                groups = ' (machine groups are written "9,9,4")' if key == "machines" else ""
                message = f"holds {shown(value)} twice; a list gives alternatives, so keep one"
                raise self.error(message + groups, key)
            seen.add(repr(value))
        return values


def label(name: str, settings: Mapping[str, Any]) -> str:
    """A name such as "dabc population=20"."""
    return " ".join([name, *(f"{key}={_compact(value)}" for key, value in settings.items())])


def _compact(value: Any) -> str:
    if _is_list(value):
        return ",".join(map(_compact, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def _is_list(value: Any) -> bool:
    return isinstance(value, (list, tuple, range))
