"""Differential evolution (Özdemir 2010, 2.3 and 2.4).

An individual is a table with a column per parameter. Most have one row; vector-group encoding has
two, which crossover keeps together.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.errors import InputError
from ...instances.exact import Floats, Ints
from ...instances.parameters import Parameter
from ..randomness import Random, below, uniform
from .moves import another, copy
from .population import require_room

STRATEGIES = ("rand/1", "rand/2", "best/1", "best/2", "rand-to-best")
RAND_1, RAND_2, BEST_1, BEST_2, RAND_TO_BEST = range(5)
ZAHARIE = "zaharie"
_DONORS = (3, 5, 2, 4, 2)


class Evolution(NamedTuple):
    vectors: Floats  # [member, row, column]
    cost: Ints  # [member]
    leader: Ints  # one cell: the best member
    trial: Floats  # [row, column]
    donors: Ints  # the random members that one mutation reads
    upper: Floats  # [row]; every lower bound is 0
    strategy: int
    factor: float
    rate: float
    exponential: bool


class _Factor(Parameter):
    """A number, or the name of the rule that gives one."""

    def parse(self, value: Any, name: str) -> Any:
        if str(value).lower() == ZAHARIE:
            return ZAHARIE
        try:
            return super().parse(value, name)
        except InputError as error:
            raise InputError(f"{error.message}, or {ZAHARIE}", name) from None


def evolution_parameters(strategy: str, factor: float | str, rate: float) -> dict[str, Parameter]:
    """The settings whose meaning is the same for every problem."""
    about_factor = f"F, the scale of a difference, or {ZAHARIE} for Zaharie's rule"
    return {
        "mutation_factor": _Factor(factor, about_factor, 0, 2, kind=float),
        "strategy": Parameter(strategy, "how a mutant is made", choices=STRATEGIES),
        "crossover": Parameter(
            "binomial", "how it is mixed with its target", choices=("binomial", "exponential")
        ),
        "crossover_rate": Parameter(rate, "CR, the chance to take a value from the mutant", 0, 1),
    }


def zaharie(rate: float, members: int) -> float:
    """The mutation factor that Zaharie's rule gives."""
    return math.sqrt((2 - rate) / (2 * members))


def new_evolution(values: Mapping[str, Any], upper: Sequence[float], columns: int) -> Evolution:
    """Takes the values of the parameters above, and `population`."""
    members, strategy = values["population"], STRATEGIES.index(values["strategy"])
    if members <= _DONORS[strategy]:
        message = f"is {members}; {values['strategy']} needs {_DONORS[strategy] + 1} or more"
        raise InputError(message, "population")
    require_room(members, len(upper) * columns)
    factor, rate = values["mutation_factor"], values["crossover_rate"]
    return Evolution(
        vectors=np.zeros((members, len(upper), columns)),
        cost=np.zeros(members, dtype=np.int64),
        leader=np.zeros(1, dtype=np.int64),
        trial=np.zeros((len(upper), columns)),
        donors=np.zeros(_DONORS[strategy], dtype=np.int64),
        upper=np.array(upper, dtype=np.float64),
        strategy=strategy,
        factor=float(zaharie(rate, members) if factor == ZAHARIE else factor),
        rate=float(rate),
        exponential=values["crossover"] == "exponential",
    )


@inner
def draw_trial(random: Random, evolution: Evolution) -> None:
    """Fills the trial uniformly between the bounds."""
    for row in range(len(evolution.upper)):
        for column in range(evolution.trial.shape[1]):
            evolution.trial[row, column] = uniform(random) * evolution.upper[row]


@inner
def is_new(donors: Ints, slot: int) -> bool:
    """Whether a donor differs from the ones before it."""
    for earlier in range(slot):
        if donors[earlier] == donors[slot]:
            return False
    return True


@lean
def mutate(evolution: Evolution, target: int) -> None:
    """Makes the trial a mutant: a base plus the scaled differences of one or two pairs.

    The pairs are the first donors, and a random base is the last.
    """
    vectors, donors, strategy = evolution.vectors, evolution.donors, evolution.strategy
    base = evolution.leader[0] if strategy in (BEST_1, BEST_2) else donors[-1]
    plus = minus = target  # a second pair that cancels
    if strategy in (RAND_2, BEST_2):
        plus, minus = donors[2], donors[3]
    elif strategy == RAND_TO_BEST:
        base, plus = target, evolution.leader[0]
    first, second = donors[0], donors[1]
    for row in range(vectors.shape[1]):
        for column in range(vectors.shape[2]):
            step = vectors[first, row, column] - vectors[second, row, column]
            step += vectors[plus, row, column] - vectors[minus, row, column]
            evolution.trial[row, column] = vectors[base, row, column] + evolution.factor * step


@inner
def reflect(evolution: Evolution) -> None:
    """Mirrors the trial's values in the bounds that they passed."""
    for row in range(len(evolution.upper)):
        values, upper = evolution.trial[row], evolution.upper[row]
        for column in range(len(values)):
            value = abs(values[column])
            while value > upper:
                value = abs(2 * upper - value)
            values[column] = value


@inner
def cross(evolution: Evolution, target: int, forced: int, draws: Floats) -> None:
    """Keeps the mutant's column `forced` and those whose draw is within the rate.

    The exponential kind goes round from `forced` and keeps nothing after the first refusal.
    """
    rows, columns = evolution.trial.shape
    ended = False
    for offset in range(1, columns):
        column = forced + offset - (columns if forced + offset >= columns else 0)
        if ended or draws[column] > evolution.rate:
            ended = evolution.exponential
            for row in range(rows):
                evolution.trial[row, column] = evolution.vectors[target, row, column]


@lean
def breed(random: Random, evolution: Evolution, target: int, draws: Floats) -> None:
    """Makes a target's trial. `draws` is work space, one number per column."""
    slot = 0
    while slot < len(evolution.donors):
        evolution.donors[slot] = another(random, len(evolution.cost), target)
        slot += is_new(evolution.donors, slot)
    mutate(evolution, target)
    reflect(evolution)
    for column in range(len(draws)):
        draws[column] = uniform(random)
    cross(evolution, target, below(random, len(draws)), draws)


@inner
def set_cost(evolution: Evolution, member: int, cost: int) -> None:
    evolution.cost[member] = cost
    if cost < evolution.cost[evolution.leader[0]]:
        evolution.leader[0] = member


@inner
def install(evolution: Evolution, member: int, cost: int) -> None:
    """Replaces a member with the trial."""
    for row in range(len(evolution.upper)):
        copy(evolution.trial[row], evolution.vectors[member, row])
    set_cost(evolution, member, cost)


@inner
def select(evolution: Evolution, target: int, cost: int) -> None:
    """A trial that is no worse replaces its target at once, so later mutations may read it."""
    if cost <= evolution.cost[target]:
        install(evolution, target, cost)
