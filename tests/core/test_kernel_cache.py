import subprocess
import sys

import pytest

from schedgap.instances import kernel_cache


@pytest.fixture
def package(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    folder = tmp_path / "pack"
    folder.mkdir()
    decorate = "from schedgap.instances.compiled import kernel\n@kernel\n"
    (folder / "callee.py").write_text(f"{decorate}def callee(): return 1\n")
    (folder / "caller.py").write_text(
        f"from .callee import callee\n{decorate}def caller(): return callee()\n"
    )
    return folder


def start(package):
    program = "from pack.caller import caller as c; print(c(), len(c.stats.cache_hits))"
    return subprocess.Popen(
        [sys.executable, "-B", "-c", program], cwd=package.parent, stdout=subprocess.PIPE, text=True
    )


def value_and_hits(process):
    return process.communicate()[0].split()


def test_two_first_runs_share_a_cache_that_follows_changes_in_other_files(package):
    assert [value_and_hits(process)[0] for process in (start(package), start(package))] == ["1"] * 2
    assert value_and_hits(start(package)) == ["1", "1"]
    callee = package / "callee.py"
    callee.write_text(callee.read_text().replace("return 1", "return 2"))
    assert value_and_hits(start(package)) == ["2", "0"]


def test_an_unwritable_install_and_home_fall_back_and_then_do_without(package, monkeypatch):
    # A file in a folder's place stops even root, whom permissions do not.
    blocker = package / "__pycache__"
    blocker.write_text("")
    monkeypatch.setattr(kernel_cache.platformdirs, "user_cache_path", lambda name: blocker / name)
    monkeypatch.setattr(kernel_cache.tempfile, "tempdir", str(package))
    assert "schedgap-kernels" in kernel_cache.cache_folder(str(package / "caller.py"), "fast")
    monkeypatch.setattr(kernel_cache.tempfile, "tempdir", str(blocker))
    assert kernel_cache.cache_folder(str(package / "callee.py"), "fast") is None
