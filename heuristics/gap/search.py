"""The tuned search for generalized assignment: belief propagation, mended by ejection chains."""

import math
from collections.abc import Iterator

import numpy as np

from ...instances import Gap
from ...instances.exact import Flags, Ints
from ...instances.packing import gap_packing
from ...instances.prices import cost_prices, load_prices
from ..packing.episodes import PackingSearch, warm_up
from ..packing.packer import Packer
from ..packing.propagation import propagate
from ..search import Method, Settings

_ELITE = 10


class GapSearch(PackingSearch):
    def __init__(self, instance: Gap, settings: Settings) -> None:
        self._packing = gap_packing(instance)
        self._elite: list[tuple[int, Ints]] = []
        # The pairs that a better schedule could use, once the prover has said.
        self.useful: Flags | None = None
        super().__init__(instance, settings)
        if not self._packing.allowed.any(axis=1).all():
            self.finished, self._work = True, iter(())
            return
        self._packer = Packer(self._packing, cost_prices(self._packing), self.random)
        self._patience = min(20_000 * instance.job_count, 100_000_000)
        self._packer.construct()
        self._packer.reset_penalties(10)
        sum(self._settle(self._patience, hasty=True))

    def value(self, owner: Ints) -> int:
        return int(self._packing.cost[np.arange(len(owner)), owner].sum())

    def guide(self, hint: Flags) -> None:
        if hint.any(axis=1).all():
            self.useful = hint

    def episodes(self) -> Iterator[int]:
        packer, random = self._packer, self.random
        packer.reset_penalties(1)
        yield from self._settle(self._patience, hasty=False)
        if self.objective is None:
            yield from self._find_any()
        blur = 0.0
        while True:
            assert self.objective is not None
            packer.place(self.best)
            self._admit(self.best)
            count = min(int(random.choice([0, 0, 1, 2, 3])), len(self._elite))
            parents = [self._elite[k][1] for k in random.permutation(len(self._elite))[:count]]
            # The first incumbents are poor, and would set the temperature too high.
            heat = math.exp(random.uniform(-1.0, 1.8)) * min((1 + self.propagations) / 8, 1)
            # Runs start fast, for an early schedule, and slow down for a better one.
            growth = max(0.2 / (1 + self.propagations) ** 0.5, 0.025) * random.uniform(0.4, 1.6)
            allowance = heat * packer.allowance(self.objective)
            misreading = blur * max(random.uniform(-0.5, 1), 0)
            yield from propagate(packer, allowance, growth, misreading, parents, self.useful)
            self.propagations += 1
            self._keep()
            yield from self._settle(self._patience, hasty=False)
            repeated = packer.fits() and self._admit(packer.owner)
            # Small instances lead every run to the same few places, unless the costs are blurred.
            if not parents:
                blur = min(blur + 0.3, 2.0) if repeated else 0.9 * blur

    def _find_any(self) -> Iterator[int]:
        """Ignores the costs until the jobs fit."""
        packing = self._packing.without_costs()
        packer = Packer(packing, load_prices(packing), self.random)
        packer.construct()
        while self.objective is None:
            yield from packer.settle(self._patience, hasty=True)
            if packer.fits():
                self.record(packer.owner)
            else:
                growth = self.random.uniform(0.02, 0.1)
                yield from propagate(packer, packer.allowance(0), growth)
                self.propagations += 1

    def _settle(self, effort: int, hasty: bool) -> Iterator[int]:
        for spent in self._packer.settle(effort, hasty):
            self._keep()
            yield spent

    def _keep(self) -> None:
        if self._packer.fits():
            self.record(self._packer.owner)

    def _admit(self, owner: Ints) -> bool:
        """Offers an assignment to the elite; says whether it was a near copy of a member."""
        value = self.value(owner)
        # Near copies would crowd out the variety that makes parents useful.
        contested = np.count_nonzero(self._packer.regret[np.arange(len(owner)), owner])
        near = [(owner != other).sum() <= contested // 8 for _, other in self._elite]
        if not any(close and held < value for close, (held, _) in zip(near, self._elite)):
            distinct = [member for close, member in zip(near, self._elite) if not close]
            ranked = sorted([(value, owner.copy()), *distinct], key=lambda member: member[0])
            self._elite = ranked[:_ELITE]
        return any(near)


METHOD = Method(
    "Belief propagation over the agents' knapsacks, mended by ejection chains",
    GapSearch,
    warm_up=warm_up,
)
