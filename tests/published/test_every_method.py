"""What all the published methods promise."""

import importlib
import re

import pytest

import schedgap
from schedgap.heuristics.search import new_halt
from schedgap.hybrid.catalogue import published_methods
from schedgap.instances import InputError
from tests.published.support import advance, build, units
from tests.support import ROOT, best_units

NAMES = {
    "dyo": ["dabc", "ga", "vns"],
    "single-setup": ["nearest-neighbour", "de", "de-insert", "de-vns"],
    "parallel-setup": ["slicing", "de", "de-vns", "ga", "vns"],
    "no-idle": ["neh", "ig-ris", "ils", "vig-fl", "vig-de", "hdde", "gvns"],
}
CONSTRUCTIVE = {"nearest-neighbour", "slicing", "neh"}
ALL = [(problem, name) for problem, names in NAMES.items() for name in names]
ITERATIVE = [(problem, name) for problem, name in ALL if name not in CONSTRUCTIVE]
STARTABLE = [(problem, name) for problem, name in ITERATIVE if problem != "dyo"]


def samples(problem):
    return importlib.import_module(f"tests.{problem.replace('-', '_')}.tiny")


def outcome(search):
    return search.objective, search.sequences(), search.statistics()


@pytest.mark.parametrize("problem", NAMES)
def test_the_methods_have_their_public_names(problem):
    assert list(published_methods(problem)) == NAMES[problem]


@pytest.mark.parametrize("problem", NAMES)
def test_tiny_answers_pass_the_checker_and_never_beat_brute_force(problem):
    for seed in range(28):
        instance = samples(problem).tiny(seed)
        best = best_units(instance)
        for name in NAMES[problem]:
            search = build(instance, name, seed)
            assert search.objective == units(instance, search.sequences()), (name, seed)
            advance(search, 8)
            assert best <= search.objective == units(instance, search.sequences()), (name, seed)


@pytest.mark.parametrize(("problem", "name"), ALL)
def test_mid_answers_pass_the_checker_and_repeat(problem, name):
    for seed in range(7):
        instance = samples(problem).mid(seed)
        search = advance(build(instance, name, seed), 4)
        assert search.objective == units(instance, search.sequences())
        assert outcome(search) == outcome(advance(build(instance, name, seed), 4))


@pytest.mark.parametrize(("problem", "name"), ITERATIVE)
def test_steps_improve_and_the_seed_matters(problem, name):
    instance = schedgap.generate(problem, jobs=30)
    search = advance(build(instance, name), 1)
    first, evaluations = search.objective, search.statistics()["evaluations"]
    other = advance(build(instance, name, seed=1), 60)
    advance(search, 59)
    assert search.objective < first
    assert search.statistics()["evaluations"] > evaluations
    assert outcome(search) != outcome(other)


@pytest.mark.parametrize(("problem", "name"), ITERATIVE)
def test_a_halted_step_does_next_to_nothing_and_loses_nothing(problem, name):
    instance, halt = schedgap.generate(problem, jobs=30), new_halt()
    search = build(instance, name, halt=halt)
    for _ in range(2):  # before the population exists, and after
        before = search.statistics()["evaluations"]
        halt[0] = 1
        search.step(0.0)
        assert search.statistics()["evaluations"] - before <= 3
        assert search.objective == units(instance, search.sequences())
        halt[0] = 0
        advance(search, 2)
        assert search.objective == units(instance, search.sequences())


@pytest.mark.parametrize(("problem", "name"), STARTABLE)
def test_a_start_is_the_first_solution(problem, name):
    for seed in range(4):
        instance = samples(problem).mid(seed)
        start = advance(build(instance, "ils" if problem == "no-idle" else "de-vns"), 2).sequences()
        search = build(instance, name, start=start)
        assert search.sequences() == start
        advance(search, 2)
        assert search.objective == units(instance, search.sequences()) <= units(instance, start)


@pytest.mark.parametrize(("problem", "name"), ALL)
def test_solve_gives_a_checked_result_with_a_bound_and_a_trace(problem, name):
    instance = schedgap.generate(problem, jobs=30)
    result = schedgap.solve(instance, method=name, iterations=3, seed=5)
    assert schedgap.check(instance, result).errors == []
    assert result.bound < result.objective
    assert result.stopped_by == ("finished" if name in CONSTRUCTIVE else "iterations")
    assert result.sequences == advance(build(instance, name, seed=5), 3).sequences()
    assert result.statistics["evaluations"] > 0
    assert result.trace
    if (problem, name) not in STARTABLE:
        with pytest.raises(InputError, match=f"{name} cannot begin from"):
            schedgap.solve(instance, method=name, iterations=1, start=result.sequences)


@pytest.mark.parametrize(("problem", "name"), ALL)
def test_the_ends_of_each_parameter_range_work_or_are_refused(problem, name):
    instance = samples(problem).tiny(0)
    for key, parameter in published_methods(problem)[name].parameters.items():
        ends = [end if abs(end) < 2**62 else 2**62 for end in (parameter.low, parameter.high)]
        truths = isinstance(parameter.default, bool) and (False, True)
        for value in parameter.choices or truths or ends:
            try:
                search = advance(build(instance, name, **{key: value}), 2)
            except InputError as error:
                assert error.place == key
            else:
                assert search.objective == units(instance, search.sequences()), (key, value)


@pytest.mark.parametrize(
    ("problem", "name", "per_job"),
    [("single-setup", "de", 500), ("parallel-setup", "ga", 50), ("parallel-setup", "vns", 50)],
)
def test_the_papers_stopping_rule(problem, name, per_job):
    instance = schedgap.generate(problem, jobs=4)
    search = advance(build(instance, name, paper_stop=True), 4 * per_job - 1)
    assert not search.finished
    assert advance(search, 1).finished
    assert not advance(build(instance, name), 4 * per_job).finished


def test_the_manual_names_every_method_and_parameter():
    sections = re.split(r"^## ", (ROOT / "docs" / "methods.md").read_text("utf-8"), flags=re.M)
    for problem, names in NAMES.items():
        (section,) = (text for text in sections if text.startswith(f"`{problem}`"))
        for name in names:
            for word in (name, *published_methods(problem)[name].parameters):
                assert f"`{word}`" in section, (problem, word)
