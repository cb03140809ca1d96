"""A user's Python function as a method."""

import contextlib
import importlib
import inspect
import os
import pickle
import random
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from ...instances.errors import unknown
from .answers import Answers
from .bundle import Bundle
from .method import Method, MethodError, Record, Request

# Passed to a function that names them.
OFFERED = ("seed", "time_limit", "iterations", "threads")

_functions: dict[str | bytes, Callable[..., Any]] = {}


class Function(Method):
    """`target` is "script.py:name", "package.module:name" or a pickled function."""

    def __init__(
        self,
        target: str | bytes,
        version: Any,
        bundle: Bundle,
        parameters: Mapping[str, Any],
        reading: Mapping[str, Any],
    ) -> None:
        self._target = target
        if isinstance(target, str):
            self.imports_from = str(Path(target.rpartition(":")[0]).parent)
        self._version = version
        self._bundle = bundle
        self._parameters = parameters
        self._reading = reading
        self._search_path = [os.path.abspath(entry) for entry in sys.path]  # noqa: PTH100

    def identity(self) -> Any:
        return ["function", self._version, self._bundle.digest, self._parameters, self._reading]

    def prepare(self, remote: bool) -> None:
        self._bundle.enter(remote)
        if not remote:
            sys.path += [entry for entry in self._search_path if entry not in sys.path]
        if self._target not in _functions:
            self._bundle.require_unchanged()
            _functions[self._target] = _loaded(self._target)

    def solve(self, request: Request) -> Record:
        # A first call that numba spent compiling would be unfair, so it counts for nothing.
        with _compilations() as compiled:
            record = self._call(request)
        if compiled:
            return {**self._call(request), "compile_seconds": compiled[0]}
        return record

    def _call(self, request: Request) -> Record:
        instance = request.case.instance()
        answers = Answers(instance, "function", self._reading)
        arguments = {**self._offered(request), **self._parameters}
        random.seed(request.seed)
        np.random.seed(request.seed % 2**32)
        stopped_by, began = "finished", time.perf_counter()
        answer = _functions[self._target](instance, **arguments)
        if inspect.isgenerator(answer):
            with contextlib.closing(answer):
                stopped_by = _follow(answer, answers, began, request.time_limit)
            answer = None
        seconds = time.perf_counter() - began
        answers.add(answer, seconds)
        return answers.record(
            seconds=seconds, stopped_by=stopped_by, seed=request.seed, parameters=self._parameters
        )

    def _offered(self, request: Request) -> dict[str, Any]:
        """No limit is passed as None, unless the function has a default of its own."""
        accepted = inspect.signature(_functions[self._target]).parameters
        takes_any = any(entry.kind is entry.VAR_KEYWORD for entry in accepted.values())
        defaulted = [name for name, entry in accepted.items() if entry.default is not entry.empty]
        return {
            name: getattr(request, name)
            for name in OFFERED
            if (takes_any or name in accepted)
            and not (getattr(request, name) is None and name in defaulted)
        }


def _follow(schedules: Iterator[Any], answers: Answers, began: float, limit: float | None) -> str:
    """Takes each schedule that a generator yields; a late one counts only if it is the first."""
    found = False
    while True:
        try:
            answer, ended = next(schedules), False
        except StopIteration as stop:
            answer, ended = stop.value, True
        seconds = time.perf_counter() - began
        late = limit is not None and seconds > limit
        if not (late and found):
            answers.add(answer, seconds)
        found = found or answer is not None
        if late or ended:
            return "finished" if ended else "time"


@contextlib.contextmanager
def _compilations() -> Iterator[list[float]]:
    """Afterwards the list holds the seconds that numba spent compiling or loading, if any."""
    seconds: list[float] = []
    if "numba" not in sys.modules:
        yield seconds
        return
    from numba.core.event import install_timer

    with install_timer("numba:compiler_lock", seconds.append):
        yield seconds


def _loaded(target: str | bytes) -> Callable[..., Any]:
    if isinstance(target, bytes):
        return pickle.loads(target)
    source, _, name = target.rpartition(":")
    if source.endswith(".py"):
        module = _script(Path(source).resolve())
    else:
        _search_first(Path.cwd())
        module = importlib.import_module(source)
    if not callable(getattr(module, name, None)):
        functions = [key for key, value in vars(module).items() if inspect.isfunction(value)]
        raise MethodError(f"{source}: {unknown('function', name, functions)}")
    return getattr(module, name)


def _script(path: Path) -> ModuleType:
    _search_first(path.parent)
    name = path.stem
    while name in sys.modules:
        if getattr(sys.modules[name], "__file__", None) == str(path):
            return sys.modules[name]
        name += "_"
    spec = spec_from_file_location(name, path)
    assert spec is not None and spec.loader is not None
    sys.modules[name] = module = module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
    return module


def _search_first(folder: Path) -> None:
    sys.path[:] = [str(folder), *(entry for entry in sys.path if entry != str(folder))]
