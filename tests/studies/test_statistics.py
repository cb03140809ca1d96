import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from schedgap.experiments.analysis.measures import Curve, primal_gap
from schedgap.experiments.analysis.significance import holm, mann_whitney, paired_t, wilcoxon

# The Min columns of Kızılay's Table 12.
VNS = [245, 241, 240, 236, 240, 241, 250, 244, 243, 242]
DABC = [248, 260, 248, 250, 237, 257, 253, 243, 257, 250]
GA = [255, 244, 251, 240, 262, 253, 264, 266, 252, 266]
samples = st.lists(st.integers(0, 6), min_size=2, max_size=9)


@pytest.mark.parametrize(
    ("first", "second", "printed"),
    [
        (DABC, VNS, (139.5, 0.0099, 8, 3, 14, 95.5)),
        (VNS, GA, (65.5, 0.0031, -12.5, -22, -6, 95.5)),
        (
            [746.5, 4797.3, 12837.8, 25566.4, 42562.0],
            [739.8, 4606.0, 12005.2, 22762.2, 37471.9],
            (30, 0.6761, 832.6, -24634.1, 30556.8, 96.3),
        ),
    ],
)
def test_mann_whitney_gives_the_figures_that_kizilay_prints(first, second, printed):
    test = mann_whitney(first, second)
    assert tuple(map(round, test, (1, 4, 1, 1, 1, 1))) == printed


@given(samples, samples)
def test_w_is_the_rank_sum_and_swapping_the_samples_mirrors_the_test(first, second):
    test, mirrored = mann_whitney(first, second), mann_whitney(second, first)
    assert test.statistic == stats.rankdata(first + second)[: len(first)].sum()
    assert test.low <= test.estimate <= test.high and 0 < test.p <= 1
    assert (mirrored.p, mirrored.low) == pytest.approx((test.p, -test.high))


def test_the_paired_t_test_is_scipys():
    test, expected = paired_t(DABC, VNS), stats.ttest_rel(DABC, VNS)
    assert test[:2] == pytest.approx(expected[:2])
    assert (test.low, test.high) == pytest.approx(expected.confidence_interval())


def test_wilcoxon_equals_an_enumeration_of_the_signs():
    differences = np.subtract(DABC, VNS)
    ranks = stats.rankdata(abs(differences))
    sums = np.array(list(itertools.product((0, 1), repeat=10))) @ ranks
    smaller = ranks[differences < 0].sum()
    assert wilcoxon(DABC, VNS)[:2] == pytest.approx((smaller, 2 * (sums <= smaller).mean()))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("test", [mann_whitney, paired_t, wilcoxon])
def test_equal_samples_and_constant_differences_give_no_nan(test):
    assert test([3, 3, 3], [3, 3, 3]).p == 1
    assert not any(value != value for value in test([0.3, 1.3, 2.3], [0.1, 1.1, 2.1]))


def test_holm_steps_down_and_never_decreases():
    assert holm([0.01, 0.04, None, 0.03, 0.005]) == pytest.approx([0.03, 0.06, None, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1, 1]


def test_the_primal_integral_counts_the_time_before_the_first_schedule():
    assert [primal_gap(*pair) for pair in [(0, 0), (5, 0), (-1, 2), (125, 100)]] == [0, 1, 1, 0.2]
    assert Curve([(2, 0.5), (6, 0.25)], 10).integral() == 2 + 2 + 1
    assert Curve([], 10).integral() == 10
