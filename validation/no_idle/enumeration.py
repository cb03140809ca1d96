"""Repeats an enumeration from both ends, on many partial orders at once."""

from typing import NamedTuple

import numpy as np

from ...instances.exact import Flags, Ints, Table
from ..certificates import require, require_small
from .weighing import Weighing

# A node counts as jobs * (machines + 10).
MAX_WORK = 400_000_000
# Larger temporary arrays would cost more in page faults than in arithmetic.
_WORK_AT_ONCE, _CHILDREN_AT_ONCE = 1_000_000, 15_000


class Batch(NamedTuple):
    """Partial orders with equally many free jobs; the last axis runs over them."""

    free: Flags  # [job]
    positions: Ints  # [end]: the next one to fill
    slack: Ints  # [end, pair]: the longest time there that leaves the lag as it is
    weight: Ints  # [pair]: the part of the scale that rests on the lag so far
    room: Ints  # how far the scaled bound may still rise


def require_none_below(weighing: Weighing, target: int) -> None:
    room = (target - 1) * weighing.scale - weighing.bound
    if room < 0:
        return
    require(room < 2**61, "the multipliers are too far from the target")
    jobs, machines = weighing.times.shape
    cost = jobs * (machines + 10)
    size = max(min(_WORK_AT_ONCE // cost, _CHILDREN_AT_ONCE // jobs), 1)
    brancher = _Brancher(weighing, room, size)
    waiting, nodes = [brancher.root], 1
    while waiting:
        batch = waiting.pop()
        ends, rooms = brancher.choose(batch)
        placed, parents = np.nonzero(rooms >= 0)
        if len(parents):
            require(batch.free[:, 0].sum() > 1, "an order is better than the target")
        nodes += len(parents)
        require_small(nodes * cost <= MAX_WORK, "the enumeration is too long")
        for first in range(0, len(parents), size):
            job, parent = placed[first : first + size], parents[first : first + size]
            waiting.append(brancher.children(batch, parent, ends[parent], job, rooms[job, parent]))


class _Brancher:
    def __init__(self, weighing: Weighing, room: int, size: int) -> None:
        self._weighing = weighing
        times = weighing.times
        self._shift = max(room.bit_length() - 16, 0)
        self._times = np.array([times[:, :-1].T, times[:, 1:].T])
        self._weights = weighing.weights.T
        # The bulk of the work is on weighted sums of single times, in the narrowest type that fits.
        self._longest = int(times.max())
        largest = weighing.scale * max(self._longest, 1) * times.shape[1]
        dtype = np.int16 if largest < 2**15 else np.int32 if largest < 2**31 else np.int64
        self._narrow_times = self._times.astype(dtype, order="C")
        self._buffer: Table = np.empty(size * times.size, dtype=dtype)
        # Of jobs with the same times, only the first free one is tried.
        previous: dict[bytes, int] = {}
        twins = []
        for job, row in enumerate(times):
            if row.tobytes() in previous:
                twins.append((previous[row.tobytes()], job))
            previous[row.tobytes()] = job
        self._earlier, self._later = np.array(twins, dtype=np.int64).reshape(-1, 2).T
        slack = [weighing.floors, weighing.floors + np.diff(times).sum(axis=0)]
        self.root = Batch(
            np.ones((len(times), 1), dtype=np.bool_),
            np.array([[0], [len(times) - 1]]),
            np.array(slack)[:, :, None],
            weighing.spare[:, None],
            np.array([room]),
        )

    def choose(self, batch: Batch) -> tuple[Ints, Ints]:
        """The end where each order grows, and the room [job, order] left to its children there."""
        barred = ~batch.free
        barred[self._later] |= batch.free[self._earlier]
        rooms = [self._rooms(batch, end, barred) for end in (0, 1)]
        coarse = [(room >> self._shift) + 1 for room in rooms]
        front, back = (np.einsum("jn,jn->n", room, room) for room in coarse)
        return (back < front).astype(np.int64), np.where(back < front, rooms[1], rooms[0])

    def children(self, batch: Batch, parent: Ints, end: Ints, job: Ints, room: Ints) -> Batch:
        child = np.arange(len(parent))
        free = batch.free.take(parent, axis=-1)
        tables = (batch.positions, batch.slack, batch.weight)
        positions, slack, weight = (table.take(parent, axis=-1) for table in tables)
        free[job, child] = False
        weight += self._weights[:, positions[end, child]]
        positions[end, child] += 1 - 2 * end
        time, other = self._times[end, :, job], self._times[1 - end, :, job]
        slack += np.maximum(time - slack[end, :, child], 0).T
        slack[end, :, child] += other - time
        return Batch(free, positions, slack, weight, room)

    def _rooms(self, batch: Batch, end: int, barred: Flags) -> Ints:
        """A child that is over the target, or not to be tried, gets -1."""
        weighing, slack = self._weighing, batch.slack[end]
        positions, which = np.unique(batch.positions[end], return_inverse=True)
        own = self._weights[:, positions]
        # The lag rises by max(time - slack, 0), and the job waits that much plus slack - time.
        rises = self._weighted_rises(end, slack, batch.weight + own[:, which])
        waits = (own[:, which] * slack).sum(axis=0)
        reduced = weighing.net_costs(positions) - weighing.cheapest[:, None]
        if own.any():
            reduced -= weighing.lag_cost * (self._times[end].T @ own)
        rooms = np.multiply(rises, -weighing.lag_cost, dtype=np.int64)
        rooms += batch.room - weighing.lag_cost * waits
        rooms -= reduced.take(which, axis=1)
        np.putmask(rooms, barred, -1)
        return np.maximum(rooms, -1, out=rooms)

    def _weighted_rises(self, end: int, slack: Ints, weight: Ints) -> Ints:
        """[job, order]: the sum over the pairs of weight * max(time - slack, 0)."""
        times = self._narrow_times[end]
        slack = np.minimum(slack, self._longest).astype(times.dtype)
        weight = weight.astype(times.dtype)
        (pairs, jobs), count = times.shape, slack.shape[1]
        tops = self._buffer[: pairs * jobs * count]
        # numpy is fast only along a long last axis.
        if jobs > count:
            tops = tops.reshape(pairs, count, jobs)
            np.maximum(times[:, None, :], slack[:, :, None], out=tops)
            sums = np.einsum("knj,kn->nj", tops, weight).T
        else:
            tops = tops.reshape(pairs, jobs, count)
            np.maximum(times[:, :, None], slack[:, None, :], out=tops)
            sums = np.einsum("kjn,kn->jn", tops, weight)
        return sums - np.einsum("kn,kn->n", slack, weight)
