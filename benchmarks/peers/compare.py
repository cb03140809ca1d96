"""Runs schedgap beside CP-SAT and plain HiGHS, on the same instances and budget."""

import csv
import shlex
import sys
from pathlib import Path
from typing import Any

import click
from scoring import entries, show_cases, show_suites, write_csv

import schedgap
from schedgap.experiments.progress import Progress

SOLVERS = ("schedgap", "cp-sat", "highs")
CPSAT_WORKERS = (2, 8)
# Building a model in Python is not timed, and can take far longer than the limit.
BUILDING_SECONDS = 300


@click.command()
@click.argument("cases", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.argument("suites", nargs=-1)
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), help="A folder.")
@click.option("--only", multiple=True, help="Keep the cases whose name contains this; repeatable.")
@click.option("--time-limit", default=10.0, show_default=True, help="Seconds for every solver.")
@click.option("--short-limit", type=float, help="Also run schedgap for this many seconds.")
@click.option("--cores", default=2, show_default=True, help="Cores for schedgap and for CP-SAT.")
@click.option("--skip", multiple=True, type=click.Choice(SOLVERS), help="Leave out.")
@click.option("--again", is_flag=True, help="Discard schedgap's stored runs, and keep the peers'.")
def main(cases: Path, suites: tuple[str, ...], output: Path, **options: Any) -> None:
    """Compare the solvers on the SUITES (default all) of the table CASES.

    Its columns are suite, name, file, problem and flags. The command resumes where it stopped.
    """
    with cases.open(encoding="utf-8-sig") as file:
        rows = [
            row
            for row in csv.DictReader(file)
            if (not suites or row["suite"] in suites)
            and any(part in row["name"] for part in options["only"] or [""])
        ]
    if not rows:
        raise click.UsageError("no case matches")
    study = {
        "title": "schedgap, CP-SAT and HiGHS",
        "time_limit": options["time_limit"],
        "instances": [_instance(row, cases.parent) for row in rows],
        "methods": _methods(**options),
    }
    try:
        if options["again"]:
            _discard_ours(output)
        schedgap.run(study, output, progress=_show)
    except schedgap.InputError as error:
        raise click.ClickException(str(error)) from None
    found = entries(output)
    show_cases(found)
    show_suites(found)
    write_csv(found, output / "peers.csv")


def _instance(row: dict[str, str], folder: Path) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for word in shlex.split(row.get("flags") or ""):
        if word.startswith("--"):
            key, _, value = word[2:].partition("=")
            options[key.replace("-", "_")] = value or True
        else:
            options[next(reversed(options))] = word
    naming = {"name": f"{row['suite']}/{row['name']}", "group": row["suite"]}
    return {"files": str(folder / row["file"]), "problem": row["problem"], **naming, **options}


def _methods(
    time_limit: float, short_limit: float | None, cores: int, skip: tuple[str, ...], **others: Any
) -> list[dict[str, Any]]:
    ours = [
        {"name": f"schedgap {limit:g} s", "method": "hybrid", "threads": cores, "time_limit": limit}
        for limit in dict.fromkeys([time_limit, short_limit or time_limit])
    ]
    program = str(Path(__file__).resolve().with_name("cpsat.py"))
    cpsat = {
        "name": "cp-sat",
        "command": ["{python}", program, "{instance}", "{time_limit}", "{workers}", "{seed}"],
        "parameters": {"workers": list(CPSAT_WORKERS)},
        "threads": cores,
        "timeout": time_limit + BUILDING_SECONDS,
    }
    solvers = {"schedgap": ours, "cp-sat": [cpsat], "highs": [{"name": "highs", "method": "milp"}]}
    return [method for name, methods in solvers.items() if name not in skip for method in methods]


def _discard_ours(output: Path) -> None:
    for path in (output / "runs").glob("*.json"):
        if '"method": "schedgap ' in path.read_text(encoding="utf-8"):
            path.unlink()


def _show(now: Progress) -> None:
    print(f"{now.done} of {now.total} runs", file=sys.stderr, end="\r", flush=True)


if __name__ == "__main__":
    main()
