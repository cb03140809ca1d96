"""Steps one search in a thread of its own, and keeps it in touch with the tracker."""

import math
import threading
from typing import Any

from ..heuristics.search import Method, Search, Settings
from ..models.proof import Schedule
from .budget import Budget
from .tracker import Tracker


class SearchThread(threading.Thread):
    """The `leading` search counts the iterations, and ends the run when it has used them."""

    def __init__(
        self,
        tracker: Tracker,
        budget: Budget,
        method: Method,
        settings: Settings,
        *,
        source: str,
        leading: bool,
        alone: bool,
        turn: threading.Event,
    ) -> None:
        super().__init__(daemon=True, name="schedgap search")
        self.built = threading.Event()
        self._tracker, self._budget = tracker, budget
        self._method, self._settings = method, settings
        self._source, self._leading, self._alone, self._turn = source, leading, alone, turn
        self._iterations = 0
        self._hint: Any = None
        self._offered: Schedule | None = None

    def run(self) -> None:
        try:
            search = self._method.build(self._tracker.instance, self._settings)
            self._report(search)
            self.built.set()
            self._search(search)
            if self._leading:
                self._tracker.record(search.statistics())
        except BaseException as error:
            self._tracker.fail(error)
        finally:
            self.built.set()

    def _search(self, search: Search) -> None:
        tracker, budget = self._tracker, self._budget
        began = tracker.clock.now()
        while self._turn.wait() and not tracker.stopped.is_set():
            now = tracker.clock.now()
            if search.finished:
                # With no time limit, nothing else would ever stop a prover.
                if self._alone or (self._leading and budget.seconds == math.inf):
                    tracker.stop("finished")
                return
            if self._iterations == budget.iterations:
                if self._leading:
                    tracker.stop("iterations")
                return
            if now >= budget.seconds:
                tracker.stop("time")
                return
            if not self._alone:
                self._listen(search)
            search.step(budget.progress(self._iterations, began, now))
            self._iterations += 1
            self._report(search)

    def _listen(self, search: Search) -> None:
        hint, best = self._tracker.hint, self._tracker.schedule
        if hint is not self._hint:
            self._hint = hint
            search.guide(hint)
        if best is not None and best is not self._offered:
            self._offered = best
            if search.objective is None or best.objective < search.objective:
                search.offer(best.sequences)

    def _report(self, search: Search) -> None:
        if self._leading:
            self._tracker.statistics["iterations"] = self._iterations
        objective = search.objective
        if objective is not None and self._tracker.improves(objective):
            sequences = [list(map(int, sequence)) for sequence in search.sequences()]
            self._tracker.found(Schedule(int(objective), sequences), self._source, self._iterations)
