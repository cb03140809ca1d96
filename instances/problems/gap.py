"""The generalized assignment problem."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..base import Instance, Scaled
from ..exact import Ints, common_scale, exact, total
from ..fields import Fields


class GapData(NamedTuple):
    """Always a minimisation: a maximised instance has its costs negated."""

    cost: Ints  # [job, agent]
    resource: Ints  # [job, agent]
    capacity: Ints  # [agent], at most what all the jobs together would use


@dataclass(frozen=True, eq=False, repr=False)
class Gap(Instance):
    """Give each job to one agent, within the capacities, at least cost or most profit."""

    cost: Any = None
    resource: Any = None
    capacity: Any = None
    sense: str = "min"

    problem: ClassVar[str] = "gap"
    _ordered: ClassVar[bool] = False

    @property
    def data(self) -> GapData:
        return self._scaled.data

    @property
    def job_count(self) -> int:
        return len(self.cost)

    @property
    def sequence_count(self) -> int:
        return len(self.capacity)

    def machine_name(self, machine: int) -> str:
        return f"agent {machine}"

    def _check(self, fields: Fields) -> None:
        fields.table("cost", "job", "agent", signed=True)
        fields.table("resource", "job", "agent")
        fields.table("capacity", "agent")
        fields.choice("sense", "min", "max")

    def _scale(self) -> Scaled:
        sign = -1 if self.sense == "max" else 1
        unit, (cost,) = common_scale(self.cost)
        resource_unit, (resource,) = common_scale(self.resource)
        capacity = [
            min(exact(room) // resource_unit, total(column))
            for room, column in zip(self.capacity, resource.T, strict=True)
        ]
        largest = max(total(abs(cost).max(axis=1)), total(resource.max(axis=1)))
        data = GapData(sign * cost, resource, np.array(capacity, dtype=np.int64))
        return Scaled(data, sign * unit, resource_unit, largest, total(data.cost.min(axis=1)))

    def _options(self) -> dict[str, Any]:
        return {"maximize": self.sense == "max"}

    def _changes_for(self, options: Mapping[str, Any]) -> dict[str, Any]:
        if "maximize" not in options:
            return {}
        return {"sense": "max" if options["maximize"] else "min"}
