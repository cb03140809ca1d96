"""What a problem is: data classes, readers, writers and generators."""

from .base import Instance, Sequences
from .errors import InputError, Notice, SolverError
from .problems.dyo import Dyo, DyoData
from .problems.gap import Gap, GapData
from .problems.no_idle import NoIdle, NoIdleData
from .problems.parallel_setup import ParallelSetup, ParallelSetupData
from .problems.single_setup import SingleSetup, SingleSetupData
from .problems.unrelated import Unrelated, UnrelatedData

__all__ = [
    "Dyo",
    "DyoData",
    "Gap",
    "GapData",
    "InputError",
    "Instance",
    "NoIdle",
    "NoIdleData",
    "Notice",
    "ParallelSetup",
    "ParallelSetupData",
    "Sequences",
    "SingleSetup",
    "SingleSetupData",
    "SolverError",
    "Unrelated",
    "UnrelatedData",
]
