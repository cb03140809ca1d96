"""A heuristic of one's own for the no-idle flowshop, as `first.toml` uses it."""

import random

import schedgap


def swaps(instance, seed, tries):
    """Swaps two random jobs, and keeps the swap if it helps. It yields each improvement."""
    draw = random.Random(seed)
    order = list(range(instance.job_count))
    best = schedgap.check(instance, [order]).objective
    yield [order]
    for _ in range(tries):
        trial = order.copy()
        first, second = draw.sample(order, 2)
        trial[first], trial[second] = trial[second], trial[first]
        value = schedgap.check(instance, [trial]).objective
        if value < best:
            order, best = trial, value
            yield [order]
