"""One run of belief propagation, from a choice of pairs and temperature to an assignment."""

from collections.abc import Generator, Sequence

import numpy as np

from ...instances.exact import Flags, Floats, Ints
from ...instances.packing import loads
from .beliefs import new_beliefs, new_knapsacks, reinforce, sweep
from .packer import CANDIDATES, Packer
from .pairs import Pairs, best_pairs

_JOBS_PER_AGENT = 30
_MAX_JOBS = 4000
# Pairs whose regret is more than this many temperatures are left out.
_REACH = 10
_MAX_CELLS = 40_000_000
_MAX_WIDTH = 20_000
_CELLS_PER_EFFORT, _EFFORT_PER_PAIR = 12, 8


def propagate(
    packer: Packer,
    allowance: float,
    growth: float,
    parents: Sequence[Ints] = (),
    useful: Flags | None = None,
) -> Generator[int, None, None]:
    """Reassigns the packer's jobs; the result may overload a few agents.

    `allowance` sets the temperature, and `growth` how fast beliefs harden. Pairs that `parents`
    use get a head start, and only `useful` pairs are tried.
    """
    random, packing = packer.random, packer.packing
    temperature = _temperature(packer.pairs, packer.prices, allowance)
    regret = packer.regret if useful is None else np.where(useful, packer.regret, np.inf)
    jobs = _open_jobs(packer, temperature)
    regret = regret[jobs] - regret[jobs].min(axis=1, keepdims=True)
    rank = regret + temperature * random.random(regret.shape)
    rank[regret > _REACH * temperature] = np.inf
    pairs = best_pairs(rank, CANDIDATES, packing.weight[jobs], regret)
    owner = packer.owner.copy()
    held = packer.state.load - loads(packing.weight[jobs], owner[jobs])
    room = np.maximum(packing.capacity - held, 0)
    step = _grid(pairs, room)
    sizes = np.minimum(
        (pairs.weight + step[pairs.agent] // 2) // step[pairs.agent],
        (room // step + 1)[pairs.agent],
    )
    pairs, room, prices = pairs._replace(weight=sizes), room // step, packer.prices * step

    learned = 0.3 * random.standard_normal(len(pairs.job))
    for parent in parents:
        learned += random.uniform(0.3, 1.5) * (parent[jobs][pairs.job] == pairs.agent)
    beliefs = new_beliefs(pairs, temperature, learned)
    knapsacks = new_knapsacks(pairs, room, prices / temperature)
    slack_price = packer.terms.slack_price * step
    best, best_sweep, length = np.inf, 0, round(6 / growth)
    for number in range(1, 3 * length):
        cells = sweep(pairs, beliefs, knapsacks)
        doubt = reinforce(pairs, beliefs, growth * (1 + number / length) / 2)
        yield cells // _CELLS_PER_EFFORT + _EFFORT_PER_PAIR * len(sizes) + 5000
        if doubt < 0.1 * len(jobs) or (number == 3 * length - 1 and best == np.inf):
            agent = pairs.agent[beliefs.choice]
            over = np.bincount(agent, sizes[beliefs.choice], len(room)) - room
            strain = pairs.regret[beliefs.choice].sum()
            strain += np.maximum(2 * over * prices, -over * slack_price).sum()
            fits = over.max() <= 0
            final = fits and (doubt < 0.3 or not slack_price.any())
            if strain < best or (final and not slack_price.any()):
                best, best_sweep, owner[jobs] = strain, number, agent
            if final or number > best_sweep + length // 4:
                break
    packer.place(owner)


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
