"""The time-indexed MILP on chosen arcs, as arrays: each group is a flow of machines through time.

Types that look alike on a group form a class and share their arcs there. A further variable
then says how many jobs of each type the class takes.
"""

from collections import defaultdict

import numpy as np

from ...instances.exact import Flags, Floats, Ints
from ..program import Program
from .grid import Grid, Routes, outside_cost
from .paths import DONE, READY, WAITING, Arcs, Labels


class ArcFlow:
    """Holds every schedule on `arcs` whose waits, changeovers and ends have slack up to `limit`."""

    def __init__(
        self, grid: Grid, cap: int, arcs: Arcs, multipliers: Ints, labels: Labels, limit: int
    ) -> None:
        self._grid, self._last = grid, min(cap, grid.horizon)
        groups, products = len(grid.machines), len(grid.changeover)
        # The grid may have shortened every changeover to 0; products must still be linked.
        self._changes = products > 1 or bool(grid.changeover.any())
        layers = 2 if self._changes else 1
        nodes = np.arange(layers * groups * (self._last + 1) * products)
        self._ready, self._done = nodes.reshape(layers, groups, -1, products)[[0, -1]]
        self._sources = len(nodes) + np.arange(groups)
        self._classify(arcs)
        tail, head, group, cost = self._edges(arcs, labels, limit)
        self._tail, self._head = tail, head
        outside = outside_cost(grid, cap)
        self._outside = np.flatnonzero(outside - multipliers <= limit)
        may_stop = np.zeros(len(nodes) + groups, dtype=np.bool_)
        may_stop[self._done] = labels.before[:, : self._last + 1, DONE] <= limit
        may_stop[self._sources] = labels.before[:, 0, READY, 0] <= limit
        self.program = self._program(group, np.append(cost, outside[self._outside]), may_stop)

    def _classify(self, arcs: Arcs) -> None:
        grid, types = self._grid, len(self._grid.copies)
        places, place_of_arc = np.unique(
            arcs.group * np.int64(types) + arcs.job, return_inverse=True
        )
        group, job = np.divmod(places, types)
        tables = (table[group, job] for table in (grid.length, grid.due, grid.weight))
        keys = np.array([group, *tables, grid.release[job], grid.product[job]])
        _, self._class_of = np.unique(keys, axis=1, return_inverse=True)
        self._member = job
        self._place = {place: index for index, place in enumerate(places.tolist())}
        self._class_of_arc = self._class_of[place_of_arc]

    def _edges(self, arcs: Arcs, labels: Labels, limit: int) -> tuple[Ints, Ints, Ints, Ints]:
        """Tails, heads and groups of the classes' arcs and then of the links; the arcs' costs."""
        grid, last = self._grid, self._last
        _, first = np.unique(self._class_of_arc * (last + 1) + arcs.end, return_index=True)
        self._runs = self._class_of_arc[first]
        group, end, job = (column[first].astype(np.int64) for column in arcs[:3])
        product = grid.product[job]
        cost = grid.weight[group, job] * np.maximum(grid.step * end - grid.due[group, job], 0)
        start = end - grid.length[group, job]
        edges = [(self._ready[group, start, product], self._done[group, end, product], group)]
        before, after = labels.before[:, : last + 1], labels.after[:, : last + 1]
        group, product = np.nonzero(before[:, 0, READY] + after[:, 0, READY] <= limit)
        edges.append((self._sources[group], self._ready[group, 0, product], group))
        group, time, product = np.nonzero(before[:, :-1, WAITING] + after[:, 1:, WAITING] <= limit)
        edges.append(
            (self._ready[group, time, product], self._ready[group, time + 1, product], group)
        )
        if self._changes:
            group, time, product = np.nonzero(before[:, :, DONE] + after[:, :, DONE] <= limit)
            start = np.minimum(time[:, None] + grid.changeover[product], last)
            onward = after[group[:, None], start, READY, np.arange(len(grid.changeover))]
            node, following = np.nonzero(before[group, time, DONE, product, None] + onward <= limit)
            done = self._done[group, time, product][node]
            edges.append(
                (done, self._ready[group[node], start[node, following], following], group[node])
            )
        tail, head, group = (np.concatenate(column) for column in zip(*edges, strict=True))
        return tail, head, group, cost

    def _program(self, group: Ints, costs: Ints, may_stop: Flags) -> Program:
        """Rows: types, shared classes, nodes. Columns: edges, outside types, shared members."""
        grid, runs, types = self._grid, len(self._runs), len(self._grid.copies)
        edges, outside = len(self._tail), len(self._outside)
        shared = np.bincount(self._class_of) > 1
        self._shared = np.flatnonzero(shared[self._class_of])
        row_of_class = types + np.cumsum(shared) - 1
        alone = ~shared[self._class_of]
        row_of_class[self._class_of[alone]] = self._member[alone]
        first_node = types + int(shared.sum())
        nodes, rows = np.unique([*self._sources, *self._tail, *self._head], return_inverse=True)
        rows = first_node + rows[len(self._sources) :]
        members = edges + outside + np.arange(len(self._shared))
        supply = np.zeros(len(may_stop))
        supply[self._sources] = grid.machines
        sides = np.concatenate([grid.copies, np.zeros(first_node - types), supply[nodes]])
        cost = np.zeros(edges + outside + len(members))
        cost[:runs], cost[edges : edges + outside] = np.split(costs // grid.scale, [runs])
        upper = [
            grid.machines[group],
            grid.copies[self._outside],
            grid.copies[self._member[self._shared]],
        ]
        return Program.from_entries(
            cost,
            [
                (row_of_class[self._runs], np.arange(runs), 1),
                (rows[:edges], np.arange(edges), 1),
                (rows[edges:], np.arange(edges), -1),
                (self._outside, edges + np.arange(outside), 1),
                (self._member[self._shared], members, 1),
                (row_of_class[self._class_of[self._shared]], members, -1),
            ],
            np.concatenate([sides[:first_node], np.where(may_stop, -np.inf, supply)[nodes]]),
            sides,
            upper=np.concatenate(upper),
        )

    def point(self, routes: Routes) -> Floats | None:
        """The variables' values for a schedule, or None if the model does not hold it."""
        grid, runs = self._grid, len(self._runs)
        kinds = [*self._runs.tolist(), *[None] * (len(self._tail) - runs)]
        edges = zip(self._tail.tolist(), self._head.tolist(), kinds, strict=True)
        column = {edge: index for index, edge in enumerate(edges)}
        values, taken = np.zeros(len(self.program.cost)), np.zeros(len(self._member))
        groups = np.repeat(np.arange(len(grid.machines)), grid.machines)
        try:
            for group, route in zip(groups, routes, strict=True):
                node, time, last = self._sources[group], 0, None
                for job in route:
                    product, place = grid.product[job], self._place[group * len(grid.copies) + job]
                    time += 0 if last is None else grid.changeover[last, product]
                    start = max(time, grid.release[job])
                    for ready in self._ready[group, time : start + 1, product]:
                        if ready != node:
                            values[column[node, ready, None]] += 1
                        node = ready
                    time, last = start + grid.length[group, job], product
                    done = self._done[group, time, product]
                    values[column[node, done, self._class_of[place]]] += 1
                    taken[place] += 1
                    node = done
        except (KeyError, IndexError):
            return None
        values[len(values) - len(self._shared) :] = taken[self._shared]
        return values if self.program.admits(values) else None

    def routes(self, values: Floats) -> Routes:
        """Follows the flow, machine by machine. Jobs that stay outside are on no route."""
        amounts = np.rint(values).astype(np.int64)
        taken = self._grid.copies[self._member]
        taken[self._shared] = amounts[len(amounts) - len(self._shared) :]
        waiting: dict[int, list[int]] = defaultdict(list)
        for kind, job, count in zip(self._class_of, self._member.tolist(), taken, strict=True):
            waiting[kind] += [job] * count
        leaving: dict[int, list[int]] = defaultdict(list)
        for edge in np.flatnonzero(amounts[: len(self._tail)]).tolist():
            leaving[self._tail[edge]] += [edge] * amounts[edge]

        def route(node: int) -> list[int]:
            jobs = []
            while leaving[node]:
                edge = leaving[node].pop()
                node = self._head[edge]
                if edge < len(self._runs):
                    jobs.append(waiting[self._runs[edge]].pop())
            return jobs

        return [route(int(source)) for source in np.repeat(self._sources, self._grid.machines)]
