"""The jobs that the exact process can be given. A task is pickled, so it holds names, not code."""

import functools
import time
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

from ..instances import Instance, Unrelated
from ..instances.registry import problem_module
from ..models.proof import Link
from .catalogue import find_formulation


class Task(ABC):
    has_kernels: ClassVar[bool] = True

    def prepare(self, instance: Instance) -> None:
        """Imports and compiles what `run` needs, before the clock starts."""
        _warm_prover(instance.problem)

    @abstractmethod
    def run(self, instance: Instance, link: Link) -> None: ...


class Prove(Task):
    """The problem's own prover."""

    def run(self, instance: Instance, link: Link) -> None:
        problem_module(instance.problem, "models.{}.prover").prove(instance, link)


@dataclass(frozen=True)
class Relax(Task):
    """One relaxation by itself."""

    name: str

    def run(self, instance: Instance, link: Link) -> None:
        relaxations = problem_module(instance.problem, "models.{}.prover").RELAXATIONS
        relaxations[self.name].run(instance, link)


@dataclass(frozen=True)
class SolveFormulation(Task):
    """HiGHS on a whole formulation."""

    name: str
    nodes: int | None = None
    # Seconds for the search to find a start worth having.
    head_start: float = 0.0

    has_kernels: ClassVar[bool] = False

    def prepare(self, instance: Instance) -> None:
        _warm_pyomo()
        find_formulation(instance.problem, self.name)

    def run(self, instance: Instance, link: Link) -> None:
        from ..models.pyomo_solving import solve_formulation

        while link.elapsed() < self.head_start and not link.stopped():
            time.sleep(0.005)
        formulation = find_formulation(instance.problem, self.name)
        source = f"HiGHS on the {self.name} model"
        solve_formulation(instance, formulation, link, source=source, options=self.options())

    def options(self) -> dict[str, Any]:
        return {} if self.nodes is None else {"mip_max_nodes": min(self.nodes, 2**31 - 1)}


@functools.cache
def _warm_prover(problem: str) -> None:
    problem_module(problem, "models.{}.prover").warm_up()


@functools.cache
def _warm_pyomo() -> None:
    """Pyomo defers imports until its first model is built and compiled."""
    from ..models.pyomo_solving import translate

    smallest = Unrelated([[1]])
    translate(smallest, find_formulation(smallest.problem, None).build(smallest, None))
