"""Charts, the text of the page, and the front."""

import json
import re
from xml.etree import ElementTree

import pytest

import schedgap
from schedgap.hybrid.pareto import Front, Point
from schedgap.reports import gantt, summary
from schedgap.reports.front import save_front
from schedgap.reports.plan import Plan
from schedgap.reports.saving import SUFFIXES, require_savable, save
from schedgap.reports.wording import percent_at_most
from tests.planning.helpers import (
    HOSTILE_NAMES,
    in_turn,
    one_of_each,
    plant,
    read,
    result_of,
    write,
)

FRONT = Front((Point(5, 9, 9, True, [[0]]), Point(7, 2.5, 1, False, [[0]])), complete=False)


def texts(path):
    return [element.text for element in ElementTree.parse(path).iterfind(".//{*}text")]


def chart_of(instance):
    return gantt.Gantt(Plan(instance, result_of(instance, in_turn(instance))))


@pytest.mark.parametrize("instance", one_of_each(HOSTILE_NAMES), ids=lambda i: i.problem)
def test_every_problem_has_a_picture_in_which_names_stay_text(tmp_path, instance):
    save(instance, result_of(instance, in_turn(instance)), tmp_path / "a.svg")
    shown = texts(tmp_path / "a.svg")
    assert "=1+1" in shown
    assert any(text.startswith("<b>: 7 ") for text in shown)
    assert ("capacity" in shown) == (instance.problem == "gap")
    assert ("$a$ & $\\frac{$" in shown) == (instance.problem == "dyo")


def test_a_png_is_written(tmp_path):
    instance = plant(20)
    save(instance, result_of(instance, in_turn(instance)), tmp_path / "a.PNG")
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("suffix", sorted(set(SUFFIXES) - {".png"}))
def test_a_result_with_no_schedule_is_saved(tmp_path, suffix):
    instance, path = one_of_each()[3], tmp_path / f"a{suffix}"
    save(instance, result_of(instance, None, bound=4), path)
    if suffix in (".csv", ".xlsx"):
        with pytest.raises(schedgap.InputError, match="has no schedule"):
            schedgap.check(instance, path)
    else:
        wanted = {".json": '"bound": 4', ".tour": "No schedule"}.get(suffix, "score below 4.")
        assert wanted in path.read_text("utf-8")


def test_a_tour_reads_back(tmp_path):
    instance = one_of_each()[3]
    result = result_of(instance, in_turn(instance))
    save(instance, result, tmp_path / "a.tour")
    assert schedgap.check(instance, tmp_path / "a.tour").objective == result.objective


@pytest.mark.parametrize(
    ("name", "message"),
    [("a.pdf", "'.pdf'"), ("a", "no suffix"), ("a.tour", "dyo"), ("no/a.csv", "cannot be written")],
)
def test_what_cannot_be_saved_is_refused_beforehand(tmp_path, name, message):
    with pytest.raises(schedgap.InputError, match=message):
        require_savable(plant(1), tmp_path / name)


def test_the_result_of_another_instance_is_refused(tmp_path):
    with pytest.raises(schedgap.InputError, match="another instance"):
        save(plant(2), result_of(plant(1), None), tmp_path / "a.html")


@pytest.mark.parametrize(
    ("gap", "shown"),
    [(0.003, "0.3%"), (0.00301, "0.4%"), (0.1, "10%"), (1.2e-6, "0.0002%"), (0.0701, "7.1%")],
)
def test_the_promised_gap_is_never_rounded_down(gap, shown):
    assert percent_at_most(gap) == shown


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"gap": 0.003}, "No plan can be more than 0.3% better."),
        ({"status": "optimal", "gap": 0}, "optimal"),
        ({"bound": 7, "sense": "max"}, "No plan can score above 7."),
        ({"status": "infeasible"}, "No plan exists"),
        ({}, "is not known"),
    ],
)
def test_the_verdict(fields, words):
    instance = one_of_each()[1]
    assert words in summary.verdict(
        Plan(instance, result_of(instance, in_turn(instance), **fields))
    )


def test_a_changeover_follows_the_previous_order_and_waiting_is_left_blank():
    instance = schedgap.Dyo(
        [1], [[2], [3]], [9, 1], release=[8, 0], product=[0, 1], changeover=[[0, 1], [2, 0]]
    )
    (lane,) = chart_of(instance).lanes
    assert [(bar.start, bar.end, bar.late) for bar in lane.bars] == [(0, 3, True), (8, 10, True)]
    assert lane.setups == [(3, 5)]


def test_a_long_sequence_is_broken_into_lines_that_cover_the_cycle():
    chart = chart_of(schedgap.SingleSetup([[2] * 60] * 60, [3] * 60, cyclic=True))
    assert [len(lane.bars) for lane in chart.lanes] == [20, 20, 20]
    assert sum(end - start for lane in chart.lanes for start, end in lane.setups) == 120


def test_a_huge_plan_merges_bars_and_says_so(monkeypatch):
    monkeypatch.setattr(gantt, "_MOST_BARS", 30)
    chart = chart_of(plant(88))
    bars = [bar for lane in chart.lanes for bar in lane.bars]
    assert (len(bars), sum(len(bar.entries) for bar in bars)) == (44, 88)
    assert "up to 3 orders" in chart.notes[0]


def test_the_page_shows_dates(tmp_path):
    path = write(tmp_path / "a.csv", "order,due,a (1)\nA,2026-03-02 22:00,20:20\n")
    instance = read(path, plan_start="2026-03-02 06:00", time_unit="hours")
    save(instance, result_of(instance, [[0]]), tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "Runs Mon 2 Mar 06:00 to Tue 3 Mar 02:20\nDue Mon 2 Mar 22:00" in page
    assert re.search(r'left:88\.525%">Tue 3 Mar\n00:00<', page)


def test_the_front_is_saved_in_every_form(tmp_path):
    instance = one_of_each(HOSTILE_NAMES)[0]
    for suffix in ("json", "csv", "svg", "html"):
        save_front(instance, FRONT, tmp_path / f"a.{suffix}")
    assert json.loads((tmp_path / "a.json").read_text()) == FRONT.to_dict()
    assert (tmp_path / "a.csv").read_text("utf-8").split()[1:] == ["5,9,9,yes", "7,2.5,1,no"]
    assert {"<b>", "proven", "best found", "proven bound"} <= set(texts(tmp_path / "a.svg"))
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "<h1>&lt;b&gt;</h1>" in page and "2 plans found, 1 proven" in page
