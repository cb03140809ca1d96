import numpy as np
import pytest

import schedgap
from schedgap import InputError, NoIdle, Unrelated
from tests.support import BENCHMARKS, needs_benchmarks

TIMES = [[1, 2], [3, 4.5], [5, 6]]
ROWS = "3\n2\n1\t2\t\n3 4.5\n\n5 6\n"
PAIRS = "0 1 1 2\n1 4.5 0 3\n0 5 1 6\n"


def read(tmp_path, text, **options):
    path = tmp_path / "case.txt"
    path.write_text(text)
    return schedgap.read(path, **{"problem": "unrelated", **options})


@pytest.mark.parametrize(
    "text", [ROWS, "3 2\n" + PAIRS, "3 2 1\n2\n" + PAIRS, "3 2\n2\n" + PAIRS, "3 2 1\n" + PAIRS]
)
def test_layouts_are_told_apart_by_their_counts(tmp_path, text):
    assert read(tmp_path, text) == Unrelated(TIMES)
    assert read(tmp_path, text, problem="no-idle") == NoIdle(TIMES)


def test_a_dash_forbids_a_pair(tmp_path):
    assert read(tmp_path, "2 2\n- 2\n3 -\n") == Unrelated([[None, 2], [3, None]])


def test_a_table_with_a_row_per_machine_is_not_misread(tmp_path):
    text = "3 2\n1 2 3\n4.5 5 6\n"
    with pytest.raises(InputError, match="a row for each of 2 machines"):
        read(tmp_path, text)
    assert read(tmp_path, text, format="job-rows") == Unrelated(TIMES)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (ROWS[:-2], {}, "line 6: the file ends in the processing times"),
        (ROWS.replace("4.5", "-4"), {}, "line 4: -4 in the processing times is negative"),
        ("1 2\n- -\n", {}, "may run on no machine"),
        ("3 2\n" + PAIRS.replace("1 4.5", "0 4.5"), {}, "line 3: the row does not name each"),
        (ROWS, {"problem": None, "format": "job-rows"}, "give --problem unrelated or no-idle"),
        (ROWS, {"instance": 2}, "--instance"),
    ],
)
def test_faults_are_placed(tmp_path, text, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, **options)


@needs_benchmarks
def test_a_public_file():
    instance = schedgap.read(BENCHMARKS / "unrelated/U1a100-100x10.txt", problem="unrelated")
    assert instance.processing.shape == (100, 10)
    assert instance.processing[1, :2].tolist() == [58, 80]


def generated(recipe, **options):
    return schedgap.generate("unrelated", jobs=300, machines=20, recipe=recipe, **options)


@pytest.mark.parametrize("span", [(1, 100), (10, 100), (100, 120), (100, 200), (1000, 1100)])
def test_uniform_classes(span):
    times = generated("u{}-{}".format(*span)).processing
    assert (times.min(), times.max()) == span


@pytest.mark.parametrize(("recipe", "axis"), [("correlated-jobs", 1), ("correlated-machines", 0)])
def test_correlated_classes(recipe, axis):
    times = generated(recipe).processing
    assert np.ptp(times, axis=axis).max() == 19
    assert 2 <= times.min() < times.max() - 60 <= 60


def test_every_job_keeps_a_machine():
    assert (generated("u1-100", parameters={"forbidden": 1}).data.allowed.sum(axis=1) == 1).all()
