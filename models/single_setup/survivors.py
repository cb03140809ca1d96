"""The arcs that a tour shorter than some target can still use, by the root's reduced costs."""

from typing import NamedTuple

import numpy as np

from ...instances.exact import Ints
from .prices import reduced_blocks
from .root import Root


class Survivors(NamedTuple):
    ceiling: int  # the highest target for which they are complete
    keys: Ints
    bounds: Ints  # no tour that uses the arc is shorter

    def below(self, target: int) -> Ints:
        return self.keys[self.bounds < target]


def survivors(root: Root, most: int) -> Survivors:
    """Those of the highest target that leaves at most `most` arcs."""
    target, nodes, scale = root.length, root.lp.nodes, root.prices.scale
    whole, part = divmod(root.scaled_bound, scale)
    keys = bounds = np.zeros(0, dtype=np.int64)
    # An arc would take the place of the dearest one that the root's bound counts at its ends.
    dearest = root.cheapest.costs[:, 0 if root.lp.directed else 1]
    distinct = np.not_equal if root.lp.directed else np.less
    for tails, block in reduced_blocks(root.data, root.prices, root.tour):
        replaced = dearest[tails, None]
        block -= replaced if root.lp.directed else (replaced + dearest + 1) // 2
        alive = block <= (target - 1) * scale - root.scaled_bound
        rows, heads = np.nonzero(alive & distinct(tails[:, None], np.arange(nodes)))
        keys = np.concatenate([keys, tails[rows] * nodes + heads])
        bounds = np.concatenate([bounds, whole - (-part - block[rows, heads]) // scale])
        if len(keys) > most:
            target = int(np.partition(bounds, most)[most])
            keys, bounds = keys[bounds < target], bounds[bounds < target]
    return Survivors(target, keys, bounds)
