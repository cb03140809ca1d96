"""One machine with sequence-dependent setups."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..base import Instance, Scaled, Sequences, filled, optional_table
from ..errors import InputError, shown
from ..exact import Ints, common_scale, total
from ..fields import Fields


class SingleSetupData(NamedTuple):
    """A closed tour: the makespan is its length plus `constant`.

    An open sequence has one more node, the last, for the machine before and after its jobs.
    """

    distance: Ints  # [node, node], 0 on the diagonal
    constant: int  # all the processing times
    jobs: int
    symmetric: bool

    def tour(self, sequences: Sequences) -> Ints:
        """The nodes of a schedule, in order."""
        return np.array([*sequences[0], *range(self.jobs, len(self.distance))], dtype=np.int64)

    def sequences(self, tour: Ints) -> Sequences:
        """The schedule of a tour. A cyclic one starts with job 0."""
        if len(tour) == self.jobs:
            return [np.roll(tour, -tour.argmin()).tolist()]
        tour = np.roll(tour, -tour.argmax())[1:]
        tour = tour[::-1] if tour[0] == self.jobs else tour
        return [tour[tour < self.jobs].tolist()]

    def made_symmetric(self) -> "SingleSetupData":
        """Symmetric data with the same optimum, if only initial setups stand in the way.

        The idle machine becomes two nodes, the end and then the start. Reaching the start from
        a job costs so much extra that a tour does it only once.
        """
        jobs, among_jobs = self.jobs, self.distance[: self.jobs, : self.jobs]
        if self.symmetric or len(self.distance) == jobs or (among_jobs != among_jobs.T).any():
            return self
        distance, extra = np.pad(among_jobs, (0, 2)), int(among_jobs.max()) + 1
        distance[-1, :jobs] = distance[:jobs, -1] = self.distance[jobs, :jobs] + extra
        return SingleSetupData(distance, self.constant - extra, jobs, True)


@dataclass(frozen=True, eq=False, repr=False)
class SingleSetup(Instance):
    """Minimise the makespan of one machine whose setups depend on the previous job."""

    setup: Any = None
    processing: Any = optional_table()
    cyclic: bool = False
    initial_setup: Any = optional_table()

    problem: ClassVar[str] = "single-setup"

    @property
    def data(self) -> SingleSetupData:
        return self._scaled.data

    @property
    def job_count(self) -> int:
        return len(self.setup)

    @property
    def sequence_count(self) -> int:
        return 1

    def _check(self, fields: Fields) -> None:
        fields.table("setup", "job", "job", no_diagonal=True)
        fields.table("processing", "job", optional=True)
        fields.table("initial_setup", "job", optional=True)
        if not isinstance(self.cyclic, (bool, np.bool_)):
            raise InputError(f"is {shown(self.cyclic)}; give true or false", "cyclic")
        fields.store("cyclic", bool(self.cyclic))
        if self.cyclic and self.initial_setup is not None:
            message = "a cyclic sequence has no first job; drop this field or set cyclic to false"
            raise InputError(message, "initial_setup")

    def _scale(self) -> Scaled:
        jobs = self.job_count
        unit, (distance, processing, initial) = common_scale(
            self.setup, filled(self.processing, jobs), filled(self.initial_setup, jobs)
        )
        if not self.cyclic:
            distance = np.pad(distance, (0, 1))
            distance[jobs, :jobs] = initial
        symmetric = bool((distance == distance.T).all())
        data = SingleSetupData(distance, total(processing), jobs, symmetric)
        return Scaled(data, unit, unit, data.constant + total(distance.max(axis=1)))

    def _options(self) -> dict[str, Any]:
        return {"open": not self.cyclic}

    def _changes_for(self, options: Mapping[str, Any]) -> dict[str, Any]:
        return {"cyclic": not options["open"]} if "open" in options else {}
