"""One packing under local search. Long operations are generators that yield their effort."""

from collections.abc import Generator

import numpy as np

from ...instances.exact import Floats, Ints
from ...instances.packing import Packing
from ...instances.prices import priced_costs
from .chains import Assignment, Terms, Tree, fill, rebuild, settle
from .pairs import best_pairs

# One unit of effort is an evaluation in a chain, a few nanoseconds.
SLICE = 1_000_000
CANDIDATES = 12
_TREE_NODES = 500


class Packer:
    """Every job must have an allowed agent. Without costs, unused capacity is free."""

    def __init__(self, packing: Packing, prices: Floats, random: np.random.Generator) -> None:
        jobs, agents = packing.cost.shape
        self.packing, self.prices, self.random = packing, prices, random
        priced = priced_costs(packing, prices)
        self.priced_total = float(priced.min(axis=1).sum())
        self.regret = priced - priced.min(axis=1, keepdims=True)
        size = np.where(packing.allowed, packing.weight * prices, np.inf).min(axis=1)
        # Among near ties each job gets its own candidates, or some agents would be nobody's.
        rank = self.regret + 0.01 * size[:, None] * random.random(priced.shape)
        self.pairs = best_pairs(rank, CANDIDATES, packing.weight, self.regret)
        typical = float(self.pairs.regret.mean() + 0.01 * size.mean()) or 1.0
        least = np.maximum(0.5 * prices, 0.02 * typical / max(self.pairs.weight.mean(), 1))
        self.terms = Terms(
            np.ascontiguousarray(self.regret.T),
            np.ascontiguousarray(packing.weight.T),
            packing.capacity,
            prices * packing.cost.any(),
            least.copy(),
            least,
            1e-11 * typical,
        )
        owner, weight, after, before = np.zeros((4, jobs), dtype=np.int64)
        load, first = np.zeros((2, agents), dtype=np.int64)
        unsettled, turn = np.ones(agents, dtype=np.bool_), np.zeros(1, dtype=np.int64)
        self.state = Assignment(
            owner, weight, np.zeros(jobs), load, first, after, before, unsettled, turn
        )
        job, parent, freed = np.zeros((3, jobs + _TREE_NODES), dtype=np.int64)
        self.tree = Tree(job, parent, freed, np.zeros(len(job)), np.zeros(jobs))

    @property
    def owner(self) -> Ints:
        return self.state.owner

    def fits(self) -> bool:
        return bool((self.state.load <= self.packing.capacity).all())

    def allowance(self, cost: int) -> float:
        """The most that regrets and priced slack add up to in a packing of that cost."""
        return cost - self.priced_total + float(self.prices @ self.packing.capacity)

    def construct(self) -> None:
        """Places the jobs greedily, which may overload some agents."""
        self.reset_penalties(4)
        fill(self.pairs, self.terms, self.state, self.random.permutation(len(self.owner)))

    def place(self, owner: Ints) -> None:
        self.state.owner[:] = owner
        rebuild(self.terms, self.state)
        self.reset_penalties(1)

    def reset_penalties(self, factor: float) -> None:
        self.terms.penalty[:] = factor * self.terms.least_penalty
        self.state.unsettled[:] = True

    def settle(self, effort: int, hasty: bool) -> Generator[int, None, None]:
        """Runs chains until nothing is overloaded and, unless `hasty`, none gains."""
        done = False
        while effort > 0 and not done:
            part = min(effort, SLICE)
            done, spent = settle(self.pairs, self.terms, self.state, self.tree, part, hasty)
            effort -= spent
            yield spent
