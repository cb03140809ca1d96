"""The runs to be analysed: those of a study's folder, or the rows of a table of figures."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...instances import InputError
from ...instances.errors import unknown
from ...instances.exact import Number
from ..columns import read_columns
from ..folder import Folder, instance_file, run_file
from ..methods.method import Record


@dataclass(frozen=True)
class Subject:
    """An instance, as far as a report needs it."""

    name: str
    group: str
    sign: int = 1  # -1 when maximising
    best_known: Number | None = None
    file: str | None = None


@dataclass(frozen=True)
class Outcome:
    subject: Subject
    method: str
    seed: Any
    record: Record
    time_limit: float | None = None
    file: str | None = None


@dataclass
class Results:
    title: str
    methods: list[str]
    outcomes: list[Outcome]
    cold: dict[str, str] = field(default_factory=dict)  # each warm-started method's twin
    notices: list[str] = field(default_factory=list)


def load_folder(path: Path) -> Results:
    folder = Folder(path)
    manifest = folder.manifest()
    try:
        return _from_manifest(folder, manifest)
    except (KeyError, TypeError):
        message = "is damaged; delete it and run the study again, which keeps the finished runs"
        raise InputError(message, file=folder.manifest_path) from None


def load_table(path: Path) -> Results:
    """Objectives from elsewhere, such as a paper's table, with a row per run."""
    texts = {"instance": ("instance",), "method": ("method", "algorithm")}
    optional = {"seed": ("seed", "run"), "group": ("group",), "sense": ("sense",)}
    subjects: dict[str, Subject] = {}
    outcomes: dict[tuple[str, str, Any], Outcome] = {}
    repeats: dict[tuple[str, str], int] = {}
    for row in read_columns(path, texts, ("objective", "value"), optional):
        name, method, sense = row["instance"], row["method"], row.get("sense") or "min"
        if sense not in ("min", "max"):
            error = unknown("sense", sense, ("min", "max"))
            raise InputError(error.message, row["place"], path)
        group = row.get("group") or "all"
        subject = subjects.setdefault(name, Subject(name, group, 1 if sense == "min" else -1))
        repeats[name, method] = repeats.get((name, method), 0) + 1
        seed = row.get("seed") or str(repeats[name, method])
        if (name, method, seed) in outcomes:
            message = f"repeats seed {seed} of {method} on {name}; remove or renumber it"
            raise InputError(message, row["place"], path)
        status = "unknown" if row["number"] is None else "feasible"
        record = {"status": status, "objective": row["number"]}
        outcomes[name, method, seed] = Outcome(subject, method, seed, record)
    if not outcomes:
        raise InputError("has no row under its header; add one for each run", file=path)
    methods = list(dict.fromkeys(method for _, method, _ in outcomes))
    notice = "These objectives come from a table, so no schedule was checked."
    return Results(path.stem, methods, list(outcomes.values()), notices=[notice])


def _from_manifest(folder: Folder, manifest: dict[str, Any]) -> Results:
    subjects = {
        case["name"]: Subject(
            case["name"],
            case["group"],
            1 if case["sense"] == "min" else -1,
            case["best_known"],
            instance_file(case["sha256"]),
        )
        for case in manifest["instances"]
    }
    outcomes = []
    for run in manifest["runs"]:
        if (record := folder.record(run["key"])) is not None:
            for bulky in ("sequences", "certificate"):
                record.pop(bulky, None)
            facts = (run["method"], run["seed"], record, run["time_limit"], run_file(run["key"]))
            outcomes.append(Outcome(subjects[run["instance"]], *facts))
    if not outcomes:
        raise InputError("holds no finished run yet; run the study first", file=folder.path)
    methods, planned = manifest["methods"], len(manifest["runs"])
    cold = {method["name"]: method["cold"] for method in methods if method["cold"]}
    results = Results(manifest["title"], [method["name"] for method in methods], outcomes, cold)
    if len(outcomes) < planned:
        results.notices.append(f"The study is unfinished: {len(outcomes)} of {planned} runs exist.")
    return results
