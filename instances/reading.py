"""Reads an instance file, working out its layout where that can be done without guessing."""

import dataclasses
import importlib
import os
import warnings
from collections.abc import Mapping
from types import ModuleType
from typing import Any

from .base import Instance
from .errors import InputError, Notice, shown, unknown
from .formats.options import ReadOptions
from .parameters import Parameter
from .registry import PROBLEMS, problem_class
from .source import FilePath, Source

# Each format's module and problems. Those that a file announces are asked in this order.
FORMATS: dict[str, tuple[str, tuple[str, ...]]] = {
    "json": ("json_form", tuple(PROBLEMS)),
    "tsplib": ("tsplib", ("single-setup",)),
    "vallada-ruiz": ("vallada_ruiz", ("parallel-setup",)),
    "ruiz": ("ruiz", ("no-idle",)),
    "taillard": ("taillard", ("no-idle",)),
    "orlib-flowshop": ("orlib_flowshop", ("no-idle",)),
    "tanaka-araki": ("tanaka_araki", ("dyo",)),
    "orlib-wt": ("orlib_wt", ("dyo",)),
    "orlib-gap": ("orlib_gap", ("gap",)),
    "job-rows": ("job_rows", ("unrelated", "no-idle")),
    "job-pairs": ("job_pairs", ("unrelated", "no-idle")),
    "rabadi": ("rabadi", ("parallel-setup",)),
    "table": ("table", ("dyo", "unrelated", "no-idle", "single-setup")),
}
_FIELD_OPTIONS = ("alpha", "machines", "objective", "maximize", "open")
_COUNT = Parameter(1, "", low=1)


def read(path: FilePath, **options: Any) -> Instance:
    """Reads an instance. The options are the command line's, such as `problem` and `alpha`."""
    try:
        checked = _checked(options)
        source = Source(path, checked.encoding)
        instance = with_options(_parse(source, checked), vars(checked))
    except InputError as error:
        error.file = error.file or os.fspath(path)
        raise
    if instance.name is None:
        suffix = "" if checked.instance is None else f"-{checked.instance}"
        stem = source.path.stem.encode(errors="replace").decode()
        object.__setattr__(instance, "name", stem + suffix)
    given = {name: value for name, value in vars(checked).items() if value is not None}
    object.__setattr__(instance, "_read_options", given)
    for notice in dict.fromkeys(source.notices):
        warnings.warn(f"{source.path}: {notice}", Notice, stacklevel=2)
    return instance


def with_options(instance: Instance, options: Mapping[str, Any]) -> Instance:
    """The instance with options such as `alpha` applied; those of other problems are refused."""
    current = instance._options()
    wanted = {name: options[name] for name in _FIELD_OPTIONS if options.get(name) is not None}
    for name, value in wanted.items():
        agrees = value is False or (name == "machines" and value == [instance.sequence_count])
        if name not in current and not agrees:
            raise InputError(f"does not apply to {instance.problem}; drop it", f"--{name}")
    changes = instance._changes_for({k: v for k, v in wanted.items() if v != current.get(k)})
    return dataclasses.replace(instance, **changes) if changes else instance


def machine_counts(value: Any) -> list[int]:
    """Counts from 4, [9, 9, 4] or "9,9,4"."""
    counts = value.split(",") if isinstance(value, str) else value
    counts = counts if hasattr(counts, "__len__") else [counts]
    if len(counts) == 0:
        raise InputError("is empty; give at least one count", "--machines")
    return [_COUNT.parse(count, "--machines") for count in counts]


def _checked(options: Mapping[str, Any]) -> ReadOptions:
    known = [field.name for field in dataclasses.fields(ReadOptions)]
    given = {name: value for name, value in options.items() if value is not None}
    for name in options:
        if name not in known:
            raise unknown("option", name, known)
    for name, value in given.items():
        if name == "machines":
            given[name] = machine_counts(value)
        elif name == "instance":
            given[name] = _COUNT.parse(value, "--instance")
        elif name in ("maximize", "open"):
            given[name] = Parameter(False, "").parse(value, f"--{name}")
        elif name == "alpha":
            given[name] = Parameter(0.5, "", low=0, high=1).parse(value, "--alpha")
        elif isinstance(value, (dict, list, int, float)):
            raise InputError(f"is {shown(value)}; give text", f"--{name}")
        else:
            given[name] = str(value)
    if "problem" in given:
        problem_class(given["problem"])
    if given.get("format", "json") not in FORMATS:
        raise unknown("format", given["format"], FORMATS)
    return ReadOptions(**given)


def _parse(source: Source, options: ReadOptions) -> Instance:
    if not source.is_workbook and not source.text.strip():
        raise source.error("is empty; save or copy it again")
    name = options.format or _announced(source)
    if name is not None:
        problems = FORMATS[name][1]
        if options.problem not in (None, *problems):
            raise source.error(f"a {name} file holds {' or '.join(problems)}; change --problem")
        instance = _module(name).parse(source, options)
    elif options.problem is not None:
        instance = _worked_out(source, options)
    else:
        raise source.error(f"does not say what it is; give --problem: {', '.join(PROBLEMS)}")
    return instance


def _announced(source: Source) -> str | None:
    if source.is_workbook:
        return "table"
    for name in FORMATS:
        announces = getattr(_module(name), "announces", None)
        if announces is not None and announces(source):
            return name
    return None


def _worked_out(source: Source, options: ReadOptions) -> Instance:
    """The one instance that the problem's layouts can make of a bare file."""
    readings: dict[Instance, tuple[str, list[str]]] = {}
    errors: dict[str, InputError] = {}
    earlier = source.notices
    for name, (_, problems) in FORMATS.items():
        module = _module(name)
        if options.problem in problems and getattr(module, "MAY_BE_BARE", False):
            source.notices = list(earlier)
            try:
                readings.setdefault(module.parse(source, options), (name, source.notices))
            except InputError as error:
                errors[name] = error
    if len(readings) > 1:
        names = " or ".join(name for name, _ in readings.values())
        raise source.error(f"can be read in more than one way; give --format {names}")
    for instance, (_, source.notices) in readings.items():
        return instance
    raise _no_fit(source, errors)


def _no_fit(source: Source, errors: dict[str, InputError]) -> InputError:
    if len({str(error) for error in errors.values()}) == 1:
        return next(iter(errors.values()))
    for error in errors.values():
        error.file = None
    tried = "".join(f"\n  as {name}: {error}" for name, error in errors.items())
    return source.error(f"fits no layout of this problem; mend it or give --format{tried}")


def _module(name: str) -> ModuleType:
    return importlib.import_module(f".formats.{FORMATS[name][0]}", __package__)
