import numpy as np
import pytest

import schedgap
from schedgap.hybrid.links import LocalLink
from schedgap.models.dyo import prover
from schedgap.models.dyo.bounding import Bounds
from schedgap.models.dyo.branching import Tree, roots
from schedgap.models.dyo.diver import Diver
from schedgap.models.dyo.grid import make_grid
from schedgap.models.dyo.jobs import each_job, merged
from schedgap.models.dyo.ledger import BestSchedule
from schedgap.models.dyo.prover import RELAXATIONS, prove
from schedgap.models.dyo.settling import Settler, reduced_model
from schedgap.models.dyo.subsets import exact_front
from schedgap.models.highs import run_milp
from schedgap.validation.schedules import evaluate
from tests.dyo.tiny import mid, small, tiny
from tests.support import assert_solves_exactly, best_units, run_in_process


def optimum(instance):
    weight = instance.data.makespan_weight
    return min(weight * span + late for span, late, _ in exact_front(instance.data, bool))


def swept(instance, start=None):
    link = LocalLink(instance, seconds=30, start=start)
    goal = BestSchedule(instance, link)
    bounds = Bounds(instance, goal, link, instance.data.makespan_weight == 0)
    sweep = bounds.by_paths(bounds.by_prices(fine=False), at_least=instance.data.horizon)
    sweep.run()
    return link, bounds, sweep


@pytest.mark.parametrize("seed", range(24))
def test_the_dynamic_program_equals_brute_force(seed):
    assert optimum(tiny(seed)) == best_units(tiny(seed))


@pytest.mark.parametrize("seed", range(14))
def test_highs_alone_settles_every_cap(seed):
    instance = small(seed)
    link, bounds, sweep = swept(instance)
    settler = Settler(sweep, bounds.dealer, link)
    while not link.stopped():
        assert settler.settle(10**6, 30)
    assert link.best_bound() == link.incumbent().objective == optimum(instance)


@pytest.mark.parametrize("seed", range(14))
def test_branching_alone_settles_every_cap(seed):
    instance = small(seed)
    link, bounds, sweep = swept(instance)
    grid = sweep.relaxed.grid
    if bounds.singles:
        tree = Tree(
            grid,
            sweep.ledger,
            Diver(grid, sweep.ledger, bounds.dealer, link),
            roots(sweep, sweep.ledger.live()),
        )
        while tree.can_grow:
            tree.expand()
        tree.report()
        assert link.incumbent().objective == optimum(instance)
    assert link.best_bound() == optimum(instance) or not bounds.singles


@pytest.mark.parametrize("seed", range(14))
def test_the_whole_prover_needs_no_dynamic_program(seed):
    instance = small(seed)
    link = run_in_process(prover.prove, instance)
    assert link.best_bound() == link.incumbent().objective == optimum(instance)
    assert "dynamic programming" not in {bound.source for bound in link.bounds}


@pytest.mark.parametrize("seed", [0, 1, 2, 3])
def test_branching_and_highs_agree_on_mid_sized_instances(seed):
    instance = schedgap.generate("dyo", recipe="weighted", jobs=24, machines=[2, 2], seed=seed)
    link, bounds, sweep = swept(instance)
    settler = Settler(sweep, bounds.dealer, link)
    while not link.stopped():
        assert settler.settle(10**6, 30)
    assert run_in_process(prover.prove, instance).best_bound() == link.best_bound()


def test_highs_starts_from_the_incumbent():
    instance = schedgap.Dyo([2], [[3], [3], [3], [4], [4], [5], [7]], [7] * 7, alpha=0)
    rough = [[0, 1, 2, 3], [4, 5, 6]]
    link = LocalLink(instance, seconds=30, start=rough)
    bounds = Bounds(instance, BestSchedule(instance, link), link, open_only=True)
    sweep = bounds.by_paths(bounds.by_prices(fine=False))
    sweep.ledger.floors[:] = link.incumbent().objective - 1
    Settler(sweep, bounds.dealer, link).settle(10**6, 30)
    assert ("record", {"start_accepted": True}) in link.events


@pytest.mark.parametrize("recipe", ["thesis", "weighted", "plant"])
def test_dives_come_close_to_the_bound(recipe):
    instance = schedgap.generate("dyo", recipe=recipe, jobs=60, seed=2)
    link = LocalLink(instance, seconds=30)
    bounds = Bounds(instance, BestSchedule(instance, link), link, open_only=False)
    sweep = bounds.by_paths(bounds.by_prices(fine=False))
    sweep.run()
    diver = Diver(sweep.relaxed.grid, sweep.ledger, bounds.dealer, link)
    diver.aim(sweep.relaxed, sweep.ledger.open, sweep.point(sweep.ledger.open), 100)
    for partial in (False, False, True, True):
        diver.dive(partial)
    assert link.incumbent().objective < 1.15 * link.best_bound()


@pytest.mark.parametrize("seed", [2, 6, 10])
def test_jobs_of_no_length_leave_the_bound_valid(seed):
    instance = mid(seed)
    link = run_in_process(prover.prove, instance, seconds=0.3)
    result = schedgap.solve(instance, method="heuristic", iterations=20)
    assert link.best_bound() * instance.unit <= result.objective + 1e-9


def test_a_job_of_no_length_may_bridge_a_changeover():
    changeover = [[0, 9, 0], [9, 0, 9], [9, 0, 0]]
    instance = schedgap.Dyo(
        [1], [[2], [2], [0]], [2, 4, 9], product=[0, 1, 2], changeover=changeover
    )
    assert assert_solves_exactly(instance).sequences == [[0, 2, 1]]


def test_a_grid_that_is_too_short_is_extended():
    # All of the weight wants the one fast machine, far past the load bound.
    jobs = 10
    due = np.column_stack([np.full(jobs, 1000), np.arange(jobs) - 50])
    instance = schedgap.Dyo([1, 8], [[3 + job, 3] for job in range(jobs)], due, alpha=0.01)
    link = run_in_process(prover.prove, instance)
    assert link.best_bound() == link.incumbent().objective


def test_products_that_no_order_uses_play_no_part():
    table = [[0, 9, 2], [9, 9, 9], [1, 9, 0]]
    fields = {"machines": [1], "processing": [[2], [3], [4]], "due": [2, 4, 6]}
    instance = schedgap.Dyo(**fields, product=[2, 0, 2], changeover=table)
    assert instance.data.changeover.tolist() == [[0, 2], [1, 0]]
    assert_solves_exactly(instance)
    assert schedgap.Dyo(**fields, product=[2] * 3, changeover=table).data.changeover.size == 1


def test_machines_still_change_product_when_instant_jobs_make_every_changeover_free():
    jobs = 14
    instance = schedgap.Dyo(
        machines=[1],
        processing=[[0]] + [[2]] * (jobs - 1),
        due=[0] * jobs,
        alpha=1,
        product=[0, 0, 1, *[0] * (jobs - 3)],
        changeover=[[0, 0], [0, 3]],
    )
    grid = make_grid(instance, merged(each_job(instance.data))[0], 30, 1)
    assert not grid.changeover.any()
    model = reduced_model(grid, 26, np.zeros_like(grid.copies), 0)
    assert run_milp(model.program, LocalLink(instance)).values is not None


@pytest.mark.parametrize("seed", [58, 158])
def test_no_bound_passes_a_good_schedule_where_instant_jobs_link_products(seed):
    instance = mid(seed)
    good = schedgap.solve(instance, method="heuristic", iterations=30).sequences
    link = run_in_process(prove, instance, seconds=0.5)
    assert link.best_bound() * instance.unit <= evaluate(instance, good).objective


@pytest.mark.parametrize("name", RELAXATIONS)
def test_every_relaxation_takes_an_instance_of_no_length(name):
    instance = schedgap.Dyo([2], [[0], [0]], [6, 3])
    assert run_in_process(RELAXATIONS[name].run, instance).best_bound() == 0
