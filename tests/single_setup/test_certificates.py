import numpy as np
import pytest

from schedgap.instances import SingleSetup
from schedgap.validation.certificates import CertificateError, derive_bound
from tests.single_setup.tiny import sized
from tests.support import best_units

# Two triangles whose corners are paired at no cost. A tour can use only two of the pairs.
PRISM = SingleSetup(
    [
        [0, 1, 1, 0, 9, 9],
        [1, 0, 1, 9, 0, 9],
        [1, 1, 0, 9, 9, 0],
        [0, 9, 9, 0, 1, 1],
        [9, 0, 9, 1, 0, 1],
        [9, 9, 0, 1, 1, 0],
    ],
    cyclic=True,
)
COMB = {"weight": 2, "starts": [0, 1, 2, 3, 4, 5], "labels": [3, 5, 7, 2, 4, 6]}
TREE = {"kind": "one-tree", "scale": 1, "leaving": [0] * 6, "entering": [0] * 6}
CUTS = {**TREE, "kind": "cuts", "order": list(range(6)), "cuts": []}


def with_cut(**changes):
    return {**CUTS, "cuts": [{**COMB, **changes}]}


def test_correct():
    halves = {"scale": 2, "leaving": [2, 2, 2, 1, 1, 1], "entering": [2, 2, 2, 1, 1, 1]}
    assert derive_bound(PRISM, TREE) == 3
    assert derive_bound(PRISM, CUTS) == 3
    assert derive_bound(PRISM, {**with_cut(), **halves}) == 4 == best_units(PRISM)


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (with_cut(weight=-1), "out of range"),
        (with_cut(labels=[3, 5, 1, 2, 4, 0]), "even number of teeth"),
        (with_cut(labels=[3, 5, 7, 2, 4, 7]), "does not cross"),
        (with_cut(starts=[0], labels=[1]), "every node"),
        (with_cut(starts=[0], labels=[0]), "empty"),
        (with_cut(starts=[0, 1, 2, 3, 4, 6]), "runs"),
        (with_cut(starts=[0, 2, 1, 3, 4, 5]), "runs"),
        (with_cut(starts=[1, 2], labels=[0, 1]), "runs"),
        ({**CUTS, "order": [0, 1, 2, 3, 4, 4]}, "repeats"),
        ({**TREE, "scale": 0}, "out of range"),
        ({**TREE, "leaving": [0] * 7, "entering": [0] * 7}, "one multiplier too many"),
    ],
)
def test_incorrect(certificate, reason):
    with pytest.raises(CertificateError, match=reason):
        derive_bound(PRISM, certificate)


@pytest.mark.parametrize(
    "certificate",
    [
        {"kind": "cuts"},
        {**TREE, "leaving": [0.5] * 6},
        {**TREE, "entering": [0] * 5},
        {**CUTS, "cuts": [None]},
        {**CUTS, "cuts": 3},
        with_cut(starts=[], labels=[]),
        with_cut(labels=[3, 5]),
        with_cut(weight=True),
    ],
)
def test_unreadable(certificate):
    with pytest.raises(CertificateError):
        derive_bound(PRISM, certificate)


@pytest.mark.parametrize("size", [1, 2**30, 2**52, 2**100])
@pytest.mark.parametrize("seed", range(21))
def test_no_multipliers_pass_the_optimum_and_scaling_changes_nothing(seed, size):
    instance, random = sized(seed, jobs=5), np.random.default_rng(seed)
    nodes = len(instance.data.made_symmetric().distance)
    values = random.integers(-50, 50, (3, nodes)).tolist()
    order = random.permutation(nodes).tolist()

    def bound(kind, factor):
        leaving, entering, weights = ([factor * value for value in row] for row in values)
        certificate = {
            "kind": kind,
            "scale": factor,
            "leaving": leaving,
            "entering": leaving if seed % 4 == 1 else entering,
            "order": order,
            "cuts": [{"weight": abs(weights[0]), "starts": [0, 1, 3], "labels": [0, 1, 0]}],
        }
        return derive_bound(instance, certificate)

    for kind in ("one-tree", "cuts"):
        assert bound(kind, size) == bound(kind, 1) <= best_units(instance)
