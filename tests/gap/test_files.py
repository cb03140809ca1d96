import numpy as np
import pytest

import schedgap
from schedgap import Gap, InputError, Notice
from tests.support import BENCHMARKS, needs_benchmarks

FIRST = "2 3\n1 2 3 4 -5 6\n7 8 9\n10 11 12\n20 30\n"
SECOND = "1 2\n5 6\n1 1\n2\n"


def read(tmp_path, text, **options):
    path = tmp_path / "case.txt"
    path.write_text(text)
    return schedgap.read(path, **{"problem": "gap", "maximize": False, **options})


def test_tables_go_agent_by_agent_and_wrap_anywhere(tmp_path):
    expected = Gap([[1, 4], [2, -5], [3, 6]], [[7, 10], [8, 11], [9, 12]], [20, 30])
    assert read(tmp_path, FIRST) == expected
    assert read(tmp_path, " ".join(FIRST.split())) == expected
    assert read(tmp_path, "\n".join(FIRST.split())) == expected
    assert read(tmp_path, "1\n" + FIRST) == expected


def test_a_file_of_several_needs_a_choice(tmp_path):
    text = "2\n" + FIRST + SECOND
    assert read(tmp_path, text, instance=2) == Gap([[5], [6]], [[1], [1]], [2])
    for wrong in (None, 3):
        with pytest.raises(InputError, match="holds 2 instances; choose one with --instance"):
            read(tmp_path, text, instance=wrong)


def test_the_sense_is_announced_unless_given(tmp_path, recwarn):
    assert read(tmp_path, FIRST, maximize=True).sense == "max"
    assert not recwarn
    with pytest.warns(Notice, match="minimised; --maximize"):
        assert read(tmp_path, FIRST, maximize=None).sense == "min"


def test_the_first_line_settles_a_file_that_fits_both_layouts(tmp_path):
    # Either 2 agents with 6 jobs, or 2 instances of which the first has 6 agents and 1 job.
    both = "2 6 1 " + "1 " * 18 + "1 2 1 1 1 1 1"
    assert read(tmp_path, both.replace("2 6 ", "2 6\n", 1)).job_count == 6
    assert read(tmp_path, both.replace("2 ", "2\n", 1), instance=1).sequence_count == 6
    with pytest.raises(InputError, match="one instance or as several"):
        read(tmp_path, both)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FIRST[:-4], "line 5: the file ends in the capacities"),
        (FIRST + "4\n", "line 6: 1 numbers are left over"),
        (FIRST.replace("8", "-8"), "line 3: -8 in the resources is negative"),
        (FIRST.replace("11", "x"), "line 4: 'x' is not a number"),
        ("3\n" + FIRST + SECOND, "the file ends in the number of agents"),
        ("99999 999999\n1 2 3", "the file ends in the costs"),
    ],
)
def test_faults_are_placed(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


@needs_benchmarks
def test_public_files():
    options = {"problem": "gap", "maximize": False}
    assert schedgap.read(BENCHMARKS / "gap/d20400", **options).cost.shape == (400, 20)
    assert schedgap.read(BENCHMARKS / "gap/gap1.txt", instance=5, **options).cost.shape == (15, 5)


@pytest.mark.parametrize("recipe", "abcde")
def test_generators_follow_their_recipes(recipe):
    instance = schedgap.generate("gap", jobs=200, machines=10, seed=1, recipe=recipe)
    assert instance == schedgap.generate("gap", jobs=200, machines=10, seed=1, recipe=recipe)
    cost, resource, capacity = instance.cost, instance.resource, instance.capacity
    if recipe in "abc":
        assert (cost.min(), cost.max(), resource.min(), resource.max()) == (10, 50, 5, 25)
    if recipe in "ab":
        cheapest = cost.argmin(axis=1)
        heaviest = max(resource[cheapest == agent, agent].sum() for agent in range(10))
        expected = (0.6 * 20 * 15 + 0.4 * heaviest) * (1 if recipe == "a" else 0.7)
        assert np.allclose(capacity, expected, atol=2)
    else:
        assert np.allclose(capacity, 0.8 * resource.sum(axis=0) / 10, atol=1)
    if recipe == "d":
        assert set((cost + resource).ravel()) == set(range(101, 122))
    if recipe == "e":
        assert 10 < resource.mean() < 11
        assert np.allclose(cost, 1000 / resource - 5.5, atol=5.5)
