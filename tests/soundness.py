"""The soundness campaign: no invalid bound and no false `optimal`, whatever the route.

    python -m tests.soundness --tiny 2000 --mid 200 [--problem NAME] [--first-seed K]

Tiny instances are compared with brute force. Mid-sized ones are solved by several routes, cut
short at random moments, and no route's bound may pass any route's schedule. The test suite runs
the first few seeds.
"""

import argparse
import copy
import importlib
import logging
import random
import sys
import time
import traceback
from unittest import mock

import schedgap
from schedgap.hybrid import catalogue
from schedgap.hybrid.tasks import Prove, Relax
from schedgap.instances.base import INFEASIBLE
from schedgap.instances.exact import plain
from schedgap.instances.registry import PROBLEMS, problem_module
from schedgap.validation.certificates import CertificateError, derive_bound
from schedgap.validation.schedules import evaluate
from tests.support import assert_solves_exactly, best_units, run_in_process

CORRUPTIONS = 6


def instances_of(problem):
    return importlib.import_module(f"tests.{problem.replace('-', '_')}.tiny")


def check_tiny(problem, seed):
    """The hybrid on every seed, and one relaxation, formulation and method in rotation."""
    instance, draw = instances_of(problem).tiny(seed), random.Random(seed)
    best = best_units(instance)
    results = [
        assert_solves_exactly(instance, best, seed=seed, threads=1 if seed % 16 == 15 else 2)
    ]
    method = draw.choice(["heuristic", *catalogue.published_methods(problem)])
    results += attempt(instance, method=method, iterations=1, seed=seed)
    formulation = draw.choice(list(catalogue.formulations(problem)))
    start = draw.choice([None, results[-1].sequences])
    solved = attempt(instance, method="milp", formulation=formulation, start=start, time_limit=0.25)
    certificates = [result.certificate for result in results + solved]
    for result in results + solved:
        assert_sound(instance, result, best)
    relaxation = Relax(draw.choice(list(catalogue.relaxations(problem))))
    for task in (relaxation, Prove()):
        certificates += check_task(task, instance, results[-1].sequences, best, draw, 5)
    check_without_shortcuts(problem, instance, results[-1].sequences, best, draw)
    for certificate in filter(None, certificates):
        check_corruptions(instance, certificate, best, draw)


def check_without_shortcuts(problem, instance, start, best, draw):
    """A dynamic program settles tiny instances; without it, the rest of the prover must."""
    if shortcuts := getattr(instances_of(problem), "WITHOUT_SHORTCUTS", None):
        with mock.patch.multiple(problem_module(problem, "models.{}.prover"), **shortcuts):
            check_task(Prove(), instance, start, best, draw, 0.15)


def check_mid(problem, seed, seconds=0.4):
    instance, draw = instances_of(problem).mid(seed), random.Random(seed)
    results = attempt(instance, method="heuristic", iterations=1, seed=seed)
    # A poor start makes the provers cut against a value that is not the optimum.
    start = results[0].sequences
    results += attempt(instance, time_limit=seconds * draw.random(), seed=seed)
    formulation = draw.choice(list(catalogue.formulations(problem)))
    limit = seconds * draw.random()
    results += attempt(
        instance, method="milp", formulation=formulation, start=start, time_limit=limit
    )
    schedules = [result.sequences for result in results if result.sequences is not None]
    values = [instance._units(evaluate(instance, one).objective) for one in schedules]
    known = min(values, default=INFEASIBLE)
    for result in results:
        assert_sound(instance, result, known, exact=False)
    for task in (Relax(draw.choice(list(catalogue.relaxations(problem)))), Prove()):
        check_task(task, instance, start, known, draw, seconds * draw.random())


def attempt(instance, **settings):
    """No result where the method or the formulation refuses this kind of instance by name."""
    try:
        return [schedgap.solve(instance, **settings)]
    except schedgap.InputError:
        return []


def assert_sound(instance, result, best, exact=True):
    """`best` is the optimum in units, or if not `exact` the value of some schedule."""
    assert schedgap.check(instance, result).errors == []
    assert not any("was dropped" in notice for notice in result.notices), result.notices
    if best == INFEASIBLE:
        assert result.sequences is None
        return
    sign, value = (1 if instance.unit > 0 else -1), plain(best * instance.unit)
    assert result.status != "infeasible", result.method
    for bound in (result.bound, result.certified_bound):
        assert bound is None or sign * bound <= sign * value, (result.method, result.bound_source)
    if exact and result.objective is not None:
        assert sign * result.objective >= sign * value
    if result.status == "optimal":
        assert result.objective == value, (result.method, result.bound_source)


def check_task(task, instance, start, best, draw, seconds):
    """Every bound that a task reports counts, not only its last. Returns its certificates."""
    link = run_in_process(task.run, instance, draw.choice([None, start, start]), seconds)
    if incumbent := link.incumbent():
        best = min(best, incumbent.objective)
    for bound in link.bounds:
        assert bound.proven <= best, (task, bound.source)
    certified = [bound for bound in link.bounds if bound.certificate is not None]
    for bound in certified[-2:]:
        derived = derive_bound(instance, bound.certificate)
        assert bound.proven <= derived <= best, (task, bound.source)
    return [bound.certificate for bound in certified[-1:]]


def check_corruptions(instance, certificate, best, draw):
    for _ in range(CORRUPTIONS):
        forged = copy.deepcopy(certificate)
        for _ in range(draw.choice([1, 1, 2, 5])):
            corrupt(forged, draw)
        try:
            derived = derive_bound(instance, forged)
        except CertificateError:
            continue
        assert derived <= best, forged


def corrupt(record, draw):
    """Changes, drops or repeats one randomly chosen part."""
    keys = (
        [key for key in record if key != "kind"] if isinstance(record, dict) else range(len(record))
    )
    if not keys:
        return
    key = draw.choice(keys)
    value = record[key]
    if isinstance(value, (dict, list)) and value and draw.random() < 0.9:
        corrupt(value, draw)
    elif isinstance(value, int) and draw.random() < 0.85:
        near = [value + 1, value - 1, -value, 0, 1, 2 * value, value // 2, value * 1000 + 7]
        record[key] = draw.choice([*near, *near, 2**62, -(2**63), 2**100, 10**9])
    elif isinstance(record, list) and draw.random() < 0.5:
        record.append(copy.deepcopy(value))
    elif draw.random() < 0.5:
        del record[key]
    else:
        record[key] = draw.choice([None, "1", 0.5, True, [], {}, [[]], [0]])


class Failures(logging.Handler):
    """A solve survives a crash of its prover; the campaign must not overlook one."""

    def __init__(self):
        super().__init__(logging.ERROR)
        self.messages = []

    def emit(self, record):
        self.messages.append(record.getMessage())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tiny", type=int, default=2000)
    parser.add_argument("--mid", type=int, default=200)
    parser.add_argument("--problem", action="append", choices=list(PROBLEMS))
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    failures = Failures()
    logging.getLogger("schedgap").addHandler(failures)
    faults = 0
    for problem in options.problem or PROBLEMS:
        for check, count in ((check_tiny, options.tiny), (check_mid, options.mid)):
            began = time.monotonic()
            for seed in range(options.first_seed, options.first_seed + count):
                try:
                    check(problem, seed)
                except Exception:
                    failures.messages.append(traceback.format_exc(limit=-3))
                if failures.messages:
                    faults += 1
                    print(f"FAULT {check.__name__}({problem!r}, {seed})", *failures.messages)
                    failures.messages.clear()
            seconds = time.monotonic() - began
            print(f"{problem}: {check.__name__} on {count} seeds, {seconds:.0f} s", flush=True)
    print(f"{faults} faults")
    sys.exit(faults > 0)


if __name__ == "__main__":
    main()
