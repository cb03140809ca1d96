"""Kızılay's encoding and operators, on the examples of the thesis and the paper."""

import numpy as np
import pytest

import schedgap
from schedgap.heuristics.dyo.published import encoding, operators
from schedgap.heuristics.evolution.run import new_run
from schedgap.heuristics.randomness import new_random
from schedgap.heuristics.search import Settings
from schedgap.instances import Dyo
from tests.dyo.tiny import mid
from tests.published.support import advance, build, from_one, from_python, state_of, units

shift, exchange = from_python(operators.shift), from_python(operators.exchange)

GROUPS = [3, 2, 2, 1, 1, 3, 1, 3, 3, 1, 2, 1, 3, 2, 2]
TIMES = [2, 5, 4, 9, 7, 1, 10, 2, 3, 8, 5, 9, 1, 4, 6]
DUE = [3, 8, 6, 15, 11, 2, 15, 3, 5, 12, 8, 15, 2, 6, 9]
EXAMPLE = Dyo(machines=[2, 2, 2], processing=np.repeat(TIMES, 3).reshape(15, 3), due=DUE)


def schedule(instance, groups, improve=False):
    """The sequences and objective that an assignment stands for."""
    space, run = encoding.new_space(instance.data, False), new_run(Settings(), 2 * len(groups))
    space.genes[: len(groups)] = groups
    cost = encoding.score(instance.data, run, space, improve)
    return encoding.decode(instance.data, space, space.genes), cost


def job_sets(groups):
    return [(np.flatnonzero(groups == group) + 1).tolist() for group in range(3)]


def test_the_example_is_list_scheduled_on_two_machines_per_group():
    sequences, cost = schedule(EXAMPLE, from_one(GROUPS))
    wanted = [[4, 10, 12], [5, 7], [2, 14, 15], [3, 11], [1, 9], [6, 8, 13]]
    assert [[job + 1 for job in jobs] for jobs in sequences] == wanted
    assert cost * EXAMPLE.unit == (26 + (18 + 10 + 2)) / 2


def test_a_job_takes_the_machine_that_is_ready_first_after_its_changeover():
    plant = Dyo([2], [[2], [1], [1]], [9] * 3, product=[0, 1, 0], changeover=[[0, 5], [5, 0]])
    assert schedule(plant, [0, 0, 0])[0] == [[0, 2], [1]]


def test_the_shift_and_the_swap_of_figures_7_and_8():
    allowed, random = np.ones((15, 3), dtype=bool), new_random(0)
    allowed[[3, 11], 1] = False  # which leaves the figures' group as the only other one
    shifted, swapped = from_one(GROUPS), from_one(GROUPS)
    for groups in (shifted, swapped):
        shift(random, allowed, groups, 11)
    shift(random, allowed, shifted, 3)
    assert job_sets(shifted) == [[5, 7, 10], [2, 3, 11, 14, 15], [1, 4, 6, 8, 9, 12, 13]]
    exchange(allowed, swapped, 3, 12)
    assert job_sets(swapped) == [[5, 7, 10, 13], [2, 3, 11, 14, 15], [1, 4, 6, 8, 9, 12]]


def test_a_shift_reaches_each_other_group_equally_often():
    random, reached = new_random(0), []
    for _ in range(3000):
        groups = np.array([1])
        shift(random, np.ones((1, 4), dtype=bool), groups, 0)
        reached.append(groups[0])
    assert np.bincount(reached) / 3000 == pytest.approx([1 / 3, 0, 1 / 3, 1 / 3], abs=0.03)


@pytest.mark.parametrize(
    ("front", "wanted"),
    [
        (True, [1, 3, 1, 3, 3, 1, 2, 1, 1, 3, 3, 2, 2, 1, 3]),
        (False, [2, 1, 1, 3, 3, 2, 2, 1, 3, 1, 3, 1, 3, 3, 1]),
    ],
)
def test_the_ptl_crossover_of_the_papers_figure_10(front, wanted):
    mate, child = from_one([2, 1, 1, 3, 2, 3, 1, 2, 1, 3, 3, 2, 2, 1, 3]), np.zeros(15, np.int64)
    operators.ptl(EXAMPLE.data.allowed, child, from_one(GROUPS), mate, (4, 10), front)
    assert (child + 1).tolist() == wanted


def test_the_vns_reorders_jobs_within_their_groups_and_never_raises_tardiness():
    instance = schedgap.generate("dyo", jobs=100, alpha=0)
    groups = np.arange(100) % 3
    sequences, cost = schedule(instance, groups, improve=True)
    assert cost == units(instance, sequences) < schedule(instance, groups)[1]
    for machine, jobs in enumerate(sequences):
        assert set(groups[jobs]) <= {instance.data.group[machine]}


@pytest.mark.parametrize("keep_orders", [False, True])
@pytest.mark.parametrize(
    ("name", "values"), [("dabc", {}), ("ga", {}), ("ga", {"selection": "paper"})]
)
def test_every_member_is_feasible_and_carries_its_own_cost(name, values, keep_orders):
    for seed in range(8):
        instance = mid(seed)
        search = advance(build(instance, name, seed, keep_orders=keep_orders, **values), 5)
        data, _, space, population, *_ = state_of(search)
        assert len(population.cost) == (20 if values else 10)
        for genes, cost in zip(*population):
            assert units(instance, encoding.decode(data, space, genes)) == cost


def test_only_scouts_make_a_food_source_worse():
    instance = schedgap.generate("dyo", jobs=40)
    for scouts in (0, 5):
        search, worsened = advance(build(instance, "dabc", scouts=scouts), 1), False
        cost = state_of(search)[3].cost
        for _ in range(20):
            before = cost.copy()
            advance(search, 1)
            worsened |= (cost > before).any()
        assert worsened == (scouts > 0)


def test_orders_reach_new_solutions_only_when_kept():
    random = np.random.default_rng(0)
    one_group = Dyo([1], random.integers(1, 99, (30, 1)), [0] * 30, alpha=0)
    shortest_first = units(one_group, [np.argsort(one_group.processing[:, 0]).tolist()])
    assert advance(build(one_group, "vns", keep_orders=True), 300).objective == shortest_first
    assert advance(build(one_group, "vns"), 300).objective > shortest_first
