"""The one loop: it starts the two sides, shares the cores between them and stops them."""

import contextlib
import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..instances import InputError, Instance
from ..instances.parameters import resolve
from ..instances.registry import problem_module
from ..models.proof import Schedule
from .budget import Budget
from .catalogue import find_method
from .compiling import watch_compilation
from .concluding import conclude
from .exact_side import ExactSide
from .result import Result
from .tasks import Task
from .tracker import Progress, Tracker

if TYPE_CHECKING:
    from .searching import SearchThread

_TICK_SECONDS = 0.1
_HALT_SECONDS = 2.0
_FIRST_TURN_SECONDS, _LONGEST_TURN_SECONDS = 0.01, 0.1


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A run has a search, an exact task, or both."""

    instance: Instance
    method: str  # as the result names it
    budget: Budget
    search: str | None = None  # a method's name
    task: Task | None = None
    parameters: Mapping[str, Any] = field(default_factory=dict)
    start: Schedule | None = None
    seed: int = 0
    threads: int = 1
    formulation: str | None = None
    # Has the last word on the tracker, before the checkers see it.
    amend: Callable[[Tracker], None] | None = None


def run(
    plan: Plan,
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """The work goes on in other threads, which leaves this one free to hear Ctrl-C at once."""
    current = _Run(plan)
    tracker = current.tracker
    threading.Thread(target=current.drive, daemon=True, name="schedgap loop").start()
    while not current.over.is_set():
        try:
            if stop is not None and stop.is_set():
                raise KeyboardInterrupt
            if not current.over.wait(_TICK_SECONDS) and progress is not None:
                progress(tracker.progress())
        except KeyboardInterrupt:
            stop = None
            tracker.stop("interrupt")
            current.abandon_if_preparing()
        except BaseException:
            tracker.stop("interrupt")
            raise
    if current.result is None:
        assert tracker.error is not None
        raise tracker.error
    return current.result


class _Run:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.tracker = Tracker(plan.instance, plan.budget.gap)
        self.result: Result | None = None
        self.over = threading.Event()
        self._exact: ExactSide | None = None
        self._searches: list[SearchThread] = []
        self._search_turn = threading.Event()
        self._preparing = threading.Lock()  # taken by whoever ends the preparation
        self._created = time.perf_counter()
        self._compiled = False
        self._seconds = self._compile_seconds = 0.0
        self._halt: Any = None
        self._parameters = plan.parameters
        self._budget = plan.budget
        if plan.start is not None:
            self.tracker.found(plan.start, "start")

    def drive(self) -> None:
        try:
            with contextlib.ExitStack() as stack:
                self._prepare(stack)
                if not self._preparing.acquire(blocking=False):
                    return
                self._solve()
            self.result = self._conclude()
        except BaseException as error:
            self.tracker.fail(error)
        finally:
            self.over.set()

    def abandon_if_preparing(self) -> None:
        """A compilation cannot be interrupted, so it is left to end by itself."""
        if self._preparing.acquire(blocking=False):
            if self._exact is not None:
                self._exact.kill()
                self._exact.ready.set()
            self.result = self._conclude(amend=False)
            self.over.set()

    def _prepare(self, stack: contextlib.ExitStack) -> None:
        plan = self.plan
        if plan.task is not None:
            self._start_exact_side(plan.task)
            stack.callback(self._return_exact_side)
        if plan.search is not None:
            from .warming import warm_search

            # Only now, because it imports numba, which the child can do at the same time.
            self._parameters = self._checked_parameters(plan.search)
            stack.enter_context(watch_compilation(self._on_compile))
            warm_search(plan.instance.problem, plan.search)
        if self._exact is not None:
            self._exact.ready.wait()
        self.tracker.compiling = False

    def _checked_parameters(self, search: str) -> dict[str, Any]:
        method = find_method(self.plan.instance.problem, search)
        if self.plan.start is not None and not method.takes_start:
            raise InputError(f"{search} cannot begin from a given schedule; drop it", "--start")
        return resolve(method.parameters, self.plan.parameters)

    def _start_exact_side(self, task: Task) -> None:
        try:
            self._exact = ExactSide.borrow()
        except OSError as error:
            self.tracker.notice(f"the exact process could not start ({error}); the bound is weak")
            self._on_exact_idle()
        else:
            self._exact.load(
                task, self.tracker, self.plan.seed, self._on_compile, self._on_exact_idle
            )

    def _return_exact_side(self) -> None:
        exact, self._exact = self._exact, None
        if exact is not None:
            exact.give_back()

    def _on_compile(self, active: bool) -> None:
        self._compiled = True
        self.tracker.compiling = active or not self._preparing.locked()
        self.tracker.clock.hold() if active else self.tracker.clock.release()

    def _on_exact_idle(self) -> None:
        if self.plan.search is not None:
            return
        tracker, budget = self.tracker, self._budget
        if tracker.clock.now() >= budget.seconds:
            tracker.stop("time")
        elif tracker.statistics.get("nodes", -1) >= (budget.iterations or math.inf):
            tracker.stop("iterations")
        else:
            tracker.stop("finished")

    def _solve(self) -> None:
        plan, tracker = self.plan, self.tracker
        if not self._compiled:
            self._budget = plan.budget.after_start_up(time.perf_counter() - self._created)
        tracker.clock.release()
        try:
            if plan.search is not None:
                quick = problem_module(plan.instance.problem, "models.{}.quick")
                tracker.proved(quick.quick_bound(plan.instance))
                self._search_turn.set()
                self._add_search().built.wait()
            if self._exact is not None and not tracker.stopped.is_set():
                self._exact.go(self._budget.seconds - tracker.clock.now())
            self._share_cores()
        finally:
            tracker.stop("time")
            self._stop_searches()
            self._return_exact_side()
            self._seconds = tracker.clock.now()
            if self._compiled:
                self._compile_seconds = time.perf_counter() - self._created - self._seconds

    def _share_cores(self) -> None:
        """Until the run stops. A core that the exact side leaves goes to one more search."""
        plan, turn = self.plan, _FIRST_TURN_SECONDS
        while self._wait(0):
            exact = self._exact
            proving = exact is not None and not exact.idle.is_set()
            if plan.search is not None and plan.task is not None:
                if not proving and not any(search.is_alive() for search in self._searches):
                    self.tracker.stop("finished")
                elif len(self._searches) < plan.threads - proving:
                    self._add_search()
                    continue
                elif exact is not None and proving and plan.threads == 1:
                    self._take_turns(exact, turn)
                    turn = min(2 * turn, _LONGEST_TURN_SECONDS)
                    continue
            self._wait(_TICK_SECONDS)

    def _take_turns(self, exact: ExactSide, seconds: float) -> None:
        exact.set_running(False)
        self._wait(seconds)
        self._search_turn.clear()
        exact.set_running(True)
        self._wait(seconds)
        self._search_turn.set()

    def _wait(self, seconds: float) -> bool:
        """Says whether the run goes on."""
        left = self._budget.seconds - self.tracker.clock.now()
        return not self.tracker.stopped.wait(max(min(seconds, left), 0)) and left > 0

    def _add_search(self) -> "SearchThread":
        from ..heuristics.search import Settings, new_halt
        from .searching import SearchThread

        plan, number = self.plan, len(self._searches)
        assert plan.search is not None
        if self._halt is None:
            self._halt = new_halt()
        start = None if plan.start is None else plan.start.sequences
        search = SearchThread(
            self.tracker,
            self._budget,
            find_method(plan.instance.problem, plan.search),
            Settings(plan.seed + 1_000_003 * number, start, self._parameters, self._halt),
            source="search" if plan.search == "heuristic" else plan.search,
            leading=number == 0,
            alone=plan.task is None,
            turn=self._search_turn,
        )
        self._searches.append(search)
        search.start()
        return search

    def _stop_searches(self) -> None:
        if self._halt is not None:
            self._halt[0] = 1
        self._search_turn.set()
        for search in self._searches[:1]:
            search.join(_HALT_SECONDS)
        for search in self._searches[1:]:
            search.join(_TICK_SECONDS)

    def _conclude(self, amend: bool = True) -> Result:
        plan, budget = self.plan, self.plan.budget
        if amend and plan.amend is not None and self.tracker.error is None:
            plan.amend(self.tracker)
        return conclude(
            self.tracker,
            method=plan.method,
            parameters=dict(self._parameters),
            seed=plan.seed,
            settings={
                "time_limit": None if budget.seconds == math.inf else budget.seconds,
                "iterations": budget.iterations,
                "gap": budget.gap,
                "threads": plan.threads,
                "formulation": plan.formulation,
            },
            seconds=round(self._seconds, 4),
            compile_seconds=round(self._compile_seconds, 4),
        )
