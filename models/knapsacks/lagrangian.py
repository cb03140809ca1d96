"""A packing's knapsack relaxation as provers use it: scaled, ascended and certified."""

from typing import Any

import numpy as np

from ...instances.exact import Flags, Floats, Ints, total
from ...instances.packing import Packing
from ...instances.prices import priced_costs
from ..proof import Link
from .dual import Dual, Items, Pace, ascend, evaluate
from .knapsack import NOTHING, PRICE, REACH, STEP, new_workspace

# About ten milliseconds, in the kernels' units of work.
SLICE = 30_000_000
_FIRST_FACTOR, _TOTAL_COOLING, _MEMORY = 0.04, 0.01, 0.9


class Lagrangian:
    """Every job must have an allowed agent. `pairs` narrows the problem, and voids certificates."""

    def __init__(self, packing: Packing, pairs: Flags | None = None) -> None:
        jobs, agents = packing.cost.shape
        self.packing, self.jobs = packing, np.arange(jobs)
        self.cheapest = np.where(packing.allowed, packing.cost, packing.cost.max()).min(axis=1)
        self.base = total(self.cheapest)
        extra = (packing.cost - self.cheapest[:, None]) * packing.allowed
        largest = min(2**59 // extra.size, 2**50)
        costless = not extra.any()
        self.scale = 1 << max((largest // 256 // max(int(extra.max()), 1)).bit_length() - 1, 0)
        # Finer multipliers than this gain nothing, and make certificates longer.
        fine = 2**16 << int(packing.weight.max()).bit_length()
        self.scale, self._costless_size = min(self.scale, fine), min(largest // 256, 16 * fine)
        agent, job = np.nonzero((packing.allowed if pairs is None else pairs).T)
        order = np.lexsort((packing.weight[job, agent], agent))
        self.agent, job = agent[order], job[order]
        self.extra = extra[job, self.agent]
        self.items = Items(
            np.searchsorted(self.agent, np.arange(agents + 1)),
            job,
            packing.weight[job, self.agent],
            # Lowering a huge cost keeps the bound valid.
            np.minimum(self.extra * self.scale, largest),
            packing.capacity,
        )
        multiplier, best, direction = np.zeros((3, jobs))
        rounded, cover, taker = np.zeros((3, jobs), dtype=np.int64)
        usage, profit = np.zeros(len(job)), np.zeros(agents, dtype=np.int64)
        self.dual = Dual(
            multiplier,
            rounded,
            best,
            direction,
            cover,
            taker,
            usage,
            profit,
            float(largest),
            costless,
        )
        self.space = new_workspace(jobs, agents, int(packing.capacity.max()))
        self.value = NOTHING

    @property
    def bound(self) -> int:
        """The least cost. Without costs, a bound above 0 says that there is no packing."""
        return self.base - (-self.value // self.scale)

    def scaled(self, cost: int) -> int:
        return (cost - self.base) * self.scale

    def start_from_prices(self, prices: Floats) -> None:
        """Starts where the bound is at least the linear relaxation's at these prices."""
        self.start_from(
            self.scale * (priced_costs(self.packing, prices).min(axis=1) - self.cheapest)
        )

    def start_from(self, multipliers: Floats) -> None:
        if self.dual.costless:
            multipliers = multipliers + (not multipliers.any())
            multipliers = multipliers * (self._costless_size / multipliers.max())
        self.dual.best[:] = np.clip(multipliers, 0, self.dual.largest)
        self.value = self.evaluate_best()

    def rule_out(self, link: Link, iterations: int, seconds: float) -> Ints | None:
        """Without costs: ascends towards a bound above 0, and returns a packing if it meets one."""
        self.start_from(self.dual.best)
        rise = 1e-3 * self.dual.best.sum() + max(-self.value, 0) / 4
        return self.ascend(link, iterations, rise, 0, seconds)

    def evaluate_best(self) -> int:
        self.dual.multiplier[:] = self.dual.best
        return evaluate(self.items, self.jobs, self.dual, self.space)[0]

    def ascend(
        self, link: Link, iterations: int, rise: float, cost: int, seconds: float
    ) -> Ints | None:
        """One cooling run that hopes for a scaled `rise`, and stops at a bound above `cost`.

        It cools faster if it would otherwise take more than `seconds`.
        Returns the jobs' agents if the knapsacks happen to take each job once.
        """
        self.dual.multiplier[:], self.dual.direction[:] = self.dual.best, 0
        enough, began = min(self.scaled(cost), 2**61), link.elapsed()
        cooling, done, count = _TOTAL_COOLING ** (1 / iterations), 0, 1
        while done < iterations and self.value <= enough and not link.stopped():
            pace = Pace(
                count, float(self.value + rise), _FIRST_FACTOR * cooling**done, cooling, _MEMORY
            )
            self.value, exact, work = ascend(
                self.items, self.jobs, self.dual, self.space, pace, self.value, enough
            )
            if exact:
                return self.agent[self.dual.taker]
            done = max(
                done + count, int(iterations * (link.elapsed() - began) / max(seconds, 1e-9))
            )
            count = min(max(SLICE * count // work, 1), iterations - done, 10)
        return None

    def certificate(self) -> dict[str, Any]:
        """The fields that both problems' certificates share. It refreshes `value` to match."""
        self.value = self.evaluate_best()
        terms = self.space.terms
        return {
            "kind": "knapsacks",
            "multipliers": self.dual.rounded.tolist(),
            "prices": terms[:, PRICE].tolist(),
            "reaches": terms[:, REACH].tolist(),
            "steps": terms[:, STEP].tolist(),
        }
