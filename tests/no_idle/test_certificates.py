import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schedgap.instances import NoIdle
from schedgap.validation.certificates import CertificateError, derive_bound
from tests.support import best_units

from .tiny import tiny

SHOP = NoIdle([(2, 0, 3), (1, 4, 1), (3, 0, 2)])  # its optimum is 10
PLAIN = {"scale": 1, "cells": [], "weights": [], "prices": [0, 0, 0]}
WEIGHTED = {"kind": "position-weights", **PLAIN}
ENUMERATED = {"kind": "enumeration", "target": 10, **PLAIN}


@pytest.mark.parametrize(
    ("certificate", "expected"),
    [
        # Johnson's lags are 2 and 0, and the last machine works for 6.
        ({"kind": "johnson", "machines": [0, 1, 2]}, 8),
        # With the middle machine as a delay the jobs are (2, 3), (5, 5), (3, 2): a lag of 4.
        ({"kind": "johnson", "machines": [0, 2]}, 10),
        ({"kind": "johnson", "machines": []}, 6),
        (WEIGHTED, 8),
        # Both lags are weighed at the first position, which job 0 fills at a cost of 2 + 0.
        (WEIGHTED | {"cells": [0, 1], "weights": [1, 1], "prices": [2, 0, 0]}, 8),
        (ENUMERATED, 10),
        (ENUMERATED | {"target": 3}, 3),
    ],
)
def test_correct(certificate, expected):
    assert derive_bound(SHOP, certificate) == expected


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        ({"kind": "johnson", "machines": [0, 2, 0, 2]}, "increasing order"),
        (ENUMERATED | {"target": 11}, "better than the target"),
        (WEIGHTED | {"cells": [0, 2], "weights": [1, 1]}, "more than the scale"),
        (WEIGHTED | {"cells": [0], "weights": [-1]}, "out of range"),
    ],
)
def test_incorrect(certificate, reason):
    with pytest.raises(CertificateError, match=reason):
        derive_bound(SHOP, certificate)


@pytest.mark.parametrize(
    "change",
    [
        {"scale": 0},
        {"scale": 2**60},
        {"target": None},
        {"target": 2**70},
        {"cells": [6], "weights": [1]},
        {"cells": [0], "weights": []},
        {"cells": [0], "weights": [0.5]},
        {"prices": [0, 0]},
        {"prices": [0, 0, 2**63]},
    ],
)
def test_unreadable(change):
    with pytest.raises(CertificateError):
        derive_bound(SHOP, ENUMERATED | change)


@settings(max_examples=40)
@given(st.integers(0, 13), st.data())
def test_no_multipliers_prove_more_than_the_optimum(seed, data):
    instance = tiny(seed)
    jobs, machines = instance.data.processing.shape
    scale = data.draw(st.sampled_from([1, 12, 2**13, 2**20]))
    count = jobs * (machines - 1)
    weights = st.lists(st.integers(0, scale // jobs), min_size=count, max_size=count)
    price = st.integers(-999, 999) | st.sampled_from([-(2**59), 2**59])
    fields = {
        "scale": scale,
        "cells": list(range(count)),
        "weights": data.draw(weights),
        "prices": data.draw(st.lists(price, min_size=jobs, max_size=jobs)),
    }
    best = best_units(instance)
    assert derive_bound(instance, {"kind": "position-weights", **fields}) <= best
    with pytest.raises(CertificateError):
        derive_bound(instance, {"kind": "enumeration", "target": best + 1, **fields})
