import numpy as np
import pytest

import schedgap
from schedgap.heuristics.dyo.construction import first_schedule
from schedgap.heuristics.dyo.lines import new_lines
from schedgap.heuristics.dyo.moves import propose
from schedgap.heuristics.dyo.pieces import FORBIDDEN, apply, estimate, write_out
from schedgap.heuristics.dyo.search import METHOD
from schedgap.heuristics.search import Settings
from schedgap.instances.compiled import lean
from schedgap.models.dyo.dealing import Dealer
from schedgap.validation.brute_force import feasible_schedules
from schedgap.validation.schedules import evaluate
from tests.dyo.tiny import mid, tiny
from tests.support import best_units


@lean
def draw_and_price(data, lines, move, menu, random, prices):
    sides = propose(data, lines, move, menu, random)
    for side in range(sides):
        prices[side, 0], prices[side, 1] = estimate(data, lines, move, side)
        if prices[side, 0] == FORBIDDEN:
            return 0
        prices[side, 2], prices[side, 3] = write_out(data, lines, move, side)
    return sides


def sequences_of(lines):
    return [row[:count].tolist() for row, count in zip(lines.jobs, lines.size)]


@pytest.mark.parametrize("seed", range(12))
def test_every_move_is_priced_as_a_full_recomputation_would(seed):
    instance = mid(seed)
    data, search = instance.data, METHOD.build(instance, Settings(seed))
    (lines, move), prices = search._walk, np.zeros((2, 4), dtype=np.int64)
    made, scorer = 0, Dealer(data)
    for _ in range(400):
        sides = draw_and_price(data, lines, move, search._menu, search._random, prices)
        apply(data, lines, move, sides)
        made += sides > 0
        for machine, (least_end, least_cost, end, cost) in zip(move.machine[:sides], prices):
            jobs = lines.jobs[machine, : lines.size[machine]]
            assert (end, cost) == scorer.score(machine, jobs.tolist())
            assert least_end <= end and least_cost <= cost
    assert made > 20
    sequences = sequences_of(lines)
    fresh = new_lines(data, sequences)
    for machine, count in enumerate(lines.size):
        for name in ("time", "cost", "late_weight", "next_wait"):
            kept, redone = getattr(lines, name)[machine], getattr(fresh, name)[machine]
            assert kept[: count + 1].tolist() == redone[: count + 1].tolist()
    ends = np.arange(len(lines.size)), lines.size
    units = data.makespan_weight * int(lines.time[ends].max()) + int(lines.cost[ends].sum())
    assert units * instance.unit == evaluate(instance, sequences).objective


@pytest.mark.parametrize("seed", range(25))
def test_the_search_finds_the_optimum_of_tiny_instances(seed):
    instance = tiny(seed)
    search = METHOD.build(instance, Settings(seed))
    for step in range(12):
        search.step(step / 12)
    assert search.objective == best_units(instance)
    assert evaluate(instance, search.sequences()).objective == search.objective * instance.unit


def test_a_makespan_cap_gives_the_least_tardiness_within_it():
    instance = schedgap.Dyo([2], [[2], [2], [3], [7]], [2, 2, 5, 14], alpha=0)
    within = [
        scored.objective
        for _, scored in feasible_schedules(instance)
        if scored.metrics["makespan"] <= 7
    ]
    result = schedgap.solve(
        instance, method="heuristic", iterations=20, parameters={"makespan_cap": 7}
    )
    assert result.metrics["makespan"] == 7
    assert result.objective == min(within) > 0


def test_the_first_schedule_respects_eligibility():
    instance = schedgap.Dyo([1, 1], [[None, 9], [1, None], [None, 9]], [0, 0, 0])
    assert [sorted(jobs) for jobs in first_schedule(instance.data)] == [[1], [0, 2]]


@pytest.mark.parametrize("seed", range(6))
def test_a_hint_is_polished_even_though_it_is_not_offered(seed):
    instance = mid(seed)
    thorough, search = METHOD.build(instance, Settings(seed)), METHOD.build(instance, Settings(1))
    for step in range(20):
        thorough.step(step / 20)
    search.guide(thorough.sequences())
    search.step(0.0)
    assert search.objective <= thorough.objective
    for _ in range(12):
        search.step(0.5)
    assert evaluate(instance, search.sequences()).objective == search.objective * instance.unit
