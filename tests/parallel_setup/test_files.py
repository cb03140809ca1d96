"""The two layouts and the generators."""

import numpy as np
import pytest

from schedgap.instances import InputError, ParallelSetup
from schedgap.instances.reading import read
from tests.parallel_setup.tiny import drawn
from tests.support import BENCHMARKS, needs_benchmarks

VALLADA_RUIZ = "2 2 1\n2\n0 5 1 6\n1 8 0 7\nSSD\nM0\n0 1\n2 0\nM1\n0 3\n4 0\n"
RABADI = "2\n2\n\n5 6\n7 8\n\n10 1\n2 20\n\n30 3\n4 40\n"
TIMES, SETUPS = [[5, 6], [7, 8]], [[[0, 1], [2, 0]], [[0, 3], [4, 0]]]


@pytest.fixture
def read_text(tmp_path):
    def run(text, **options):
        (tmp_path / "case.txt").write_text(text)
        return read(tmp_path / "case.txt", **options)

    return run


@pytest.mark.parametrize(
    "text",
    [
        VALLADA_RUIZ,
        VALLADA_RUIZ.replace("2 2 1\n2\n", "2 2\n2\n"),
        VALLADA_RUIZ.replace("M1", "M2").replace("M0", "M1"),
        VALLADA_RUIZ.replace("\n", " \n\n").lower(),
        VALLADA_RUIZ.replace("M0\n0", "M0\n-1"),
    ],
)
def test_vallada_ruiz(read_text, text):
    assert read_text(text) == ParallelSetup(TIMES, SETUPS)


def test_rabadi_diagonals_are_initial_setups(read_text):
    expected = ParallelSetup(TIMES, SETUPS, initial_setup=[[10, 30], [20, 40]])
    assert read_text(RABADI, problem="parallel-setup") == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (VALLADA_RUIZ.replace("M1", "M0"), "line 5: SSD needs one matrix"),
        (VALLADA_RUIZ.replace("4 0\n", "4\n"), "line 9: M1 has 3 setup times"),
        (VALLADA_RUIZ.replace("4 0\n", "-4 0\n"), "line 11: -4 in the setups of M1 is negative"),
        (VALLADA_RUIZ.replace("0 3", "0 x"), "line 10: 'x' is not a number"),
        (VALLADA_RUIZ.replace("1 8 0 7", "1 8 1 7"), "line 4: the row does not name"),
        (VALLADA_RUIZ.replace("2 2 1", "2 2 3"), "line 1: the header"),
        (VALLADA_RUIZ.replace("2 2 1", "90000 2 1"), "the limit"),
        (RABADI + "9", "line 12: 1 numbers are left over"),
        (RABADI[:-4], "the file ends in the setup matrices"),
    ],
)
def test_faults_are_placed(read_text, text, message):
    with pytest.raises(InputError, match=message):
        read_text(text, problem="parallel-setup")


@needs_benchmarks
def test_public_files_have_the_sizes_in_their_names():
    for path in (BENCHMARKS / "setups").iterdir():
        sizes = (
            path.name.split("_")[1:3]
            if path.suffix == ".txt"
            else path.name.split("R")[0].split("on")
        )
        instance = read(path, problem="parallel-setup")
        assert [instance.job_count, instance.sequence_count] == list(map(int, sizes))


@pytest.mark.parametrize(
    ("recipe", "times", "setups"),
    [
        ("low", (235, 265), (214, 286)),
        ("high", (1000, 4000), (178, 322)),
        ("vallada-ruiz", (1, 99), (1, 99)),
    ],
)
def test_recipes_draw_from_their_ranges(recipe, times, setups):
    instance = drawn(recipe, 100, 3)
    between = instance.setup[..., ~np.eye(100, dtype=bool)]
    assert (between.min(), between.max()) == setups
    assert times[0] <= instance.processing.min() < instance.processing.max() <= times[1]
    assert instance.sequence_count == 3 and instance == drawn(recipe, 100, 3)
