"""CP-SAT models of sequence-dependent setups, on its circuit constraints."""

import itertools

import numpy as np
from cpsat_parts import Arcs, Reader, Sequences, hint_routes, listed, routes, weighted
from ortools.sat.python.cp_model import CpModel, CpSolver

from schedgap.instances import ParallelSetupData, SingleSetupData
from schedgap.instances.exact import Ints


def single_setup(model: CpModel, data: SingleSetupData) -> Reader:
    nodes = len(data.distance)
    arcs = _arcs(model, nodes)
    if arcs:
        model.add_circuit(listed(arcs))
    model.minimize(weighted([(data.distance[arc], x) for arc, x in arcs.items()]) + data.constant)

    def read(solver: CpSolver) -> list[list[int]]:
        tour = [0, *(job + 1 for job in routes(solver, arcs, 1)[0])]
        cut = tour.index(data.jobs) if nodes > data.jobs else nodes
        return [tour[cut + 1 :] + tour[:cut]]

    return read


def parallel_setup(model: CpModel, data: ParallelSetupData) -> Reader:
    times = [_arc_times(data, kind) for kind in range(len(data.setup))]
    times *= data.machines if data.identical else 1
    shared = data.identical and data.machines > 2
    return (_shared_routes if shared else _circuit_per_machine)(model, times, *_greedy(times))


def _circuit_per_machine(
    model: CpModel, times: list[Ints], greedy: Sequences, ceiling: int
) -> Reader:
    """A job that is elsewhere loops on itself, and so does the depot of an idle machine."""
    nodes = len(times[0])
    makespan = model.new_int_var(_floor(times), ceiling, "makespan")
    machines = [_arcs(model, nodes) for _ in times]
    for arcs, time, jobs in zip(machines, times, greedy):
        hint_routes(model, arcs, [jobs])
        model.add(weighted([(time[arc], x) for arc, x in arcs.items()]) <= makespan)
        arcs.update({(node, node): model.new_bool_var("") for node in range(nodes)})
        model.add_circuit(listed(arcs))
        for node in range(1, nodes):
            model.add_implication(arcs[0, 0], arcs[node, node])
    for node in range(1, nodes):
        model.add_exactly_one(~arcs[node, node] for arcs in machines)
    model.minimize(makespan)
    return lambda solver: [routes(solver, arcs, 1)[0] for arcs in machines]


def _shared_routes(model: CpModel, times: list[Ints], greedy: Sequences, ceiling: int) -> Reader:
    """Identical machines are the routes of one graph, which leaves no symmetry between them."""
    time, machines, nodes = times[0], len(times), len(times[0])
    arcs = _arcs(model, nodes)
    hint_routes(model, arcs, greedy)
    model.add_multiple_circuit(listed(arcs))
    model.add(sum(arcs[0, node] for node in range(1, nodes)) <= machines)
    makespan = model.new_int_var(_floor(times), ceiling, "makespan")
    end = [0, *(model.new_int_var(0, ceiling, "") for _ in range(1, nodes))]
    for (before, after), x in arcs.items():
        if after:
            model.add(end[after] >= end[before] + int(time[before, after])).only_enforce_if(x)
    model.add_max_equality(makespan, end[1:])
    # Redundant, but it is where the bound comes from.
    model.add(weighted([(time[arc], x) for arc, x in arcs.items()]) <= machines * makespan)
    model.minimize(makespan)
    return lambda solver: routes(solver, arcs, machines)


def _arcs(model: CpModel, nodes: int) -> Arcs:
    return {arc: model.new_bool_var("") for arc in itertools.permutations(range(nodes), 2)}


def _arc_times(data: ParallelSetupData, kind: int) -> Ints:
    """The setup and the processing of the job that an arc enters."""
    time = np.pad(data.setup[kind], (1, 0))
    time[0, 1:] = data.initial_setup[:, kind]
    time[:, 1:] += data.processing[:, kind]
    return time


def _floor(times: list[Ints]) -> int:
    """Every job is entered by some arc, and the machines share that work."""
    loops = np.eye(len(times[0]), dtype=bool)
    entering = np.where(loops, 2**61, np.min(times, axis=0)).min(axis=0)[1:]
    return max(int(entering.max()), -(-int(entering.sum()) // len(times)))


def _greedy(times: list[Ints]) -> tuple[Sequences, int]:
    """Appends whichever job can end first, and returns the schedule with its makespan."""
    sequences: Sequences = [[] for _ in times]
    loads, waiting = np.zeros(len(times), dtype=np.int64), list(range(1, len(times[0])))
    while waiting:
        last = [jobs[-1] + 1 if jobs else 0 for jobs in sequences]
        ends = loads[:, None] + [time[node, waiting] for time, node in zip(times, last)]
        machine, position = np.unravel_index(ends.argmin(), ends.shape)
        loads[machine] = ends.min()
        sequences[machine].append(waiting.pop(position) - 1)
    return sequences, int(loads.max())
