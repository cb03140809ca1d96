"""What the tests of every problem share."""

from pathlib import Path

import pytest

import schedgap
from schedgap.hybrid.links import LocalLink
from schedgap.instances.base import INFEASIBLE
from schedgap.instances.exact import plain
from schedgap.validation.brute_force import optimum

ROOT = Path(__file__).resolve().parent.parent
BENCHMARKS = ROOT.parent / "shared" / "benchmarks"

needs_benchmarks = pytest.mark.skipif(
    not BENCHMARKS.is_dir(), reason="the public benchmark files are not in ../shared/benchmarks"
)


def best_units(instance):
    """The optimum by brute force, in the units that solvers minimise."""
    best = optimum(instance)
    return INFEASIBLE if best is None else instance._units(best)


def run_in_process(prove, instance, start=None, seconds=20):
    """Runs a prover or a relaxation with no search beside it, and returns the link."""
    link = LocalLink(instance, seconds=seconds, start=start)
    prove(instance, link)
    return link


def assert_solves_exactly(instance, units=None, **options):
    """`solve` proves the brute-force optimum, and `check` accepts the whole result."""
    units = best_units(instance) if units is None else units
    result = schedgap.solve(instance, **{"time_limit": 60, **options})
    if units == INFEASIBLE:
        assert (result.status, result.sequences) == ("infeasible", None)
    else:
        assert (result.status, result.objective) == ("optimal", plain(units * instance.unit))
        assert result.bound == result.objective
    assert schedgap.check(instance, result).errors == []
    return result
