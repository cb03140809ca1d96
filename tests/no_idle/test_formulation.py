import dataclasses
import itertools
import math

import numpy as np
import pytest

from schedgap.hybrid.links import LocalLink
from schedgap.models.highs import new_highs, run_lp
from schedgap.models.no_idle import windows
from schedgap.models.no_idle.formulations import POSITIONAL
from schedgap.models.no_idle.prover import RELAXATIONS
from schedgap.models.pyomo_solving import translate
from tests.support import assert_solves_exactly, best_units, run_in_process

from .tiny import checked, uniform

OBJECTIVES = ["makespan", "flowtime"]


def starts_accepted(link):
    records = (event[1] for event in link.events if event[0] == "record")
    return {record["start_accepted"] for record in records if "start_accepted" in record}


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("machines", [1, 4])
def test_the_formulation_equals_brute_force(machines, objective):
    assert_solves_exactly(uniform(1, 5, machines, objective), method="milp")


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_our_interior_point_method_agrees_with_highs(objective):
    instance = uniform(2, 15, 6, objective)
    program = translate(instance, POSITIONAL.build(instance, None)).program
    highs = new_highs(dataclasses.replace(program, integer=np.zeros_like(program.integer)))
    assert run_lp(highs, 20)
    expected = highs.getInfo().objective_function_value
    bound = run_in_process(RELAXATIONS["lp"].run, instance).best_bound()
    assert expected * (1 - 1e-4) <= bound <= math.ceil(expected)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("first", [0, 4, 7])
def test_a_window_is_put_in_its_best_order_and_proves_nothing(first, objective):
    instance = uniform(3, 12, 4, objective)
    order = np.random.default_rng(0).permutation(12).tolist()
    link = LocalLink(instance, start=[order])
    windows.solve_window(instance, link, slice(first, first + 5), math.inf)
    assert link.incumbent().objective == min(
        checked(instance, [*order[:first], *middle, *order[first + 5 :]])
        for middle in itertools.permutations(order[first : first + 5])
    )
    assert starts_accepted(link) == {True}
    assert link.bounds == []


def test_windows_widen_to_the_whole_model(monkeypatch):
    monkeypatch.setattr(windows, "_WHOLE_MODEL_JOBS", 0)
    monkeypatch.setattr(windows, "_FIRST_WIDTH", 3)
    instance = uniform(4, 6, 4, "flowtime")
    link = run_in_process(windows.improve_with_highs, instance, start=[list(range(6))])
    assert "HiGHS on a window" in {event[2] for event in link.events if event[0] == "found"}
    assert link.best_bound() == best_units(instance)
    assert starts_accepted(link) == {True}
