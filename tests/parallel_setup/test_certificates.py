"""Certificates that are correct, incorrect and unreadable."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from schedgap.instances import ParallelSetup
from schedgap.models.parallel_setup.quick import quick_bound
from schedgap.models.parallel_setup.subsets import best_schedule
from schedgap.validation.certificates import CertificateError, derive_bound
from tests.parallel_setup.tiny import drawn, tiny

# Some machine runs two jobs, which takes 3 + 1 + 3.
THREE = ParallelSetup([3, 3, 3], [[0, 1, 1], [1, 0, 1], [1, 1, 0]], machines=2)
ASSIGNMENT = {"kind": "assignment", "busiest": 2, "weights": [1], "potentials": [-1, -1, -1]}
PATHS = {"kind": "paths", "makespan": 6, "step": 1, "prices": [1, 1, 1]}


@pytest.mark.parametrize(
    ("certificate", "bound"),
    [
        ({"kind": "simple"}, 5),
        (ASSIGNMENT, 5),
        ({**ASSIGNMENT, "busiest": 1}, 7),
        ({**ASSIGNMENT, "weights": [2**100], "potentials": [-(2**100)] * 3}, 5),
        (PATHS, 7),
        ({**PATHS, "makespan": 5, "step": 3}, 6),
        ({"kind": "subsets"}, 7),
    ],
)
def test_correct(certificate, bound):
    assert derive_bound(THREE, certificate) == bound


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        ({**PATHS, "makespan": 7}, "can earn"),
        ({**PATHS, "step": 2}, "can earn"),
        ({**PATHS, "prices": [0, 0, 0]}, "can earn"),
        ({**ASSIGNMENT, "weights": [0]}, "weights are 0"),
        ({**ASSIGNMENT, "weights": [-1]}, "out of range"),
        ({**ASSIGNMENT, "busiest": 3}, "out of range"),
    ],
)
def test_incorrect(certificate, reason):
    with pytest.raises(CertificateError, match=reason):
        derive_bound(THREE, certificate)


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        ({"kind": "paths"}, "missing"),
        ({**PATHS, "step": 0}, "out of range"),
        ({**PATHS, "makespan": 10**15}, "too fine"),
        ({**PATHS, "makespan": 10**6}, "too fine"),
        ({**PATHS, "prices": [1, 1, 2**64]}, "out of range"),
        ({**ASSIGNMENT, "potentials": [0, 0]}, "entries"),
        ({**ASSIGNMENT, "potentials": [0, 0, 0.5]}, "other than integers"),
    ],
)
def test_unreadable(certificate, reason):
    with pytest.raises(CertificateError, match=reason):
        derive_bound(THREE, certificate)


def test_subsets_are_refused_on_a_large_instance():
    with pytest.raises(CertificateError, match="too large"):
        derive_bound(drawn("low", 40, 2), {"kind": "subsets"})


@pytest.mark.parametrize("machines", [1, 2, 3, 14, 40])
@pytest.mark.parametrize("jobs", range(11, 19))
def test_the_checker_takes_the_quick_bound_on_both_sides_of_the_subset_limit(jobs, machines):
    instance = drawn("low", jobs, machines)
    bound = quick_bound(instance)
    assert derive_bound(instance, bound.certificate) == bound.value


@given(st.integers(0, 200), st.data())
def test_no_certificate_proves_more_than_the_optimum(seed, data):
    instance = tiny(seed)
    jobs, kinds = instance.data.processing.shape
    best = best_schedule(instance.data).objective

    def numbers(count, low, high):
        return data.draw(st.lists(st.integers(low, high), min_size=count, max_size=count))

    assignment = {
        "kind": "assignment",
        "busiest": data.draw(st.integers(1, min(jobs, instance.machines or 1))),
        "weights": numbers(kinds, 1, 3),
        "potentials": numbers(jobs * kinds, -best, best),
    }
    assert derive_bound(instance, assignment) <= best
    step = best // data.draw(st.integers(1, 60)) + 1
    paths = {"kind": "paths", "makespan": best, "step": step, "prices": numbers(jobs, 0, 9)}
    with pytest.raises(CertificateError, match="can earn"):
        derive_bound(instance, paths)
