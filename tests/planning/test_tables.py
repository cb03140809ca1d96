"""Job-by-machine tables, setup matrices, and the tables that `generate` writes."""

import contextlib
import dataclasses

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import schedgap
from schedgap.instances.formats import table
from schedgap.instances.source import Source
from schedgap.reports.orders import save_orders
from tests.planning.helpers import (
    HOSTILE_NAMES,
    assert_refused,
    one_of_each,
    read,
    read_noting,
    write,
)
from tests.support import ROOT

TIMES = [[1, 2.5], [3, 4], [5, 6]]
SETUP = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
ABC = ("a", "b", "c")


@pytest.mark.parametrize("problem", ["unrelated", "no-idle"])
@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("job,saw,drill\na,1,2.5\nb,3,4\nc,5,6\n", ABC),
        ("Shop 2\n\nSaw;Job;Notes;Drill;due\n1;a;;2,5;1\n3;b;rush;4;1\n5;c;;6;1\n", ABC),
        (",saw,drill\n0,1,2.5\n1,3,4\n2,5,6\n", ("0", "1", "2")),
        ("Part\t1\t2\n007\t1\t2.5\n8\t3\t4\n9\t5\t6\n", ("007", "8", "9")),
        ("saw,drill\n1,2.5\n3,4\n5,6\n", None),
        ("a,1,2.5\nb,3,4\nc,5,6\n", ABC),
        ("1;2,5\n3;4\n5;6\n", None),
    ],
)
@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
def test_a_job_table(tmp_path, problem, content, names, name):
    instance = read(write(tmp_path / name, content), problem=problem)
    assert (instance.problem, instance.processing.tolist()) == (problem, TIMES)
    assert instance.job_names == names


def test_machines_keep_their_names_and_counts(tmp_path):
    path = write(tmp_path / "a.csv", "job,saw (2),drill (1)\na,1,\n")
    instance, notices = read_noting(path, problem="unrelated")
    assert instance.machine_names == ("saw 1", "saw 2", "drill")
    assert instance.processing.tolist() == [[1, 1, None]]
    assert "2 identical machines" in notices


@pytest.mark.parametrize(
    ("content", "problem", "parts"),
    [
        ("job,saw,drill\na,1,2\n", None, ["give --problem"]),
        ("job,saw,drill\na,1,2\nb,3,\n", "no-idle", ["cell C3 (drill)", "is empty"]),
        ("job,saw,drill\na,1,2\nb,,\n", "unrelated", ["row 3", "no machine"]),
        ("job,saw,drill\na,1,2\na,3,4\n", "unrelated", ["row 3", "also in row 2"]),
        ("job,saw,drill\na,1,x\nb,3,y\nc,1,2\n", "no-idle", ["cell C2", "not a number"]),
        ("machine,a,b\nsaw,1,2\n", "no-idle", ["transpose"]),
        ("1,2\n3\n", "unrelated", ["row 2", "has 1 cells"]),
        ("1,x,3\n3,4,5\n", "unrelated", ["cell B1", "not a number"]),
        ("problem,no-idle\njob,a\nx,1\n", "unrelated", ["says it is 'no-idle'"]),
        (",a,b\n", "single-setup", ["no setup times"]),
        ("0,1,2\n3,0,4\n", "single-setup", ["2 rows and 3 columns"]),
        ("0,1,2\n3,0,\n5,6,0\n", "single-setup", ["cell C2", "is empty"]),
        (",a,b\na,0,1\nc,2,0\n", "single-setup", ["cell C1", "'b' has no row"]),
        (",1,2\n1,,3\n2,3,\n", "single-setup", ["names or times"]),
    ],
)
def test_a_fault_is_named(tmp_path, content, problem, parts):
    assert_refused(write(tmp_path / "a.csv", content), *parts, problem=problem)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("0,1,2\n3,0,4\n5,6,0\n", None),
        (",1,2\n3,,4\n5,6,\n", None),
        ("inf;1;2\n3;inf;4\n5;6;inf\n", None),
        ("3\n9999 1  2\n3 9999 4\n5 6 9999\n", None),
        ("Setups\nfrom/to,a,b,c\na,-,1,2\nb,3,-,4\nc,5,6,-\n", ABC),
        (",c,a,b\na,2,0,1\nb,4,3,0\nc,0,5,6\n", ABC),
        ("a,b,c\na,0,1,2\nb,3,0,4\nc,5,6,0\n", ABC),
        (",a,b,c,remarks\na,0,1,2,\nb,3,0,4,slow\nc,5,6,0,\n", ABC),
        ("# three jobs\n0 1 2\n3 0 4\n5 6 0\n", None),
        ("a,b,c\n0,1,2\n3,0,4\n5,6,0\n", ABC),
        ("a,0,1,2\nb,3,0,4\nc,5,6,0\n", ABC),
        (",1,2,3\n1,0,1,2\n2,3,0,4\n3,5,6,0\n", ("1", "2", "3")),
        ("job,1,2,3\n1,,1,2\n2,3,,4\n3,5,6,\n", ("1", "2", "3")),
    ],
)
def test_a_setup_matrix(tmp_path, content, names):
    instance = read(write(tmp_path / "a.csv", content), problem="single-setup")
    assert (instance, instance.job_names) == (schedgap.SingleSetup(SETUP), names)


def test_a_symmetric_matrix_with_an_empty_diagonal_has_no_labels(tmp_path):
    instance = read(write(tmp_path / "a.csv", ",7,4\n7,,3\n4,3,\n"), problem="single-setup")
    assert instance.setup.tolist() == [[0, 7, 4], [7, 0, 3], [4, 3, 0]]


@pytest.mark.parametrize("content", ["2\t2\n1\t2\n3\t4\n", "number of jobs, machines :\n 20 5\n"])
def test_benchmark_layouts_are_not_claimed(tmp_path, content):
    assert not table.announces(Source(write(tmp_path / "a.txt", content)))


def savable():
    dyo, _, unrelated, single, _, no_idle = one_of_each(HOSTILE_NAMES)
    per_group = [[k, k + 0.5] for k in range(7)]
    return [
        *(instance for instance in one_of_each() if instance.problem in table._PROBLEMS),
        dyo,
        dataclasses.replace(dyo, due=per_group, weight=per_group, alpha=0.125, changeover=None),
        schedgap.Dyo([1], [[1]], [1], product=[0], changeover=[[2]], alpha=0),
        unrelated,
        schedgap.Unrelated([[1, None], [2, None]], machine_names=["due", "saw (2)"]),
        schedgap.Unrelated([[1]]),
        dataclasses.replace(single, cyclic=False, initial_setup=range(7)),
        schedgap.SingleSetup([[0]]),
        schedgap.SingleSetup([[0, 1], [1, 0]]),
        no_idle,
    ]


@pytest.mark.parametrize("instance", savable(), ids=lambda instance: instance.problem)
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_saved_table_reads_back_with_no_options(tmp_path, instance, suffix):
    save_orders(instance, tmp_path / f"a{suffix}")
    again, notices = read_noting(tmp_path / f"a{suffix}")
    assert (again.sha256, notices) == (instance.sha256, "")
    if instance.job_names:
        assert again.job_names[:-1] == instance.job_names[:-1]


def test_a_problem_with_no_table_is_refused(tmp_path):
    with pytest.raises(schedgap.InputError, match="choose .json"):
        save_orders(one_of_each()[1], tmp_path / "a.csv")


def test_the_example_workbook_holds_the_example_csv_files():
    examples = ROOT / "examples"
    instance, notices = read_noting(examples / "orders.xlsx")
    assert instance == read(examples / "orders.csv", changeovers=examples / "changeovers.csv")
    assert (instance.job_count, notices) == (80, "")


WORDS = ["", "", "0", "1", "2", "1.5", "-1", "a", "b", "order", "due", "product", "a (1)", "total"]
WORDS += ["alpha", "changeovers", "due on a", "problem", "dyo", '"', "1/2/2026", "processing"]


@settings(max_examples=400)
@given(
    st.sampled_from(["", "order,due,product,a (1)\n", "job,a,b\n", ",a,b\n"]),
    st.lists(st.lists(st.sampled_from(WORDS), max_size=4).map(",".join), max_size=5),
    st.sampled_from([None, *table._PROBLEMS]),
)
def test_any_table_is_read_or_refused_with_a_message(tmp_path, header, rows, problem):
    path = write(tmp_path / "a.csv", header + "\n".join(rows))
    with contextlib.suppress(schedgap.InputError):
        assert 1 <= read(path, problem=problem).job_count <= len(rows)
