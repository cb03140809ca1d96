"""Schedules jobs on machines and proves how good the schedule is.

The names here are the public interface. They load on first use, so importing is instant.
"""

import importlib
import logging
from typing import TYPE_CHECKING, Any

_HOMES = {
    "Dyo": "instances",
    "Gap": "instances",
    "InputError": "instances",
    "Instance": "instances",
    "NoIdle": "instances",
    "Notice": "instances",
    "ParallelSetup": "instances",
    "SingleSetup": "instances",
    "SolverError": "instances",
    "Unrelated": "instances",
    "read": "instances.reading",
    "generate": "instances.generating",
    "Verdict": "validation.verdict",
    "check": "validation.verdict",
    "Result": "hybrid.result",
    "solve": "hybrid.solving",
    "audit": "hybrid.auditing",
    "bound": "hybrid.bounding",
    "export": "hybrid.modelling",
    "formulate": "hybrid.modelling",
    "methods": "hybrid.catalogue",
    "pareto": "hybrid.pareto",
    "warmup": "hybrid.warming",
    "save": "reports.saving",
    "run": "experiments.running",
    "report": "experiments.reporting",
}
__all__ = sorted(_HOMES)

logging.getLogger(__name__).addHandler(logging.NullHandler())

if TYPE_CHECKING:
    from .experiments.reporting import report as report
    from .experiments.running import run as run
    from .hybrid.auditing import audit as audit
    from .hybrid.bounding import bound as bound
    from .hybrid.catalogue import methods as methods
    from .hybrid.modelling import export as export
    from .hybrid.modelling import formulate as formulate
    from .hybrid.pareto import pareto as pareto
    from .hybrid.result import Result as Result
    from .hybrid.solving import solve as solve
    from .hybrid.warming import warmup as warmup
    from .instances import Dyo as Dyo
    from .instances import Gap as Gap
    from .instances import InputError as InputError
    from .instances import Instance as Instance
    from .instances import NoIdle as NoIdle
    from .instances import Notice as Notice
    from .instances import ParallelSetup as ParallelSetup
    from .instances import SingleSetup as SingleSetup
    from .instances import SolverError as SolverError
    from .instances import Unrelated as Unrelated
    from .instances.generating import generate as generate
    from .instances.reading import read as read
    from .reports.saving import save as save
    from .validation.verdict import Verdict as Verdict
    from .validation.verdict import check as check


def __getattr__(name: str) -> Any:
    if name == "__version__":
        from importlib.metadata import version

        return version(__name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
