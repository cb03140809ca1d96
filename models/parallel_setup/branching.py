"""An exact search for listed sequences that hold every job once.

At each node the jobs' prices are adjusted until the machines, choosing sequences at random with
odds exp(earnings), cover each job about once. The likeliest sequence is tried first. The same
prices prune, in integers: the machines must be able to earn their sum.
"""

import math
from typing import NamedTuple

import numpy as np

from ...instances.compiled import inner, lean
from ...instances.exact import Floats, Ints
from .enumeration import Pool, Rows

OPEN, FOUND, EXHAUSTED = range(3)
# Prices count in this part of a natural logarithm.
_UNIT = 2**16
_HIGHEST_PRICE = 2.0**44
_MOST_PASSES = 20
_SETTLED = 0.08  # the mean error in how often a job is covered
_MOMENTUM = 0.6


class Tree(NamedTuple):
    """The search so far. The sequences still allowed at a depth are a prefix of `order`."""

    depth: Ints  # one cell
    order: Ints
    size: Ints  # [depth]
    chosen: Ints  # [depth]
    prices: Ints  # [depth, job]
    waiting: Ints  # [job], 1 until it is covered
    free: Ints  # [kind], machines without a sequence


class Odds(NamedTuple):
    """Working space for one node."""

    earned: Ints  # [place in the order]
    share: Floats  # [place in the order]
    best: Ints  # [kind]
    sums: Floats  # [kind, power], of the odds times a power of the loss
    cover: Floats  # [job]
    drift: Floats  # [job]
    bias: Floats  # [sequence], which varies the choice between restarts


def new_tree(pool: Pool, counts: Ints, prices: Ints) -> tuple[Tree, Odds]:
    paths, jobs, kinds, depths = len(pool.kinds), len(prices), len(counts), len(prices) + 1
    # At first, a machine that loses its share of the allowance has odds of about exp(-3).
    nat = max(pool.loss / 3 / counts.sum(), prices.mean() / 1e4, 1)
    tree = Tree(
        depth=np.zeros(1, dtype=np.int64),
        order=np.arange(paths, dtype=np.int64),
        size=np.full(depths, paths, dtype=np.int64),
        chosen=np.zeros(depths, dtype=np.int64),
        prices=np.tile((prices * (_UNIT / nat)).astype(np.int64), (depths, 1)),
        waiting=np.ones(jobs, dtype=np.int64),
        free=counts.copy(),
    )
    earned, best = np.zeros(paths, dtype=np.int64), np.zeros(kinds, dtype=np.int64)
    cover, drift = np.zeros((2, jobs))
    return tree, Odds(
        earned, np.zeros(paths), best, np.zeros((kinds, 3)), cover, drift, np.ones(paths)
    )


def restart(tree: Tree, counts: Ints) -> None:
    """Goes back to the root, which keeps what has been ruled out there."""
    tree.depth[0], tree.waiting[:], tree.free[:] = 0, 1, counts


@lean
def branch(kinds: Ints, paths: Rows, tree: Tree, odds: Odds, work: int) -> int:
    """Searches on for about that much work. After FOUND, `chosen` up to `depth` is the answer."""
    while work > 0:
        depth, passes, error = tree.depth[0], 0, math.inf
        if _total(tree.waiting) == 0:
            return FOUND
        while error > _SETTLED and passes < _MOST_PASSES:
            work -= tree.size[depth] + len(tree.waiting)
            error = _reprice(kinds, paths, tree, odds, passes == 0)
            passes += 1
        if error >= 0:
            _descend(kinds, paths, tree, odds)
        elif depth == 0:
            return EXHAUSTED
        else:
            tree.depth[0] -= 1
            _mark(kinds, paths, tree, tree.chosen[depth - 1], 1)
    return OPEN


@inner
def _reprice(kinds: Ints, paths: Rows, tree: Tree, odds: Odds, first: bool) -> float:
    """Improves the prices. Returns the error in the cover, or -1 if the node has no solution."""
    prices, waiting = tree.prices[tree.depth[0]], _total(tree.waiting)
    allowance = _allowance(kinds, paths, tree, odds)
    if allowance < 0:
        return -1.0
    _spread(kinds, paths, tree, odds, allowance)
    # Newton's step for the common factor of the prices, along which plain steps are slow.
    slope, curvature = allowance / _UNIT, 1e-3
    for kind, free in enumerate(tree.free):
        mean = odds.sums[kind, 1] / odds.sums[kind, 0]
        slope -= free * mean
        curvature += free * (odds.sums[kind, 2] / odds.sums[kind, 0] - mean * mean)
    factor = 1 + min(max(-0.5 * slope / curvature, -0.2), 0.3)
    rate, error = min(1.2 * _total(tree.free) / waiting, 0.5), 0.0
    for job, cover in enumerate(odds.cover):
        if tree.waiting[job]:
            if cover == 0:
                return -1.0
            error += abs(cover - 1)
            push = -rate * max(math.log(cover), -4.0)
            odds.drift[job] = push if first else push + _MOMENTUM * odds.drift[job]
            price = factor * prices[job] + _UNIT * odds.drift[job]
            prices[job] = int(min(max(price, -_HIGHEST_PRICE), _HIGHEST_PRICE))
    return error / waiting


@inner
def _allowance(kinds: Ints, paths: Rows, tree: Tree, odds: Odds) -> int:
    """How much more the free machines can earn than the waiting jobs' prices."""
    prices, allowance = tree.prices[tree.depth[0]], 0
    for kind in range(len(odds.best)):
        odds.best[kind] = 0
    for place in range(tree.size[tree.depth[0]]):
        path, earned = tree.order[place], 0
        for job in paths[path]:
            if job < 0:
                break
            earned += prices[job]
        odds.earned[place] = earned
        odds.best[kinds[path]] = max(odds.best[kinds[path]], earned)
    for kind, free in enumerate(tree.free):
        allowance += free * odds.best[kind]
    for job, waiting in enumerate(tree.waiting):
        allowance -= waiting * prices[job]
    return allowance


@inner
def _spread(kinds: Ints, paths: Rows, tree: Tree, odds: Odds, allowance: int) -> None:
    """Drops the sequences that lose more than the allowance, and shares the machines out."""
    order, sums, kept = tree.order, odds.sums, 0
    for kind, best in enumerate(odds.best):
        sums[kind, 0] = sums[kind, 1] = sums[kind, 2] = 0
        _weigh(sums, kind, best)  # the machine may stay idle
    for place in range(tree.size[tree.depth[0]]):
        path = order[place]
        loss = odds.best[kinds[path]] - odds.earned[place]
        if loss <= allowance:
            order[place], order[kept] = order[kept], path
            odds.share[kept] = _weigh(sums, kinds[path], loss)
            kept += 1
    tree.size[tree.depth[0]] = kept
    for job in range(len(odds.cover)):
        odds.cover[job] = 0
    for place in range(kept):
        kind = kinds[order[place]]
        odds.share[place] *= tree.free[kind] / sums[kind, 0]
        for job in paths[order[place]]:
            if job < 0:
                break
            odds.cover[job] += odds.share[place]


@inner
def _weigh(sums: Floats, kind: int, loss: int) -> float:
    # The odds never reach 0, so a cover of 0 means that no sequence holds the job.
    nats = min(loss / _UNIT, 50.0)
    weight = math.exp(-nats)
    sums[kind, 0] += weight
    sums[kind, 1] += weight * nats
    sums[kind, 2] += weight * nats * nats
    return weight


@inner
def _descend(kinds: Ints, paths: Rows, tree: Tree, odds: Odds) -> None:
    """Takes the likeliest sequence. It leaves this node, which is resumed without it."""
    order, depth, top = tree.order, tree.depth[0], 0
    tree.size[depth] = last = tree.size[depth] - 1
    for place in range(last + 1):
        if odds.share[place] * odds.bias[order[place]] > odds.share[top] * odds.bias[order[top]]:
            top = place
    order[top], order[last] = order[last], order[top]
    tree.chosen[depth] = order[last]
    _mark(kinds, paths, tree, order[last], 0)
    kept = 0
    for place in range(last):
        path = order[place]
        fits = tree.free[kinds[path]] > 0
        for job in paths[path]:
            fits &= job < 0 or tree.waiting[job] == 1
        if fits:
            order[place], order[kept] = order[kept], path
            kept += 1
    tree.depth[0], tree.size[depth + 1] = depth + 1, kept
    for job in range(len(tree.waiting)):
        tree.prices[depth + 1, job] = tree.prices[depth, job]


@inner
def _mark(kinds: Ints, paths: Rows, tree: Tree, path: int, waiting: int) -> None:
    tree.free[kinds[path]] += 2 * waiting - 1
    for job in paths[path]:
        if job >= 0:
            tree.waiting[job] = waiting


@inner
def _total(values: Ints) -> int:
    total = 0
    for value in values:
        total += value
    return total
