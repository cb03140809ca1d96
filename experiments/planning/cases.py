"""The `instances` of a study: files and generator recipes, with grids of reading options."""

import dataclasses
import glob
import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ...instances import Instance
from ...instances.errors import shown
from ...instances.formats.options import ReadOptions
from ...instances.generating import generate
from ...instances.limits import require_size
from ...instances.reading import machine_counts, read, with_options
from ..case import Case, pack
from .section import MAX_RUNS, Section, label

_READING = [field.name for field in dataclasses.fields(ReadOptions)]
_SIZES = ("recipe", "jobs", "machines")
_VARIANTS = ("alpha", "objective", "maximize", "open")


class _Found(NamedTuple):
    case: Case
    options: dict[str, Any]  # all that it was read or made with
    varied: dict[str, Any]  # those of them that were given as lists


def read_cases(study: Section, home: Path, output: Path) -> list[Case]:
    """Paths count from `home`. No pattern matches what the study itself writes to `output`."""
    found: list[_Found] = []
    for entry in study.entries("instances", short_for="files"):
        if entry.one_of("files", "generate") == "files":
            entry.allow(["files", "name", "group", *_READING])
            members = _from_files(entry, home, output)
        else:
            entry.allow(["generate", "name", "group", "seeds", "parameters", *_SIZES, *_VARIANTS])
            members = _generated(entry)
        for member in members:
            case = member.case
            case.name = label(entry.text("name") or case.name, member.varied)
            case.group = label(entry.text("group") or case.group, member.varied)
            found.append(member)
    if not found:
        raise study.error('is missing; add [[instances]] with files = "data/*.json"', "instances")
    _tell_apart(found)
    cases = [member.case for member in found]
    if len({case.problem for case in cases}) > 1:
        for case in cases:
            case.group = f"{case.problem} {case.group}"
    return cases


def _from_files(entry: Section, home: Path, output: Path) -> Iterator[_Found]:
    for item in entry.each("files"):
        if isinstance(item, Instance):
            for options in entry.grid(_READING):
                with entry.blamed():
                    case = Case.of(with_options(item, _with_counts(options)))
                yield _Found(case, options, entry.varied(options))
            continue
        for path in _matches(item, entry, home, output):
            original = None
            for options in entry.grid(_READING):
                changeovers = options.get("changeovers")
                beside = {"changeovers": home / changeovers} if isinstance(changeovers, str) else {}
                case = Case.of(read(path, **{**options, **beside}))
                case.original = original = original or (path.name, pack(path.read_bytes()))
                number = options.pop("instance", None)
                case.name = path.stem if number is None else f"{path.stem}-{number}"
                case.name = os.fsencode(case.name).decode(errors="replace")
                place = {"folder": path.parent.name, "suffix": path.suffix}
                yield _Found(case, {**options, **place}, entry.varied(options))


def _matches(pattern: Any, entry: Section, home: Path, output: Path) -> list[Path]:
    if not isinstance(pattern, (str, os.PathLike)) or "\0" in os.fspath(pattern):
        raise entry.error(f'holds {shown(pattern)}; give a pattern such as "data/*.txt"', "files")
    text = os.path.expanduser(pattern)  # noqa: PTH111
    if os.path.isfile(home / text):  # noqa: PTH113
        return [home / text]
    written = [output.resolve() / part for part in ("study.json", "runs", "instances", "report")]
    paths = [
        path
        for name in sorted(glob.glob(text, root_dir=home, recursive=True))  # noqa: PTH207
        if (path := home / name).is_file() and not any(map(path.resolve().is_relative_to, written))
    ]
    if not paths:
        message = f"no file matches '{pattern}' in {home.resolve()}; mend the pattern"
        raise entry.error(message, "files")
    return paths


def _generated(entry: Section) -> Iterator[_Found]:
    problem, table = entry.text("generate"), entry.table("parameters")
    if "jobs" not in entry:
        raise entry.error("is missing; give a number of jobs, or a list of them", "jobs")
    sizes, settings, seeds = entry.grid(_SIZES), table.grid(table.values), entry.seeds([1])
    require_size(len(sizes) * len(settings) * len(seeds), MAX_RUNS, "instances", entry.place)
    for size in sizes:
        for parameters in settings:
            for variant in entry.grid(_VARIANTS):
                for seed in seeds:
                    with entry.blamed():
                        made = generate(str(problem), **size, seed=seed, parameters=parameters)
                        case = Case.of(with_options(made, variant))
                    case.name = f"{size.get('recipe', problem)}-{case.group}-{seed}"
                    if "recipe" in entry.varied(size):
                        case.group = f"{size['recipe']} {case.group}"
                    varied = {**table.varied(parameters), **entry.varied(variant)}
                    yield _Found(case, {**size, **parameters, **variant}, varied)


def _with_counts(options: dict[str, Any]) -> dict[str, Any]:
    counts = {"machines": machine_counts(options["machines"])} if "machines" in options else {}
    return {**options, **counts}


def _tell_apart(found: list[_Found]) -> None:
    """Adds to equal names the options in which they differ, or else a number."""
    namesakes: dict[str, list[_Found]] = {}
    for member in found:
        namesakes.setdefault(member.case.name, []).append(member)
    for members in namesakes.values():
        for case, options, _ in members:
            differing = {
                key: value
                for key, value in options.items()
                if any(other.options.get(key) != value for other in members)
            }
            case.name = label(case.name, differing)
    seen: Counter[str] = Counter()
    for case, _, _ in found:
        seen[case.name] += 1
        if seen[case.name] > 1:
            case.name += f" ({seen[case.name]})"
