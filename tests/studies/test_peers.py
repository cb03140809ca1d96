"""OR-Tools stays in processes of its own, since it may clash with highspy."""

import csv
import importlib
import importlib.util
import json
import subprocess
import sys

import pytest

import schedgap
from schedgap.instances.exact import plain
from schedgap.instances.registry import PROBLEMS
from schedgap.validation.brute_force import optimum
from tests.support import ROOT

PEERS = ROOT / "benchmarks" / "peers"
SOLVE_EACH = """
import json, sys, cpsat
from schedgap.instances.formats.json_form import from_dict
print(json.dumps([cpsat.solve(from_dict(fields), 60, 1, 0) for fields in json.load(sys.stdin)]))
"""
pytestmark = pytest.mark.skipif(
    importlib.util.find_spec("ortools") is None, reason="the extra `peers` is not installed"
)


def test_each_cpsat_model_equals_brute_force(seeds=12):
    makers = [importlib.import_module(f"tests.{name.replace('-', '_')}.tiny") for name in PROBLEMS]
    instances = [maker.tiny(seed) for maker in makers for seed in range(seeds)]
    # CP-SAT refuses a model whose sums could overflow, and gives its bound as a double.
    instances = [instance for instance in instances if instance._scaled.largest < 2**40]
    fields = json.dumps([instance.to_dict() for instance in instances])
    options = {"cwd": PEERS, "input": fields, "text": True}
    answers = json.loads(subprocess.check_output([sys.executable, "-c", SOLVE_EACH], **options))
    assert {instance.problem for instance in instances} == set(PROBLEMS)
    for instance, answer in zip(instances, answers, strict=True):
        best = optimum(instance)
        if best is None:
            assert answer["statistics"]["solver_status"] == "INFEASIBLE"
        else:
            found = schedgap.check(instance, answer).objective
            assert found == answer["statistics"]["claimed_bound"] == plain(best), instance.to_dict()


def test_the_comparison_reads_a_case_as_its_flags_say(tmp_path):
    instance = schedgap.Gap(cost=[[1, 5], [4, 2]], resource=[[1, 1], [1, 1]], capacity=[1, 1])
    (tmp_path / "two.json").write_text(json.dumps(instance.to_dict()))
    cases = tmp_path / "cases.csv"
    cases.write_text("suite,name,file,problem,flags\ntoy,two,two.json,gap,--maximize\n")
    command = [sys.executable, PEERS / "compare.py", cases, "-o", tmp_path / "out"]
    printed = subprocess.check_output([*command, "--time-limit", "60"], text=True)
    assert "| all | schedgap 60 s | 1/1 | 0.00 | 0.00 | 1 | 1/1 | 1/1 | 1/1 |" in printed
    with (tmp_path / "out" / "peers.csv").open() as file:
        rows = [(row["solver"], row["objective"], row["bound"]) for row in csv.DictReader(file)]
    assert rows == [(solver, "9", "9") for solver in ("schedgap 60 s", "cp-sat", "highs")]
