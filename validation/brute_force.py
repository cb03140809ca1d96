"""Every schedule of a tiny instance, scored by the checker: the oracle for the solvers."""

from collections.abc import Iterator

from ..instances import Instance, Sequences
from ..instances.exact import Exact
from ..instances.registry import problem_module
from .timetable import InfeasibleError, Timetable


def optimum(instance: Instance) -> Exact | None:
    """The best objective, or None if no schedule is feasible. Practical up to 6 or 7 jobs."""
    best = min if instance.unit > 0 else max
    return best((scored.objective for _, scored in feasible_schedules(instance)), default=None)


def feasible_schedules(instance: Instance) -> Iterator[tuple[Sequences, Timetable]]:
    """Each feasible schedule once, up to swaps of identical machines."""
    score = problem_module(instance.problem, "validation.{}.schedule").timetable
    for sequences in _completions(instance, [[] for _ in range(instance.sequence_count)], 0):
        try:
            scored = score(instance, sequences)
        except InfeasibleError:
            continue
        yield [list(sequence) for sequence in sequences], scored


def _completions(instance: Instance, sequences: Sequences, job: int) -> Iterator[Sequences]:
    if job == instance.job_count:
        yield sequences
        return
    opened = set()
    for kind, sequence in zip(instance._machine_kinds(), sequences, strict=True):
        if not sequence:
            if kind in opened:
                continue
            opened.add(kind)
        for position in range(0 if instance._ordered else len(sequence), len(sequence) + 1):
            sequence.insert(position, job)
            yield from _completions(instance, sequences, job + 1)
            del sequence[position]
