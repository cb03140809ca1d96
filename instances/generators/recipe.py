"""What a problem's generator module provides: `RECIPES`, whose first entry is the default."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..base import Instance
from ..parameters import Parameter


class Request(NamedTuple):
    jobs: int
    machines: list[int]  # one count, or a count per group in `dyo`
    seed: int
    random: np.random.Generator
    parameters: Mapping[str, Any]


@dataclass(frozen=True)
class Recipe:
    summary: str
    build: Callable[[Request], Instance]
    machines: tuple[int, ...] = (1,)  # used when the user gives none
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    # How many numbers (jobs, machines) would take, so that too many are refused in advance.
    cells: Callable[[int, int], int] = lambda jobs, machines: jobs * machines
