"""The first seeds of the campaign in `soundness.py`."""

import pytest

from schedgap.instances.registry import PROBLEMS
from tests.soundness import check_mid, check_tiny


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("problem", PROBLEMS)
def test_tiny(problem, seed):
    check_tiny(problem, seed)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("problem", PROBLEMS)
def test_mid(problem, seed):
    check_mid(problem, seed)
