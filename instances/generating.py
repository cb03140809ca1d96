"""Makes instances by the published recipes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .base import Instance
from .errors import InputError, unknown
from .generators.recipe import Recipe, Request
from .limits import MAX_CELLS, MAX_JOBS, MAX_MACHINES, require_size
from .parameters import Parameter, resolve
from .reading import machine_counts, with_options
from .registry import problem_module


def generate(
    problem: str,
    *,
    jobs: int,
    machines: Any = None,
    seed: int = 0,
    recipe: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    alpha: float | None = None,
    objective: str | None = None,
) -> Instance:
    """A random instance; the same arguments give the same one. `machines` is a count or a list."""
    known = recipes(problem)
    name = next(iter(known)) if recipe is None else recipe
    if name not in known:
        raise unknown(f"{problem} recipe", name, known)
    chosen = known[name]
    jobs = Parameter(1, "", low=1, high=MAX_JOBS).parse(jobs, "--jobs")
    seed = Parameter(0, "", low=0).parse(seed, "--seed")
    counts = list(chosen.machines) if machines is None else machine_counts(machines)
    if len(counts) > 1 and len(chosen.machines) == 1:
        raise InputError(f"{problem} has no machine groups; give one count", "--machines")
    require_size(sum(counts), MAX_MACHINES, "machines", "--machines")
    require_size(chosen.cells(jobs, sum(counts)), MAX_CELLS, "numbers", "--jobs")
    values = resolve(chosen.parameters, parameters or {})
    built = chosen.build(Request(jobs, counts, seed, np.random.default_rng(seed), values))
    instance = with_options(built, {"alpha": alpha, "objective": objective})
    object.__setattr__(instance, "name", built.name or f"{problem}-{name}-{jobs}-seed{seed}")
    return instance


def recipes(problem: str) -> dict[str, Recipe]:
    return problem_module(problem, "instances.generators.{}").RECIPES
