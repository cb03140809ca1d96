"""Plans written as CSV and XLSX, edited, saved again and read back."""

import csv
import dataclasses
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import schedgap
from schedgap.instances.solutions import read_solution
from schedgap.reports.saving import save
from tests.planning.helpers import (
    HOSTILE_NAMES,
    in_turn,
    one_of_each,
    read,
    result_of,
    write,
    write_workbook,
)
from tests.support import ROOT

ORDERS = "order,due,fast (2),slow (1)\n007,3,2,5\nB,4,3,6\nC,9,1.5,4\nD,1,2,2\n"
SEQUENCES = [[1, 0], [2], [3]]
HOURS = {"plan_start": "2026-03-02 06:00", "time_unit": "hours"}
EACH = pytest.mark.parametrize("index", range(6), ids=[i.problem for i in one_of_each()])


def saved(tmp_path, instance, sequences, suffix=".csv"):
    save(instance, result_of(instance, sequences), tmp_path / f"plan{suffix}")
    return tmp_path / f"plan{suffix}"


def rows_of(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


def read_back(instance, path):
    return read_solution(instance, path).sequences


@pytest.fixture
def orders(tmp_path):
    return read(write(tmp_path / "orders.csv", ORDERS))


def test_the_columns(tmp_path, orders):
    assert saved(tmp_path, orders, SEQUENCES).read_bytes() == (
        b"\xef\xbb\xbforder,machine,start,end,due,lateness\r\n"
        b"B,fast 1,0,3,4,0\r\n007,fast 1,3,5,3,2\r\nC,fast 2,0,1.5,9,0\r\nD,slow 1,0,2,1,1\r\n"
    )


@EACH
@pytest.mark.parametrize("names", [None, HOSTILE_NAMES, ["", " ", "a", "a ", "7", "007", "total"]])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_round_trip_keeps_the_schedule(tmp_path, index, names, suffix):
    instance = one_of_each(names)[index]
    sequences = in_turn(instance)
    assert read_back(instance, saved(tmp_path, instance, sequences, suffix)) == sequences


@settings(max_examples=40)
@given(
    st.lists(st.text("'=+-@\",;\t\n 0a.\ufeff", max_size=4), min_size=7, max_size=7, unique=True)
)
def test_any_names_survive(tmp_path, names):
    instance = one_of_each(names)[0]
    assert read_back(instance, saved(tmp_path, instance, in_turn(instance))) == in_turn(instance)


@EACH
def test_sorting_and_saving_in_another_locale_keeps_the_objective(tmp_path, index):
    instance = one_of_each([f"ő{k}" for k in range(7)])[index]
    header, *rows = rows_of(saved(tmp_path, instance, in_turn(instance)))
    lines = (";".join(row).replace(".", ",") for row in [header, *sorted(rows)])
    path = write(tmp_path / "again.csv", "\r\n".join(lines).encode("cp1250"))
    with pytest.warns(schedgap.Notice, match="cp1250"):
        verdict = schedgap.check(instance, path)
    assert verdict.objective == result_of(instance, in_turn(instance)).objective


def test_edits_are_followed(tmp_path, orders):
    content = "Plan for Monday\nStart,Note,MACHINE,Order\n3,,fast 1,7\n0,,Fast 1,b\n"
    content += "-1,rush,fast1,C\n\n0,,slow,D\n"
    assert read_back(orders, write(tmp_path / "a.csv", content)) == [[2, 1, 0], [], [3]]


def test_with_no_start_column_the_rows_give_the_order(tmp_path):
    instance = schedgap.ParallelSetup([1, 1, 1], [[0] * 3] * 3, machines=2)
    path = write_workbook(tmp_path / "a.xlsx", a=[["job", "machine"], [2, 1], [0, 1], [1, 0]])
    assert read_back(instance, path) == [[1], [2, 0]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("fast 2", "fast 3", r"cell B4 \(machine\): there is no machine 'fast 3'; did you mean"),
        ("fast 2", "fast", "there is no machine 'fast'"),
        ("C,", "E,", "cell A4 .* no order 'E'"),
        ("fast 1,3", "fast 1,", "cell C3 .* give the order a start"),
        ("machine", "where", "no column is headed 'machine'"),
    ],
)
def test_a_bad_edit_is_named(tmp_path, orders, old, new, message):
    path = saved(tmp_path, orders, SEQUENCES)
    with pytest.raises(schedgap.InputError, match=message):
        read_back(orders, write(path, path.read_text("utf-8").replace(old, new)))


def test_a_lost_row_is_left_for_the_checker_to_name(tmp_path, orders):
    path = saved(tmp_path, orders, SEQUENCES)
    write(path, path.read_text("utf-8").replace("D,slow 1,0,2,1,1", ""))
    assert schedgap.check(orders, path).errors == ["job D is missing"]


def test_a_flowshop_needs_one_order_of_jobs(tmp_path):
    instance = schedgap.NoIdle([[1, 1], [1, 1]])
    first = "order,machine,start\n0,machine 0,5\n1,machine 0,1\n"
    assert read_back(instance, write(tmp_path / "a.csv", first)) == [[1, 0]]
    with pytest.raises(schedgap.InputError, match="row 4: machine 1 differs from machine 0"):
        read_back(instance, write(tmp_path / "a.csv", first + "0,machine 1,1\n1,machine 1,2\n"))


def test_dates_are_shown_and_read_back(tmp_path):
    instance = read(write(tmp_path / "orders.csv", ORDERS), **HOURS)
    assert rows_of(saved(tmp_path, instance, SEQUENCES))[3][6:] == [
        "2026-03-02 06:00",
        "2026-03-02 07:30",
        "2026-03-02 15:00",
    ]
    path = saved(tmp_path, instance, SEQUENCES, ".xlsx")
    book = openpyxl.load_workbook(path)
    assert book["plan"]["G3"].value == datetime(2026, 3, 2, 9)
    book["plan"]["G3"] = datetime(2026, 3, 2, 5)
    book.save(path)
    with pytest.warns(schedgap.Notice, match="'start' was followed"):
        assert read_back(instance, path) == SEQUENCES
    book["plan"]["C3"] = None
    book.save(path)
    assert read_back(instance, path)[0] == [0, 1]


def test_no_name_becomes_a_formula(tmp_path):
    instance = dataclasses.replace(one_of_each(HOSTILE_NAMES)[0], name="=cmd()")
    names = [row[0] for row in rows_of(saved(tmp_path, instance, in_turn(instance)))]
    assert {"'=1+1", "''=x", "'-5", "<b>"} <= set(names)
    book = openpyxl.load_workbook(saved(tmp_path, instance, in_turn(instance), ".xlsx"))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {"=1+1", "=1+1 1", "=cmd()"} <= {cell.value for cell in cells}
    assert all(cell.data_type != "f" for cell in cells)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_stored_sheet_and_plan_still_read(suffix):
    samples = ROOT / "tests" / "samples" / "v1"
    instance = read(samples / f"orders{suffix}", **HOURS)
    assert instance == schedgap.Dyo(
        machines=[2, 1],
        processing=[[2, 5], [0, None], [1.5, 4], [None, 2]],
        due=[3, 4, 9, -1],
        weight=[2, 1, 1, 3],
        release=[0, 0, 1, 0],
        alpha=0.25,
        product=[0, 0, 1, 1],
        changeover=[[0, 1], [2, 0]],
    )
    assert read_back(instance, samples / f"plan{suffix}") == [[1, 0, 2], [], [3]]
