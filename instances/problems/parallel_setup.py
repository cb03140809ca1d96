"""Identical or unrelated parallel machines with sequence-dependent setups."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from ..base import Instance, Scaled, filled, optional_table
from ..errors import InputError
from ..exact import Ints, common_scale, total
from ..fields import Fields, depth
from ..limits import MAX_MACHINES, require_size


class ParallelSetupData(NamedTuple):
    """Identical machines share one kind, 0. Otherwise each machine is its own kind."""

    machines: int
    identical: bool
    processing: Ints  # [job, kind]
    setup: Ints  # [kind, before, after], 0 on the diagonals
    initial_setup: Ints  # [job, kind]


@dataclass(frozen=True, eq=False, repr=False)
class ParallelSetup(Instance):
    """Minimise the makespan of parallel machines whose setups depend on the previous job.

    A time per job makes the machines identical; a time per job and machine, unrelated.
    """

    processing: Any = None
    setup: Any = None
    machines: Any = None
    initial_setup: Any = optional_table()

    problem: ClassVar[str] = "parallel-setup"

    @property
    def data(self) -> ParallelSetupData:
        return self._scaled.data

    @property
    def identical(self) -> bool:
        return depth(self.processing) < 2

    @property
    def job_count(self) -> int:
        return len(self.processing)

    @property
    def sequence_count(self) -> int:
        return self.machines if self.identical else len(self.setup)

    def _machine_kinds(self) -> list[int]:
        return [0] * self.machines if self.identical else super()._machine_kinds()

    def _check(self, fields: Fields) -> None:
        machine = () if self.identical else ("machine",)
        fields.table("processing", "job", *machine)
        fields.table("setup", *machine, "job", "job", no_diagonal=True)
        fields.table("initial_setup", "job", *machine, optional=True)
        count = None if self.machines is None else fields.number("machines", whole=True)
        if self.identical:
            if not count:
                raise InputError("give the number of identical machines, 1 or more", "machines")
            require_size(count, MAX_MACHINES, "machines", "machines")
        elif count in (None, len(self.setup)):
            fields.store("machines", None)
        else:
            message = f"is {count}, but the tables describe {len(self.setup)}; drop it"
            raise InputError(message, "machines")

    def _scale(self) -> Scaled:
        jobs = self.job_count
        unit, (processing, setup, initial) = common_scale(
            self.processing.reshape(jobs, -1),
            self.setup.reshape(-1, jobs, jobs),
            filled(self.initial_setup, self.processing.shape).reshape(jobs, -1),
        )
        if unit == 1 and self.setup.dtype == setup.dtype and self.setup.flags.c_contiguous:
            # The same numbers, and they can take hundreds of megabytes.
            setup = self.setup.reshape(setup.shape)
        # Read-only either way, or numba would compile every kernel for both kinds of array.
        setup.flags.writeable = False
        data = ParallelSetupData(self.sequence_count, self.identical, processing, setup, initial)
        longest_setups = total(setup.max(axis=(0, 1))) + total(initial.max(axis=1))
        return Scaled(data, unit, unit, total(processing.max(axis=1)) + longest_setups)

    def _options(self) -> dict[str, Any]:
        return {"machines": [self.sequence_count]}

    def _changes_for(self, options: Mapping[str, Any]) -> dict[str, Any]:
        if "machines" not in options:
            return {}
        if len(options["machines"]) != 1:
            raise InputError("this problem has no machine groups; give one count", "--machines")
        return {"machines": options["machines"][0]}
