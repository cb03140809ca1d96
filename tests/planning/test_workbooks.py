import subprocess
import sys
import zipfile

import pytest

from schedgap.instances.sheets import workbook
from tests.planning.helpers import assert_refused, read, write, write_workbook

HEADER = ["order", "product", "due", "a (1)", "b (2)"]
ROWS = [HEADER, [7, "red", 5, 1, 2], [1001.0, "blue", 6, 3, 4]]
SHEET = "xl/worksheets/sheet1.xml"


def rewritten(tmp_path, change, rows=ROWS):
    """A workbook whose sheet's XML has passed through `change`."""
    with zipfile.ZipFile(write_workbook(tmp_path / "plain.xlsx", orders=rows)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    changed = change(parts[SHEET])
    assert changed != parts[SHEET]
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as target:
        for name, content in {**parts, SHEET: changed}.items():
            target.writestr(name, content)
    return tmp_path / "a.xlsx"


def test_order_numbers_stay_as_they_are_shown(tmp_path):
    def pad(book):
        book["orders"]["A2"].number_format = "000"

    assert read(write_workbook(tmp_path / "a.xlsx", pad, orders=ROWS)).job_names == ("007", "1001")


def test_a_merged_cell_holds_for_all_that_it_covers(tmp_path):
    def merge(book):
        for cells in ("A1:E1", "B3:B4", "D3:E3"):
            book["orders"].merge_cells(cells)

    instance = read(write_workbook(tmp_path / "a.xlsx", merge, orders=[["Week 12"], *ROWS]))
    assert instance.product_names == ("red",)
    assert instance.processing.tolist() == [[1, 1], [3, 4]]


def test_a_formula_gives_its_stored_value_and_is_never_taken_for_an_empty_cell(tmp_path):
    rows = [HEADER, ["=1+1", "red", 5, "=2*3", 2]]
    plain = write_workbook(tmp_path / "b.xlsx", orders=rows)
    assert_refused(plain, "sheet 'orders', row 2, cell D2", "no stored value")

    def calculate(xml):
        return xml.replace(b"<v />", b"<v></v>").replace(b"2*3</f><v>", b"2*3</f><v>6")

    instance = read(rewritten(tmp_path, calculate, rows))
    assert (instance.job_names, instance.processing.tolist()) == (("=1+1",), [[6, 2]])


def test_instance_chooses_among_visible_sheets(tmp_path):
    def hide(book):
        book["old"].sheet_state = "hidden"

    path = write_workbook(tmp_path / "a.xlsx", hide, may=ROWS, old=ROWS, june=ROWS[:2])
    assert_refused(path, "--instance 1 for 'may', 2 for 'june'")
    assert read(path, instance=2).job_count == 1


@pytest.mark.parametrize("stated", [b"A1:A1", b"A1:XFD1048576"])
def test_the_stated_size_of_a_sheet_is_not_trusted(tmp_path, stated):
    assert read(rewritten(tmp_path, lambda xml: xml.replace(b"A1:E3", stated))).job_count == 2


@pytest.mark.parametrize(
    "tail",
    [
        b'<row r="99999999999"/></sheetData>',
        b'<row r="8"><c r="XFD8"/></row><row r="9"><c r="XFD9"/></row></sheetData>',
        b'</sheetData><mergeCells><mergeCell ref="A5:XFD1048576"/></mergeCells>',
    ],
)
def test_a_huge_sparse_sheet_is_refused(tmp_path, monkeypatch, tail):
    monkeypatch.setattr(workbook, "MAX_WORKBOOK_CELLS", 20_000)
    path = rewritten(tmp_path, lambda xml: xml.replace(b"</sheetData>", tail))
    assert_refused(path, "20,000 cells", "delete unused rows")


def test_a_workbook_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1_000_000)
    assert_refused(rewritten(tmp_path, lambda xml: xml + b" " * 10**6), "1,000,000 unpacked bytes")


def test_xml_entities_are_not_expanded(tmp_path):
    path = rewritten(tmp_path, lambda xml: b'<!DOCTYPE w [<!ENTITY a "aaaa">]>' + xml)
    assert_refused(path, "not a readable XLSX workbook")


def test_damaged_and_old_files_are_refused(tmp_path):
    whole = write_workbook(tmp_path / "whole.xlsx", orders=ROWS).read_bytes()
    assert_refused(write(tmp_path / "a.xlsx", whole[:2000]), "save it again")
    assert_refused(rewritten(tmp_path, lambda xml: xml[:-200]), "save it again")
    assert_refused(write(tmp_path / "a.xls", b"\xd0\xcf\x11\xe0" + bytes(99)), "save it as .xlsx")
    assert_refused(write_workbook(tmp_path / "a.xlsx", orders=[]), "no filled cell")


def test_a_csv_file_loads_no_spreadsheet_library(tmp_path):
    path = write(tmp_path / "a.csv", "order,due,a (1)\nA,1,1\n")
    script = "import sys, schedgap; schedgap.read(sys.argv[1]); sys.exit('openpyxl' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == 0
