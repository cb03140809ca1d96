import numpy as np
import pytest

from schedgap.heuristics.no_idle import evaluation
from schedgap.instances import NoIdle
from schedgap.validation.brute_force import optimum

from .tiny import checked, tiny, uniform

THESIS = [(4, 1, 3), (2, 3, 3), (2, 2, 3)]


@pytest.mark.parametrize(
    ("jobs", "objective", "expected"),
    [(THESIS, "makespan", 15), (THESIS, "flowtime", 36), ([(3, 1, 3)] * 3, "makespan", 17)],
)
def test_worked_examples_by_every_route(jobs, objective, expected):
    instance = NoIdle(jobs, objective)
    shop, order = evaluation.new_shop(instance.data), np.arange(3)
    assert evaluation.evaluate(shop, order, 3) == expected
    assert evaluation.forward_pass(shop, order, 3) == expected
    assert evaluation.backward_pass(shop, order, 3) == expected
    assert checked(instance, order) == expected


def test_zero_times_keep_their_place_on_a_machine():
    assert optimum(NoIdle([(2, 0, 3), (1, 4, 1), (3, 0, 2)])) == 10


WIDE = [uniform(m, 12, m, goal) for m in (1, 9, 10, 40) for goal in ("makespan", "flowtime")]


@pytest.mark.parametrize("instance", [*map(tiny, range(28)), *WIDE])
def test_every_insertion_is_priced_as_a_full_evaluation_would(instance):
    shop = evaluation.new_shop(instance.data)
    order = np.random.default_rng(0).permutation(instance.job_count)
    for length, job in enumerate(order.tolist()):
        best, price = evaluation.best_insertion(shop, order, length, job)
        recomputed = []
        for position in range(length + 1):
            evaluation.insert(order, length, position, job)
            recomputed.append(evaluation.evaluate(shop, order, length + 1))
            assert evaluation.remove(order, length + 1, position) == job
        assert shop.prices[: length + 1].tolist() == recomputed
        assert (best, price) == (np.argmin(recomputed), min(recomputed))
        evaluation.insert(order, length, best, job)
    assert price == checked(instance, order)
