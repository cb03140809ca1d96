"""The invariants that the loop enforces for every problem."""

import pytest

from schedgap import SolverError, Unrelated, check, generate
from schedgap.hybrid.budget import Budget
from schedgap.hybrid.concluding import conclude
from schedgap.hybrid.tracker import Tracker
from schedgap.instances.base import INFEASIBLE
from schedgap.models.parallel_setup.simple import simple_bound
from schedgap.models.proof import Bound, Schedule
from schedgap.models.unrelated.quick import quick_bound

INSTANCE = Unrelated([[3, 3], [4, 4], [5, 5]])
OPTIMAL = Schedule(7, [[0, 1], [2]])


def result_of(*events):
    tracker = Tracker(INSTANCE)
    for event in events:
        tracker.proved(event) if isinstance(event, Bound) else tracker.found(event, "test")
    return conclude(tracker, method="test")


def test_a_model_cut_against_a_value_proves_no_more_than_that_value():
    assert result_of(Bound(100, "cut", below=6), OPTIMAL).bound == 6
    assert result_of(Bound(INFEASIBLE, "cut", below=6)).status == "unknown"
    assert result_of(Bound(INFEASIBLE, "cut", below=7), OPTIMAL).status == "optimal"


@pytest.mark.parametrize("value", [8, INFEASIBLE])
def test_a_bound_beyond_a_schedule_raises_in_either_order(value):
    for events in [(OPTIMAL, Bound(value, "wrong")), (Bound(value, "wrong"), OPTIMAL)]:
        with pytest.raises(SolverError, match="contradicts"):
            result_of(*events)


@pytest.mark.parametrize("schedule", [Schedule(6, OPTIMAL.sequences), Schedule(7, [[0, 1], []])])
def test_a_schedule_that_fails_the_checker_is_never_returned(schedule):
    with pytest.raises(SolverError):
        result_of(schedule)


def test_a_certificate_that_proves_less_than_its_claim_is_never_returned():
    true = quick_bound(INSTANCE)
    assert result_of(true).certified_bound == true.value
    with pytest.raises(SolverError, match="certificate"):
        result_of(Bound(true.value + 1, true.source, true.certificate))


def test_a_certificate_too_large_to_check_gives_way_to_the_first():
    instance = generate("parallel-setup", jobs=40, machines=2)
    simple = simple_bound(instance.data)
    for earlier, certified in (([], None), ([simple], simple.value * instance.unit)):
        tracker = Tracker(instance)
        for bound in [*earlier, Bound(simple.value + 1, "subsets", {"kind": "subsets"})]:
            tracker.proved(bound)
        result = conclude(tracker, method="test")
        assert (result.bound_source, result.certified_bound) == ("subsets", certified)
        assert "from subsets was dropped" in result.notices[0]
        assert check(instance, result).errors == []


def test_only_a_slow_start_up_shortens_the_limit_and_only_a_little():
    limits = [Budget(10).after_start_up(seconds).seconds for seconds in (1, 1.7, 60)]
    assert limits == pytest.approx([10, 9.5, 9.2])
    assert Budget(iterations=5).after_start_up(60) == Budget(iterations=5)
