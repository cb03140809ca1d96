"""What every problem's data class has in common."""

import dataclasses
import hashlib
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from .errors import InputError, shown
from .exact import Exact, Table, present, ticks
from .fields import Fields, checked_text
from .limits import MAX_OBJECTIVE_UNITS

Sequences = list[list[int]]

# The bound, in units, of a problem with no schedule. No objective reaches it.
INFEASIBLE = 2**62


class Scaled(NamedTuple):
    """An instance in the integers that solvers minimise."""

    data: Any
    unit: Fraction  # the objective is `unit` times the solvers' value; negative when maximising
    time_unit: Fraction  # the same for times, or for resources in `gap`
    largest: int  # no schedule's value in units is further from 0
    least: int = 0  # nor below this


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance(ABC):
    """One problem to solve. Tables become read-only arrays with a row per job."""

    name: str | None = None
    job_names: Any = None
    # How a file was read, so that a result can tell `check` to read it the same way.
    _read_options: Mapping[str, Any] = field(default_factory=dict, init=False)

    problem: ClassVar[str]
    # Whether the order of the jobs on a machine matters.
    _ordered: ClassVar[bool] = True

    def __post_init__(self) -> None:
        fields = Fields(self)
        self._check(fields)
        fields.names("job_names", "job")
        if self.name is not None:
            if not isinstance(self.name, str):
                raise InputError(f"{shown(self.name)} is not text; put it in quotes", "name")
            checked_text(self.name, "name")
        scaled = self._scaled
        inexact = scaled.unit.denominator > 1 and scaled.largest * abs(scaled.unit) > 2**49
        if scaled.largest > MAX_OBJECTIVE_UNITS or inexact:
            raise self._too_large()
        fields.warn_of_rounding()

    @abstractmethod
    def _check(self, fields: Fields) -> None:
        """Checks and normalises the problem's own fields."""

    @abstractmethod
    def _scale(self) -> Scaled:
        """Stored certificates count in these units, so the scaling must never change."""

    @property
    @abstractmethod
    def job_count(self) -> int: ...

    @property
    @abstractmethod
    def sequence_count(self) -> int:
        """How many lists of jobs a solution holds."""

    @cached_property
    def _scaled(self) -> Scaled:
        return self._scale()

    @property
    def unit(self) -> Fraction:
        """The objective of one solver unit; negative when maximising."""
        return self._scaled.unit

    @property
    def time_unit(self) -> Fraction:
        """The time of one step in `data` and in the formulations."""
        return self._scaled.time_unit

    def job_name(self, job: int) -> str:
        return str(job) if self.job_names is None else self.job_names[job]

    def machine_name(self, machine: int) -> str:
        """What people call the owner of one sequence."""
        return f"machine {machine}"

    def to_dict(self) -> dict[str, Any]:
        """The JSON form."""
        values = {name: getattr(self, name) for name in self._field_names()}
        listed = {name: _listed(value) for name, value in values.items() if value is not None}
        return {"problem": self.problem, **listed}

    @cached_property
    def sha256(self) -> str:
        """A digest of the numbers, blind to names and to fields left at their default."""
        digest = hashlib.sha256(self.problem.encode())
        for name, value in sorted(self._essence().items()):
            digest.update(f"\n{name}:".encode())
            if isinstance(value, np.ndarray):
                digest.update(",".join(map(str, value.shape)).encode())
                digest.update(ticks(value).astype("<i8", copy=False).data)
                digest.update(np.packbits(present(value)).data)
            else:
                digest.update(str(value).encode())
        return digest.hexdigest()

    def _essence(self) -> dict[str, Any]:
        """The fields that the digest covers."""
        essence = {}
        for entry in dataclasses.fields(self):
            value = getattr(self, entry.name)
            if not entry.init or entry.name.endswith(("name", "names")) or value is None:
                continue
            default = entry.metadata.get("neutral", entry.default)
            if default is None or not np.all(value == default):
                essence[entry.name] = value
        return essence

    def _options(self) -> dict[str, Any]:
        """The current values of the reading options that change this problem."""
        return {}

    def _changes_for(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """The fields that those options replace."""
        return {name: options[name] for name in self._options() if name in options}

    def _machine_kinds(self) -> list[int]:
        """Equal numbers for machines that are interchangeable."""
        return list(range(self.sequence_count))

    def _units(self, objective: Exact) -> int:
        units = objective / self.unit
        assert units.denominator == 1, "every objective is a whole number of units"
        return int(units)

    @classmethod
    def _field_names(cls) -> list[str]:
        return [entry.name for entry in dataclasses.fields(cls) if entry.init]

    @staticmethod
    def _too_large() -> InputError:
        return InputError(
            "the objective could grow too large to compute exactly; "
            "use larger units or fewer decimals"
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.sha256 == other.sha256

    def __hash__(self) -> int:
        return hash(self.sha256)

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        return f"<{type(self).__name__}{name}: {self.job_count} jobs>"

    def __getstate__(self) -> dict[str, Any]:
        # Scaling again is cheaper than sending every table twice.
        return {name: value for name, value in vars(self).items() if name != "_scaled"}


def optional_table(neutral: int = 0) -> Any:
    """A field that means the same when absent as when filled with `neutral`."""
    return field(default=None, metadata={"neutral": neutral})


def filled(table: Table | None, shape: int | tuple[int, ...], neutral: int = 0) -> Table:
    """An optional table, with its default written out."""
    return np.full(shape, neutral, dtype=np.int64) if table is None else table


def require_a_place(processing: Table, place: str) -> None:
    """Refuses a job that may run nowhere."""
    for job in np.flatnonzero(~present(processing).any(axis=1)):
        message = f"the job may run on no {place}; give it at least one time"
        raise InputError(message, f"processing[{job}]")


def _listed(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.tolist()
    return list(value) if isinstance(value, tuple) else value
