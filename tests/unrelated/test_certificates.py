import pytest

from schedgap import Unrelated
from schedgap.validation.certificates import CertificateError, derive_bound

# The optimum is 6, where the linear bound is 5.
THREE = Unrelated([[3, 3], [3, 3], [3, 4]])
PRICES = {"kind": "prices", "limit": 4, "prices": [1, 1]}
TERMS = {"prices": [0, 0], "reaches": [9, 9], "steps": [1, 1]}
KNAPSACKS = {"kind": "knapsacks", "limit": 5, "multipliers": [1, 1, 1], **TERMS}
SPLIT, LEAF = {"job": 0, "machine": 1}, {"multipliers": [1, 1], **TERMS}
CASES = {"kind": "cases", "limit": 5, "cases": [SPLIT, LEAF, LEAF]}


@pytest.mark.parametrize(
    ("certificate", "bound"),
    [
        (PRICES, 5),
        ({**PRICES, "limit": 2, "prices": [0, 0]}, 3),
        ({**PRICES, "limit": -1}, 0),
        ({"kind": "counts", "limit": 5}, 6),
        (KNAPSACKS, 6),
        (CASES, 6),
        ({**CASES, "cases": [SPLIT, {"job": 1, "machine": 0}, {}, {}, LEAF]}, 6),
    ],
)
def test_correct(certificate, bound):
    assert derive_bound(THREE, certificate) == bound


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        ({**PRICES, "limit": 5}, "does not rule out"),
        ({"kind": "counts", "limit": 6}, "does not rule out"),
        ({**KNAPSACKS, "limit": 6}, "does not rule out"),
        ({**KNAPSACKS, "multipliers": [1, 1, 0]}, "does not rule out"),
        ({**CASES, "limit": 6}, "not ruled out"),
        ({**CASES, "cases": []}, "do not cover"),
        ({**CASES, "cases": [SPLIT, LEAF]}, "do not cover"),
        ({**CASES, "cases": [SPLIT, LEAF, LEAF, LEAF]}, "left over"),
    ],
)
def test_incorrect(certificate, reason):
    with pytest.raises(CertificateError, match=reason):
        derive_bound(THREE, certificate)


def test_a_case_that_is_a_schedule_is_not_ruled_out():
    with pytest.raises(CertificateError, match="not ruled out"):
        derive_bound(Unrelated([[3, None], [None, 2]]), {**CASES, "cases": [LEAF]})


@pytest.mark.parametrize(
    "certificate",
    [
        {"kind": "counts"},
        {**PRICES, "limit": 2**62},
        {**PRICES, "prices": [1, -1]},
        {**KNAPSACKS, "multipliers": [1, 1]},
        {**CASES, "cases": [3]},
        {**CASES, "cases": [{"job": 3, "machine": 0}]},
        {**CASES, "cases": [SPLIT, {}, {}]},
    ],
)
def test_unreadable(certificate):
    with pytest.raises(CertificateError):
        derive_bound(THREE, certificate)
