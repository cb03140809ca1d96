"""Sets the solvers' stored runs side by side. Every objective is the checker's, not a solver's."""

import csv
import math
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from schedgap.experiments.analysis.outcomes import Outcome, load_folder


class Entry(NamedTuple):
    """One solver on one case. Values are negated when maximising, so less is always better."""

    sign: int
    objective: float | None
    bound: float | None
    error: str | None

    @property
    def gap(self) -> float:
        """In percent, and 100 where there is no schedule or no bound."""
        if self.objective is None or self.bound is None:
            return 100
        return min(100 * (self.objective - self.bound) / (abs(self.objective) or 1e-9), 100)


Cases = dict[tuple[str, str], dict[str, Entry]]


def entries(folder: Path) -> Cases:
    """CP-SAT gets the better schedule and the better bound of its two runs."""
    cases: Cases = {}
    for outcome in load_folder(folder).outcomes:
        suite, name = outcome.subject.group.split()[-1], outcome.subject.name.partition("/")[2]
        solvers = cases.setdefault((suite, name), {})
        solver, entry = outcome.method.partition(" workers=")[0], _entry(outcome)
        other = solvers.get(solver, entry)
        solvers[solver] = Entry(
            entry.sign,
            min((x for x in (entry.objective, other.objective) if x is not None), default=None),
            max((x for x in (entry.bound, other.bound) if x is not None), default=None),
            entry.error or other.error,
        )
    return cases


def show_cases(cases: Cases) -> None:
    names = list(next(iter(cases.values())))
    rows = [
        [f"{suite}/{name}", *(" / ".join(_figures(entry)) for entry in solvers.values())]
        for (suite, name), solvers in cases.items()
    ]
    _markdown(["case", *(f"{name}: objective / bound" for name in names)], rows)
    for (suite, name), solvers in cases.items():
        for solver, entry in solvers.items():
            if entry.error:
                print(f"{solver} failed on {suite}/{name}: {entry.error}")
            if entry.bound is not None and entry.bound > _best(solvers):
                print(f"WRONG: {solver}'s bound on {suite}/{name} is beyond a checked schedule")


def show_suites(cases: Cases) -> None:
    suites: dict[str, list[dict[str, Entry]]] = {}
    for (suite, _), solvers in cases.items():
        suites.setdefault(suite, []).append(solvers)
    suites["all"] = list(cases.values())
    headings = ["suite", "solver", "schedules", "% above best", "% gap", "optimal"]
    rows = [
        [suite, solver, *_summary(own, solver)]
        for suite, own in suites.items()
        for solver in own[0]
    ]
    _markdown([*headings, "matches peers: schedule", "bound", "both"], rows)


def write_csv(cases: Cases, path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["suite", "case", "solver", "objective", "bound", "error"])
        for case, solvers in cases.items():
            for solver, entry in solvers.items():
                writer.writerow([*case, solver, *_figures(entry, ""), entry.error])


def _entry(outcome: Outcome) -> Entry:
    record, sign = outcome.record, outcome.subject.sign
    bound = record.get("statistics", {}).get("claimed_bound", record.get("bound"))
    values = (None if x is None else sign * x for x in (record.get("objective"), bound))
    return Entry(sign, *values, record.get("error"))


def _summary(cases: list[dict[str, Entry]], solver: str) -> list[str]:
    own = [solvers[solver] for solvers in cases]
    above = [
        100 * (entry.objective - best) / max(abs(best), 1)
        for entry, best in zip(own, map(_best, cases))
        if entry.objective is not None
    ]
    matches = [_matches(solvers, solver) for solvers in cases]
    counts = [*map(sum, zip(*matches)), sum(map(all, matches))]
    return [
        f"{len(above)}/{len(own)}",
        f"{fmean(above):.2f}" if above else "-",
        f"{fmean(entry.gap for entry in own):.2f}",
        str(sum(entry.gap == 0 for entry in own)),
        *(f"{count}/{len(own)}" if solver.startswith("schedgap") else "" for count in counts),
    ]


def _matches(solvers: dict[str, Entry], solver: str) -> tuple[bool, bool]:
    """Whether the schedule, and the bound, are at least as good as every peer's."""
    own = solvers[solver]
    peers = [entry for name, entry in solvers.items() if not name.startswith("schedgap")]
    objectives = [peer.objective for peer in peers if peer.objective is not None]
    bounds = [peer.bound for peer in peers if peer.bound is not None]
    return (
        all(own.objective is not None and own.objective <= other for other in objectives),
        all(own.bound is not None and own.bound >= other for other in bounds),
    )


def _best(solvers: dict[str, Entry]) -> float:
    found = (entry.objective for entry in solvers.values() if entry.objective is not None)
    return min(found, default=math.inf)


def _figures(entry: Entry, missing: str = "-") -> list[str]:
    values = (entry.objective, entry.bound)
    return [missing if value is None else f"{entry.sign * value:.12g}" for value in values]


def _markdown(headings: list[str], rows: list[list[str]]) -> None:
    print()
    for row in (headings, ["---"] * len(headings), *rows):
        print(f"| {' | '.join(row)} |")
    print()
