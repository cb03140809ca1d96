import pyomo.environ as pyo
import pytest

import schedgap

INSTANCE = schedgap.Gap([[1, 5.5], [2, 4], [3, 9]], [[1, 1]] * 3, [3, 3])


def test_an_untouched_model_gives_the_plain_optimum():
    model = schedgap.formulate(INSTANCE)
    result = schedgap.solve(INSTANCE, model=model)
    assert (result.status, result.objective, result.certificate) == ("optimal", 6, None)
    assert pyo.value(model.objective) == 6


def test_the_bound_is_for_the_extended_model():
    model = schedgap.formulate(INSTANCE)
    model.dear = pyo.Constraint(rule=lambda model: model.objective.expr >= 8.5)
    result = schedgap.solve(INSTANCE, model=model, start=[[0, 1, 2], []])
    assert (result.objective, result.bound, result.sequences) == (10.5, 10.5, [[1, 2], [0]])
    assert result.statistics["start_accepted"] is False


def test_an_extension_can_make_the_model_infeasible():
    model = schedgap.formulate(INSTANCE)
    model.cheap = pyo.Constraint(expr=model.objective.expr <= 5)
    assert schedgap.solve(INSTANCE, model=model).status == "infeasible"


def test_a_changed_objective_never_shows_a_bound_beyond_the_schedule():
    model = schedgap.formulate(INSTANCE)
    model.objective.expr += 100
    result = schedgap.solve(INSTANCE, model=model)
    assert (result.status, result.objective, result.bound) == ("feasible", 6, None)
    assert result.statistics["model_objective"] == result.statistics["model_bound"] == 106


def test_a_nonlinear_or_foreign_model_is_refused():
    model = schedgap.formulate(INSTANCE)
    with pytest.raises(schedgap.InputError, match="not made from this instance"):
        schedgap.solve(schedgap.Unrelated([[1]]), model=model)
    model.curve = pyo.Constraint(expr=model.objective.expr**2 >= 1)
    with pytest.raises(schedgap.InputError, match="linear"):
        schedgap.solve(INSTANCE, model=model)
