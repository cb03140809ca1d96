"""Subtour and comb inequalities, each held as one label per node.

A label is 2 * tooth + 1 inside the handle, and 2 * tooth outside it; tooth 0 is no tooth. With
x(S) for the arcs inside S, a comb of t teeth says

    x(handle) + sum of x(tooth) <= |handle| + sum of |tooth| - ceil((3t + 1) / 2),

and with no teeth that is the subtour inequality of its handle.
"""

import numpy as np
from numpy.typing import NDArray

from ...instances.compiled import inner
from ...instances.exact import Ints

Labels = NDArray[np.int16]  # [cut, node], or [node] for one cut


def no_cuts(nodes: int) -> Labels:
    return np.zeros((0, nodes), dtype=np.int16)


@inner
def coefficient(one: int, other: int) -> int:
    """Of an arc between nodes with these labels."""
    return (one & other & 1) + ((one > 1) & (one >> 1 == other >> 1))


def limits(cuts: Labels) -> Ints:
    teeth = cuts.max(axis=1).astype(np.int64) >> 1
    sizes = np.count_nonzero(cuts & 1, axis=1) + np.count_nonzero(cuts > 1, axis=1)
    return sizes - (3 * teeth + 2) // 2


def with_small_handles(cuts: Labels) -> Labels:
    """The same inequalities: a handle may be swapped for its complement."""
    large = 2 * np.count_nonzero(cuts & 1, axis=1) > cuts.shape[1]
    return cuts ^ large[:, None]
