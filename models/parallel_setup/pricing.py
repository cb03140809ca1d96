"""Finds each machine's most valuable sequences at given job prices."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...instances.exact import Flags, Floats, Ints
from .labels import label_paths, new_labels, trace
from .networks import Grid

Path = tuple[int, tuple[int, ...]]  # a kind of machine, and its jobs in order

_PATHS_PER_ROUND = 30
_HIGHEST_PRICE = 2**30


class Quote(NamedTuple):
    values: Floats  # [kind], of the best sequence, which may be empty
    paths: list[Path]


Quoter = Callable[[Floats], Quote]


def whole_prices(prices: Floats) -> Ints:
    """Prices in the same proportions, as the integers that labels and certificates hold."""
    return np.rint(prices * (_HIGHEST_PRICE / max(prices.max(), 1e-9))).astype(np.int64)


class Pricer:
    def __init__(self, grid: Grid, arcs: Flags) -> None:
        self.grid = grid
        networks = {kind: grid.network(kind, arcs[kind]) for kind in range(len(arcs))}
        self.networks = {kind: network for kind, network in networks.items() if len(network.jobs)}
        self.labels = new_labels(0, 0)

    def label(self, kind: int, prices: Ints, horizon: int) -> Ints:
        """[time, node]: the value of the best sequence that ends there."""
        network = self.networks[kind]
        if len(self.labels.best) < (size := (horizon + 1) * len(network.jobs)):
            self.labels = new_labels(size + size // 8, len(prices))
        label_paths(network, prices[network.jobs], horizon, self.labels)
        return self.labels.best[:size].reshape(horizon + 1, -1)

    def quote(self, makespan: int, prices: Floats) -> Quote:
        whole, horizons = whole_prices(prices), self.grid.horizons(makespan).tolist()
        values, paths = np.zeros(len(horizons)), []
        count = -(-_PATHS_PER_ROUND // max(len(self.networks), 1))
        for kind, network in self.networks.items():
            ends = self.label(kind, whole, horizons[kind])[-1]
            values[kind] = max(ends.max(), 0) * prices.max() / _HIGHEST_PRICE
            for node in np.argsort(-ends)[:count].tolist():
                if ends[node] > 0:
                    paths.append((kind, trace(network, self.labels, node)))
        return Quote(values, paths)

    def longest_refuted(self, prices: Ints, makespan: int) -> int:
        """The largest makespan, up to the one given, at which the machines cannot earn the prices.

        It is -1 if there is none.
        """
        steps = makespan // self.grid.step + 1
        earned = np.zeros(steps, dtype=np.int64)
        for kind in self.networks:
            best = self.label(kind, prices, int(self.grid.horizons(makespan)[kind])).max(axis=1)
            earned += self.grid.counts[kind] * np.maximum(best[-steps:], 0)
        return min(int(np.count_nonzero(earned < prices.sum())) * self.grid.step - 1, makespan)
