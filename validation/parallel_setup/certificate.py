"""Re-derives the bounds for parallel machines with setups. `docs/parallel-setup.md` proves them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...instances import ParallelSetup, ParallelSetupData
from ...instances.exact import Ints
from ..certificates import integer, integers, require, require_small, round_up, wide

_NEVER = 2**61
_MAX_PRICE = 2**31
# Limits on what a certificate can make the checker do.
_MAX_SUBSET_JOBS = 15
_MAX_WORK = 2_000_000_000
_MAX_PASSES = 200_000
_MAX_CELLS = 20_000_000
_BLOCK_CELLS = 2**16


def _simple(instance: ParallelSetup, certificate: Any) -> int:
    """All the processing and the smallest setups shared evenly, or the longest job."""
    data, jobs, machines = instance.data, instance.job_count, _usable_machines(instance)
    between = ~np.eye(jobs, dtype=np.bool_)
    smallest = np.sort(data.setup.min(axis=0)[between])[: max(jobs - machines, 0)]
    work = sum(data.processing.min(axis=1).tolist()) + sum(smallest.tolist())
    shortest = np.min([_arcs(data, kind).min(axis=1) for kind in range(len(data.setup))], axis=0)
    return max(round_up(work, machines), int(shortest.max()))


def _assignment(instance: ParallelSetup, certificate: Any) -> int:
    """The weighted mean load of the machines, or of the identical ones that hold most jobs."""
    data = instance.data
    jobs, kinds = data.processing.shape
    alike = _usable_machines(instance) if data.identical else 1
    busiest = integer(certificate, "busiest", 1, alike)
    weights = integers(certificate, "weights", kinds, low=0)
    require(sum(weights) > 0, "all its weights are 0")
    listed = integers(certificate, "potentials", kinds * jobs)
    longest = int(data.processing.max()) + int(max(data.setup.max(), data.initial_setup.max()))
    largest = max(weights) * (longest + 1) + 2 * max(map(abs, listed)) + 1
    potentials = wide(listed, largest).reshape(kinds, jobs)
    prices = np.full(jobs, largest, dtype=potentials.dtype)
    for kind, weight in enumerate(weights):
        arcs = _arcs(data, kind, diagonal=0).astype(potentials.dtype, copy=False) * weight
        arcs[:, :jobs] += potentials[kind]
        np.fill_diagonal(arcs, largest)
        prices = np.minimum(prices, arcs.min(axis=1) - potentials[kind])
    held = busiest * (jobs // alike) + min(busiest, jobs % alike)
    ordered = sorted(prices.tolist())
    load = sum(ordered[:held]) + sum(min(price, 0) for price in ordered[held:])
    load += busiest * sum(min(least, 0) for least in potentials.min(axis=1).tolist())
    return round_up(load, busiest * sum(weights))


def _paths(instance: ParallelSetup, certificate: Any) -> int:
    """The machines cannot earn the prices within the makespan, so every schedule is longer."""
    data = instance.data
    jobs, kinds = data.processing.shape
    makespan = integer(certificate, "makespan", 0, 2**60)
    step = integer(certificate, "step", 1, 2**60)
    prices = np.array(integers(certificate, "prices", jobs, 0, _MAX_PRICE), dtype=np.int64)
    times = makespan // step + jobs + 1
    small = times * (jobs + 1) <= _MAX_CELLS and kinds * times * (jobs + 1) ** 2 <= _MAX_WORK
    require_small(small, "its time grid is too fine to check")
    earned, passes = 0, 0
    for kind in range(kinds):
        lengths = _arcs(data, kind) // step
        np.fill_diagonal(lengths, _NEVER)
        # Arcs of no length count one step, and each job that has one adds a step to the time.
        horizon = makespan // step + int((lengths == 0).any(axis=1).sum())
        lengths = lengths.clip(1, horizon + 1)
        passes += horizon // int(lengths.min())
        require_small(passes <= _MAX_PASSES, "its time grid is too fine to check")
        fit = np.flatnonzero(lengths.min(axis=1) <= horizon)
        if len(fit):
            earned += _most_earned(lengths[np.ix_(fit, [*fit, jobs])], prices[fit], horizon)
    machines = _usable_machines(instance) if data.identical else 1
    require(machines * earned < prices.sum(), "the machines can earn its prices")
    return makespan + 1


def _most_earned(lengths: Ints, prices: Ints, horizon: int) -> int:
    """The best price of a sequence that fits, where no job returns after just one other.

    For each time and last job it keeps the best value, the job before, and the best value with
    a different job before. The last column is the depot, where every sequence starts.
    """
    jobs = len(prices)
    best = np.full((horizon + 1, jobs + 1), -_NEVER, dtype=np.int64)
    best[:, jobs] = 0
    runner_up, previous = best.copy(), np.full(best.shape, -1, dtype=np.int16)
    # No arc fits within a block of times, so a whole block follows from earlier ones.
    block = max(min(int(lengths.min()), _BLOCK_CELLS // lengths.size), 1)
    sources = (np.arange(block)[:, None, None] - lengths) * (jobs + 1) + np.arange(jobs + 1)
    job = np.arange(jobs, dtype=np.int16)[:, None]
    for start in range(1, horizon + 1, block):
        # Times before 0 are clipped to the first cell, where nothing has ended.
        cells = sources[: horizon + 1 - start] + start * (jobs + 1)
        values = best.take(cells, mode="clip")
        returning = np.flatnonzero(previous.take(cells, mode="clip") == job)
        values.put(returning, runner_up.take(cells.take(returning), mode="clip"))
        chosen = values.argmax(axis=2)[:, :, None]
        now = (slice(start, start + block), slice(jobs))
        best[now] = np.take_along_axis(values, chosen, axis=2)[:, :, 0] + prices
        previous[now] = chosen[:, :, 0]
        np.put_along_axis(values, chosen, -_NEVER, axis=2)
        runner_up[now] = values.max(axis=2) + prices
    return int(best[horizon].max())


def _subsets(instance: ParallelSetup, certificate: Any) -> int:
    """The optimum itself, from the best load of every set of jobs on every machine."""
    data, jobs, machines = instance.data, instance.job_count, _usable_machines(instance)
    small = jobs <= _MAX_SUBSET_JOBS and machines * (3**jobs + 10_000) <= _MAX_WORK // 10
    require_small(small, "the instance is too large to try every set of jobs")
    loads = [_set_loads(_arcs(data, kind)) for kind in range(len(data.setup))]
    makespans = loads[0]
    if machines > 2:
        wholes, parts = np.zeros((2, 1), dtype=np.uint16)
        for job in range(jobs):
            wholes = np.concatenate([wholes, wholes | 1 << job, wholes | 1 << job])
            parts = np.concatenate([parts, parts, parts | 1 << job])
        for machine in range(1, machines - 1):
            splits = np.maximum(makespans[wholes ^ parts], loads[machine % len(loads)][parts])
            makespans = np.full(2**jobs, _NEVER)
            np.minimum.at(makespans, wholes, splits)
    # A set's complement stands at the mirrored index.
    return int(makespans[-1] if machines == 1 else np.maximum(makespans[::-1], loads[-1]).min())


def _set_loads(arcs: Ints) -> NDArray[np.int64]:
    jobs = len(arcs)
    sets = np.arange(2**jobs)
    sizes = np.bitwise_count(sets)
    ending = np.full((2**jobs, jobs + 1), _NEVER)
    ending[0, jobs] = 0
    for size in range(jobs):
        layer = sets[sizes == size]
        for job in range(jobs):
            without = layer[layer >> job & 1 == 0]
            ending[without | 1 << job, job] = (ending[without] + arcs[job]).min(axis=1)
    return ending.min(axis=1)


def _arcs(data: ParallelSetupData, kind: int, diagonal: int = _NEVER) -> Ints:
    """Setup plus processing as [job, job before], with a last column for coming first."""
    setups = np.column_stack([data.setup[kind].T, data.initial_setup[:, kind]])
    arcs = setups + data.processing[:, kind, None]
    np.fill_diagonal(arcs, diagonal)
    return arcs


def _usable_machines(instance: ParallelSetup) -> int:
    machines = instance.sequence_count
    return min(machines, instance.job_count) if instance.identical else machines


KINDS = {"simple": _simple, "assignment": _assignment, "paths": _paths, "subsets": _subsets}
