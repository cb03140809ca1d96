"""Traces a `dyo` front in the exact process: the prover and the search share one frontier."""

import random
import threading
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from ..instances import Dyo, Instance
from ..models.proof import Bound, Link
from .tasks import Task

if TYPE_CHECKING:
    from ..models.dyo.frontier import Frontier

_REPORT_SECONDS = 0.1
# Of one core, when there is no second.
_SEARCH_SHARE = 0.3


@dataclass(frozen=True)
class TraceFront(Task):
    """Takes an instance with alpha 0, and records its `Standing` as the statistic "front"."""

    threads: int

    def prepare(self, instance: Instance) -> None:
        from .warming import warm_search

        super().prepare(instance)
        warm_search(instance.problem, "heuristic")

    def run(self, instance: Any, link: Link) -> None:
        from ..heuristics.dyo.construction import first_schedule
        from ..models.dyo.frontier import Frontier
        from ..models.dyo.prover import pursue

        frontier = Frontier(instance)
        frontier.found(first_schedule(instance.data), "search")
        steps = _search_steps(instance, frontier, link.seed)
        courier = _Courier(link, frontier, steps if self.threads == 1 else None)
        over = threading.Event()

        def search() -> None:
            while not over.is_set() and not link.stopped():
                next(steps)
                courier.report()

        helper = threading.Thread(target=search, daemon=True)
        if self.threads > 1:
            helper.start()
        try:
            pursue(instance, frontier, courier, open_only=False)  # type: ignore[arg-type]
        finally:
            over.set()
            if helper.is_alive():
                helper.join()
            courier.report(now=True)


class _Courier:
    """The prover's link. When asked whether to stop, it reports, and gives the search its turn."""

    def __init__(self, link: Link, frontier: "Frontier", steps: Iterator[None] | None) -> None:
        self._link, self._frontier, self._steps = link, frontier, steps
        self._searched = self._due = 0.0
        self._sent: object = None
        self._lock = threading.Lock()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._link, name)

    def proved(self, bound: Bound) -> None:
        """A bound on the tardiness alone is not wanted."""

    def stopped(self) -> bool:
        link = self._link
        while self._steps and self._searched < _SEARCH_SHARE * (began := link.elapsed()):
            if link.stopped():
                break
            next(self._steps)
            self._searched += link.elapsed() - began
        self.report()
        return link.stopped()

    def report(self, now: bool = False) -> None:
        with self._lock:
            standing = self._frontier.standing
            if standing is not self._sent and (now or self._link.elapsed() >= self._due):
                self._link.record(front=([*map(tuple, standing.trades)], *standing[1:]))
                self._sent, self._due = standing, self._link.elapsed() + _REPORT_SECONDS


def _search_steps(instance: Dyo, frontier: "Frontier", seed: int) -> Iterator[None]:
    """Ever longer searches: for the makespan alone, for the tardiness alone, and under caps."""
    from ..heuristics.dyo.search import METHOD
    from ..heuristics.search import Settings

    choices, length = random.Random(seed), 3 + instance.job_count / 20
    quickest = replace(instance, alpha=1)
    for turn in range(2**62):
        trades = frontier.standing.trades
        cap = instance.data.horizon
        if turn % 6 == 1:
            cap = 0
        elif turn % 6:
            near = choices.choice(trades).makespan - choices.randrange(2)
            cap = choices.choice([near, choices.randint(trades[0].makespan, trades[-1].makespan)])
        parameters = {"makespan_cap": cap} if cap else {}
        settings = Settings(choices.randrange(2**32), frontier.best(cap), parameters)
        search = METHOD.build(instance if cap else quickest, settings)
        reported = search.objective
        for step in range(int(length)):
            search.step(step / int(length))
            if search.objective != reported:
                reported = search.objective
                frontier.found(search.sequences(), "search")
            yield
        length *= 1.03
