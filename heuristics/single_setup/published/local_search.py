"""The two random local searches (Özdemir 2010, 3.5), with moves priced in constant time.

They move the first `jobs` nodes of a tour, so the extra node of an open sequence stays last.
"""

from ....instances.compiled import halted, inner
from ....instances.exact import Ints
from ...evolution.moves import insert, swap, two_of
from ...evolution.run import Run

# A round goes on after a move of equal cost, so among equal setups it would never end.
_LONGEST_ROUND = 100


@inner
def insert_search(distance: Ints, run: Run, tour: Ints, jobs: int) -> int:
    """Keeps each random insertion that costs no more. Returns the change in length."""
    change = _kick(distance, run, tour, jobs)
    for _ in range(jobs * (jobs - 1) - 1):
        if halted(run.halt):
            break
        change += min(_try_insert(distance, run, tour, jobs), 0)
    return change


@inner
def variable_search(distance: Ints, run: Run, tour: Ints, jobs: int) -> int:
    """In each round, tries insertions and swaps until one of each fails in a row."""
    change = _kick(distance, run, tour, jobs)
    for _ in range(jobs * (jobs - 1)):
        if halted(run.halt):
            break
        for _ in range(_LONGEST_ROUND):
            rise = _try_insert(distance, run, tour, jobs)
            if rise > 0:
                rise = _try_swap(distance, run, tour, jobs)
            if rise > 0:
                break
            change += rise
    return change


@inner
def insert_rise(distance: Ints, tour: Ints, source: int, target: int) -> int:
    job = tour[source]
    left = tour[target] if target > source else tour[target - 1]
    right = _after(tour, target) if target > source else tour[target]
    if job in (left, right):
        return 0  # the same closed tour
    before, after = tour[source - 1], _after(tour, source)
    removed = distance[before, job] + distance[job, after] + distance[left, right]
    return distance[before, after] + distance[left, job] + distance[job, right] - removed


@inner
def swap_rise(distance: Ints, tour: Ints, first: int, second: int) -> int:
    old = _arcs_at(distance, tour, first, second)
    swap(tour, first, second)
    new = _arcs_at(distance, tour, first, second)
    swap(tour, first, second)
    return new - old


@inner
def _kick(distance: Ints, run: Run, tour: Ints, jobs: int) -> int:
    source, target = two_of(run.random, jobs)
    rise = insert_rise(distance, tour, source, target)
    run.evaluations[0] += 1
    insert(tour, source, target)
    return rise


@inner
def _try_insert(distance: Ints, run: Run, tour: Ints, jobs: int) -> int:
    source, target = two_of(run.random, jobs)
    rise = insert_rise(distance, tour, source, target)
    run.evaluations[0] += 1
    if rise <= 0:
        insert(tour, source, target)
    return rise


@inner
def _try_swap(distance: Ints, run: Run, tour: Ints, jobs: int) -> int:
    first, second = two_of(run.random, jobs)
    rise = swap_rise(distance, tour, first, second)
    run.evaluations[0] += 1
    if rise <= 0:
        swap(tour, first, second)
    return rise


@inner
def _after(tour: Ints, position: int) -> int:
    return tour[position + 1] if position + 1 < len(tour) else tour[0]


@inner
def _arcs_at(distance: Ints, tour: Ints, first: int, second: int) -> int:
    """The arcs into and out of two positions, with an arc between them counted once."""
    one, other = tour[first], tour[second]
    length = distance[one, _after(tour, first)] + distance[other, _after(tour, second)]
    if tour[first - 1] != other:
        length += distance[tour[first - 1], one]
    if tour[second - 1] != one:
        length += distance[tour[second - 1], other]
    return length
