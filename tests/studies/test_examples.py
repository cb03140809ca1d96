import re
import shlex
import shutil
from pathlib import Path

import pytest

from schedgap.cli.main import main
from schedgap.experiments.planning.plan import make_plan
from tests.support import ROOT

EXAMPLES = ROOT / "examples" / "studies"
PAGE = (ROOT / "docs" / "studies.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)


def test_the_walk_through_runs_as_written(tmp_path, monkeypatch, capsys):
    shutil.copytree(EXAMPLES, tmp_path / "examples" / "studies")
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks("sh")).splitlines():
        program, *words = shlex.split(line)
        if program == "echo":
            Path(words[-1]).write_text(" ".join(words[:-2]))
        else:
            assert (program, main(words)) == ("schedgap", 0), line
    printed = capsys.readouterr().out
    assert "from optimal" in printed and "78 new, 0 kept, 0 failed" in printed
    for code in blocks("python"):
        exec(code, {})
    assert "swaps tries=100" in capsys.readouterr().out
    assert blocks("toml")[0] == (EXAMPLES / "first.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize("study", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_each_shipped_study_is_valid(study, tmp_path):
    home = shutil.copytree(EXAMPLES, tmp_path / "studies")
    (home / "tsplib").mkdir()
    (home / "tsplib" / "gr17.tsp").write_text(
        "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"
    )
    # One seed of each size is enough, and far quicker to draw.
    text = re.sub(r"seeds = \d+", "seeds = 1", study.read_text(encoding="utf-8"))
    (home / study.name).write_text(text, encoding="utf-8")
    plan = make_plan(home / study.name, tmp_path / "out")
    assert len(plan.entrants) > 1 and len(plan.runs) == len(plan.cases) * len(plan.entrants)
