"""What a run returns, and its stored form."""

import dataclasses
import functools
import platform
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from ..instances import InputError, Sequences
from ..instances.errors import shown
from ..instances.exact import Number
from ..instances.files import write_atomically
from ..instances.formats import json_form
from ..instances.solutions import RESULT_SCHEMA
from ..instances.source import FilePath, Source

# Keys that only `audit` and `bound --all` write.
_AUDIT_KEYS = ("given_objective", "given_gap_at_least", "given_gap_at_most")


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """A schedule, a bound and the gap between them. `docs/formats.md` explains every field."""

    schema: int = RESULT_SCHEMA
    problem: str
    instance: str | None = None
    options: dict[str, Any] = field(default_factory=dict)
    instance_sha256: str
    sense: str = "min"
    status: str
    objective: Number | None = None
    bound: Number | None = None
    gap: float | None = None
    bound_source: str | None = None
    certified_bound: Number | None = None
    metrics: dict[str, Number] = field(default_factory=dict)
    stopped_by: str = "finished"
    statistics: dict[str, Any] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    method: str
    parameters: dict[str, Any] = field(default_factory=dict)
    seed: int = 0
    # The other arguments of the run: time_limit, iterations, gap, threads, formulation.
    settings: dict[str, Any] = field(default_factory=dict)
    versions: dict[str, str] = field(default_factory=dict)
    seconds: float = 0.0
    compile_seconds: float = 0.0
    given_objective: Number | None = None
    given_gap_at_least: float | None = None
    given_gap_at_most: float | None = None
    relaxations: list[dict[str, Any]] | None = None
    sequences: Sequences | None = None
    certificate: dict[str, Any] | None = None
    trace: list[dict[str, Any]] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        """The JSON form."""
        record = {entry.name: getattr(self, entry.name) for entry in dataclasses.fields(self)}
        if self.given_objective is None:
            for key in _AUDIT_KEYS:
                del record[key]
        if self.relaxations is None:
            del record["relaxations"]
        return record

    def save(self, path: FilePath) -> None:
        """Writes the JSON form."""
        write_atomically(path, json_form.dumps(self.to_dict()))

    @classmethod
    def from_dict(cls, record: Mapping[str, Any]) -> Self:
        schema = record.get("schema") if isinstance(record, Mapping) else None
        if schema != RESULT_SCHEMA:
            message = f"is {shown(schema)}; give a result with schema {RESULT_SCHEMA}, or upgrade"
            raise InputError(message, "schema")
        entries = dataclasses.fields(cls)
        for entry in entries:
            needed = entry.default is entry.default_factory  # both are MISSING
            if needed and entry.name not in record:
                raise InputError("is missing; give a result that schedgap wrote", entry.name)
        return cls(**{entry.name: record[entry.name] for entry in entries if entry.name in record})

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Reads a saved result. This checks its form only; `check` tests its claims."""
        source = Source(path)
        try:
            return cls.from_dict(json_form.load(source))
        except InputError as error:
            raise source.error(error.message, error.place) from None

    def __repr__(self) -> str:
        figures = f"objective={self.objective}, bound={self.bound}, gap={self.gap}"
        return f"<Result {self.status}: {figures}>"


@functools.cache
def versions() -> dict[str, str]:
    from importlib.metadata import version

    names = ("schedgap", "numba", "numpy", "pyomo", "highspy")
    return {"python": platform.python_version(), **{name: version(name) for name in names}}
