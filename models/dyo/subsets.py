"""An exact dynamic program over sets of jobs, in Python's integers, for the smallest instances."""

from collections.abc import Callable
from operator import itemgetter

from ...instances import DyoData, Sequences

# A makespan, a tardiness, and the jobs of one machine or the sequences of several.
Label = tuple[int, int, tuple]


def exact_front(data: DyoData, stopped: Callable[[], bool]) -> list[tuple[int, int, Sequences]]:
    """Every best trade of makespan for tardiness with its schedule; none if stopped early."""
    jobs = len(data.release)
    fronts: list[list[Label]] = [[(0, 0, ())], *([] for _ in range(2**jobs - 1))]
    for group, machines in enumerate(data.machines.tolist()):
        alone = _one_machine(data, group)
        for _ in range(min(machines, jobs)):
            # Downward, so that a set still finds its subsets without this machine.
            for whole in range(2**jobs - 1, -1, -1):
                if stopped():
                    return []
                fronts[whole] = _efficient(
                    [
                        (max(span, end), cost + more, (*sequences, sequence))
                        for part in _subsets(whole)
                        for end, more, sequence in alone[part]
                        for span, cost, sequences in fronts[whole ^ part]
                    ]
                )
        idle = ((),) * (machines - jobs)
        fronts = [[(span, cost, own + idle) for span, cost, own in front] for front in fronts]
    return [(span, cost, list(map(list, own))) for span, cost, own in fronts[-1]]


def _one_machine(data: DyoData, group: int) -> list[list[Label]]:
    """The efficient orders of each set of jobs on one machine of a group."""
    time, due, weight = (t[:, group].tolist() for t in (data.processing, data.due, data.weight))
    release, product, change = (t.tolist() for t in (data.release, data.product, data.changeover))
    allowed = [job for job in range(len(time)) if data.allowed[job, group]]
    # Orders are compared only with those that end in the same product.
    ending: list[dict[int | None, list[Label]]] = [{} for _ in range(2 ** len(time))]
    ending[0][None] = [(0, 0, ())]
    for done, by_product in enumerate(ending):
        for last, labels in by_product.items():
            for end, cost, sequence in _efficient(labels):
                for job in allowed:
                    if not done >> job & 1:
                        ready = 0 if last is None else end + change[last][product[job]]
                        finish = max(ready, release[job]) + time[job]
                        late = weight[job] * max(finish - due[job], 0)
                        label = (finish, cost + late, (*sequence, job))
                        ending[done | 1 << job].setdefault(product[job], []).append(label)
    return [_efficient([one for labels in own.values() for one in labels]) for own in ending]


def _efficient(labels: list[Label]) -> list[Label]:
    kept: list[Label] = []
    for label in sorted(labels, key=itemgetter(0, 1)):
        if not kept or label[1] < kept[-1][1]:
            kept.append(label)
    return kept


def _subsets(whole: int) -> list[int]:
    parts = [whole]
    while parts[-1]:
        parts.append((parts[-1] - 1) & whole)
    return parts
