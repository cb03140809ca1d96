"""Chooses the cuts to add for a fractional solution."""

import numpy as np

from ...instances.compiled import lean
from ...instances.exact import Floats, Ints
from .combs import promising_combs
from .cuts import Labels, coefficient, limits, no_cuts, with_small_handles
from .subtours import violated_subtours
from .support import Support
from .tightening import tighten

_LEAST_VIOLATION = 1e-3
_LEAST_COMB_VIOLATION = 0.01
_POOL_CELLS = 4_000_000
_POOL_CUTS = 2000
_LEVELS = 4


class Separator:
    def __init__(self, nodes: int, seed: int) -> None:
        self._nodes = nodes
        self._random = np.random.default_rng(seed)
        self._pool = no_cuts(nodes)
        self._fingerprints = self._random.random((2, nodes))

    def remember(self, cuts: Labels) -> None:
        """Keeps cuts that left the relaxation, since they are often wanted again."""
        room = min(_POOL_CUTS, _POOL_CELLS // self._nodes)
        self._pool = np.concatenate([cuts, self._pool])[:room]

    def subtours(self, support: Support, order: Ints) -> Labels:
        found = [violated_subtours(support, np.roll(order, self._random.integers(self._nodes)))]
        if len(found[0]):
            found.append(violated_subtours(support, order[::-1].copy()))
        return self._best(support, np.concatenate(found), _LEAST_VIOLATION, self._nodes)

    def combs(self, support: Support, present: Labels) -> Labels:
        """New combs, bent copies of those `present` in the relaxation, and remembered cuts."""
        fresh = promising_combs(support, _LEVELS, self._random)
        fresh = fresh[self._distinct(fresh)]
        bent = tighten(support, np.concatenate([fresh, present[present.max(axis=1) > 1]]))
        wanted = _violations(support, self._pool) > _LEAST_COMB_VIOLATION
        found, self._pool = np.concatenate([bent, self._pool[wanted]]), self._pool[~wanted]
        return self._best(support, found, _LEAST_COMB_VIOLATION, 20 + self._nodes // 10)

    def _best(self, support: Support, cuts: Labels, least: float, most: int) -> Labels:
        violations = _violations(support, cuts)
        cuts, violations = (
            with_small_handles(cuts[violations > least]),
            violations[violations > least],
        )
        distinct = self._distinct(cuts)
        sizes = np.count_nonzero(cuts[distinct], axis=1)
        return cuts[distinct[np.lexsort((sizes, -violations[distinct].round(3)))[:most]]]

    def _distinct(self, cuts: Labels) -> Ints:
        """One of each kind, however its teeth are numbered."""
        marks = (cuts & 1) @ self._fingerprints[0] + (cuts > 1) @ self._fingerprints[1]
        return np.unique(marks.round(7), return_index=True)[1]


def _violations(support: Support, cuts: Labels) -> Floats:
    sums = np.zeros(len(cuts))
    _add_left_sides(support, cuts, sums)
    return sums - limits(cuts)


@lean
def _add_left_sides(support: Support, cuts: Labels, sums: Floats) -> None:
    for cut in range(len(cuts)):
        labels, both_ways = cuts[cut], 0.0
        for node in range(len(labels)):
            if labels[node]:
                for slot in range(support.starts[node], support.starts[node + 1]):
                    shared = coefficient(labels[node], labels[support.heads[slot]])
                    both_ways += support.values[slot] * shared
        sums[cut] += both_ways / 2
