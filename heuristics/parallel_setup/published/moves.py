"""Swaps and transfers on a plan, priced in constant time."""

from ....instances.compiled import inner
from ...evolution.moves import insert, swap
from .encoding import Plan, Shop, job_before, job_time, time_at


@inner
def loads_after_swap(shop: Shop, plan: Plan, first: int, second: int) -> tuple[int, int]:
    """The new loads of the machines of two positions, which may be one machine."""
    old_first, old_second = (
        _time_around(shop, plan, first, second),
        _time_around(shop, plan, second, first),
    )
    swap(plan.jobs, first, second)
    first_rise = _time_around(shop, plan, first, second) - old_first
    second_rise = _time_around(shop, plan, second, first) - old_second
    swap(plan.jobs, first, second)
    one, other = plan.machine[first], plan.machine[second]
    if one == other:
        first_rise = second_rise = first_rise + second_rise
    return plan.load[one] + first_rise, plan.load[other] + second_rise


@inner
def make_swap(plan: Plan, first: int, second: int, loads: tuple[int, int]) -> None:
    swap(plan.jobs, first, second)
    plan.load[plan.machine[first]], plan.load[plan.machine[second]] = loads


@inner
def loads_after_transfer(
    shop: Shop, plan: Plan, source: int, machine: int, gap: int
) -> tuple[int, int]:
    """The loads of both machines once a job joins another machine, before position `gap`."""
    job, home = plan.jobs[source], plan.machine[source]
    left = plan.load[home] - _added_time(shop, plan, home, job, source, source + 1)
    return left, plan.load[machine] + _added_time(shop, plan, machine, job, gap, gap)


@inner
def make_transfer(plan: Plan, source: int, machine: int, gap: int, loads: tuple[int, int]) -> None:
    home = plan.machine[source]
    target = gap - 1 if machine > home else gap
    plan.machine[source] = machine
    insert(plan.jobs, source, target)
    insert(plan.machine, source, target)
    for later in range(min(home, machine) + 1, max(home, machine) + 1):
        plan.start[later] += -1 if machine > home else 1
    plan.load[home], plan.load[machine] = loads


@inner
def _time_around(shop: Shop, plan: Plan, position: int, counted: int) -> int:
    """The time of a position and of the next on its machine, unless that is `counted`."""
    time = time_at(shop, plan, position)
    if position + 1 != counted and position + 1 < plan.start[plan.machine[position] + 1]:
        time += time_at(shop, plan, position + 1)
    return time


@inner
def _added_time(
    shop: Shop, plan: Plan, machine: int, job: int, position: int, following: int
) -> int:
    """What a job adds between the one before `position` and the one at `following`."""
    before = job_before(plan, machine, position)
    time = job_time(shop, machine, before, job)
    if following < plan.start[machine + 1]:
        after = plan.jobs[following]
        time += job_time(shop, machine, job, after) - job_time(shop, machine, before, after)
    return time
