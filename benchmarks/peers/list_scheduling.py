"""List scheduling for `dyo`: a first schedule for CP-SAT, and machines for its start times."""

from cpsat_parts import Sequences

from schedgap.instances import DyoData

# Each job's group and start.
Places = list[tuple[int, int]]


def greedy_schedule(data: DyoData) -> tuple[Sequences, Places]:
    """By release and due date, each job goes to the machine on which it ends first."""
    jobs = range(len(data.release))
    sequences: Sequences = [[] for _ in data.group]
    free, places = [0] * len(sequences), [(0, 0)] * len(jobs)
    due = [data.due[job][data.allowed[job]].min() for job in jobs]
    for job in sorted(jobs, key=lambda job: (data.release[job], due[job])):
        options = []
        for machine, group in enumerate(data.group.tolist()):
            if data.allowed[job, group]:
                last = data.product[sequences[machine][-1:]]
                change = data.changeover[last, data.product[job]].sum()
                start = int(max(free[machine] + change, data.release[job]))
                options.append((start + int(data.processing[job, group]), machine, group, start))
        end, machine, group, start = min(options)
        free[machine], places[job] = end, (group, start)
        sequences[machine].append(job)
    return sequences, places


def dealt(data: DyoData, places: Places) -> Sequences:
    """Jobs go, in the order of their starts, to the machine of their group that is free first."""
    times = [data.processing[job, group] for job, (group, _) in enumerate(places)]
    sequences: Sequences = [[] for _ in data.group]
    free = [0] * len(sequences)
    for job in sorted(range(len(places)), key=lambda job: (times[job] > 0, places[job][1])):
        machines = (k for k, group in enumerate(data.group) if group == places[job][0])
        machine = min(machines, key=free.__getitem__)
        sequences[machine].append(job)
        free[machine] = max(free[machine], data.release[job]) + times[job]
    return sequences
