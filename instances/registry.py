"""The list of problems, and the way to each problem's modules."""

import importlib
from types import ModuleType

from .base import Instance
from .errors import unknown
from .problems.dyo import Dyo
from .problems.gap import Gap
from .problems.no_idle import NoIdle
from .problems.parallel_setup import ParallelSetup
from .problems.single_setup import SingleSetup
from .problems.unrelated import Unrelated

_CLASSES: tuple[type[Instance], ...] = (Dyo, Gap, Unrelated, SingleSetup, ParallelSetup, NoIdle)
PROBLEMS = {kind.problem: kind for kind in _CLASSES}


def problem_class(problem: object) -> type[Instance]:
    if not isinstance(problem, str) or problem not in PROBLEMS:
        raise unknown("problem", problem, PROBLEMS)
    return PROBLEMS[problem]


def problem_module(problem: str, path: str) -> ModuleType:
    """Imports a path such as "models.{}.prover" on demand, so a run loads only what it uses."""
    folder = problem_class(problem).problem.replace("-", "_")
    return importlib.import_module(f"..{path.format(folder)}", __package__)
