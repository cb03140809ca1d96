"""What a released version wrote must open, and check, for good. Never regenerate these samples."""

import json

import pytest

import schedgap
from schedgap.instances.registry import PROBLEMS, problem_module
from tests.support import ROOT

RESULTS = sorted((ROOT / "tests" / "samples").glob("v*/*.result.json"))


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_stored_result_opens_whole_and_its_claims_still_check(path):
    instance = schedgap.read(path.with_name(path.name.replace(".result.", ".instance.")))
    stored, result = json.loads(path.read_text()), schedgap.Result.load(path)
    assert stored.items() <= result.to_dict().items()
    assert result.instance_sha256 == instance.sha256
    verdict = schedgap.check(instance, path)
    assert verdict
    assert (verdict.objective, verdict.certified_bound) == (
        result.objective,
        result.certified_bound,
    )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_kind_of_certificate_has_a_sample(problem):
    results = [result for result in map(schedgap.Result.load, RESULTS) if result.problem == problem]
    sampled = {result.certificate["kind"] for result in results if result.certificate}
    assert sampled == set(problem_module(problem, "validation.{}.certificate").KINDS)


def test_a_front_keeps_its_keys_and_its_points():
    folder = ROOT / "tests" / "samples" / "v1"
    stored = json.loads((folder / "dyo-paths.front.json").read_text())
    fresh = schedgap.pareto(schedgap.read(folder / "dyo-paths.instance.json")).to_dict()
    assert stored["complete"] and stored.keys() <= fresh.keys()
    for old, new in zip(stored["points"], fresh["points"], strict=True):
        assert old.keys() <= new.keys()
        assert all(old[key] == new[key] for key in old.keys() - {"sequences"})
