"""Plain evaluation of `dyo` sequences, in the solvers' units."""

from ...instances import DyoData
from ...instances.compiled import inner

# Stands for the job before a machine's first.
NO_JOB = -1


@inner
def changeover(data: DyoData, before: int, job: int) -> int:
    if before < 0:
        return 0
    return data.changeover[data.product[before], data.product[job]]


@inner
def finish_time(data: DyoData, group: int, before: int, free: int, job: int) -> int:
    """When `job` ends if it follows `before`, which ends at `free`."""
    start = max(free + changeover(data, before, job), data.release[job])
    return start + data.processing[job, group]


@inner
def late_cost(data: DyoData, group: int, job: int, end: int) -> int:
    return data.weight[job, group] * max(end - data.due[job, group], 0)
