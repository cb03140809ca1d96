"""Small files, instances and results for the planning tests."""

import warnings

import openpyxl
import pytest

import schedgap
from schedgap.hybrid.result import Result
from schedgap.instances.exact import plain
from schedgap.validation.schedules import evaluate

HOSTILE_NAMES = ["<b>", "=1+1", "</script><img src=x>", "$a$ & $\\frac{$", "'=x", "-5", "_a\x07"]


def write(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def write_workbook(path, edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(path)
    return path


def read_noting(path, **options):
    """The instance, and all its notices as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        instance = schedgap.read(path, **options)
    return instance, "\n".join(str(notice.message) for notice in caught)


def read(path, **options):
    return read_noting(path, **options)[0]


def assert_refused(path, *parts, **options):
    with pytest.raises(schedgap.InputError) as caught:
        read(path, **options)
    for part in parts:
        assert part in str(caught.value)


def result_of(instance, sequences, **fields):
    """A result for a schedule made by hand."""
    if sequences is not None:
        timetable = evaluate(instance, sequences)
        objective = plain(timetable.objective)
        fields = {
            "status": "feasible",
            "objective": objective,
            "metrics": {name: plain(value) for name, value in timetable.metrics.items()},
            "trace": [{"seconds": 0.1, "objective": objective, "bound": 0, "source": "search"}],
            **fields,
        }
    return Result(
        problem=instance.problem,
        instance_sha256=instance.sha256,
        method="hybrid",
        sequences=sequences,
        **{"status": "unknown", **fields},
    )


def in_turn(instance):
    """The jobs dealt to the machines in turn, last first so that no order is the default."""
    jobs, machines = list(range(instance.job_count))[::-1], instance.sequence_count
    return [jobs[machine::machines] for machine in range(machines)]


def one_of_each(names=None):
    """Seven jobs of each problem, with zero lengths and decimals."""
    times = [[0, 0], [1.125, 2], [0, 0], [0, 0], [0, 0], [3, 1.5], [0, 0]]
    first = [row[0] for row in times]
    setup = [[0 if (a + b) % 2 == 0 or a > 3 else a + 1 for b in range(7)] for a in range(7)]
    common = {"job_names": names, "name": names and names[0]}
    return [
        schedgap.Dyo(
            machines=[1, 2],
            processing=times,
            due=[-1, 0, 1, 2, 3, 1, 0],
            release=[0, 0, 0, 1, 0, 0, 0],
            product=[0, 1, 0, 0, 0, 1, 0],
            changeover=[[0, 1], [2, 0]],
            group_names=names and names[:2],
            product_names=names and names[2:4],
            **common,
        ),
        schedgap.Gap(cost=times, resource=times, capacity=[9, 5], **common),
        schedgap.Unrelated(times, machine_names=names and names[:2], **common),
        schedgap.SingleSetup(setup, first, cyclic=True, **common),
        schedgap.ParallelSetup(first, setup, machines=2, initial_setup=[1] * 7, **common),
        schedgap.NoIdle(times, "flowtime", **common),
    ]


def plant(orders):
    """The thesis's 22 machines, with products and some late orders."""
    return schedgap.Dyo(
        machines=[9, 9, 4],
        processing=[[7 + k % 5, 11 + k % 6, 16 + k % 4] for k in range(orders)],
        due=[5 + 7 * k % (orders + 9) for k in range(orders)],
        product=[k % 3 for k in range(orders)],
        changeover=[[0, 1, 1], [2, 0, 1], [3, 2, 0]],
        job_names=[f"PO-{1001 + k}" for k in range(orders)],
        group_names=["automatic", "semi-automatic", "manual"],
        product_names=["white", "red", "blue"],
    )
