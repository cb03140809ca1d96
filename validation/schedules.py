"""The schedule checker."""

from collections import Counter

from ..instances import Instance, Sequences
from ..instances.registry import problem_module
from .timetable import InfeasibleError, Timetable

_MOST_NAMED = 20


def evaluate(instance: Instance, sequences: Sequences) -> Timetable:
    """The exact objective and start times, or an `InfeasibleError` that names each fault."""
    if faults := _faults_of_form(instance, sequences):
        raise InfeasibleError(*faults)
    return problem_module(instance.problem, "validation.{}.schedule").timetable(instance, sequences)


def _faults_of_form(instance: Instance, sequences: Sequences) -> list[str]:
    jobs, wanted = instance.job_count, instance.sequence_count
    if len(sequences) != wanted:
        return [
            f"the solution has {len(sequences)} sequences, but the instance needs {wanted}; "
            "an idle machine takes an empty one"
        ]
    counts = Counter(job for sequence in sequences for job in sequence)
    faults = []
    for job, count in counts.items():
        if count > 1 or not 0 <= job < jobs:
            owners = [instance.machine_name(k) for k, own in enumerate(sequences) if job in own]
            place = " and ".join(owners)
            if 0 <= job < jobs:
                faults.append(f"job {instance.job_name(job)} appears {count} times, on {place}")
            else:
                faults.append(f"job {job} on {place} does not exist; jobs are 0 to {jobs - 1}")
            if len(faults) == _MOST_NAMED:
                break
    missing = [job for job in range(jobs) if job not in counts]
    faults += [f"job {instance.job_name(job)} is missing" for job in missing[:_MOST_NAMED]]
    if len(missing) > _MOST_NAMED:
        faults.append(f"{len(missing) - _MOST_NAMED} more jobs are missing")
    return faults
