"""Measures what a study adds to each run, and what a second worker gains."""

import tempfile
import time
from typing import Any

import click

import schedgap


def timed(study: dict[str, Any], workers: int) -> tuple[float, float]:
    """The seconds that the whole study took, and those that its runs spent solving."""
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        end = schedgap.run(study, folder, workers=workers)
        seconds = time.perf_counter() - began
        if end.failures:
            raise click.ClickException(end.failures[0].error)
        return seconds, sum(run["seconds"] for run in schedgap.report(folder).runs)


@click.command()
@click.argument("part", type=click.Choice(["overhead", "scaling"]))
@click.option("--iterations", default=200, show_default=True, help="Of each run in `scaling`.")
def main(part: str, iterations: int) -> None:
    """overhead: 1,000 tiny runs on one worker. scaling: equal work on one worker, then two."""
    schedgap.warmup("dyo", "heuristic")
    instances = {"generate": "dyo", "jobs": 5 if part == "overhead" else 300, "seeds": 10}
    study = {"instances": [instances], "methods": ["heuristic"]}
    if part == "overhead":
        seconds, solving = timed({**study, "seeds": 100, "iterations": 1}, workers=1)
        print(f"1,000 runs took {seconds:.1f} s, of which {solving:.1f} s were solving")
        print(f"overhead: {seconds - solving:.1f} ms per run")
    else:
        one, two = (timed({**study, "seeds": 4, "iterations": iterations}, n)[0] for n in (1, 2))
        print(f"40 runs took {one:.1f} s on one worker and {two:.1f} s on two")
        print(f"speed-up: {one / two:.2f}")


if __name__ == "__main__":
    main()
