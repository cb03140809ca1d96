"""The `function` and `command` entries of a study, checked before anything runs."""

import glob
import importlib.util
import json
import os
import shlex
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ...instances.errors import shown, unknown
from ...instances.parameters import Parameter
from ...instances.solutions import SOLUTION_FORMATS
from ..methods.bundle import Bundle
from ..methods.command import FILLED, PLACEHOLDER, Command
from ..methods.fingerprint import fingerprint
from ..methods.function import Function
from ..methods.imports import module_files, with_local_imports
from .section import Section

KEYS = ("needs", "solution_format", "index_base")

# Other words that name files may be logs, whose growth must not count as a change of method.
_SCRIPTS = (".py", ".sh", ".jar", ".jl", ".r", ".m", ".js", ".pl", ".rb", ".exe", ".bat")
_READING = {
    "solution_format": Parameter(None, "", choices=SOLUTION_FORMATS, kind=str),
    "index_base": Parameter(None, "", low=0, high=1, kind=int),
}


def default_name(entry: Section) -> str:
    if "command" in entry:
        words = _words(entry)
        scripts = [word for word in words if word.lower().endswith(_SCRIPTS)]
        return Path((scripts or words)[0]).stem
    function = entry.values["function"]
    if isinstance(function, str):
        return function.rpartition(":")[2]
    return getattr(getattr(function, "func", function), "__name__", "function")


def function(entry: Section, home: Path, parameters: dict[str, Any]) -> Function:
    given, files = entry.values["function"], _needs(entry, home)
    target: str | bytes
    if callable(given):
        target, version = _pickled(given, entry), fingerprint(given)
    else:
        source, _, name = str(given).rpartition(":")
        if not source or not name.isidentifier():
            raise entry.error(f'is {shown(given)}; write it as "script.py:name"', "function")
        target = version = given
        files |= _sources(source, entry, home)
    return Function(
        target, version, Bundle(home, files), _storable(parameters, entry), _reading(entry)
    )


def command(entry: Section, home: Path, parameters: dict[str, Any]) -> Command:
    words, files = _words(entry), _needs(entry, home)
    for name in PLACEHOLDER.findall(" ".join(words)):
        if name not in (*FILLED, *parameters):
            raise unknown("placeholder", name, [*FILLED, *parameters], entry.place_of("command"))
    for name in parameters:
        if name in FILLED or not any(f"{{{name}}}" in word for word in words):
            message = f"would not reach the command; add {{{name}}} to it, under a name of its own"
            raise entry.error(message, f"parameters.{name}")
    for position, word in enumerate(words):
        is_script = word.lower().endswith(_SCRIPTS)
        if os.path.isfile(home / word) and (is_script or position == 0):  # noqa: PTH113
            is_python = word.endswith(".py")
            files |= with_local_imports(home, Path(word)) if is_python else {Path(word)}
    program = words[0]
    if not PLACEHOLDER.search(program):
        if Path(program) in files and Path(program).name == program:
            words[0] = os.path.join(os.curdir, program)  # noqa: PTH118
        elif Path(program) not in files and shutil.which(program) is None:
            message = f"'{program}' is neither in {home.resolve()} nor on the PATH; mend the name"
            raise entry.error(message, "command")
    return Command(words, Bundle(home, files), _storable(parameters, entry), _reading(entry))


def _words(entry: Section) -> list[str]:
    given = entry.values["command"]
    try:
        if isinstance(given, str):
            words = shlex.split(given.replace("\\", "\\\\") if os.name == "nt" else given)
        else:
            words = [str(word) for word in entry.each("command")]
    except ValueError:
        raise entry.error("has a quote that is never closed; close it", "command") from None
    if not words or not words[0] or any("\0" in word for word in words):
        raise entry.error('names no program; write "./solver {instance} {seed}"', "command")
    return words


def _sources(source: str, entry: Section, home: Path) -> set[Path]:
    if source.endswith(".py"):
        return with_local_imports(home, Path(source))
    parts = source.split(".")
    if all(part.isidentifier() for part in parts):
        if any((home / path).is_file() for path in module_files(Path(*parts))):
            chain = [Path(*parts[:end]) for end in range(1, len(parts) + 1)]
            local = [path for link in chain for path in module_files(link)]
            found = (with_local_imports(home, p, Path()) for p in local if (home / p).is_file())
            return set().union(*found)
        try:
            spec = importlib.util.find_spec(source)
        except (ImportError, ValueError):
            spec = None
        if spec is not None:
            return {Path(spec.origin)} if spec.has_location and spec.origin else set()
    message = f"no module '{source}' is installed or in {home.resolve()}; mend the name"
    raise entry.error(message, "function")


def _needs(entry: Section, home: Path) -> set[Path]:
    files = set()
    for pattern in map(str, entry.each("needs")):
        names = glob.glob(pattern, root_dir=home, recursive=True)  # noqa: PTH207
        found = {Path(name) for name in names if (home / name).is_file()}
        if not found:
            raise entry.error(f"no file matches '{pattern}' in {home.resolve()}", "needs")
        files |= found
    return files


def _pickled(function: Callable[..., Any], entry: Section) -> bytes:
    """The function's own module goes along by value, since a cluster may not have it."""
    import cloudpickle

    name = str(getattr(getattr(function, "func", function), "__module__", None))
    module = None if name.partition(".")[0] in ("schedgap", "builtins") else sys.modules.get(name)
    lent = module is not None and name not in cloudpickle.list_registry_pickle_by_value()
    if lent:
        cloudpickle.register_pickle_by_value(module)
    try:
        return cloudpickle.dumps(function)
    except Exception as error:
        message = f'cannot be sent to a worker ({error}); put it in a file, as "script.py:name"'
        raise entry.error(message, "function") from None
    finally:
        if lent:
            cloudpickle.unregister_pickle_by_value(module)


def _reading(entry: Section) -> dict[str, Any]:
    return {key: entry.get(key, parameter) for key, parameter in _READING.items() if key in entry}


def _storable(parameters: dict[str, Any], entry: Section) -> dict[str, Any]:
    try:
        json.dumps(parameters, allow_nan=False)
    except (TypeError, ValueError):
        message = "give only finite numbers, text, true or false, and lists or tables of those"
        raise entry.error(message, "parameters") from None
    return parameters
