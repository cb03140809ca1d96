"""The moves on group assignments (Kızılay 2014, 4.1.4). None gives a job a barred group."""

from ....instances.compiled import halted, inner, lean
from ....instances.exact import Flags, Ints
from ....instances.problems.dyo import DyoData
from ...evolution.moves import number, swap, two_of
from ...evolution.population import Population, store
from ...evolution.run import Run
from ...randomness import Random, below
from .encoding import AS_LISTED, Space, score

_NO_GROUP = -1


@lean
def populate(
    data: DyoData, run: Run, space: Space, population: Population, first: int, end: int
) -> None:
    """Makes one member or more, with random groups."""
    jobs = len(space.jobs)
    number(space.genes[jobs:])
    for member in range(first, end):
        for job in range(jobs):
            space.genes[job] = _NO_GROUP
            shift(run.random, data.allowed, space.genes, job)
        store(population, member, space.genes, score(data, run, space, AS_LISTED))
        if halted(run.halt):
            return


@inner
def shift(random: Random, allowed: Flags, groups: Ints, job: int) -> None:
    """Moves a job to a random other group, if there is one."""
    current, choices = groups[job], 0
    for group in range(allowed.shape[1]):
        if allowed[job, group] and group != current:
            choices += 1
            if below(random, choices) == 0:
                groups[job] = group


@inner
def exchange(allowed: Flags, groups: Ints, first: int, second: int) -> None:
    if allowed[first, groups[second]] and allowed[second, groups[first]]:
        swap(groups, first, second)


@inner
def disturb(random: Random, allowed: Flags, groups: Ints, shifts: int, swaps: int) -> None:
    for _ in range(shifts):
        shift(random, allowed, groups, below(random, len(allowed)))
    for _ in range(swaps):
        first, second = two_of(random, len(allowed))
        exchange(allowed, groups, first, second)


@lean
def ptl(
    allowed: Flags, child: Ints, parent: Ints, mate: Ints, cut: tuple[int, int], front: bool
) -> None:
    """Puts the parent's groups between the cut points before or after the rest of the mate's.

    A job that may not run on the group that reaches it keeps the parent's.
    """
    jobs, (start, end) = len(allowed), cut
    for source in range(jobs):
        if start <= source < end:
            group, job = parent[source], source - start if front else source + jobs - end
        else:
            group, job = mate[source], source if source < start else source - (end - start)
            job += end - start if front else 0
        child[job] = group if allowed[job, group] else parent[job]
