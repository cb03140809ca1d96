import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.support import ROOT

FOLDERS = "cli experiments heuristics hybrid instances models reports validation".split()  # noqa: SIM905


def pip(*arguments):
    offline = ["--no-deps", "--no-build-isolation", "--no-index", "--quiet"]
    subprocess.run([sys.executable, "-m", "pip", *map(str, arguments), *offline], check=True)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy to build from, so that the checkout gets no build products."""
    copy = tmp_path_factory.mktemp("source")
    for folder in [*FOLDERS, "schedgap"]:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, copy)
    return copy


def test_the_wheel_holds_every_file_under_one_package(source, tmp_path):
    files = [file for folder in FOLDERS for file in (source / folder).rglob("*") if file.is_file()]
    wanted = {f"schedgap/{file.relative_to(source).as_posix()}" for file in files}
    wanted |= {f"schedgap/{name}" for name in ("__init__.py", "__main__.py", "py.typed")}
    pip("wheel", source, "--wheel-dir", tmp_path)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info" not in name} == wanted


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_a_git_install_solves_from_another_folder_with_nothing_writable(source, tmp_path):
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (
        ["init"],
        ["add", *FOLDERS, "schedgap", "*.toml", "*.md", "LICENSE"],
        ["commit", "-m", "Test"],
    ):
        subprocess.run(["git", *author, *step], cwd=source, check=True, capture_output=True)
    site = tmp_path / "site"
    pip("install", f"git+{source.as_uri()}", "--target", site, "--no-compile")
    # A file in a folder's place stops even root, whom permissions do not.
    for folder in [path for path in site.rglob("*") if path.is_dir()]:
        (folder / "__pycache__").write_text("")
    nowhere = str(site / "schedgap" / "__pycache__")
    settings = {"PYTHONPATH": str(site), "TMPDIR": str(tmp_path), "NUMBA_CACHE_DIR": ""}
    program = (
        "import json, schedgap, schedgap.models\n"
        "instance = schedgap.Dyo([2], [[3], [4], [5]], [3, 4, 5])\n"
        "result = schedgap.solve(instance, time_limit=300)\n"
        "print(json.dumps([schedgap.models.__file__, result.status, result.notices]))"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", program],
        cwd=tmp_path,
        env={**os.environ, **settings, "HOME": nowhere, "XDG_CACHE_HOME": nowhere},
    )
    assert json.loads(printed) == [str(site / "schedgap" / "models" / "__init__.py"), "optimal", []]
