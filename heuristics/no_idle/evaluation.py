"""The objective of an order, and the price of every insertion of a job in O(nm).

Each machine starts a fixed lag after the one before it, and that lag depends on the times of
those two machines alone. The objective is the sum of the lags plus the last machine's own part.
Every kernel reads `order[:length]`, so partial orders need no copies.
"""

from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Ints
from ...instances.kernels.lanes import (
    Lanes,
    in_lanes,
    lane_sum,
    lane_table,
    larger,
    load,
    minus,
    plus,
    store,
)
from ...instances.problems.no_idle import NoIdleData


class Shop(NamedTuple):
    """An instance with the scratch space of one search."""

    processing: Ints  # [job, machine]
    flowtime: bool
    upstream: Lanes  # each job's time on the first machine of each pair
    downstream: Lanes  # and on the second
    heads: Lanes  # row h: how much later the second machine ends the first h jobs
    tails: Lanes  # row h: how much later it starts, given only the last h jobs
    prices: Ints  # [position], filled by `price_insertions`


def new_shop(data: NoIdleData) -> Shop:
    processing = np.array(data.processing, order="C")
    jobs, machines = processing.shape
    return Shop(
        processing,
        data.flowtime,
        in_lanes(processing[:, :-1], np.int64),
        in_lanes(processing[:, 1:], np.int64),
        lane_table(jobs + 1, machines - 1, np.int64),
        lane_table(jobs + 1, machines - 1, np.int64),
        np.zeros(jobs + 1, dtype=np.int64),
    )


@lean
def evaluate(shop: Shop, order: Ints, length: int) -> int:
    """The objective in O(nm), straight from its definition."""
    times, lags = shop.processing, 0
    for machine in range(times.shape[1] - 1):
        lag = 0
        for position in range(length - 1, -1, -1):
            job = order[position]
            lag = max(lag - times[job, machine + 1], 0) + times[job, machine]
        lags += lag
    return _objective(shop, order, length, lags)


@lean
def forward_pass(shop: Shop, order: Ints, length: int) -> int:
    """Fills `shop.heads` and returns the objective."""
    lags = 0
    for group in range(len(shop.heads)):
        head = load(shop.heads, group, 0)
        for position in range(length):
            first = load(shop.upstream, group, order[position])
            second = load(shop.downstream, group, order[position])
            head = larger(plus(head, minus(second, first)), second)
            store(shop.heads, group, position + 1, head)
        lags += lane_sum(head)
    for position in range(length):
        lags += _surplus(shop, order[position])
    return _objective(shop, order, length, lags)


@lean
def backward_pass(shop: Shop, order: Ints, length: int) -> int:
    """Fills `shop.tails` and returns the objective."""
    lags = 0
    for group in range(len(shop.tails)):
        tail = load(shop.tails, group, 0)
        for position in range(length - 1, -1, -1):
            first = load(shop.upstream, group, order[position])
            second = load(shop.downstream, group, order[position])
            tail = larger(plus(tail, minus(first, second)), first)
            store(shop.tails, group, length - position, tail)
        lags += lane_sum(tail)
    return _objective(shop, order, length, lags)


@lean
def price_insertions(shop: Shop, order: Ints, length: int, job: int) -> None:
    """Sets `shop.prices[h]`, for h from 0 to `length`, to the objective with `job` put at h."""
    forward_pass(shop, order, length)
    backward_pass(shop, order, length)
    last = shop.processing.shape[1] - 1
    own = shop.processing[job, last]
    weight = length + 1 if shop.flowtime else 1
    # The objective less the joined lags, for the job in front; it is updated as the job moves.
    rest = _objective(shop, order, length, 0) + weight * own
    for position in range(length + 1):
        lags = _joined(shop, job, 0, position, length)
        for group in range(1, len(shop.heads)):
            lags = plus(lags, _joined(shop, job, group, position, length))
        shop.prices[position] = weight * lane_sum(lags) + rest
        if position < length:
            rest += weight * _surplus(shop, order[position])
            if shop.flowtime:
                rest += shop.processing[order[position], last] - own


@lean
def best_insertion(shop: Shop, order: Ints, length: int, job: int) -> tuple[int, int]:
    """The earliest best position for a job that `order[:length]` lacks, and the objective."""
    price_insertions(shop, order, length, job)
    best = 0
    for position in range(1, length + 1):
        if shop.prices[position] < shop.prices[best]:
            best = position
    return best, shop.prices[best]


@lean
def insert(order: Ints, length: int, position: int, job: int) -> None:
    """Makes `order[:length]` one longer."""
    for place in range(length, position, -1):
        order[place] = order[place - 1]
    order[position] = job


@lean
def remove(order: Ints, length: int, position: int) -> int:
    """Makes `order[:length]` one shorter and returns the job taken out."""
    job = order[position]
    for place in range(position, length - 1):
        order[place] = order[place + 1]
    return job


@inner
def _joined(shop: Shop, job: int, group: int, position: int, length: int) -> Lanes:
    """How much later each second machine reaches `position`, with `job` put there."""
    first = load(shop.upstream, group, job)
    change = minus(first, load(shop.downstream, group, job))
    tail = larger(plus(load(shop.tails, group, length - position), change), first)
    return larger(load(shop.heads, group, position), tail)


@inner
def _surplus(shop: Shop, job: int) -> int:
    """The job's upstream less downstream times, summed over the pairs."""
    return shop.processing[job, 0] - shop.processing[job, shop.processing.shape[1] - 1]


@inner
def _objective(shop: Shop, order: Ints, length: int, lags: int) -> int:
    last = shop.processing.shape[1] - 1
    end, flow = lags, 0
    for position in range(length):
        end += shop.processing[order[position], last]
        flow += end
    return flow if shop.flowtime else end
