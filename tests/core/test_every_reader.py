"""What all layouts promise: any encoding reads the same, and any damage gets a clear error."""

import contextlib
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import schedgap
from schedgap.instances.formats import json_form
from schedgap.instances.reading import FORMATS

pytestmark = pytest.mark.filterwarnings("ignore::schedgap.Notice")

PAIRS = "0 4 1 1\n0 2 1 3\n0 5 1 6\n"
SETUPS = "0 1 2\n3 0 4\n5 6 0\n"
TAILLARD_HEADER = "number of jobs, number of machines, initial seed, upper bound and lower bound :"
SAMPLES = {
    "json": ("gap", '{"cost": [[1, 2.5]], "resource": [[3, 4]],\n"capacity": [5, 6]}\n'),
    "tsplib": (
        "single-setup",
        "NAME : t\nTYPE : TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\n"
        "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 1\nEOF\n",
    ),
    "vallada-ruiz": ("parallel-setup", f"3 2 1\n2\n{PAIRS}SSD\nM0\n{SETUPS}M1\n{SETUPS}"),
    "ruiz": ("no-idle", f"3 2\n{PAIRS}NOIDLE\n1\n1 1\n"),
    "taillard": ("no-idle", f"{TAILLARD_HEADER}\n3 2 77 20 10\nprocessing times :\n4 2 5\n1 3 6\n"),
    "orlib-flowshop": ("no-idle", f"+++++\ninstance tiny\n+++++\nOurs, 3x2\n3 2\n{PAIRS}+++++\n"),
    "tanaka-araki": ("dyo", "# n m\n3 2\n# job ptime ddate\n1 4 5\n2 6 7\n3 8 9\n"),
    "orlib-wt": ("dyo", "3\n4 5 6\n1 2 3\n7 8 9\n"),
    "orlib-gap": ("gap", "2 3\n1 2 3\n4 5 6\n7 8 9\n3 2 1\n20 20\n"),
    "job-rows": ("unrelated", "3\n2\n4 1\n2 3\n5 6\n"),
    "job-pairs": ("unrelated", f"3 2\n{PAIRS}"),
    "rabadi": ("parallel-setup", f"2\n3\n4 1\n2 3\n5 6\n{SETUPS}{SETUPS}"),
    "table": ("dyo", "order,due,weight,fast (2),slow (1)\nA,5,1,3,4\nB,6,2,,7\n"),
}
RESAVED = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "tabs": lambda text: re.sub(r"(?<=\d) (?=\d)", "\t", text).encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}
JUNK = ["", "-1", "0", "1.5", "1e400", "nan", "x", "9" * 30, "99999999", "\n", "\0", "é", '"', "²"]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("readers") / "sample"

    def read(name, content, **options):
        path.write_bytes(content)
        machines = 2 if name == "orlib-wt" else None
        return schedgap.read(path, problem=SAMPLES[name][0], machines=machines, **options)

    return read


@pytest.mark.parametrize("name", FORMATS)
def test_a_file_reads_the_same_however_it_was_saved(read, name):
    text = SAMPLES[name][1]
    clean = read(name, text.encode(), format=name)
    same = {form: read(name, resave(text)) == clean for form, resave in RESAVED.items()}
    assert same == dict.fromkeys(RESAVED, True)


@pytest.mark.parametrize("name", FORMATS)
@settings(max_examples=120)
@given(data=st.data())
def test_a_damaged_file_parses_or_gets_a_clear_error(read, name, data):
    pieces = re.split(r"([\s,]+)", SAMPLES[name][1])
    places = st.integers(0, len(pieces) - 1)
    for place, junk in data.draw(st.lists(st.tuples(places, st.sampled_from(JUNK)), max_size=3)):
        pieces[place] = junk
    content = "".join(pieces[: data.draw(st.none() | places)]).encode()
    for layout in (None, name):
        try:
            assert read(name, content, format=layout).job_count > 0
        except schedgap.InputError as error:
            assert error.file.endswith("sample") and len(str(error)) < 2000


def test_json_with_too_many_numbers_is_refused_before_it_is_parsed(read, monkeypatch):
    monkeypatch.setattr(json_form, "MAX_CELLS", 3)
    with pytest.raises(schedgap.InputError, match="more than 3 numbers"):
        read("json", b'{"cost": [[1, 2, 3, 4, 5 and no more JSON')


@given(content=st.binary(max_size=60), name=st.sampled_from(list(FORMATS)))
def test_arbitrary_bytes_never_crash_a_reader(read, content, name):
    with contextlib.suppress(schedgap.InputError):
        assert read(name, content, format=name).job_count > 0
