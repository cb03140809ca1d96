import numpy as np
import pytest

import schedgap
from schedgap import InputError
from tests.support import BENCHMARKS, needs_benchmarks

TANAKA = "# tau=0.4, RDD=0.6\n##\n# n  m\n 3  2\n# job ptime ddate\n1 5 4\n2 6 -2\n3 7 20\n"
PESSOA = "3\n5 6 7\n1 2 3\n4 2 20\n"


def read(tmp_path, text, **options):
    path = tmp_path / "case.txt"
    path.write_text(text)
    return schedgap.read(path, **options)


def test_tanaka_araki_says_what_it_is(tmp_path):
    assert read(tmp_path, TANAKA) == schedgap.Dyo([2], [[5], [6], [7]], [4, -2, 20], alpha=0)


def test_tanaka_araki_without_comments_is_worked_out(tmp_path):
    bare = "\n".join(line for line in TANAKA.splitlines() if "#" not in line)
    assert read(tmp_path, bare, problem="dyo") == read(tmp_path, TANAKA)


def test_options_replace_the_files_machines_and_alpha(tmp_path):
    instance = read(tmp_path, TANAKA, machines=3, alpha=0.25)
    assert (instance.machines.tolist(), instance.alpha) == ([3], 0.25)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 6 -2", "2 -6 -2", "line 7: the time -6 is negative"),
        ("2 6 -2", "4 6 -2", "line 7: job 2 is expected"),
        ("2 6 -2", "2 six -2", "line 7: 'six' is not a number"),
        ("3 7 20\n", "3 7", "the file ends in the jobs"),
        ("3 7 20\n", "3 7 20 1", "left over"),
        (" 3  2", " 3  0", "the number of machines is 0"),
    ],
)
def test_a_broken_tanaka_araki_file_is_refused_by_its_line(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, TANAKA.replace(old, new))


def test_one_weighted_instance_needs_its_machine_count(tmp_path):
    wanted = schedgap.Dyo([2], [[5], [6], [7]], [4, 2, 20], weight=[1, 2, 3], alpha=0)
    assert read(tmp_path, PESSOA, problem="dyo", machines=2) == wanted
    with pytest.raises(InputError, match="give --machines"):
        read(tmp_path, PESSOA, problem="dyo")
    with pytest.raises(InputError, match="give one count"):
        read(tmp_path, PESSOA, format="orlib-wt", machines="2,2")


def test_a_headerless_file_holds_125_instances_for_one_machine(tmp_path):
    text = "\n".join(f"{block + 1} 2\n3 4\n5 6" for block in range(125))
    wanted = schedgap.Dyo([1], [[8], [2]], [5, 6], weight=[3, 4], alpha=0)
    assert read(tmp_path, text, problem="dyo", instance=8) == wanted
    with pytest.raises(InputError, match="holds 125 instances"):
        read(tmp_path, text, problem="dyo")


@needs_benchmarks
def test_or_librarys_first_instance_has_its_published_optimum():
    folder = BENCHMARKS / "tardiness"
    instance = schedgap.read(folder / "wt40.txt", problem="dyo", instance=1)
    result = schedgap.solve(instance, time_limit=60, gap=0.4)
    assert result.bound <= int((folder / "wtopt40.txt").read_text().split()[0]) <= result.objective


def test_the_thesis_recipe():
    instance = schedgap.generate("dyo", jobs=400, seed=1)
    assert instance.machines.tolist() == [9, 9, 4]
    assert instance.processing.min(axis=0).tolist() == [5, 11, 16]
    assert instance.processing.max(axis=0).tolist() == [11, 16, 21]
    assert np.array_equal(instance.due, 2 * instance.processing)
    assert instance.weight is None


def test_the_plant_recipe_adds_real_constraints_to_the_weighted_one():
    weighted = schedgap.generate("dyo", recipe="weighted", jobs=400, seed=1)
    assert (weighted.weight.min(), weighted.weight.max()) == (1, 10)
    assert 10 <= weighted.due.min() < weighted.due.max() <= 140
    plant = schedgap.generate("dyo", recipe="plant", jobs=400, seed=1)
    assert 0.05 < 1 - plant.data.allowed.mean() < 0.15
    assert 0.4 < (plant.release == 0).mean() < 0.6
    assert (plant.due >= plant.release + 10).all()
    assert plant.changeover[4].tolist() == [4, 3, 3, 2, 0, 1, 1, 1]


def test_a_job_barred_everywhere_gets_a_group_back():
    plant = schedgap.generate("dyo", recipe="plant", jobs=30, parameters={"barred": 1})
    assert (plant.data.allowed.sum(axis=1) == 1).all()
