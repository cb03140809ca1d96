"""Compiles kernels, or loads them from the cache, before any clock starts."""

import compileall
import functools
import time
from collections.abc import Callable
from pathlib import Path

from ..instances import Instance
from ..instances.generating import generate
from ..instances.parameters import resolve
from ..instances.registry import PROBLEMS, problem_module
from .catalogue import find_method, published_methods
from .exact_side import ExactSide
from .tasks import Prove
from .tracker import Tracker

_SAMPLE_JOBS = 12


def warmup(
    problem: str | None = None,
    method: str | None = None,
    *,
    progress: Callable[[str, float], object] | None = None,
) -> dict[str, float]:
    """Compiles every kernel, or those of one problem or method; returns each problem's seconds."""
    if problem is None and method is None:
        _write_bytecode()
    seconds = {}
    for name in PROBLEMS if problem is None else [problem]:
        began = time.perf_counter()
        searches = ["heuristic", *published_methods(name)]
        if method is not None:
            wanted = "heuristic" if method in ("hybrid", "milp") else method
            searches = [wanted] if problem or wanted in searches else []
        _warm_problem(name, searches, prover=method in (None, "hybrid"))
        seconds[name] = time.perf_counter() - began
        if progress is not None:
            progress(name, seconds[name])
    return seconds


def _write_bytecode() -> None:
    """Where Python is told not to write it on import, every start would compile our source."""
    package = Path(__file__).resolve().parents[1]
    for folder in ("cli", "heuristics", "hybrid", "instances", "models", "reports", "validation"):
        compileall.compile_dir(package / folder, quiet=2)


def _warm_problem(problem: str, searches: list[str], prover: bool) -> None:
    exact = ExactSide.borrow() if prover else None
    try:
        if exact is not None:
            exact.load(Prove(), Tracker(_sample(problem)), 0, lambda active: None, lambda: None)
        for search in searches:
            warm_search(problem, search)
        if exact is not None:
            exact.ready.wait()
    finally:
        if exact is not None:
            exact.give_back()


@functools.cache
def warm_search(problem: str, name: str) -> None:
    from ..heuristics.search import Settings

    method, sample = find_method(problem, name), _sample(problem)
    problem_module(problem, "models.{}.quick").quick_bound(sample)
    search = method.build(sample, Settings(parameters=resolve(method.parameters, {})))
    if not search.finished:
        search.step(0.0)
    if search.objective is not None:
        search.offer(search.sequences())
    if method.warm_up is not None:
        method.warm_up()


@functools.cache
def _sample(problem: str) -> Instance:
    return generate(problem, jobs=_SAMPLE_JOBS)
