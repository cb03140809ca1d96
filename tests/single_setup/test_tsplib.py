import tracemalloc

import numpy as np
import pytest

import schedgap
from schedgap.instances.errors import InputError, Notice
from tests.support import BENCHMARKS, needs_benchmarks

MATRIX = np.array([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])
POINTS = """NAME : three
COMMENT : one remark
COMMENT: and another
TYPE : TSP (by hand)
DIMENSION: 3
EDGE_WEIGHT_TYPE   : EUC_2D
NODE_COORD_SECTION
 1 0 0
 3 6.0e0 8
 2 3 4
"""


def explicit(layout, numbers, kind="TSP"):
    return (
        f"TYPE: {kind}\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{numbers}\nDISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n3 2 2\n4 3 3\nEOF\n"
    )


@pytest.fixture
def read(tmp_path):
    def run(text, saved_as="utf-8", **options):
        path = tmp_path / "case.tsp"
        path.write_bytes(text.encode(saved_as))
        return schedgap.read(path, **options)

    return run


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "9 1 2 3 1\n-1 4 5 2 4 1e30 6 3 5\n6 9"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_every_matrix_layout(read, layout, numbers):
    assert (read(explicit(layout, numbers)).setup == MATRIX).all()


@pytest.mark.parametrize(
    ("kind", "here", "there", "distance"),
    [
        ("EUC_2D", "0 0", "1.5 2", 3),
        ("EUC_3D", "0 0 0", "2 -3 6", 7),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("MAN_2D", "0 0", "1.25 -1.25", 3),
        ("MAN_3D", "0 0 0", "1 2 -3.4", 6),
        ("MAX_2D", "0 0", "2.5 -1", 3),
        ("MAX_3D", "0 0 0", "1 2 -7.4", 7),
        ("ATT", "0 0", "10 1", 4),
        ("GEO", "0 -0.30", "0 0.30", 112),
        ("XRAY1", "355 0 0", "5 3 4", 1000),
        ("XRAY2", "0 0 0", "5 9 4.6", 600),
    ],
)
def test_every_distance_type(read, kind, here, there, distance):
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 {here}\n2 {there}"
    assert read(text).setup.tolist() == [[0, distance], [distance, 0]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("old", "new"), [("", ""), ("\n", "\r\n\r\n"), (" ", "\t")])
def test_spelling_does_not_matter(read, encoding, old, new):
    instance = read(POINTS.replace(old, new), encoding)
    assert instance.setup.tolist() == [[0, 5, 10], [5, 0, 5], [10, 5, 0]]


def test_files_are_cyclic_unless_opened(read):
    assert read(POINTS).cyclic
    assert not read(POINTS, open=True).cyclic


def test_a_row_is_the_earlier_job(read):
    numbers = " ".join(map(str, range(16)))
    assert read(explicit("FULL_MATRIX", numbers, "ATSP")).setup[0, 1] == 1
    with pytest.warns(Notice, match="not symmetric"):
        assert read(explicit("FULL_MATRIX", numbers)).setup[1, 0] == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (POINTS + "FIXED_EDGES_SECTION\n1 2\n-1", "line 11: fixed edges .* FIXED_EDGES_SECTION"),
        (POINTS.replace("TSP (", "CVRP ("), "line 4: TYPE 'CVRP' is not supported"),
        (POINTS.replace("EUC_2D", "SPECIAL"), "line 6: EDGE_WEIGHT_TYPE 'SPECIAL'"),
        (POINTS.replace("DIMENSION: 3\n", ""), "DIMENSION is missing"),
        (POINTS.replace("DIMENSION", "DIMENSON"), "line 5: .*did you mean 'dimension'"),
        (POINTS.replace(": 3", ": 4"), "line 10: the file ends in the coordinates"),
        (POINTS + " 4 1 1", "line 11: 3 numbers are left over"),
        (POINTS.replace(" 2 3 4", " 3 3 4"), "line 10: node 3 is repeated"),
        (POINTS.replace("6.0e0", "six"), "line 9: 'six' is not a number"),
        (POINTS.replace("6.0e0", "1e200"), "line 9: a coordinate is beyond the limit"),
        (POINTS + "DIMENSION: 3", "line 11: DIMENSION appears twice"),
        (POINTS + "EOF\n4 1 1", "belongs to no section"),
        (POINTS + "EDGE_WEIGHT_SECTION\n1 2 3", "would ignore this matrix"),
        (explicit("UPPER_ROW", "1 2 3 4 5"), "line 6: the file ends in the matrix"),
        (explicit("UPPER_ROW", "1 2 3\n4 -5 6"), "line 7: -5 .*is negative"),
        ("TYPE: TOUR\nDIMENSION: 2\nTOUR_SECTION\n1 2 -1", "is a tour, not an instance"),
    ],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("nodes", [10_000, 85_900])
def test_a_large_dimension_is_refused_before_allocating(read, nodes):
    tracemalloc.start()
    with pytest.raises(InputError, match="the file ends|from 1 to 10,488"):
        read(explicit("UPPER_ROW", "1 2 3").replace("DIMENSION: 4", f"DIMENSION: {nodes}"))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000_000


OPTIMA = {
    "att48": 10628,
    "bayg29": 1610,
    "berlin52": 7542,
    "gr120": 6942,
    "gr24": 1272,
    "gr666": 294358,
    "pr2392": 378032,
    "rd100": 7910,
    "tsp225": 3916,
    "ulysses16": 6859,
}


@needs_benchmarks
def test_every_public_file_reads_and_its_tour_scores_the_optimum():
    scores = {}
    for path in sorted((BENCHMARKS / "tsplib").glob("*tsp")):
        if path.stem == "linhp318":
            with pytest.raises(InputError, match="FIXED_EDGES_SECTION"):
                schedgap.read(path)
            continue
        instance, tour = schedgap.read(path), path.with_suffix(".opt.tour")
        assert instance.data.symmetric == (path.suffix == ".tsp")
        if tour.exists():
            scores[path.stem] = schedgap.check(instance, tour).objective
    assert scores == OPTIMA
