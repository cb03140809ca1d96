import pytest

import schedgap
from schedgap import Dyo, InputError, SingleSetup, Unrelated
from schedgap.instances.solutions import read_solution

NAMED = Dyo([3], [[1], [2], [3]], [0, 0, 0], job_names=["PO 1", "red", "007"])
THREE_BY_TWO = Unrelated([[1, 2], [3, 4], [5, 6]])
TOUR = SingleSetup([[0, 1, 2], [3, 0, 4], [5, 6, 0]], cyclic=True)


def read(tmp_path, instance, text, encoding="utf-8", **how):
    path = tmp_path / "solution.txt"
    path.write_bytes(text.encode(encoding))
    return read_solution(instance, path, **how).sequences


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize(
    "text",
    [
        "2 0\n-\n1\n",
        "# from 1\r\n3, 1\r\n\r\n-\r\n2",
        "007, PO 1\n-\nred",
        '007 "PO 1"\n-\nred',
        '{"sequences": [[2, 0], [], [1]]}',
        '[["007", "PO 1"], [], ["red"]]',
    ],
)
def test_every_form_gives_the_same_sequences(tmp_path, text, encoding):
    assert read(tmp_path, NAMED, text, encoding) == [[2, 0], [], [1]]


@pytest.mark.parametrize("text", ["1 0 1", "2\n1\n2\n", "1\n0 2"])
def test_an_assignment_is_one_machine_per_job(tmp_path, text):
    assert read(tmp_path, THREE_BY_TWO, text) == [[1], [0, 2]]


@pytest.mark.parametrize(
    "text", ["NAME: t\nTOUR_SECTION\n2 3\n1\n-1\nEOF", "TOUR_SECTION\n2 3 1", "1\n2\n0", "2 3 1"]
)
def test_a_tour(tmp_path, text):
    assert read(tmp_path, TOUR, text) == [[1, 2, 0]]


def test_two_valid_readings_are_refused_with_the_flag_that_settles_them(tmp_path):
    with pytest.raises(InputError, match="--index-base"):
        read(tmp_path, THREE_BY_TWO, "1 1 1")
    assert read(tmp_path, THREE_BY_TWO, "1 1 1", index_base=1) == [[0, 1, 2], []]
    square = Unrelated([[1, 2, 3]] * 3)
    with pytest.raises(InputError, match="--solution-format assignment or lines"):
        read(tmp_path, square, "1\n2\n0")
    assert read(tmp_path, square, "1\n2\n0", solution_format="lines") == [[1], [2], [0]]
    assert read(tmp_path, square, "1\n2\n0", solution_format="assignment") == [[2], [0], [1]]


def test_a_faulty_solution_is_read_so_that_the_checker_can_name_the_fault(tmp_path):
    sequences = read(tmp_path, NAMED, "0 1\n1\n-")
    assert schedgap.check(NAMED, sequences).errors == [
        "job red appears 2 times, on machine 0 and machine 1",
        "job 007 is missing",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("red\nblue\n007", "line 2: 'blue' is not a job"),
        ("", "empty"),
        ('{"sequence": []}', "sequences: is missing"),
        ('{"sequences": [[0.5]]}', r"sequences\[0\]\[0\]"),
        ('{"schema": 2, "sequences": []}', "upgrade"),
    ],
)
def test_an_unreadable_solution_names_the_file_and_place(tmp_path, text, words):
    with pytest.raises(InputError, match=f"solution.txt.*{words}"):
        read(tmp_path, NAMED, text)
