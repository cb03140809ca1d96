"""Unrelated parallel machines, R||Cmax."""

from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..base import Instance, Scaled, require_a_place
from ..exact import Flags, Ints, common_scale, present, total
from ..fields import Fields


class UnrelatedData(NamedTuple):
    processing: Ints  # [job, machine], 0 where not allowed
    allowed: Flags  # [job, machine]


@dataclass(frozen=True, eq=False, repr=False)
class Unrelated(Instance):
    """Minimise the makespan when each job's time depends on its machine."""

    processing: Any = None
    machine_names: Any = None

    problem: ClassVar[str] = "unrelated"
    _ordered: ClassVar[bool] = False

    @property
    def data(self) -> UnrelatedData:
        return self._scaled.data

    @property
    def job_count(self) -> int:
        return len(self.processing)

    @property
    def sequence_count(self) -> int:
        return self.processing.shape[1]

    def machine_name(self, machine: int) -> str:
        names = self.machine_names
        return super().machine_name(machine) if names is None else names[machine]

    def _check(self, fields: Fields) -> None:
        fields.table("processing", "job", "machine", nullable=True)
        require_a_place(self.processing, "machine")
        fields.names("machine_names", "machine")

    def _scale(self) -> Scaled:
        unit, (processing,) = common_scale(self.processing)
        data = UnrelatedData(processing, np.ascontiguousarray(present(self.processing)))
        return Scaled(data, unit, unit, total(processing.max(axis=1)))
