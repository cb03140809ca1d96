"""The no-idle permutation flowshop."""

from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from ..base import Instance, Scaled
from ..exact import Ints, common_scale, total
from ..fields import Fields


class NoIdleData(NamedTuple):
    processing: Ints  # [job, machine]
    flowtime: bool


@dataclass(frozen=True, eq=False, repr=False)
class NoIdle(Instance):
    """Order the jobs of a flowshop whose machines never idle once started."""

    processing: Any = None
    objective: str = "makespan"
    machine_names: Any = None

    problem: ClassVar[str] = "no-idle"

    @property
    def data(self) -> NoIdleData:
        return self._scaled.data

    @property
    def job_count(self) -> int:
        return len(self.processing)

    @property
    def sequence_count(self) -> int:
        return 1

    def machine_name(self, machine: int) -> str:
        names = self.machine_names
        return super().machine_name(machine) if names is None else names[machine]

    def _check(self, fields: Fields) -> None:
        fields.table("processing", "job", "machine")
        fields.choice("objective", "makespan", "flowtime")
        fields.names("machine_names", "machine")

    def _scale(self) -> Scaled:
        unit, (processing,) = common_scale(self.processing)
        data = NoIdleData(processing, self.objective == "flowtime")
        return Scaled(
            data, unit, unit, total(processing) * (self.job_count if data.flowtime else 1)
        )

    def _options(self) -> dict[str, Any]:
        return {"objective": self.objective}
