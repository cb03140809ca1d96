"""The shared random choices have the distributions that the papers ask for."""

import math
from collections import Counter

import numpy as np
import pytest

from schedgap.heuristics.evolution import selection
from schedgap.heuristics.randomness import new_random
from tests.published.support import from_python

DRAWS = 6000


def shares(draw):
    counts = Counter(draw() for _ in range(DRAWS))
    return {outcome: count / DRAWS for outcome, count in counts.items()}


def test_a_tournament_ranks_two_different_members():
    tournament, random, cost = from_python(selection.tournament), new_random(0), np.array([5, 1, 3])
    wanted = {(1, 0): 1 / 3, (1, 2): 1 / 3, (2, 0): 1 / 3}
    assert shares(lambda: tournament(random, cost)) == pytest.approx(wanted, abs=0.02)


def test_the_wheel_favours_low_costs():
    spin, random, wheel = from_python(selection.spin), new_random(0), np.zeros(3)
    from_python(selection.build_wheel)(np.array([20, 10, 20]), wheel)
    wanted = {0: 0.25, 1: 0.5, 2: 0.25}
    assert shares(lambda: spin(random, wheel)) == pytest.approx(wanted, abs=0.02)


def test_a_rise_is_accepted_less_often_the_larger_it_is():
    accepts, random = from_python(selection.accepts), new_random(0)
    assert shares(lambda: accepts(random, 3, 2.0))[True] == pytest.approx(math.exp(-1.5), abs=0.02)
    assert [accepts(random, rise, 0.0) for rise in (-1, 0, 1)] == [True, True, False]
