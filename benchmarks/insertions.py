"""No-idle insertions priced per second in O(nm), against evaluating each position in full.

    python benchmarks/insertions.py [--seconds S]

Prints a Markdown table, and the vector instructions in the pricing kernel. Fails if it has none.
"""

import re
import time
from collections import Counter
from collections.abc import Callable

import click
import numba
import numpy as np

import schedgap
from schedgap.heuristics.no_idle.evaluation import (
    Shop,
    evaluate,
    insert,
    new_shop,
    price_insertions,
    remove,
)
from schedgap.instances.exact import Ints

SIZES = [(20, 5), (50, 10), (100, 20), (500, 20), (500, 50)]
# Packed integer arithmetic on x86 and on ARM.
VECTOR_INSTRUCTION = re.compile(
    r"^\s*(v?p(?:add|sub|max|cmpgt)\w+)\s.*%([xyz]mm)|^\s*(\w+).*(\.2d)", re.M
)


@numba.njit
def accelerated(shop: Shop, order: Ints, repeats: int) -> None:
    for _ in range(repeats):
        price_insertions(shop, order, len(order) - 1, order[-1])


@numba.njit
def plain(shop: Shop, order: Ints, repeats: int) -> None:
    length, job = len(order) - 1, order[-1]
    for _ in range(repeats):
        for position in range(length + 1):
            insert(order, length, position, job)
            shop.prices[position] = evaluate(shop, order, length + 1)
            remove(order, length + 1, position)
    order[-1] = job


def rate(price: Callable[[Shop, Ints, int], None], shop: Shop, seconds: float) -> float:
    """Positions priced per second."""
    order = np.arange(len(shop.processing))
    price(shop, order, 1)
    repeats, elapsed = 1, 0.0
    while elapsed < seconds:
        repeats *= 2
        began = time.perf_counter()
        price(shop, order, repeats)
        elapsed = time.perf_counter() - began
    return repeats * len(order) / elapsed


def vector_instructions(shop: Shop) -> Counter[str]:
    """numba cannot show cached code, so the kernel is compiled afresh."""
    fresh = numba.njit(price_insertions.py_func)  # type: ignore[attr-defined]
    fresh(shop, np.arange(2), 1, 1)
    (assembly,) = fresh.inspect_asm().values()
    return Counter(" ".join(filter(None, found)) for found in VECTOR_INSTRUCTION.findall(assembly))


@click.command(help=__doc__)
@click.option("--seconds", type=click.FloatRange(0, min_open=True), default=0.1, help="Per figure.")
def main(seconds: float) -> None:
    click.echo("| Size | Objective | Insertions/s | Plain/s | Ratio |\n|---|---|--:|--:|--:|")
    for jobs, machines in SIZES:
        for objective in ("makespan", "flowtime"):
            instance = schedgap.generate(
                "no-idle", jobs=jobs, machines=machines, objective=objective
            )
            shop = new_shop(instance._scaled.data)
            fast, prices = rate(accelerated, shop, seconds), shop.prices.copy()
            slow = rate(plain, shop, seconds)
            if (prices != shop.prices).any():
                raise click.ClickException("the two ways of pricing disagree")
            figures = f"{fast:,.0f} | {slow:,.0f} | {fast / slow:,.0f}"
            click.echo(f"| {jobs} × {machines} | {objective} | {figures} |")
    found = vector_instructions(shop)
    if not found:
        raise click.ClickException("the pricing kernel has no vector instructions")
    click.echo(
        "\nVector instructions: " + ", ".join(f"{n} {name}" for name, n in found.most_common())
    )


if __name__ == "__main__":
    main()
