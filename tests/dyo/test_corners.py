"""The prover's HiGHS and branching steps against the dynamic program that usually spares them."""

import random

import pytest

from schedgap.models.dyo.dealing import Dealer
from schedgap.models.dyo.subsets import exact_front
from tests.dyo.tiny import cornered
from tests.soundness import check_without_shortcuts


@pytest.mark.parametrize("seed", range(40))
def test_no_bound_passes_the_optimum(seed):
    instance = cornered(seed)
    front = exact_front(instance.data, lambda: False)
    best = min(instance.data.makespan_weight * span + late for span, late, _ in front)
    start = Dealer(instance.data).from_scratch()
    check_without_shortcuts("dyo", instance, start, best, random.Random(seed))
