"""Everything that is worked out from a study's runs."""

from dataclasses import dataclass, field

from .comparisons import MOST_METHODS, compare
from .measures import Curve, Row, measure
from .outcomes import Results
from .summaries import by_group, by_instance, by_method, warm_starts


@dataclass(frozen=True)
class Report:
    """Each table is a list of dictionaries, with the columns of the CSV file of its name."""

    title: str
    notices: list[str]
    runs: list[Row] = field(repr=False)
    instances: list[Row] = field(repr=False)
    groups: list[Row] = field(repr=False)
    methods: list[Row] = field(repr=False)
    warm_starts: list[Row] = field(repr=False)
    comparisons: list[Row] = field(repr=False)


def analyse(results: Results) -> tuple[Report, list[Curve | None]]:
    """The report, and the curve of each of its runs."""
    runs, curves, notices = measure(results)
    instances = by_instance(runs)
    methods = by_method(instances)
    leader = methods[0]["method"]
    if len(methods) > MOST_METHODS:
        notices.append(f"With so many methods, only {leader} is tested against the others.")
    if len({row["instances"] for row in methods}) > 1:
        notices.append("The methods ran on different instances, so compare them group by group.")
    report = Report(
        title=results.title,
        notices=results.notices + notices,
        runs=runs,
        instances=instances,
        groups=by_group(instances),
        methods=methods,
        warm_starts=warm_starts(runs, results.cold),
        comparisons=compare(runs, instances, results.methods, leader),
    )
    return report, curves
