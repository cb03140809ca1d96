"""The tuned search for R||Cmax: pack the jobs under a limit just below the best makespan."""

import math
from collections.abc import Generator, Iterator

from ...instances import Unrelated
from ...instances.exact import Ints, total
from ...instances.packing import Packing, counting_makespan, loads, makespan_packing, shortest_times
from ...instances.prices import load_prices
from ..packing.episodes import PackingSearch, warm_up
from ..packing.packer import SLICE, Packer
from ..packing.propagation import propagate
from ..search import Method, Settings


class UnrelatedSearch(PackingSearch):
    def __init__(self, instance: Unrelated, settings: Settings) -> None:
        self._instance, self._shortest = instance, shortest_times(instance)
        super().__init__(instance, settings)
        work = total(self._shortest)
        mean = -(-work // instance.sequence_count)
        self._floor = max(int(self._shortest.max()), mean, counting_makespan(instance))
        packing = makespan_packing(instance, work)
        self._packer = packer = Packer(packing, load_prices(packing), self.random)
        # The linear bound. It only steers the limits, so it need not be exact.
        self._estimate = max(math.ceil(packer.priced_total / packer.prices.sum()), self._floor)
        packing.capacity[:] = self._estimate
        packer.construct()
        self.record(packer.owner)
        sum(self._settle(packer, SLICE, self._estimate))

    def value(self, owner: Ints) -> int:
        return int(loads(self._instance.data.processing, owner).max())

    def episodes(self) -> Iterator[int]:
        share, patience = 0.5, 1000 * self._instance.job_count
        while (best := self.objective or 0) > self._floor:
            limit = max(best - max(int(share * (best - self._estimate)), 1), self._floor)
            self._set_limit(limit, best)
            packer = self._packer
            yield from self._settle(packer, patience, limit)
            # Propagation costs more, so it waits until the strides have become short.
            if self.objective == best and (limit == best - 1 or share < 0.1):
                if (lighter := self._lightened(limit)) is not None:
                    packer = Packer(lighter, load_prices(lighter), self.random)
                    packer.construct()
                spent = yield from self._propagate(packer)
                yield from self._settle(packer, spent // 2, limit)
                patience = max(spent // 2, patience)
            # A long stride saves many short ones, but may overshoot the optimum.
            share = min(2 * share, 0.5) if (self.objective or 0) <= limit else share / 3

    def _set_limit(self, limit: int, best: int) -> None:
        """New prices are worth their time only if a job has lost its favourite machine."""
        old = self._packer
        if (old.pairs.weight[old.pairs.regret == 0] >= best).any():
            packing = makespan_packing(self._instance, best - 1)
            self._packer = Packer(packing, load_prices(packing), self.random)
        self._packer.packing.capacity[:] = limit
        self._packer.state.unsettled[:] = True
        if self._packer is not old:
            self._packer.construct()

    def _lightened(self, limit: int) -> Packing | None:
        """A packing with smaller numbers whose solutions all end by `limit`, if there is one.

        When no machine can run more than k jobs, any amount can come off every time, and k times
        that off the limit. Machines with fewer jobs lose room, so the amount varies at random.
        """
        least = int(self._shortest.min())
        most, spare = divmod(limit, max(least, 1))
        usual = most * float((self._shortest - least).mean())
        cut = least - spare - 1 - int(self.random.uniform(1, 6) * usual)
        if 2 * cut < least:
            return None
        packing = makespan_packing(self._instance, limit)
        weight, capacity = packing.weight - cut, packing.capacity - most * cut
        allowed = packing.allowed & (weight <= capacity)
        lighter = Packing(packing.cost, weight * allowed, capacity, allowed)
        return lighter if allowed.any(axis=1).all() else None

    def _propagate(self, packer: Packer) -> Generator[int, None, int]:
        spent, growth = 0, self.random.uniform(0.015, 0.08)
        blur = self.random.choice([0, 0, 0.5])
        for effort in propagate(packer, packer.allowance(0), growth, blur):
            spent += effort
            yield effort
        self.propagations += 1
        return spent

    def _settle(self, packer: Packer, effort: int, limit: int) -> Iterator[int]:
        for spent in packer.settle(effort, hasty=True):
            self.record(packer.owner)
            yield spent
            if (self.objective or 0) <= limit:
                return


METHOD = Method(
    "Ejection chains and belief propagation under a falling limit on the makespan",
    UnrelatedSearch,
    warm_up=warm_up,
)
