"""Running slow solvers on several cores, with a progress bar. Within one run, no panel is solved twice."""

import os
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import cache
from multiprocessing import get_context
from typing import Any

from xlgirder.calc.equation import Solver
from xlgirder.calc.plan import Plan
from xlgirder.calc.solving import SHARER, Arguments, Solved, solve_one
from xlgirder.errors import InputError
from xlgirder.methods import registry
from xlgirder.remedies import either

#: Less work than this, in seconds, is done before other processes would have started.
_WORTH_SHARING = 4.0
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")

#: A solver as another process can find it: a method's name, and its place among that method's solvers.
_Place = tuple[str, int]
#: Arguments are compared as text, because a blank is NaN, which equals nothing.
_Known = dict[tuple[_Place, str], Solved]


def cores() -> int:
    """Return the number of processor cores that may be used, up to Windows' limit of 61 worker processes."""
    return min(61, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


@contextmanager
def progress(
    total: int, what: str, unit: str = "sheets", delay: float = 0
) -> Iterator[Callable[[int], object]]:
    """Show a progress bar if the output is a terminal, and yield the function that advances it."""
    from tqdm import tqdm

    with tqdm(
        total=total, desc=what, unit=f" {unit}", file=sys.stderr, disable=None, leave=False, delay=delay
    ) as bar:
        yield bar.update


@cache
def _solvers(method: str) -> list[Solver]:
    trace = registry.find(method).trace
    return [solve.data for solve in Plan(trace, trace.steps.values()).solvers]


def _place(solver: Solver) -> _Place | None:
    found = ((name, _solvers(name)) for name in registry.methods())
    return next(((name, own.index(solver)) for name, own in found if solver in own), None)


def _solve_at(place: _Place, panel: Arguments) -> Solved:
    return solve_one(_solvers(place[0])[place[1]], panel)


def _stated_seconds(solver: Solver, panel: Arguments) -> float:
    return solver.seconds(*panel) if callable(solver.seconds) else solver.seconds or 0.0


class _Sharer:
    """Runs a slow solver for a list of panels, and caches the results.

    It works in this process, but shares the panels among worker processes if over four seconds of work remain.
    """

    def __init__(self, workers: int, known: _Known, is_quiet: bool = False) -> None:
        self.workers, self.known, self._is_quiet = workers, known, is_quiet

    def __call__(self, solver: Solver, panels: Sequence[Arguments]) -> list[Solved]:
        place = _place(solver) if panels else None
        if place is None:
            return [solve_one(solver, panel) for panel in panels]
        keys = [(place, repr(panel)) for panel in panels]
        waiting = [item for item in dict(zip(keys, panels, strict=True)).items() if item[0] not in self.known]
        with progress(len(waiting), "Solving", "panels", 1e9 if self._is_quiet else 0.5) as advance:
            started = time.monotonic()
            for done, (key, panel) in enumerate(waiting):
                # The first panel also pays for imports, so its time says little.
                each = (time.monotonic() - started) / done if done > 1 else _stated_seconds(solver, panel)
                left = len(waiting) - done
                if self.workers > 1 and left > 1 and each * left > _WORTH_SHARING:
                    self._share(waiting[done:], advance)
                    break
                self.known[key] = solve_one(solver, panel)
                advance(1)
        return [self.known[key] for key in keys]

    def _share(
        self, waiting: list[tuple[tuple[_Place, str], Arguments]], advance: Callable[[int], object]
    ) -> None:
        with pool(min(self.workers, len(waiting))) as others:
            keys = {others.submit(_solve_at, key[0], panel): key for key, panel in waiting}
            for done in as_completed(keys):
                self.known[keys[done]] = done.result()
                advance(1)


@contextmanager
def sharing(workers: int | None = None) -> Iterator[None]:
    """Within this block, let slow solvers use `workers` cores, or all of them, and cache their results."""
    token = SHARER.set(_Sharer(workers or cores(), {}))
    try:
        yield
    finally:
        SHARER.reset(token)


def _start_worker(known: _Known) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    SHARER.set(_Sharer(1, known, is_quiet=True))


class _Pool(ProcessPoolExecutor):
    def submit(self, work: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """Submit a task with Ctrl-C blocked.

        A worker process that starts for this task inherits the block, so it is not interrupted while starting.
        """
        if sys.platform == "win32":
            return super().submit(work, *args, **kwargs)
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            return super().submit(work, *args, **kwargs)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def pool(workers: int) -> Iterator[ProcessPoolExecutor]:
    """Yield a pool of worker processes, each of which starts with the solver results found so far.

    After Ctrl-C, each worker finishes its current task, and the waiting tasks are cancelled.
    """
    sharer = SHARER.get()
    known = sharer.known if isinstance(sharer, _Sharer) else {}
    # Each has a core of its own, so numpy must not start a thread for every core in each. It reads these
    # variables when it loads, which is why the processes start afresh.
    unset = [name for name in _THREADS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    executor = _Pool(workers, get_context("spawn"), _start_worker, (known,))
    try:
        yield executor
    except BrokenProcessPool:
        remedy = either("Try --jobs 1.", "Close other programs, and try again.")
        raise InputError(f"A worker process was stopped, perhaps for want of memory. {remedy}") from None
    finally:
        executor.shutdown(cancel_futures=True)
        for name in unset:
            del os.environ[name]
