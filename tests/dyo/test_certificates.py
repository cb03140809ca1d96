import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import schedgap
from schedgap.models.dyo.grid import EVERY_SLACK, make_grid, whole_units
from schedgap.models.dyo.jobs import each_job, merged, separated
from schedgap.models.dyo.relaxed import AllPaths, SomePaths
from schedgap.validation.certificates import CertificateError, derive_bound
from tests.dyo.test_prover import optimum
from tests.dyo.tiny import mid, tiny

# One machine and two jobs of 2 steps, due at 2 and at 3: one of them is late by 1.
TWO_JOBS = schedgap.Dyo([1], [[2], [2]], [2, 3], alpha=0)
PRICES = {"kind": "prices", "shares": [1], "scale": 2, "width": 2, "prices": [[1]]}
PATHS = {
    "kind": "paths",
    "shares": [1],
    "scale": 1,
    "step": 1,
    "horizon": 4,
    "multipliers": [[1, 1]],
}
PAIRED = {**PATHS, "kind": "paired-paths", "ranks": [0, 1], "multipliers": [[1, 1]]}


@pytest.mark.parametrize("certificate", [PRICES, PATHS, PAIRED])
def test_correct_certificates(certificate):
    assert derive_bound(TWO_JOBS, certificate) == 1


def test_a_job_may_follow_itself_only_in_plain_paths():
    instance = schedgap.Dyo([1], [[1], [3]], [4, 0], weight=[1, 2], alpha=0)
    paired = {**PAIRED, "multipliers": [[1, 6]]}
    assert derive_bound(instance, paired) == 6
    assert derive_bound(instance, {**paired, "kind": "paths"}) == 3


@pytest.mark.parametrize(
    ("certificate", "change"),
    [
        (PRICES, {"prices": [[-1]]}),
        (PRICES, {"prices": [[2**59]]}),
        (PRICES, {"prices": [[1] * 9]}),
        (PRICES, {"shares": [0]}),
        (PRICES, {"shares": [-1]}),
        (PRICES, {"scale": 0}),
        (PRICES, {"scale": 2**58}),
        (PRICES, {"width": 0}),
        (PATHS, {"step": 0}),
        (PATHS, {"step": 10**9}),
        (PATHS, {"horizon": 10**9}),
        (PATHS, {"multipliers": [[2**62, 1]]}),
        (PATHS, {"multipliers": [[1, 1]] * 65}),
        (PAIRED, {"ranks": [-1, 0]}),
    ],
)
def test_incorrect_certificates(certificate, change):
    with pytest.raises(CertificateError):
        derive_bound(TWO_JOBS, {**certificate, **change})


@pytest.mark.parametrize("certificate", [PRICES, PATHS, PAIRED])
@pytest.mark.parametrize("value", [None, "1", 1.5, True, [], [[]], [[1, 2, 3], 4], {"a": 1}])
def test_unreadable_certificates(certificate, value):
    for key in certificate.keys() - {"kind"}:
        with pytest.raises(CertificateError):
            derive_bound(TWO_JOBS, {**certificate, key: value})


@settings(max_examples=120)
@given(st.integers(0, 60), st.sampled_from(["prices", "paths", "paired-paths"]), st.randoms())
def test_no_multipliers_prove_more_than_the_optimum(seed, kind, random):
    instance = tiny(seed)
    data, best = instance.data, optimum(instance)
    longest, groups = max(data.horizon, 1), range(len(data.machines))
    step = random.randint(1 + longest // 60, max(longest // 5, 1 + longest // 60))
    most = 2 * best // instance.job_count + 3
    certificate = {
        "kind": kind,
        "shares": [random.randint(1, 9) for _ in groups],
        "scale": 1,
        "step": min(step, longest),
        "horizon": random.randint(1, max(longest // step, 1)),
        "multipliers": [[random.randint(-2, most) for _ in data.release] for _ in range(3)],
        "ranks": [random.randint(0, instance.job_count) for _ in data.release],
        "width": max(longest // 6, 1),
        "prices": [[random.randint(0, 1 + 4 * most // longest) for _ in range(2)] for _ in groups],
    }
    assert derive_bound(instance, certificate) <= best


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("paired", [False, True])
def test_the_checker_finds_the_same_paths_as_the_solver(seed, paired):
    given = mid(seed).to_dict()
    del given["problem"]
    instance = schedgap.Dyo(**{**given, "alpha": 0})
    jobs, type_of = separated(*merged(each_job(instance.data)))
    step = 1 + seed % 3
    grid = make_grid(instance, jobs, min(20, instance.data.horizon // step), step)
    random = np.random.default_rng(seed)
    earned = np.minimum(grid.outside[1], 9 * grid.scale) * random.random(len(type_of))
    multipliers, relaxed = earned.astype(np.int64) // 4, AllPaths(grid)
    if paired:
        relaxed = SomePaths(grid, relaxed.arcs(multipliers, 20, EVERY_SLACK), 10**6)
    certificate = {
        "kind": "paired-paths" if paired else "paths",
        "shares": [1] * len(grid.machines),
        "scale": grid.scale,
        "step": step,
        "horizon": grid.horizon,
        "ranks": type_of.tolist(),
        "multipliers": [multipliers[type_of].tolist()],
    }
    value = whole_units(grid, relaxed.values(multipliers))[-1]
    assert derive_bound(instance, certificate) == max(value, 0)
