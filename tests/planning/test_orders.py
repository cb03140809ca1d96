"""Every way of saving the same orders gives the same instance, or a message with the cure."""

import pytest

import schedgap
from tests.planning.helpers import assert_refused, read, read_noting, write, write_workbook

ROWS = [
    ["order", "product", "due", "weight", "release", "automatic (2)", "manual (1)"],
    ["007", "Kırmızı", "30", "1.5", "0", "7", "1200"],
    ["PO-2", "Yeşil", "-4", "", "2", "", "17.25"],
    ["Şişli", "Kırmızı", "12", "2", "", "3", "-"],
]
CLEAN = schedgap.Dyo(
    machines=[2, 1],
    processing=[[7, 1200], [None, 17.25], [3, None]],
    due=[30, -4, 12],
    weight=[1.5, 1, 2],
    release=[0, 2, 0],
)


def text(rows=ROWS, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


COMMAS = text(separator=";").replace(".", ",")
FORMS = {
    "clean": text(),
    "mark": text().encode("utf-8-sig"),
    "utf-16 with tabs": text(separator="\t").encode("utf-16"),
    "utf-16 with no mark": text().encode("utf-16-le"),
    "turkish windows": COMMAS.replace("\n", "\r\n").encode("cp1254"),
    "sep line": "sep=|\n" + text(separator="|"),
    "thousands points": COMMAS.replace("1200", "1.200"),
    "thousands spaces": COMMAS.replace("1200", "1\xa0200"),
    "thousands commas": text().replace("1200", '"1,200"'),
    "titles": "Orders, week 12;\n\nOrder;list\nPrinted, today, at 9\n" + COMMAS,
    "empty rows": text().replace("\n", "\n,,,,,,\n  \n"),
    "quoted and padded": text([[f' "{cell}" ' for cell in row] for row in ROWS]),
    "reversed": text([row[::-1] for row in ROWS]),
    "indented": text([["", *row, ""] for row in ROWS]),
    "spellings": text().replace("order,", " ORDER No. ,").replace("due", "Due_Date (h)"),
    "turkish headings": text().replace("order", "SİPARİŞ").replace("product", "Ürün"),
    "wide brackets": text().replace(" (2)", "（２）"),
    "text formula": text().replace("007", '="007"'),
    "accounting": text().replace("-4", "(4)"),
    "total": text() + "Total,,38,,,10,1217.25\n",
    "header repeated": text([*ROWS[:2], ROWS[0], *ROWS[2:]]),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", ["orders.CSV", "orders.txt"])
def test_each_form_gives_the_clean_instance(tmp_path, form, name):
    instance = read(write(tmp_path / name, FORMS[form]))
    groups = slice(None, None, -1 if form == "reversed" else 1)
    assert instance.job_names == ("007", "PO-2", "Şişli")
    assert instance.product_names == ("Kırmızı", "Yeşil")
    assert instance.group_names[groups] == ("automatic", "manual")
    assert instance.processing[:, groups].tolist() == CLEAN.processing.tolist()
    assert instance == CLEAN or form == "reversed"


def test_a_clean_file_gives_no_notice(tmp_path):
    assert read_noting(write(tmp_path / "a.csv", text()))[1] == ""


def test_extra_columns_are_named_and_never_taken_for_groups(tmp_path):
    content = "order,customer,litres,due,wieght,weight (kg),fast (2)\nA,Acme,500,9,3,700,4\n"
    instance, notices = read_noting(write(tmp_path / "a.csv", content))
    assert instance == schedgap.Dyo(machines=[2], processing=[[4]], due=[9])
    assert "'customer', 'litres', 'wieght' (did you mean 'weight'?), 'weight (kg)'" in notices


def test_machines_gives_the_counts(tmp_path):
    path = write(tmp_path / "a.csv", "order,site,quantity,due,fast,slow\nA,North,500,9,4,\n")
    assert read(path, machines="3,1") == schedgap.Dyo([3, 1], [[4, None]], [9])
    assert_refused(path, "--machines with a count for each of 'fast', 'slow'")
    assert_refused(path, "3 counts", "('fast', 'slow')", machines="3,1,1")
    assert read(write(path, text()), machines="5,6").machines.tolist() == [5, 6]


@pytest.mark.parametrize(
    ("content", "point", "comma"),
    [
        ('order,due,a (1)\nA,5,"1,200"\n', 1200, 1.2),
        ("order;due;a (1)\nA;5;1,200\n", 1200, 1.2),
        ("order;due;a (1)\nA;5;1.200\n", 1.2, 1200),
        ("order;due;a (1)\nA;5;1.200\nB;1,5;2.5\n", 1.2, 1200),
    ],
)
def test_an_ambiguous_number_is_refused_until_decimal_settles_it(tmp_path, content, point, comma):
    path = write(tmp_path / "a.csv", content)
    assert_refused(path, "row 2, cell C2", "--decimal")
    assert read(path, decimal="point").processing[0, 0] == point
    assert read(path, decimal="comma").processing[0, 0] == comma
    assert_refused(path, "Choose from: point, comma", decimal="dot")


@pytest.mark.parametrize(
    ("old", "new", "parts"),
    [
        ("Şişli", "007", ["row 4", "'007' is also in row 2"]),
        ("PO-2", "", ["cell A3", "name the order"]),
        ("17.25", "", ["row 3", "'PO-2' may run on no machine group"]),
        ("-4", "", ["cell C3", "no due time"]),
        ("-4", "soon", ["cell C3 (due)", "'soon'"]),
        ("17.25", "-1", ["cell G3", "negative"]),
        ("17.25", "#N/A", ["cell G3", "not a number"]),
        ("17.25", "2²", ["cell G3", "not a number"]),
        ("17.25", "1e999", ["cell G3", "too large"]),
        ("17.25", "1:30", ["cell G3", "--time-unit"]),
        ("17.25", "17,25", ["row 3", "has 8 cells"]),
        ("Yeşil", '"Yeşil', ["row 3", "never closed"]),
        ("(1)", "(0)", ["cell G1", "gives 0 machines"]),
        ("(1)", "(1.5)", ["cell G1", "gives 1.5 machines"]),
        ("manual", "automatic", ["cell G1", "heads two columns"]),
        ("weight", "Due", ["cell D1", "column C also gives 'due'"]),
        ("due", "when", ["row 1", "no column is headed 'due'"]),
        ("order", "code", ["row 1", "no column is headed 'order'"]),
        (text(ROWS[1:]), "", ["no order follows"]),
        (text(), "order,machine,start,end,due\nA,a 1,0,1,2\n", ["this is a plan"]),
        (text(), ",,\n,,\n", ["no filled cell"]),
        ("order", "alpha,2\norder", ["cell B1", "give 0 to 1"]),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, old, new, parts):
    assert_refused(write(tmp_path / "a.csv", text().replace(old, new)), "a.csv", *parts)


def test_a_row_that_was_cut_short_is_pointed_out(tmp_path):
    _, notices = read_noting(write(tmp_path / "a.csv", text()[:-3]))
    assert "fewer or more cells than the header: 4" in notices


CHANGEOVERS = [["from", "yeşil", "Mavi", "Kırmızı"], ["Kırmızı", "2", "", ""]]
CHANGEOVERS += [["Yeşil", "1", "", "3.5"], ["Mavi", "", "", ""]]


def test_changeovers_come_from_a_file_a_sheet_or_the_rows_below(tmp_path):
    separate = write(tmp_path / "c.csv", "Cleaning times\n" + text(CHANGEOVERS, ";"))
    book = write_workbook(tmp_path / "a.xlsx", Notes=[["hello"]], Week=ROWS, Sheet2=CHANGEOVERS)
    for instance in (
        read(write(tmp_path / "a.csv", text()), changeovers=separate),
        read(tmp_path / "a.csv", changeovers=book),
        read(write(tmp_path / "b.csv", text() + "\nChangeovers,,\n" + text(CHANGEOVERS))),
        read(book),
    ):
        assert instance.product.tolist() == [0, 1, 0]
        assert instance.changeover.tolist() == [[0, 2, 0], [3.5, 1, 0], [0, 0, 0]]
    assert "sheets ignored: 'Notes'" in read_noting(book)[1]


@pytest.mark.parametrize(
    ("content", "parts"),
    [
        (",Kırmızı\nKırmızı,0\n", ["a.csv: row 3", "'Yeşil' is missing from the changeovers"]),
        (",Kırmızı,Yeşil\nKırmızı,0,\nYeşil,1,0\n", ["c.csv: row 2, cell C2", "is empty"]),
        (",Kırmızı,Yeşil\nKırmızı,0,1\n", ["c.csv: row 1, cell C1", "has no row"]),
        (",Kırmızı\nKırmızı,0\nYeşil,1\n", ["c.csv: row 3", "has no column"]),
        ("0,1\n2,0\n", ["c.csv", "not a table of changeovers"]),
        (",Kırmızı,Yeşil\n", ["c.csv", "not a table of changeovers"]),
        ('"', ["c.csv"]),
    ],
)
def test_a_fault_in_the_changeovers_names_the_right_file(tmp_path, content, parts):
    changeovers = write(tmp_path / "c.csv", content)
    assert_refused(write(tmp_path / "a.csv", text()), *parts, changeovers=changeovers)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1254", "Sarı Café"),
        ("cp1254", "İZMİR AÇIK YEŞİL"),
        ("cp1254", "Dağ"),
        ("cp1254", "Ş-101"),
        ("cp1252", "Grün Weiß Müller"),
        ("cp1252", "Crème brûlée à 5 €"),
        ("cp1252", "Señal añil São João"),
        ("cp1252", "Rød blå grøn"),
        ("cp1250", "Żółty biały Łódź"),
        ("cp1250", "Bílý červený žlutý"),
        ("cp1250", "Fehér szőlő tűz"),
        ("cp1251", "Красный белый заказ"),
        ("cp1253", "Κόκκινο λευκό παραγγελία"),
        ("cp1257", "Žalia mėlyna pušų"),
    ],
)
def test_the_code_page_that_fits_is_chosen(tmp_path, page, names):
    path = write(tmp_path / "a.csv", f"order,due,a (1)\n{names},1,1\n".encode(page))
    instance, notices = read_noting(path)
    assert instance.job_names == (names,)
    assert page in notices


def test_utf8_with_a_stray_byte_is_refused_rather_than_garbled(tmp_path):
    assert_refused(write(tmp_path / "a.csv", text().encode() + b"\xe9"), "byte", "--encoding")
