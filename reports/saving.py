"""Saves a result in the form that the file's suffix names."""

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from ..instances import InputError, Instance
from ..instances.errors import shown
from ..instances.files import require_writable, write_atomically
from ..instances.source import FilePath

if TYPE_CHECKING:
    from ..hybrid.result import Result

SUFFIXES = (".json", ".csv", ".xlsx", ".html", ".svg", ".png", ".tour")


def save(instance: Instance, result: "Result", path: FilePath) -> None:
    """Writes the result as data (.json, .tour), a plan (.csv, .xlsx, .html) or a chart."""
    require_savable(instance, path)
    suffix = suffix_of(path, SUFFIXES)
    if suffix == ".json":
        result.save(path)
    else:
        write_atomically(path, _content(instance, result, suffix))


def require_savable(instance: Instance, path: FilePath) -> None:
    """Fails now, rather than after solving, if `save` would."""
    suffix = suffix_of(path, SUFFIXES)
    if suffix == ".tour" and instance.problem != "single-setup":
        message = f"a tour cannot hold a {instance.problem} schedule; choose .json or .csv"
        raise InputError(message, file=path)
    require_writable(path)


def suffix_of(path: FilePath, known: Collection[str]) -> str:
    """The suffix in lower case, which must be one of `known`."""
    suffix = Path(path).suffix.lower()
    if suffix not in known:
        fault = f"cannot write {shown(suffix)} files" if suffix else "has no suffix"
        raise InputError(f"{fault}; end the name in {', '.join(known)}", file=path)
    return suffix


def _content(instance: Instance, result: "Result", suffix: str) -> str | bytes:
    raise NotImplementedError  # SCAFFOLD
