"""Özdemir's parallel-machine methods, on the example of the thesis's section 4.12."""

import numpy as np
import pytest

import schedgap
from schedgap.heuristics.evolution.differential import mutate
from schedgap.heuristics.parallel_setup.published import de, ga, vns
from schedgap.heuristics.parallel_setup.published.encoding import decode, encode, new_plan
from schedgap.instances import ParallelSetup
from schedgap.validation.schedules import evaluate
from tests.parallel_setup.test_examples import THESIS
from tests.parallel_setup.tiny import mid, sized
from tests.published.support import (
    advance,
    build,
    cross,
    evolution_of,
    from_one,
    reflect,
    state_of,
    units,
)

# Table 4.9: each individual's job vector, then its machine vector.
POPULATION = """
5.3812 2.6595 6.1694 1.5891 7.0148 7.2701 5.0506 3.3011 6.7317 3.9678
1.2933 0.0705 0.1768 0.3127 1.6666 0.8187 0.4552 1.7943 0.1304 1.1388
6.4412 7.9540 5.1496 7.4504 3.4019 2.2658 7.3943 1.2313 1.0903 1.2127
1.9816 0.6074 0.6064 0.3378 0.5800 1.1384 0.3113 0.7661 1.8408 1.8709
5.4602 5.0679 4.4181 6.8237 0.0687 6.3806 0.4300 1.6761 6.6096 1.9940
1.2837 1.4745 1.8386 0.0019 0.9489 1.8298 0.5341 1.9708 0.6933 0.6982
7.9650 0.1602 7.9854 7.7736 4.4711 6.0959 7.2568 6.9943 3.7208 1.4754
1.6799 0.6740 1.7105 1.4439 0.5275 0.2217 1.5731 1.4157 0.9259 1.2746
2.9926 3.7738 5.0933 3.1639 7.4454 5.8002 3.5714 2.7463 7.4944 0.0547
0.9056 0.3440 1.1694 1.0212 1.9679 1.8930 0.1334 1.7673 1.9534 0.4740
"""
VECTORS = np.array(POPULATION.split(), dtype=float).reshape(5, 2, 10)


def sequences_of(vector, machines=2):
    space = de.new_space(new_plan(vector.shape[1], machines))
    de.read_vector(machines, space, vector)
    return decode(machines, space.genes)


def loads(instance, sequences):
    tasks = evaluate(instance, sequences).tasks
    machines = range(len(sequences))
    ends = [max((t.end for t in tasks if t.machine == k), default=0) for k in machines]
    return [instance._units(end) for end in ends]


def test_the_population_decodes_to_table_4_15():
    values = [loads(THESIS, sequences_of(vector)) for vector in VECTORS]
    assert values[1:] == [[155, 70], [80, 159], [68, 155], [79, 136]]
    # Table 4.11 puts the gene 1.667 on the first machine, against its own rule.
    assert max(values[0]) == 143
    printed = from_one([6, 5, 9, 3, 1, 7, 10, 8, 2, 4, 2, 1, 1, 1, 1, 1, 1, 2, 1, 2])
    assert build(THESIS, "vns", start=decode(2, printed)).objective == 142


def test_the_trial_of_tables_4_16_to_4_19():
    evolution = evolution_of(VECTORS, [8, 2], 0.21, 0.7)
    evolution.donors[:] = from_one([2, 3, 5])
    mutate(evolution, 0)
    assert evolution.trial[[0, 0, 1], [4, 9, 8]] == pytest.approx(
        [8.1454, -0.1094, 2.1943], abs=2e-4
    )
    reflect(evolution)
    draws = [0.1827, 0.9203, 0.5848, 0.4532, 0.2138, 0.0621, 0.7412, 1, 0.9999, 0.1308]
    cross(evolution, 0, 7, np.array(draws))
    jobs = [3.1987, 2.6595, 5.2470, 3.2955, 7.8546, 4.9361, 5.0506, 2.6529, 6.7317, 0.1094]
    machines = [1.0522, 0.0705, 0.9107, 1.0917, 1.8904, 1.7478, 0.4552, 1.5143, 0.1304, 0.7203]
    assert evolution.trial == pytest.approx(np.array([jobs, machines]), abs=2e-4)
    # Table 4.20 decodes the target's machine vector in place of the trial's.
    evolution.trial[1] = VECTORS[0, 1]
    assert loads(THESIS, sequences_of(evolution.trial)) == [167, 75]


def test_extended_order_crossover_keeps_each_job_with_its_machine():
    donor = np.array([0, 1, 2, 3, 4, 5, 6] + [0, 1, 2, 0, 1, 2, 0])
    other = np.array([6, 0, 4, 1, 3, 5, 2] + [1, 1, 0, 0, 2, 1, 0])
    child, taken = np.zeros(14, dtype=np.int64), np.zeros(7, dtype=bool)
    ga.extended_order(donor, other, 2, 5, child, taken)
    assert child.tolist() == [6, 0, 2, 3, 4, 1, 5] + [1, 1, 2, 0, 1, 0, 1]
    assert not taken.any()


@pytest.mark.parametrize("level", range(vns.NEIGHBOURHOODS))
def test_a_neighbourhood_keeps_true_loads_and_makes_only_its_own_moves(level):
    changed = 0
    for seed in range(42):
        instance = sized(seed, 1 + seed % 12, 1 + seed % 5)
        search = build(instance, "vns", seed)
        shop, run, plan, _ = state_of(search)
        before = search.sequences()
        cost = vns.visit(shop, run, plan, run.best, level)
        after = decode(shop.machines, plan.genes)
        assert plan.load.tolist() == loads(instance, after)
        assert (cost, plan.genes.tolist()) == (plan.load.max(), encode(after).tolist())
        kept = {vns.SWAP_WITHIN: set, vns.SWAP_BETWEEN: len}.get(level)
        assert kept is None or list(map(kept, after)) == list(map(kept, before))
        changed += after != before
    assert changed > 20


def test_transfers_level_the_busiest_and_the_idlest_machine():
    instance = ParallelSetup([1] * 8, np.zeros((8, 8)), machines=2)
    shop, run, plan, _ = state_of(build(instance, "vns", start=[list(range(8)), []]))
    assert vns.visit(shop, run, plan, run.best, vns.TRANSFER) == 4


def test_slicing_cuts_the_nearest_neighbour_tour_at_the_target():
    # The tour 1 9 8 10 5 3 4 2 7 6 takes 143 + 34, so the first machine closes at 88.5 or more.
    sequences = build(THESIS, "slicing").sequences()
    assert [[job + 1 for job in jobs] for jobs in sequences] == [[1, 9, 8, 10, 5, 3, 4], [2, 7, 6]]


@pytest.mark.parametrize(("jobs", "machines"), [(3, 7), (4, 4), (12, 5)])
def test_slicing_lowers_its_target_until_the_machines_are_in_use(jobs, machines):
    instance = ParallelSetup([1] * jobs, np.full((jobs, jobs), 50), machines=machines)
    sequences = build(instance, "slicing").sequences()
    assert sum(sequences, []) == list(range(jobs))
    assert sum(map(bool, sequences)) == min(jobs, machines)


def test_a_sixth_of_the_hybrids_population_is_sliced_each_from_its_own_job():
    instance = schedgap.generate("parallel-setup", jobs=12, machines=3)
    slices = [build(instance, "slicing", first_job=job).sequences() for job in range(12)]
    for name, count in (("de", 0), ("de-vns", 6)):
        search = build(instance, name)
        search._begin()
        members = [sequences_of(vector, 3) for vector in state_of(search)[2].vectors]
        assert len(members) == 36
        assert [member for member in members if member in slices] == slices[:count]


@pytest.mark.parametrize("name", ["de", "de-vns"])
def test_every_vector_decodes_to_its_cost(name):
    for seed in range(6):
        instance = mid(seed)
        evolution = state_of(advance(build(instance, name, seed, population=12), 15))[2]
        for vector, cost in zip(evolution.vectors, evolution.cost):
            assert units(instance, sequences_of(vector, instance.sequence_count)) == cost


def test_the_elite_survives_and_every_member_carries_its_own_cost():
    instance = mid(0)
    search = advance(build(instance, "ga", population=15, elite_share=0.2, mutation_rate=1), 1)
    parents = state_of(search)[3].parents
    for _ in range(5):
        elite = sorted(parents.cost)[:3]
        advance(search, 1)
        assert parents.cost[:3].tolist() == elite
        for genes, cost in zip(*parents):
            assert units(instance, decode(instance.sequence_count, genes)) == cost
