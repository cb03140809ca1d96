"""The time grid that a path certificate speaks of, with every number checked to fit 64 bits."""

from typing import Any, NamedTuple

import numpy as np

from ...instances import Dyo
from ...instances.exact import Ints, total
from ..certificates import integer, integers, parts, require, require_small

NO_PATH = 2**61
_LONGEST_HORIZON = 20_000
_MOST_LISTS = 64
_MOST_ARCS = 400_000_000
_MOST_LABELS = 40_000_000


class Grid(NamedTuple):
    machines: Ints  # [group]
    length: Ints  # [group, job], past the horizon where the job takes no arc
    due: Ints  # [group, job], less what rounding took from the job's time
    weight: Ints  # [group, job], scaled
    release: Ints  # [job]
    product: Ints  # [job]
    changeover: Ints  # [product, product]
    outside: tuple[Ints, Ints]  # [job], the cost of taking no arc: by the horizon, and at all
    multipliers: Ints  # [list, job]
    horizon: int
    step: int
    scale: int


def read_grid(instance: Dyo, certificate: Any, scale: int) -> Grid:
    data, jobs = instance.data, instance.job_count
    step = integer(certificate, "step", 1, max(data.horizon, 1))
    horizon = integer(
        certificate, "horizon", 1, min(max(data.horizon // step, 1), _LONGEST_HORIZON)
    )
    lists = parts(certificate, "multipliers")
    require(1 <= len(lists) <= _MOST_LISTS, f"'multipliers' needs 1 to {_MOST_LISTS} lists")
    size = len(lists) * horizon * len(data.machines)
    fits = size * (jobs + data.changeover.size) <= _MOST_ARCS
    require_small(
        fits and size * len(data.changeover) <= _MOST_LABELS, "the grid is too large to check"
    )
    machines = np.minimum(data.machines, jobs)
    largest = 2**59 // ((horizon + 2) * total(machines) + jobs)
    multipliers = [
        integers({"multipliers": one}, "multipliers", jobs, -largest, largest) for one in lists
    ]
    allowed, (length, lost) = data.allowed.T, np.divmod(data.processing.T, step)
    release, due, weight = data.release // step, data.due.T - lost, data.weight.T * scale

    def cheapest(where: Any, end: Ints) -> Ints:
        return np.where(where, weight * np.maximum(step * end - due, 0), NO_PATH).min(axis=0)

    instant = allowed & (length == 0)
    capped = cheapest(instant, release)
    overflow = cheapest(allowed, np.maximum(release + length, horizon + 1))
    changeover = np.minimum(data.changeover // step, horizon + 1)
    for via in set(data.product[instant.any(axis=0)].tolist()):
        changeover = np.minimum(changeover, changeover[:, [via]] + changeover[[via], :])
    return Grid(
        machines=machines,
        length=np.where(allowed & ~instant, np.minimum(length, horizon + 1), horizon + 1),
        due=due,
        weight=weight,
        release=release,
        product=data.product,
        changeover=changeover,
        outside=(capped, np.minimum(capped, overflow)),
        multipliers=np.array(multipliers, dtype=np.int64),
        horizon=horizon,
        step=step,
        scale=scale,
    )
