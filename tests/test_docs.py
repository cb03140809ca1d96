"""Runs the commands and examples of the README and the docs, page by page and in order.

A block marked `sh` or `python` runs. One marked `text` does not: installation, clusters, and
benchmarks on public files. `tests/studies` walks through studies.md.
"""

import json
import re
import shlex
import shutil

import pytest

from schedgap.cli.main import main
from schedgap.hybrid.budget import Budget
from schedgap.instances.formats.json_form import from_dict
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(sh|python|json)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SECONDS = 0.4


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.fixture
def short_runs(monkeypatch):
    checked = Budget.checked

    def shortened(*arguments):
        budget = checked(*arguments)
        return Budget(min(budget.seconds, SECONDS), budget.iterations, budget.gap)

    monkeypatch.setattr(Budget, "checked", shortened)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if page.name != "studies.md" and BLOCK.search(text_of(page))],
    ids=lambda page: page.name,
)
def test_the_examples_run(page, tmp_path, monkeypatch, short_runs):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in BLOCK.findall(text_of(page)):
        if language == "python":
            exec(code, names)
        elif language == "json":
            record = json.loads(code)
            assert "problem" not in record or from_dict(record).job_count > 0
        else:
            for line in code.replace("\\\n", " ").splitlines():
                program, *words = shlex.split(line, comments=True) or [None]
                assert program in (None, "schedgap"), line
                assert program is None or main(words) == 0, line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+\.\w+)(?:#[\w-]*)?\)", text_of(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []
