import numpy as np
import pytest

from schedgap import Unrelated
from schedgap.hybrid.links import LocalLink
from schedgap.instances.base import INFEASIBLE
from schedgap.models.highs import run_milp, safe_bound
from schedgap.models.program import Program


def cover(need, scale=1):
    """Least cost of items of sizes 3, 4, 5 and costs 4, 6, 7 that add up to `need`."""
    sizes = np.array([3, 4, 5]) * scale
    return Program.from_entries([4, 6, 7], [(0, [0, 1, 2], sizes)], [need * scale], [np.inf])


def run(program, **settings):
    return run_milp(program, LocalLink(Unrelated([[1]])), **settings)


def test_the_bound_is_rounded_up_only_past_the_tolerance():
    assert [safe_bound(value, cover(7)) for value in (9.1, 10.0, 10.000001)] == [10, 10, 10]
    assert safe_bound(10.5, cover(7, scale=10**6)) == 6
    assert safe_bound(10.0, cover(7, scale=10**7)) is None


@pytest.mark.parametrize(("cutoff", "bound"), [(None, 10), (11, 10), (10, 10), (8, 8)])
def test_a_cutoff_caps_the_bound(cutoff, bound):
    outcome = run(cover(7), cutoff=cutoff)
    assert outcome.finished and outcome.bound == bound


def test_infeasibility_is_believed_only_of_a_well_scaled_program():
    assert run(cover(13)).bound == INFEASIBLE
    assert run(cover(13, scale=10**8)).bound is None


def test_only_a_feasible_start_counts_as_accepted():
    assert run(cover(7), start=np.array([1.0, 1, 1])).start_accepted is True
    assert run(cover(7), start=np.array([1.0, 0, 0])).start_accepted is False


def test_an_error_in_a_callback_surfaces():
    with pytest.raises(ZeroDivisionError):
        run(cover(7), on_solution=lambda values: 1 / 0)
