"""Where compiled kernels are kept.

numba notices a change to a kernel's own file only, and fails where it cannot write. So each
file's kernels go into a writable folder named after all the source that they can call.
"""

import functools
import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import platformdirs

_HERE = Path(__file__).resolve().parent
_RELATIVE_IMPORT = re.compile(r"^from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@functools.cache
def cache_folder(source: str, variant: str) -> str | None:
    """The folder for one source file's kernels, or None where nothing is writable."""
    path = Path(source).resolve()
    if not path.is_file():
        return None
    version = _digest(*(file.read_bytes() for file in sorted(_sources(path))))
    for root in _roots(path):
        home = root / f"{path.stem}-{variant}-{_digest(os.fsencode(path))}"
        if _writable(home / version):
            for outdated in set(home.iterdir()) - {home / version}:
                shutil.rmtree(outdated, ignore_errors=True)
            return str(home / version)
    return None


def _sources(path: Path) -> set[Path]:
    """The file, the decorators, and the files of kernels that it imports, transitively."""
    found, waiting = {path, _HERE / "compiled.py"}, [path]
    while waiting:
        fresh = set(filter(_may_hold_kernels, _imports(waiting.pop()))) - found
        found |= fresh
        waiting += fresh
    return found


def _may_hold_kernels(path: Path) -> bool:
    return _HERE not in path.parents or path.parent.name == "kernels"


@functools.cache
def _imports(path: Path) -> list[Path]:
    candidates = []
    for dots, module, names in _RELATIVE_IMPORT.findall(path.read_text(encoding="utf-8")):
        target = path.parents[len(dots) - 1].joinpath(*module.split("."))
        candidates += [target.with_suffix(".py"), target / "__init__.py"]
        candidates += [target / f"{name}.py" for name in re.findall(r"\w+", names)]
    return [file for file in candidates if file.is_file()]


def _roots(path: Path) -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen) / "schedgap"
    yield path.parent / "__pycache__"
    yield platformdirs.user_cache_path("schedgap")
    if private := _private_temporary_folder():
        yield private


def _private_temporary_folder() -> Path | None:
    """Cached kernels are code, so a folder that others can write to is of no use."""
    user = os.getuid() if hasattr(os, "getuid") else None
    try:
        folder = Path(tempfile.gettempdir()) / f"schedgap-kernels-{user}"
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except OSError:
        return None
    return folder if user is None or (status.st_uid == user and not status.st_mode & 0o22) else None


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:12]
