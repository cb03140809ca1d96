import dataclasses
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import schedgap
from schedgap import Dyo, Gap, InputError, NoIdle, ParallelSetup, SingleSetup, Unrelated
from schedgap.instances.exact import common_scale, exact
from schedgap.instances.formats.json_form import from_dict
from schedgap.instances.registry import PROBLEMS

PLAIN = {"machines": [1, 2], "processing": [[2, 4], [6, 8]], "due": [2, 4]}


@pytest.mark.parametrize(
    ("change", "place", "words"),
    [
        ({"due": None}, "due", "missing"),
        ({"due": [1]}, "due", "give 2, one per job"),
        ({"processing": [[1, 2], [3]]}, "processing[1]", "one per group"),
        ({"processing": [[1, 2], [3, -4]]}, "processing[1][1]", "negative"),
        ({"processing": [[1, float("nan")], [3, 4]]}, "processing[0][1]", "finite"),
        ({"processing": [[1, "2"], [3, 4]]}, "processing[0][1]", "not a number"),
        ({"processing": [[1, True], [3, 4]]}, "processing[0][1]", "not a number"),
        ({"processing": [[1, [2]], [3, 4]]}, "processing[0][1]", "not a number"),
        ({"processing": [[1, 10**400], [3, 4]]}, "processing[0][1]", "limit"),
        ({"processing": [[1, 2], [None, None]]}, "processing[1]", "no group"),
        ({"processing": np.ones((2, 2, 2))}, "processing[0][0]", "single number"),
        ({"processing": []}, "processing", "one entry per job"),
        ({"machines": [1, 0]}, "machines[1]", "1 or more"),
        ({"machines": [1, 1.5]}, "machines[1]", "whole"),
        ({"machines": [1, 10**9]}, "machines", "limit"),
        ({"alpha": 1.5}, "alpha", "outside"),
        ({"weight": [1, -1]}, "weight[1]", "negative"),
        ({"due": [[1, None], [1, 1]]}, "due[0][1]", "may run"),
        ({"changeover": [[0]]}, "product", "missing"),
        ({"changeover": [[0]], "product": [0, 1]}, "product[1]", "0 to 0"),
        ({"job_names": ["a", "a"]}, "job_names[1]", "twice"),
        ({"job_names": ["a", "\ud800"]}, "job_names[1]", "Unicode"),
    ],
)
def test_bad_fields_are_refused_with_their_place(change, place, words):
    with pytest.raises(InputError, match=words) as caught:
        Dyo(**{**PLAIN, **change})
    assert caught.value.place == place


def test_an_unknown_key_gets_the_nearest_known_one():
    with pytest.raises(InputError, match="did you mean 'weight'"):
        from_dict({"problem": "dyo", **PLAIN, "wieght": [1, 1]})


def test_long_decimals_are_rounded_with_one_warning():
    with pytest.warns(schedgap.Notice) as caught:
        instance = Dyo([1], [[1.23456], [0.1 + 0.2]], [0.00004, 1])
    assert len(caught) == 1
    assert instance.processing.tolist() == [[1.2346], [0.3]]


@given(st.lists(st.integers(-(10**15), 10**15), min_size=1, max_size=6))
def test_four_decimals_are_exact(ticks):
    cost = Gap([[tick / 10_000 for tick in ticks]], [[0] * len(ticks)], [0] * len(ticks)).cost
    unit, (scaled,) = common_scale(cost)
    wanted = [Fraction(tick, 10_000) for tick in ticks]
    assert [exact(cell) for cell in cost[0]] == wanted
    assert [unit * cell for cell in scaled[0].tolist()] == wanted


def test_huge_times_and_weights_are_exact_or_refused():
    instance = Dyo([1], [[10**12], [2 * 10**12]], [0, 0], [10**9, 10**9], alpha=0)
    assert schedgap.check(instance, [[0, 1]]).objective == 4 * 10**21
    with pytest.raises(InputError, match="too large"):
        Dyo([1], [[10**12 + 1], [10**12]], [0, 0], [10**9 + 1, 10**9], alpha=0)


def test_setup_diagonals_are_ignored():
    plain = SingleSetup([[0, 1], [2, 0]])
    assert SingleSetup([[None, 1], [2, -(10**30)]]).sha256 == plain.sha256
    assert ParallelSetup([[1], [1]], [[[9, 1], [2, 9]]]).setup.tolist() == [[[0, 1], [2, 0]]]


def test_the_digest_covers_numbers_but_not_names_or_defaults():
    digest = Dyo(**PLAIN).sha256
    same = [
        {"name": "x", "job_names": ["a", "b"], "group_names": ["c", "d"]},
        {"weight": [1, 1], "alpha": 0.5, "release": [0, -3]},
        {"due": [[2, 2], [4.0, 4]], "weight": [[1, 1], [1, 1]]},
        {"product": [0, 1], "changeover": [[0, 0], [0, 0]]},
    ]
    different = [{"alpha": 0}, {"weight": [1, 2]}, {"machines": [2, 1]}, {"release": [0, 1]}]
    assert {Dyo(**{**PLAIN, **change}).sha256 for change in same} == {digest}
    assert len({digest, *(Dyo(**{**PLAIN, **change}).sha256 for change in different)}) == 5
    assert Unrelated([[0, 1]]).sha256 != Unrelated([[None, 1]]).sha256
    assert NoIdle([[1, 2]]).sha256 != NoIdle([[1, 2]], "flowtime").sha256


def test_an_instance_is_frozen_and_keeps_its_own_copy():
    times = np.array([[1, 2]])
    instance = Unrelated(times)
    times[0, 0] = 9
    assert instance.processing[0, 0] == 1
    with pytest.raises(ValueError, match="read-only"):
        instance.processing[0, 0] = 9
    with pytest.raises(dataclasses.FrozenInstanceError):
        instance.processing = times


@pytest.mark.parametrize("problem", PROBLEMS)
def test_generated_instances_repeat_and_survive_json_and_pickle(problem):
    for recipe in schedgap.methods(problem)[problem]["recipes"]:
        instance, again, other = (
            schedgap.generate(problem, jobs=9, seed=seed, recipe=recipe) for seed in (1, 1, 2)
        )
        assert instance == again != other
        assert from_dict(instance.to_dict()) == instance == pickle.loads(pickle.dumps(instance))


def test_an_instance_too_large_to_generate_is_refused():
    with pytest.raises(InputError, match="limit"):
        schedgap.generate("single-setup", jobs=100_000)
