import pytest
from hypothesis import given
from hypothesis import strategies as st

from schedgap import Gap
from schedgap.instances.base import INFEASIBLE
from schedgap.validation.certificates import CertificateError, derive_bound
from tests.gap.tiny import tiny
from tests.support import best_units

# The cheap agent holds one job, or one and a half if jobs could be split. The optimum is 21.
THREE = Gap([[1, 11], [1, 11], [1, 9]], [[2, 1]] * 3, [3, 3])
THREE_OF_SIX = Gap([[1, 1]] * 3, [[6, 6], [6, 6], [6, 7]], [10, 10])
PRICES = {"kind": "prices", "scale": 1, "prices": [5, 0]}
KNAPSACKS = {
    "kind": "knapsacks",
    "scale": 1,
    "multipliers": [10, 10, 8],
    "prices": [0, 0],
    "reaches": [100, 100],
    "steps": [1, 1],
}


@pytest.mark.parametrize(
    ("certificate", "bound"),
    [
        (PRICES, 16),
        ({**PRICES, "scale": 10**30, "prices": [5 * 10**30, 0]}, 16),
        ({**PRICES, "prices": [0, 0]}, 3),
        (KNAPSACKS, 21),
        ({**KNAPSACKS, "prices": [5, 0], "reaches": [0, 0]}, 16),
        ({**KNAPSACKS, "prices": [5, 0], "reaches": [3, 0]}, 19),
        ({**KNAPSACKS, "steps": [3, 1]}, 3),
    ],
)
def test_correct(certificate, bound):
    assert derive_bound(THREE, certificate) == bound


def test_correct_proofs_of_infeasibility():
    for certificate in ({"kind": "counts"}, {**KNAPSACKS, "scale": 0}):
        assert derive_bound(THREE_OF_SIX, certificate) == INFEASIBLE


@pytest.mark.parametrize(
    "certificate", [{"kind": "counts"}, {**PRICES, "scale": 0}, {**KNAPSACKS, "scale": 0}]
)
def test_incorrect(certificate):
    with pytest.raises(CertificateError, match="does not show"):
        derive_bound(THREE, certificate)


@pytest.mark.parametrize(
    "certificate",
    [
        {"kind": "prices"},
        {**PRICES, "prices": [5]},
        {**PRICES, "prices": [5, -1]},
        {**PRICES, "prices": [5.0, 0]},
        {**PRICES, "scale": -1},
        {**KNAPSACKS, "multipliers": [2**61, 0, 0]},
        {**KNAPSACKS, "prices": [2**60, 0]},
        {**KNAPSACKS, "steps": [0, 1]},
        {**KNAPSACKS, "reaches": [-1, 0]},
    ],
)
def test_unreadable(certificate):
    with pytest.raises(CertificateError):
        derive_bound(THREE, certificate)


def test_a_huge_table_is_refused_before_it_is_allocated():
    instance = Gap([[1, 11], [1, 11], [1, 9]], [[10**12 + 1, 1]] * 3, [2 * 10**12, 3])
    with pytest.raises(CertificateError, match="too wide"):
        derive_bound(instance, KNAPSACKS)


NUMBERS = st.integers(0, 60) | st.integers(0, 61).flatmap(lambda bits: st.integers(0, 2**bits))


@given(st.integers(0, 17), st.sampled_from(["prices", "knapsacks"]), st.data())
def test_no_numbers_prove_too_much(seed, kind, data):
    instance = tiny(seed)

    def numbers(count):
        return data.draw(st.lists(NUMBERS, min_size=count, max_size=count))

    certificate = {
        "kind": kind,
        "scale": data.draw(NUMBERS),
        "multipliers": numbers(instance.job_count),
        "prices": numbers(instance.sequence_count),
        "reaches": numbers(instance.sequence_count),
        "steps": [1 + step for step in numbers(instance.sequence_count)],
    }
    try:
        bound = derive_bound(instance, certificate)
    except CertificateError:
        return
    assert bound <= best_units(instance)
