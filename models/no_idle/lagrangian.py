"""Position weights from the positional LP, rounded to integers and priced exactly."""

import numpy as np

from ...instances import NoIdle
from ...instances.exact import Floats, total
from ...instances.kernels.position_weights import Multipliers, cheapest_costs, lag_cost
from ..proof import Bound, Certificate, Link
from .blocks import BlockProgram, block_sizes
from .interior import iterates

# The checker prices every job at every position, and refuses more multiplications than this.
MAX_PRODUCTS = 2_000_000_000
# The interior-point method factors a dense matrix with a row for each block and machine.
MAX_ROWS = 2_100
FEWEST_BLOCKS = 3
_LARGEST_SCALED = 2**59
# Weights must fit the 16-bit lanes of the enumeration.
_FINEST_SCALE = 2**13


def most_blocks(instance: NoIdle) -> int:
    """How many blocks the LP may have; 0 if the instance is too large for it."""
    jobs, machines = instance.data.processing.shape
    blocks = min(MAX_ROWS // machines, jobs)
    fits = jobs * jobs * machines <= MAX_PRODUCTS and blocks >= min(FEWEST_BLOCKS, jobs)
    return blocks if fits else 0


def weigh_positions(instance: NoIdle, link: Link, blocks: int, seconds: float) -> Multipliers:
    """Reports the LP's bound. One that is cut short still gives valid weights."""
    deadline = link.elapsed() + seconds
    program = BlockProgram(instance.data, block_sizes(instance.job_count, blocks))
    duals = np.zeros_like(program.right)
    for duals in iterates(program):  # noqa: B007
        if link.stopped() or link.elapsed() > deadline:
            break
    multipliers = _rounded(instance, program, duals)
    source = "positional LP" if blocks >= instance.job_count else "Lagrangian over positions"
    certificate = {"kind": "position-weights", **certificate_fields(multipliers)}
    link.proved(Bound(_value(instance, multipliers), source, certificate))
    return multipliers


def certificate_fields(multipliers: Multipliers) -> Certificate:
    weights = multipliers.weights.ravel()
    return {
        "scale": multipliers.scale,
        "cells": np.flatnonzero(weights).tolist(),
        "weights": weights[weights > 0].tolist(),
        "prices": multipliers.prices.tolist(),
    }


def _rounded(instance: NoIdle, program: BlockProgram, duals: Floats) -> Multipliers:
    scale = min(_FINEST_SCALE, _LARGEST_SCALED // max(instance._scaled.largest, 1))
    _, port_prices, block_weights = program.rows(duals)
    shares = np.maximum(block_weights, 1e-15) / program.sizes[:, None]
    # Rounding the running sums keeps the errors from adding up, and the total exact.
    running = np.cumsum(np.repeat(shares, program.sizes, axis=0), axis=0)
    weights = np.diff(np.rint(scale * running / running[-1]).astype(np.int64), axis=0, prepend=0)
    prices = np.interp(np.arange(instance.job_count), program.ports, port_prices)
    prices *= scale * program.time_unit * lag_cost(instance.data)
    whole = np.rint(prices.clip(-_LARGEST_SCALED, _LARGEST_SCALED)).astype(np.int64)
    return Multipliers(scale, weights, whole)


def _value(instance: NoIdle, multipliers: Multipliers) -> int:
    scaled = total(cheapest_costs(instance.data, multipliers)) + total(multipliers.prices)
    return -(-scaled // multipliers.scale)
