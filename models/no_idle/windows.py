"""HiGHS reorders a window of positions while the rest stay. This gives schedules, not bounds."""

import dataclasses

import numpy as np

from ...instances import NoIdle, Sequences
from ..formulation import Model, set_objective
from ..proof import Link
from ..pyomo_solving import solve_formulation, solve_model
from .formulations import POSITIONAL, criterion, needs, positional_model, read_order, set_order

_FIRST_WIDTH, _WIDENING = 8, 2
_SECONDS_PER_POSITION = 0.1
_WHOLE_MODEL_JOBS = 25


def improve_with_highs(instance: NoIdle, link: Link) -> None:
    """Slides ever wider windows over the incumbent, until one holds the whole model."""
    jobs = instance.job_count
    width = jobs if jobs <= _WHOLE_MODEL_JOBS else _FIRST_WIDTH
    random = np.random.default_rng(link.seed)
    while width < jobs and not link.stopped() and (before := link.incumbent()) is not None:
        if POSITIONAL.too_large(NoIdle(instance.data.processing[:width])):
            return
        firsts = np.union1d(np.arange(0, jobs - width, width // 2), [jobs - width])
        for first in random.permutation(firsts).tolist():
            if not link.stopped():
                solve_window(
                    instance, link, slice(first, first + width), width * _SECONDS_PER_POSITION
                )
        width += _WIDENING if link.incumbent() == before else 0
    if not link.stopped():
        solve_formulation(instance, POSITIONAL, link, source="HiGHS on the positional model")


def solve_window(instance: NoIdle, link: Link, window: slice, seconds: float) -> None:
    import pyomo.environ as pyo

    incumbent = link.incumbent()
    assert incumbent is not None
    (order,) = incumbent.sequences
    times = instance.data.processing[order]
    inside, width = times[window], len(times[window])
    # Lags count from the window's first position. The order inside changes no need outside.
    before = times[: window.start]
    needed = needs(times) - (before[:, :-1] - before[:, 1:]).sum(axis=0)
    floors = np.delete(needed, window, axis=0).max(axis=0, initial=0).tolist()
    model = positional_model(inside)
    model.outside = pyo.Constraint(
        range(len(floors)),
        rule=lambda model, k: model.start[0, k + 1] >= model.start[0, k] + floors[k],
    )
    others = len(order) - width if instance.data.flowtime else 0
    delay = others * model.start[0, model.machines.last()]
    set_objective(model, instance, criterion(model, instance.data.flowtime) + delay)

    def decode(instance: NoIdle, model: Model) -> Sequences:
        middle = [order[window.start + job] for job in read_order(model)]
        return [order[: window.start] + middle + order[window.stop :]]

    def encode(instance: NoIdle, model: Model, start: Sequences) -> None:
        set_order(model, inside, list(range(width)), needed.max(axis=0))

    solve_model(
        instance,
        dataclasses.replace(POSITIONAL, decode=decode, encode=encode),
        model,
        link,
        start=incumbent.sequences,
        on_schedule=lambda sequences: link.found(sequences, "HiGHS on a window"),
        on_bound=None,
        deadline=link.elapsed() + seconds,
    )
