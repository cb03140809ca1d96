"""Groups of identical machines, with makespan and weighted tardiness to minimise."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..base import Instance, Scaled, filled, optional_table, require_a_place
from ..errors import InputError
from ..exact import Flags, Ints, Table, common_scale, exact, present, total
from ..fields import Fields, depth
from ..limits import MAX_MACHINES, MAX_OBJECTIVE_UNITS, require_size


class DyoData(NamedTuple):
    """The objective in units is makespan_weight * makespan + the sum of weight * tardiness."""

    machines: Ints  # [group]
    group: Ints  # [machine]
    processing: Ints  # [job, group], 0 where not allowed
    allowed: Flags  # [job, group]
    due: Ints  # [job, group], at most `horizon`
    weight: Ints  # [job, group], with 1 - alpha folded in
    release: Ints  # [job]
    product: Ints  # [job], among the products in use; all 0 without changeovers
    changeover: Ints  # [product, product], [[0]] without changeovers
    makespan_weight: int
    horizon: int  # no schedule ends later


@dataclass(frozen=True, eq=False, repr=False)
class Dyo(Instance):
    """Minimise alpha * makespan + (1 - alpha) * weighted tardiness on groups of machines."""

    machines: Any = None
    processing: Any = None
    due: Any = None
    weight: Any = optional_table(neutral=1)
    alpha: float = 0.5
    release: Any = optional_table()
    product: Any = None
    changeover: Any = optional_table()
    group_names: Any = None
    product_names: Any = None

    problem: ClassVar[str] = "dyo"

    @property
    def data(self) -> DyoData:
        return self._scaled.data

    @property
    def job_count(self) -> int:
        return len(self.processing)

    @property
    def sequence_count(self) -> int:
        return len(self._groups)

    def group_name(self, group: int) -> str:
        return f"group {group}" if self.group_names is None else self.group_names[group]

    def machine_name(self, machine: int) -> str:
        if self.group_names is None:
            return super().machine_name(machine)
        group = self._groups[machine]
        return f"{self.group_name(group)} {machine - int(self.machines[:group].sum()) + 1}"

    @cached_property
    def _groups(self) -> list[int]:
        return np.repeat(np.arange(len(self.machines)), self.machines).tolist()

    def _machine_kinds(self) -> list[int]:
        return self._groups

    def _check(self, fields: Fields) -> None:
        fields.table("machines", "group", whole=True)
        for group in np.flatnonzero(self.machines == 0):
            raise InputError("is 0; give 1 or more, or drop the group", f"machines[{group}]")
        require_size(total(self.machines), MAX_MACHINES, "machines", "machines")
        fields.table("processing", "job", "group", nullable=True)
        require_a_place(self.processing, "group")
        self._check_per_job(fields, "due", signed=True, optional=False)
        self._check_per_job(fields, "weight", signed=False, optional=True)
        if not 0 <= fields.number("alpha", signed=True) <= 1:
            raise InputError(f"{self.alpha} is outside [0, 1]; give a value in that range", "alpha")
        fields.table("release", "job", optional=True, signed=True)
        fields.names("group_names", "group")
        self._check_products(fields)

    def _check_per_job(self, fields: Fields, name: str, signed: bool, optional: bool) -> None:
        if depth(getattr(self, name)) < 2:
            fields.table(name, "job", signed=signed, optional=optional)
            return
        fields.table(name, "job", "group", signed=signed, nullable=True)
        for job, group in np.argwhere(present(self.processing) & ~present(getattr(self, name))):
            message = "is empty, but the job may run on that group; give a number"
            raise InputError(message, f"{name}[{job}][{group}]")

    def _check_products(self, fields: Fields) -> None:
        fields.table("changeover", "product", "product", optional=True)
        fields.names("product_names", "product")
        fields.table("product", "job", optional=self.changeover is None, whole=True)
        count = fields.lengths.get("product")
        if count is not None and self.product is not None:
            for job in np.flatnonzero(self.product >= count):
                message = f"{self.product[job]} is not a product; give 0 to {count - 1}"
                raise InputError(message, f"product[{job}]")

    def _per_group(self, table: Table) -> Table:
        """A due date or weight for every job and group, 0 where the job may not run."""
        return np.where(present(self.processing), table.reshape(self.job_count, -1), 0)

    def _scale(self) -> Scaled:
        jobs = self.job_count
        changes = self.changeover is not None and bool(self.changeover.any())
        time_unit, (processing, due, release, changeover) = common_scale(
            self.processing,
            self._per_group(self.due),
            np.maximum(filled(self.release, jobs), 0),
            filled(self.changeover if changes else None, (1, 1)),
        )
        horizon = int(release.max()) + total(processing.max(axis=1)) + jobs * int(changeover.max())
        weight_unit, (weight,) = common_scale(self._per_group(filled(self.weight, jobs, 1)))
        alpha = Fraction(exact(self.alpha))
        late_cost = (1 - alpha) * weight_unit if weight.any() else Fraction(0)
        step = _greatest_divisor(alpha, late_cost)
        makespan_weight, late_weight = int(alpha / step), int(late_cost / step)
        latest = horizon - min(int(due.min()), 0)
        largest = (makespan_weight + late_weight * total(weight.max(axis=1))) * max(latest, 1)
        if max(largest, latest) > MAX_OBJECTIVE_UNITS:
            raise self._too_large()
        # A plant's table covers all its products, and the bounds take time by their square.
        used, product = np.unique(
            filled(self.product if changes else None, jobs), return_inverse=True
        )
        changeover = changeover[np.ix_(used, used)]
        if not changeover.any():
            product, changeover = np.zeros_like(product), np.zeros((1, 1), dtype=np.int64)
        data = DyoData(
            machines=self.machines.copy(),
            group=np.array(self._groups, dtype=np.int64),
            processing=processing,
            allowed=np.ascontiguousarray(present(self.processing)),
            due=np.minimum(due, horizon),
            weight=weight * late_weight,
            release=release,
            product=product.astype(np.int64),
            changeover=changeover,
            makespan_weight=makespan_weight,
            horizon=horizon,
        )
        return Scaled(data, step * time_unit, time_unit, largest)

    def _essence(self) -> dict[str, Any]:
        essence = super()._essence()
        weight = filled(self.weight, self.job_count, 1)
        essence.update(due=self._per_group(self.due), weight=self._per_group(weight))
        if (essence["weight"] == present(self.processing)).all():
            del essence["weight"]
        if "release" in essence:
            essence["release"] = np.maximum(self.release, 0)
            if not essence["release"].any():
                del essence["release"]
        if "changeover" not in essence:
            essence.pop("product", None)
        return essence

    def _options(self) -> dict[str, Any]:
        return {"alpha": self.alpha, "machines": self.machines.tolist()}

    def _changes_for(self, options: Mapping[str, Any]) -> dict[str, Any]:
        changes = super()._changes_for(options)
        if len(changes.get("machines", self.machines)) != len(self.machines):
            message = f"the file has {len(self.machines)} machine groups; give one count for each"
            raise InputError(message, "--machines")
        return changes


def _greatest_divisor(first: Fraction, second: Fraction) -> Fraction:
    numerator = math.gcd(first.numerator, second.numerator)
    return Fraction(numerator or 1, math.lcm(first.denominator, second.denominator))
