import re

import numpy as np
import pytest

import schedgap
from schedgap.instances import InputError, NoIdle
from schedgap.instances.errors import Notice
from tests.support import BENCHMARKS, needs_benchmarks

SHOP = NoIdle([(4, 1), (2, 3), (7, 5)])
OTHER = NoIdle([(1, 2)])
CAPTION = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"
TAILLARD = f"{CAPTION} 3 2 12345 99 98\nprocessing times :\n 4 2 7\n 1 3 5\n"
TAILLARD_TWO = f"{TAILLARD}{CAPTION} 1 2 1 3 3\nprocessing times :\n 1\n 2\n"
PAIRS = "3 2\n0 4 1 1\n0 2 1 3\n0 7 1 5\n"
RUIZ = f"{PAIRS}NOIDLE\n1\n1 1\n"
RULE = " ++++++++\n"
ORLIB = (
    f"Two instances.\n{RULE}\n instance one\n\n{RULE} A 3x2 instance\n{PAIRS}{RULE}"
    f"\n instance two\n\n{RULE} 1 job\n 1 2\n 0 1 1 2\n\n +++++ END OF DATA +++++\n"
)
BARE = {"problem": "no-idle"}


@pytest.fixture
def read(tmp_path):
    def read(text, saved_as="utf-8", **options):
        (tmp_path / "shop.txt").write_bytes(text.encode(saved_as))
        return schedgap.read(tmp_path / "shop.txt", **options)

    return read


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (TAILLARD, {}, SHOP),
        (TAILLARD.replace(" 12345 99 98", ""), {}, SHOP),
        (TAILLARD_TWO, {"instance": 1}, SHOP),
        (TAILLARD_TWO, {"instance": 2}, OTHER),
        ("3 2\n4 2 7\n1 3 5\n", BARE, SHOP),
        ("3 2 12345 99 98\n4 2 7\n1 3 5\n", BARE, SHOP),
        ("3 2\n4 1\n2 3\n7 5\n", BARE, SHOP),
        ("3 2\n4 2\n7 1\n3 5\n", {"format": "taillard"}, SHOP),
        ("1 2\n1\n2\n", BARE, OTHER),
        (PAIRS, BARE, SHOP),
        (RUIZ, {}, SHOP),
        (ORLIB, {"instance": 1}, SHOP),
        (ORLIB, {"instance": 2}, OTHER),
    ],
)
def test_layouts_read_the_same_however_they_were_saved(read, text, options, expected):
    assert read(text, **options) == expected
    assert read(text.replace("\n", " \r\n\r\n").replace(" ", "\t"), "utf-16", **options) == expected


def test_a_square_table_is_taillards_with_a_notice(read):
    with pytest.warns(Notice, match="row for each machine"):
        assert read("2 2\n1 2\n3 4\n", **BARE) == NoIdle([(1, 3), (2, 4)])
    assert read("2 2\n1 2\n3 4\n", format="job-rows", **BARE) == NoIdle([(1, 2), (3, 4)])


def test_names_and_the_objective(read):
    instance = read(ORLIB, instance=2, objective="flowtime")
    assert (instance.name, instance.objective) == ("two", "flowtime")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (TAILLARD_TWO, {}, "holds 2 instances; choose one with --instance"),
        (TAILLARD_TWO.replace(" 2\n", " x\n"), {"instance": 2}, "line 10: 'x' is not a number"),
        (TAILLARD.replace(" 3 5", " 3"), {}, "line 5: the file ends in the processing times"),
        (TAILLARD.replace("7", "-7"), {}, "line 4: -7 in the processing times is negative"),
        ("3 2\n4 2 7 1 3 5\n", BARE, "give --format taillard or job-rows"),
        (RUIZ.replace("1\n1 1", "1\n1 0"), {}, "line 7: machine 1 has the flag 0"),
        (RUIZ.replace("E\n1", "E\n2"), {}, "line 6: the line after NOIDLE must be 1"),
        (f"{PAIRS}NOIDLE", {}, "line 5: the file ends in the NOIDLE section"),
        (PAIRS, {"format": "ruiz"}, "has no NOIDLE line"),
        (PAIRS, {"format": "orlib-flowshop"}, "has no line 'instance NAME'"),
        (ORLIB.replace("0 7 1 5", "0 7 0 5"), {"instance": 1}, "line 11: the row does not name"),
        (ORLIB.replace(" 1 2\n 0", " 0"), {"instance": 2}, "no line with its numbers of jobs"),
    ],
)
def test_faults_are_named(read, text, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text, **options)


def test_the_generator_is_lehmers_machine_by_machine():
    state, draws = 12345, []
    for _ in range(35):
        state = state * 16807 % (2**31 - 1)
        draws.append(1 + int(state / (2**31 - 1) * 99))
    instance = schedgap.generate("no-idle", jobs=7, machines=5, seed=12345)
    assert instance.processing.T.ravel().tolist() == draws


@pytest.mark.parametrize("seed", [0, 2**31 - 1, 2**40])
def test_seeds_outside_the_generators_range_work(seed):
    settings = {"jobs": 50, "seed": seed, "parameters": {"low": 5, "high": 7}}
    assert np.unique(schedgap.generate("no-idle", **settings).processing).tolist() == [5, 6, 7]


def test_an_empty_range_of_times_is_refused():
    with pytest.raises(InputError, match="above high"):
        schedgap.generate("no-idle", jobs=5, parameters={"low": 100})


@needs_benchmarks
def test_each_headers_seed_gives_its_instance():
    path = BENCHMARKS / "flowshop" / "tai20_10.txt"
    seeds = re.findall(r"bound :\s+20\s+10\s+(\d+)", path.read_text())
    assert len(seeds) == 10
    for number, seed in enumerate(seeds, 1):
        generated = schedgap.generate("no-idle", jobs=20, machines=10, seed=int(seed))
        assert schedgap.read(path, instance=number) == generated


@needs_benchmarks
@pytest.mark.parametrize(
    ("name", "options", "shape", "first_job"),
    [
        ("tai20_5_0.txt", BARE, (20, 5), [54, 79]),
        ("VFR10_10_10_Gap.txt", BARE, (10, 10), [28, 99]),
        ("flowshop1.txt", {"instance": 1}, (11, 5), [375, 12]),
        ("flowshop1.txt", {"instance": 31}, (75, 20), [88, 49]),
    ],
)
def test_public_files(name, options, shape, first_job):
    times = schedgap.read(BENCHMARKS / "flowshop" / name, **options).processing
    assert (times.shape, times[0, :2].tolist()) == (shape, first_job)
