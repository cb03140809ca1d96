import json

import pytest

import schedgap
from schedgap.experiments.planning.budgets import Formula
from schedgap.experiments.planning.plan import make_plan

PILED = 'methods = [{ function = "mine.py:piled" }]\n'
DYO = '[[instances]]\ngenerate = "dyo"\njobs = 5\n'


def plan(bench, text, instances=DYO):
    return make_plan(bench.write(text, instances), bench.output)


def save(bench, name, seed=0, problem="dyo"):
    path = bench.home / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(schedgap.generate(problem, jobs=4, seed=seed).to_dict()))


def test_grids_multiply_and_name_what_they_vary(bench):
    made = plan(
        bench,
        """
        seeds = [4, 9]
        time_limit = [1, "n"]
        [[methods]]
        name = "mine"
        function = "mine.py:logged"
        parameters = { log = "x", level = [1, 2, 3] }
        """,
        '[[instances]]\ngenerate = "dyo"\njobs = [5, 8]\nmachines = "2,2,1"\n'
        "alpha = [0, 0.5]\nseeds = 2",
    )
    assert len({run.task.key for run in made.runs}) == len(made.runs) == 8 * 6 * 2
    assert made.entrants[-1].name == "mine level=3 time_limit=n"
    last = made.runs[-1].task
    assert (last.case.name, last.case.group) == ("dyo-8x5-2 alpha=0.5", "8x5 alpha=0.5")
    assert (last.seed, last.stage.time_limit) == (9, 8)
    assert last.case.instance() == schedgap.generate("dyo", jobs=8, machines=[2, 2, 1], seed=2)


def test_files_are_found_beside_the_study_and_keep_distinct_names(bench):
    for seed, name in enumerate(["a/one.json", "b/one.json", "b/[two].json", "out/runs/x.json"]):
        save(bench, name, seed)
    cases = plan(bench, PILED + 'instances = ["**/*.json"]', "").cases
    assert [case.name for case in cases] == ["one folder=a", "[two]", "one folder=b"]
    (case,) = plan(bench, PILED, '[[instances]]\nfiles = "b/[two].json"\nalpha = 1').cases
    assert case.instance().alpha == 1


def test_a_flowshop_counts_its_machines_in_a_budget(bench):
    instances = '[[instances]]\ngenerate = "no-idle"\njobs = 50\nmachines = 10'
    (run,) = plan(bench, PILED + 'time_limit = "n * m / 2 * 30 / 1000"', instances).runs
    assert run.task.stage.time_limit == 7.5


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ("", (10, None)),
        ('iterations = "n / 2"', (None, 3)),
        ("iterations = 4\ntime_limit = 2", (2, 4)),
        ("time_limit = inf", (None, None)),
    ],
)
def test_the_default_budget_is_that_of_solve(bench, limits, expected):
    stage = plan(bench, PILED + limits).runs[0].task.stage
    assert (stage.time_limit, stage.iterations) == expected


@pytest.mark.parametrize(
    "text", ["__import__('os')", "n.real", "9 ** 9 ** 9", "n /", "1 / 0", "t", "-n", "min()", True]
)
def test_a_formula_is_arithmetic_with_a_positive_value(text):
    with pytest.raises(schedgap.InputError, match="^time_limit: "):
        Formula(text, "time_limit").at(5, 2)


def test_best_known_values_come_from_a_sheet_or_a_table(bench):
    save(bench, "one.json")
    save(bench, "two.json", 1)
    (bench.home / "best.csv").write_text("Records\nName;Best known\none.json;12,5\ntwo;7\nx;1\n")
    study = PILED + 'instances = ["*.json"]\nbest_known = '
    assert [case.best_known for case in plan(bench, study + '"best.csv"', "").cases] == [12.5, 7]
    with pytest.warns(schedgap.Notice, match="no value for two"):
        assert plan(bench, study + "{ one = 3 }", "").cases[0].best_known == 3
    (bench.home / "best.csv").write_text("instance,best_known\none,1\none,2\n")
    with pytest.raises(schedgap.InputError, match="best.csv: row 3: gives 'one' a second value"):
        plan(bench, study + '"best.csv"', "")


def test_a_method_runs_on_the_problems_that_have_it(bench):
    both = DYO + '[[instances]]\ngenerate = "no-idle"\njobs = 5'
    runs = plan(bench, 'methods = ["hybrid", "dabc", "neh"]', both).runs
    assert [(run.entrant.name, run.task.case.problem, run.task.cores) for run in runs] == [
        ("hybrid", "dyo", 2),
        ("dabc", "dyo", 1),
        ("hybrid", "no-idle", 2),
        ("neh", "no-idle", 1),
    ]


@pytest.mark.parametrize(
    ("text", "instances", "message"),
    [
        ("seeds = ", DYO, r"invalid TOML.*line 1"),
        (PILED + "time_limt = 3", DYO, "did you mean 'time_limit'"),
        (PILED + "seeds = [1, 1]", DYO, "seeds: holds 1 twice"),
        (PILED + "seeds = 0", DYO, "seeds: is 0"),
        (PILED + "seeds = 1000000", DYO + "seeds = 2", "more than 1,000,000 runs"),
        (PILED, "", "instances: is missing"),
        ("", DYO, "methods: is missing"),
        ("methods = []", DYO, "methods: is empty"),
        ("methods = [3]", DYO, r"methods\[1\].method: is 3"),
        (PILED + 'instances = ["*.tsp"]', "", r"instances\[1\].files: no file matches"),
        (PILED, DYO + "machines = [9, 9, 4]", 'groups are written "9,9,4"'),
        (PILED, DYO + "alpha = 2", r"instances\[1\].alpha: "),
        (PILED, DYO + 'recipe = "thesys"', "did you mean 'thesis'"),
        (PILED, '[[instances]]\ngenerate = "dyo"', "jobs: is missing"),
        ('methods = ["heurstic"]', DYO, r"methods\[1\].method: .*did you mean 'heuristic'"),
        ('methods = [{ method = "milp", formulation = "x" }]', DYO, "unknown dyo formulation"),
        ('methods = [{ method = "milp", parameters = { a = 1 } }]', DYO, "unknown parameter"),
        ('methods = [{ method = "milp", command = "x" }]', DYO, "exactly one of"),
        ('methods = ["milp", { method = "milp", time_limit = 1 }]', DYO, "give it a name"),
        ('methods = [{ function = "mine.py" }]', DYO, "script.py:name"),
        ('methods = [{ function = "nowhere:f" }]', DYO, "no module 'nowhere'"),
        ('methods = [{ function = "mine.py:piled", warm_start = "milp" }]', DYO, "take a start"),
        ('methods = [{ command = "./nothing" }]', DYO, "nor on the PATH"),
        ('methods = [{ command = "{python} {sed}" }]', DYO, "did you mean 'seed'"),
        ('methods = [{ command = "{python} {iterations}" }]', DYO, "does not set"),
        ('methods = [{ command = "{python}", parameters = { a = 1 } }]', DYO, "not reach"),
    ],
)
def test_a_fault_is_named_before_anything_is_written(bench, text, instances, message):
    with pytest.raises(schedgap.InputError, match=f"study.toml: .*{message}"):
        bench.run(text, instances)
    assert not bench.output.exists()
