"""From routes of types to sequences of jobs, and back."""

import numpy as np

from ...instances import DyoData, Sequences
from ...instances.exact import Ints
from .grid import Routes


class Dealer:
    def __init__(self, data: DyoData, type_of: Ints | None = None) -> None:
        type_of = np.arange(len(data.release)) if type_of is None else type_of
        self._data, self._type_of = data, type_of.tolist()
        # Groups with more machines than there are jobs have routes for the first ones only.
        rank = np.arange(len(data.group)) - (np.cumsum(data.machines) - data.machines)[data.group]
        self._machines = np.flatnonzero(rank < len(type_of)).tolist()
        self._columns = [table.T.tolist() for table in (data.processing, data.due, data.weight)]
        self._release, self._product = data.release.tolist(), data.product.tolist()
        self._changeover = data.changeover.tolist()

    def sequences(self, routes: Routes) -> Sequences:
        """Jobs that are on no route go to the front or the back of the machine that suits best."""
        waiting: dict[int, list[int]] = {}
        for job, kind in enumerate(self._type_of):
            waiting.setdefault(kind, []).append(job)
        sequences: Sequences = [[] for _ in self._data.group]
        for machine, route in zip(self._machines, routes, strict=True):
            sequences[machine] = [waiting[kind].pop() for kind in route]
        left = [job for jobs in waiting.values() for job in jobs]
        scores = {m: self.score(m, sequences[m]) for m in self._machines} if left else {}
        for job in left:
            options = []
            for machine, (end, cost) in scores.items():
                group, jobs = self._data.group[machine], sequences[machine]
                if self._data.allowed[job, group]:
                    last = self.score(machine, [job], end, jobs[-1] if jobs else None)
                    options.append((last[1], last[0], machine, len(jobs)))
                    if self._data.processing[job, group] == 0:
                        first = self.score(machine, [job, *jobs])
                        options.append((first[1] - cost, first[0] - end, machine, 0))
            _, _, machine, position = min(options)
            sequences[machine].insert(position, job)
            scores[machine] = self.score(machine, sequences[machine])
        return sequences

    def from_scratch(self) -> Sequences:
        return self.sequences([[] for _ in self._machines])

    def routes(self, sequences: Sequences) -> Routes:
        """Idle machines come last in their group."""
        order = sorted(range(len(sequences)), key=lambda m: (self._data.group[m], not sequences[m]))
        return [[self._type_of[job] for job in sequences[order[m]]] for m in self._machines]

    def score(
        self, machine: int, jobs: list[int], end: int = 0, before: int | None = None
    ) -> tuple[int, int]:
        """The end and the tardiness of those jobs, after one that ends at `end`."""
        processing, due, weight = (table[self._data.group[machine]] for table in self._columns)
        cost = 0
        for job in jobs:
            if before is not None:
                end += self._changeover[self._product[before]][self._product[job]]
            end = max(end, self._release[job]) + processing[job]
            cost += weight[job] * max(end - due[job], 0)
            before = job
        return end, cost

    def totals(self, sequences: Sequences) -> tuple[int, int]:
        """The makespan and the tardiness."""
        scores = [self.score(machine, jobs) for machine, jobs in enumerate(sequences) if jobs]
        return max(end for end, _ in scores), sum(cost for _, cost in scores)
