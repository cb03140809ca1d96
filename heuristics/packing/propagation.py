"""One run of belief propagation, from a choice of pairs and temperature to an assignment."""

from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from ...instances.exact import Flags, Floats, Ints
from ...instances.packing import loads
from .beliefs import Beliefs, new_beliefs, new_knapsacks, reinforce, sweep
from .packer import CANDIDATES, Packer
from .pairs import Pairs, best_pairs

_JOBS_PER_AGENT = 30
_MAX_JOBS = 4000
# Pairs whose regret is more than this many temperatures are left out.
_REACH = 10
_MAX_CELLS = 40_000_000
_MAX_WIDTH = 20_000
_CELLS_PER_EFFORT, _EFFORT_PER_PAIR, _EFFORT_PER_SWEEP = 12, 8, 5000
# Breaks ties, which would otherwise last until they all break at once.
_NOISE = 0.3


class _Part(NamedTuple):
    """The jobs that one run reassigns, with weights on each agent's grid."""

    pairs: Pairs
    room: Ints
    prices: Floats
    slack_price: Floats


def propagate(
    packer: Packer,
    allowance: float,
    growth: float,
    blur: float = 0.0,
    parents: Sequence[Ints] = (),
    useful: Flags | None = None,
) -> Generator[int, None, None]:
    """Reassigns the packer's jobs; the result may overload a few agents.

    `allowance` sets the temperature, and `growth` how fast beliefs harden. Costs are misread by
    about `blur` temperatures. Pairs that `parents` use get a head start, and only `useful` pairs
    are tried.
    """
    temperature = _temperature(packer.pairs, packer.prices, allowance)
    jobs = _open_jobs(packer, temperature)
    part = _part(packer, jobs, temperature, useful)
    learned = _NOISE * packer.random.standard_normal(len(part.pairs.job))
    for parent in parents:
        inherited = parent[jobs][part.pairs.job] == part.pairs.agent
        learned += packer.random.uniform(0.3, 1.5) * inherited
    merit = blur * packer.random.standard_normal(len(learned)) - part.pairs.regret / temperature
    beliefs = new_beliefs(part.pairs, merit, learned)
    choice = yield from _harden(part, beliefs, temperature, growth)
    owner = packer.owner.copy()
    owner[jobs] = part.pairs.agent[choice]
    packer.place(owner)


def _part(packer: Packer, jobs: Ints, temperature: float, useful: Flags | None) -> _Part:
    weight, regret = packer.packing.weight[jobs], packer.regret[jobs]
    if useful is not None:
        regret[~useful[jobs]] = np.inf
        regret -= regret.min(axis=1, keepdims=True)
    rank = regret + temperature * packer.random.random(regret.shape)
    rank[regret > _REACH * temperature] = np.inf
    pairs = best_pairs(rank, CANDIDATES, weight, regret)
    held = packer.state.load - loads(weight, packer.owner[jobs])
    room = np.maximum(packer.packing.capacity - held, 0)
    step = _grid(pairs, room)
    room, own_step = room // step, step[pairs.agent]
    sizes = np.minimum((pairs.weight + own_step // 2) // own_step, room[pairs.agent] + 1)
    prices, slack_price = packer.prices * step, packer.terms.slack_price * step
    return _Part(pairs._replace(weight=sizes), room, prices, slack_price)


def _harden(
    part: _Part, beliefs: Beliefs, temperature: float, growth: float
) -> Generator[int, None, Ints]:
    """Returns each job's pair in the least strained of the nearly settled states."""
    pairs, costless = part.pairs, not part.slack_price.any()
    knapsacks = new_knapsacks(pairs, part.room, part.prices / temperature)
    length = round(6 / growth)
    best, choice, last = np.inf, beliefs.choice, 3 * length
    for number in range(1, 3 * length):
        cells = sweep(pairs, beliefs, knapsacks)
        doubt = reinforce(pairs, beliefs, growth * (1 + number / length) / 2)
        yield cells // _CELLS_PER_EFFORT + _EFFORT_PER_PAIR * len(pairs.job) + _EFFORT_PER_SWEEP
        if doubt < 0.1 * len(choice):
            chosen = beliefs.choice.copy()
            over = (
                np.bincount(pairs.agent[chosen], pairs.weight[chosen], len(part.room)) - part.room
            )
            if over.max() <= 0 and costless:
                return chosen
            strain = pairs.regret[chosen].sum()
            strain += np.maximum(2 * over * part.prices, -over * part.slack_price).sum()
            if strain < best:
                best, choice, last = strain, chosen, number + length // 4
            if number > last or (over.max() <= 0 and doubt < 0.3):
                break
    return choice


def _temperature(pairs: Pairs, prices: Floats, allowance: float) -> float:
    """The temperature at which the expected regret and priced slack use up the allowance."""
    allowance = max(allowance, 1e-3 * float(prices.mean()), 1e-200)
    low, high = allowance / (len(pairs.job_start) + len(prices)) / 4, allowance
    regret = pairs.regret - np.minimum.reduceat(pairs.regret, pairs.job_start[:-1])[pairs.job]
    for _ in range(7):
        middle = (low * high) ** 0.5
        weight = np.exp(-np.minimum(regret / middle, 60))
        expected = (np.bincount(pairs.job, weight * regret) / np.bincount(pairs.job, weight)).sum()
        expected += (prices / np.expm1(np.clip(prices / middle, 1e-200, 60))).sum()
        low, high = (low, middle) if expected > allowance else (middle, high)
    return high


def _open_jobs(packer: Packer, temperature: float) -> Ints:
    """The jobs to reassign: all, or else a sample of those that have a tempting alternative."""
    jobs, agents = packer.regret.shape
    most = min(_JOBS_PER_AGENT * agents, _MAX_JOBS)
    if jobs <= most:
        return np.arange(jobs)
    pairs, owner = packer.pairs, packer.owner
    others = np.where(pairs.agent == owner[pairs.job], np.inf, pairs.regret)
    loss = np.minimum.reduceat(others, pairs.job_start[:-1]) - packer.regret[np.arange(jobs), owner]
    return np.argpartition(loss + temperature * packer.random.gumbel(size=jobs), most)[:most]


def _grid(pairs: Pairs, room: Ints) -> Ints:
    """Each agent's unit of weight, coarse enough to keep the tables small."""
    width = max(min(_MAX_CELLS // len(pairs.job), _MAX_WIDTH), 1)
    # Where the weights must be rounded anyway, a fine grid buys little.
    return np.where(room > 8 * width, room // min(width, 1000), room // width) + 1
