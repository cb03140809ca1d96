from datetime import datetime, time

import pytest

from tests.planning.helpers import assert_refused, read, read_noting, write, write_workbook

HOURS = {"plan_start": "2026-03-02 06:00", "time_unit": "hours"}


def orders(tmp_path, *dues):
    rows = "".join(f"{k};{due};1\n" for k, due in enumerate(dues))
    return write(tmp_path / "a.csv", f"order;due;a (1)\n{rows}")


@pytest.mark.parametrize(
    "due",
    [
        "2026-03-14 13:30",
        "2026-03-14T13:30:00.000",
        "2026/3/14 13:30",
        "14.03.2026 13.30",
        "14/03/26 13:30",
        "3/14/2026 1:30 PM",
        "14-Mar-26 13:30",
        "Sat, 14 March 2026 13:30",
        "Mar 14, 2026 1:30pm",
        "295,5",
    ],
)
def test_a_date_counts_from_the_plan_start(tmp_path, due):
    assert read(orders(tmp_path, due), **HOURS).due.tolist() == [295.5]


@pytest.mark.parametrize(("unit", "due"), [("min", 5040), ("H", 84), ("days", 3.5), ("week", 0.5)])
def test_units(tmp_path, unit, due):
    path = orders(tmp_path, "2026-03-05 12:00")
    assert read(path, plan_start=datetime(2026, 3, 2), time_unit=unit).due.tolist() == [due]


def test_workbook_dates_and_durations(tmp_path):
    rows = [["order", "due", "release", "a (1)"]]
    rows += [["A", datetime(2026, 3, 1, 6), datetime(2026, 3, 2, 9), time(1, 30)]]
    instance = read(write_workbook(tmp_path / "a.xlsx", orders=rows), **HOURS)
    assert (instance.due[0], instance.release[0], instance.processing[0, 0]) == (-24, 3, 1.5)


def test_day_and_month_are_settled_by_the_option_or_the_other_dates(tmp_path):
    days = {"plan_start": "2026-03-01", "time_unit": "days"}
    path = orders(tmp_path, "03/04/2026")
    assert_refused(path, "cell B2", "--date-order dmy (3 April) or mdy (4 March)", **days)
    assert read(path, date_order="dmy", **days).due.tolist() == [33]
    assert read(path, date_order="mdy", **days).due.tolist() == [3]
    assert read(orders(tmp_path, "03/04/2026", "03/14/2026"), **days).due.tolist() == [3, 13]
    assert_refused(path, "cell B3", "order dmy", date_order="dmy", **days)
    assert_refused(orders(tmp_path, "14/03/2026", "03/14/2026"), "both orders", **days)


def test_conventions_come_with_a_notice(tmp_path):
    instance, notices = read_noting(orders(tmp_path, "03.04.2026"), **HOURS)
    assert instance.due.tolist() == [32 * 24 - 6]
    assert "day.month.year" in notices and "00:00" in notices


def test_time_zones(tmp_path):
    path = orders(tmp_path, "2026-03-02T06:00Z", "2026-03-02 07:00")
    assert read(path, plan_start="2026-03-02T06:00+03:00", time_unit="h").due.tolist() == [3, 1]
    assert_refused(path, "has a time zone", **HOURS)


@pytest.mark.parametrize(
    ("due", "options", "cure"),
    [
        ("2026-03-04", {}, "give --plan-start and --time-unit"),
        ("2026-03-04", {"plan_start": "2026-03-02"}, "needs --time-unit"),
        ("5", {**HOURS, "time_unit": "hors"}, "did you mean 'hours'"),
        ("5", {**HOURS, "plan_start": "02/03/2026"}, "two ways"),
        ("5", {**HOURS, "plan_start": "Monday"}, "is not a date"),
        ("5", {"date_order": "ymd"}, "dmy, mdy"),
        ("03/04", HOURS, "full date"),
        ("14:00", HOURS, "full date"),
        ("2026-02-30", HOURS, "full date"),
        ("46085", HOURS, "lost its format"),
    ],
)
def test_refusals_name_the_cure(tmp_path, due, options, cure):
    assert_refused(orders(tmp_path, due), cure, **options)


def test_a_time_near_the_serial_number_of_today_is_still_a_time(tmp_path):
    path = orders(tmp_path, "46085", "1200")
    assert read(path, **{**HOURS, "time_unit": "minutes"}).due.tolist() == [46085, 1200]
