"""Raises the bound by showing, for one target after another, that no order is below it."""

import math

from ...instances import NoIdle
from ...instances.kernels.position_weights import Multipliers
from ...instances.kernels.two_ended import coarseness, new_rules
from ..proof import Bound, Link
from .lagrangian import certificate_fields
from .quick import johnson_lags
from .tree import EXHAUSTED, FOUND, VISITED, explore, new_memory, new_tree

SOURCE = "two-ended enumeration"
# A certified enumeration is repeated by the checker, which gets through this in about 0.3 s.
CHECKER_WORK = 120_000_000
_COST_OF_WEIGHTS = 3
_WORK_PER_CALL = 20_000_000
# Each target should take this many times the nodes of the one before, and may take this many.
_GROWTH, _PATIENCE = 4, 40
_LONGEST_STRIDE = 2.5
_TRIES_TO_CERTIFY = 3


class Enumeration:
    def __init__(self, instance: NoIdle, link: Link, multipliers: Multipliers) -> None:
        self._instance, self._link, self._multipliers = instance, link, multipliers
        self._rules, self._root = new_rules(instance.data, multipliers, johnson_lags(instance.data))
        self._tree = new_tree(self._root)
        jobs, machines = instance.data.processing.shape
        self._work_per_node = jobs * (machines + 10)
        work = CHECKER_WORK // (_COST_OF_WEIGHTS if self._rules.weighted else 1)
        self.checkable_nodes = max(work // self._work_per_node, 1)

    @property
    def nodes(self) -> int:
        return int(self._tree.counters[VISITED])

    def climb(self, seconds: float) -> None:
        """Goes on until the gap closes, or the next target would not be finished in time."""
        link = self._link
        deadline = link.elapsed() + seconds
        proven = max(-(-int(self._root.bound[0]) // self._multipliers.scale), link.best_bound())
        # A target far above the optimum would lead deep into the middle, so begin gently.
        step = max(self._rules.lag_cost * float(self._instance.data.processing.std()) / 2, 1)
        tries, allowance, nodes = _TRIES_TO_CERTIFY, self.checkable_nodes, 1
        while not link.stopped() and link.elapsed() < deadline:
            began = link.elapsed()
            # A last small step would cost as much as the whole tree again.
            target = (
                self._ceiling() if proven + 1.3 * step > self._ceiling() else proven + int(step)
            )
            reached = self.refute(target, allowance, deadline, certify=tries > 0)
            if reached is None:
                # After the last try to certify, the same target gets more nodes.
                step = max((target - proven) / (1 if tries == 1 else 3), 1)
                tries = max(tries - 1, 0)
                allowance *= 1 if tries else 3
                continue
            if reached >= self._ceiling():
                return
            affordable = 0.8 * (deadline - link.elapsed()) / max(link.elapsed() - began, 1e-6)
            if affordable < 1.1:
                return
            wanted = _GROWTH if affordable > _GROWTH**2 else affordable
            growth = max(self.nodes / nodes, 1.01)
            step = max(
                (reached - proven) * min(math.log(wanted) / math.log(growth), _LONGEST_STRIDE), 1
            )
            proven, nodes = reached, self.nodes
            if not tries:
                allowance = max(allowance, _PATIENCE * nodes)

    def refute(self, target: int, allowance: int, deadline: float, certify: bool) -> int | None:
        """Reports and returns the lesser of the target and the optimum; None if it gave up."""
        reached = self._exhaust(target, allowance, deadline, remember=not certify)
        if reached is None:
            return None
        # The checker knows no dominance, and keeps one target throughout.
        certificate = None
        if certify and (
            reached == target or self._exhaust(reached, allowance, deadline) == reached
        ):
            fields = certificate_fields(self._multipliers)
            certificate = {"kind": "enumeration", "target": reached, **fields}
        self._link.proved(Bound(reached, SOURCE, certificate))
        return reached

    def _exhaust(
        self, target: int, allowance: int, deadline: float, remember: bool = False
    ) -> int | None:
        link, tree, scale = self._link, self._tree, self._multipliers.scale
        memory = new_memory(self._root, remember)
        shift = coarseness(self._root, (target - 1) * scale)
        tree.counters[:] = 0
        outcome = None
        while outcome != EXHAUSTED and self.nodes < allowance:
            if link.stopped() or link.elapsed() > deadline:
                break
            target = min(target, self._ceiling())
            until = min(self.nodes + 1 + _WORK_PER_CALL // self._work_per_node, allowance)
            outcome = explore(self._rules, tree, memory, (target - 1) * scale, shift, until)
            if outcome == FOUND:
                link.found([tree.path.order[-1].tolist()], SOURCE)
        link.record(nodes=self.nodes)
        return target if outcome == EXHAUSTED else None

    def _ceiling(self) -> int:
        incumbent = self._link.incumbent()
        return self._instance._scaled.largest + 1 if incumbent is None else incumbent.objective
