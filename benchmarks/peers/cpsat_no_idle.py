"""A positional CP-SAT model of the no-idle flowshop."""

from cpsat_parts import Reader, weighted
from ortools.sat.python.cp_model import CpModel

from schedgap.instances import NoIdleData


def no_idle(model: CpModel, data: NoIdleData) -> Reader:
    """Each machine opens a lag after the one before it: just enough never to wait for a job."""
    times = data.processing
    jobs, machines = times.shape
    places = [[model.new_bool_var("") for _ in range(jobs)] for _ in range(jobs)]
    for position in range(jobs):
        model.add_exactly_one(places[position])
        model.add_exactly_one(place[position] for place in places)
    lags = []
    for first, second in zip(times.T, times.T[1:]):
        surplus = first - second
        low, high = int(surplus[surplus < 0].sum()), int(surplus[surplus > 0].sum())
        lag = model.new_int_var(int(first.min()), high + int(first.max()), "")
        ahead = 0  # the first machine's work less the second's, over the earlier positions
        for place in places:
            model.add(lag >= ahead + weighted(list(zip(first, place))))
            after = model.new_int_var(low, high, "")
            model.add(after == ahead + weighted(list(zip(surplus, place))))
            ahead = after
        lags.append(lag)
    if data.flowtime:
        delays = [
            ((jobs - position) * time, x)
            for position, place in enumerate(places)
            for time, x in zip(times[:, machines - 1], place)
        ]
        model.minimize(jobs * sum(lags) + weighted(delays))
    else:
        model.minimize(sum(lags) + int(times[:, machines - 1].sum()))
    return lambda solver: [[[solver.value(x) for x in place].index(1) for place in places]]
