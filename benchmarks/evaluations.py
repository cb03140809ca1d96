"""Evaluations per second of each published method, at the largest size in its paper.

    python benchmarks/evaluations.py [--time-limit SECONDS] [--problem PROBLEM]

Prints a Markdown table, and fails if a method ends more than 3 s after its time limit.
"""

import time

import click

import schedgap
from schedgap.hybrid.catalogue import published_methods

ALLOWED_OVERRUN = 3.0
CASES = [
    ("dyo", "500 jobs, 22 machines", {"jobs": 500, "machines": [9, 9, 4]}),
    ("single-setup", "175 jobs", {"jobs": 175, "parameters": {"cyclic": True}}),
    ("parallel-setup", "140 × 10", {"jobs": 140, "machines": 10}),
    ("no-idle", "500 × 50, makespan", {"jobs": 500, "machines": 50}),
    ("no-idle", "500 × 50, flow time", {"jobs": 500, "machines": 50, "objective": "flowtime"}),
]


@click.command(help=__doc__)
@click.option("--time-limit", type=click.FloatRange(0, min_open=True), default=1.0)
@click.option("--problem", "only", type=click.Choice(sorted({case[0] for case in CASES})))
def main(time_limit: float, only: str | None) -> None:
    click.echo("| Problem | Size | Method | Evaluations/s | Iterations | Seconds past the limit |")
    click.echo("|---|---|---|--:|--:|--:|")
    worst = 0.0
    for problem, size, recipe in CASES:
        if only not in (None, problem):
            continue
        instance = schedgap.generate(problem, **recipe)
        for method in published_methods(problem):
            schedgap.warmup(problem, method)
            began = time.perf_counter()
            result = schedgap.solve(instance, method=method, time_limit=time_limit)
            overrun = time.perf_counter() - began - time_limit
            worst = max(worst, overrun)
            counts = result.statistics
            # A rule that builds one schedule and scores it has no rate worth the name.
            rate = (
                f"{counts['evaluations'] / result.seconds:,.0f}"
                if counts["evaluations"] > 1
                else ""
            )
            ending = f"{overrun:.2f}" if overrun > 0 else f"done in {result.seconds:.3f}"
            cells = problem, size, f"`{method}`", rate, f"{counts['iterations']:,}", ending
            click.echo(f"| {' | '.join(cells)} |")
    if worst > ALLOWED_OVERRUN:
        raise click.ClickException(f"a method ran {worst:.1f} s past its time limit")


if __name__ == "__main__":
    main()
