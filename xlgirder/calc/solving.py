"""Running a numerical solver on the panels that need it.

The solver's estimated time is first counted against the limit for one cell. If it solves one panel at a time, its
results are cached, and a command may share the panels between processor cores.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import NamedTuple

import numpy as np

from xlgirder.calc import work
from xlgirder.calc.entries import Array, is_nan
from xlgirder.calc.equation import Solver
from xlgirder.calc.expr import Value
from xlgirder.calc.memory import Memory
from xlgirder.calc.search import Traceable
from xlgirder.errors import InputError

#: Seconds a panel, for a solver that states none.
_ONE_AT_A_TIME, _ON_ARRAYS, _TRACEABLE = 0.1, 5e-4, 3e-6

_SOLVED: Memory[Solved] = Memory(20_000)
#: A solver's arguments for one panel.
Arguments = tuple[float | str, ...]
#: Its results, or the reason why it has none.
Solved = tuple[float, ...] | str


def solve_one(solver: Solver, panel: Arguments) -> Solved:
    """Return a solver's results for one panel, or the message of the InputError that the solver raised."""
    try:
        return tuple(np.ravel(solver.plain(*panel)).astype(float).tolist())
    except InputError as error:
        return str(error)


SHARER: ContextVar[Callable[[Solver, Sequence[Arguments]], list[Solved]] | None] = ContextVar(
    "sharer", default=None
)


def solve_each(solver: Solver, panels: Sequence[Arguments]) -> list[Solved]:
    """Return a list with a solver's results for each panel, or with the reason why it failed on that panel.

    If a command has set `SHARER`, that function does the solving, and may spread it over the processor's cores.
    """
    sharer = SHARER.get()
    return sharer(solver, panels) if sharer else [solve_one(solver, panel) for panel in panels]


class Solution(NamedTuple):
    """A solver's results for all panels: in `values`, an array for each result, with NaN where a panel was not solved.

    `failure` has the reason for each panel that the solver failed on, and "" for the rest.
    """

    values: tuple[Value, ...]
    failure: Value


def no_solution(solver: Solver) -> str:
    return f"{solver.labels[0].title}: no solution was found. Check the inputs, or use another method."


def _panels(columns: list[Array]) -> list[Arguments]:
    """Turn a solver's arguments from an array for each argument into a tuple for each panel, to use as cache keys.

    Every NaN becomes the same object, so that equal panels compare equal.
    """
    lists = ([math.nan if is_nan(x) else x for x in column.tolist()] for column in columns)
    return list(zip(*lists, strict=True))


def _seconds(solver: Solver, columns: list[Array]) -> float:
    if callable(solver.seconds):
        return float(np.nansum([solver.seconds(*panel) for panel in _panels(columns)]))
    usual = _TRACEABLE if isinstance(solver.plain, Traceable) else _ON_ARRAYS
    return (solver.seconds or (_ONE_AT_A_TIME if solver.each else usual)) * len(columns[0])


def _remembered(solver: Solver, panels: list[Arguments]) -> list[Solved]:
    found = {panel: old for panel in panels if (old := _SOLVED.recall((solver, panel))) is not None}
    new = [panel for panel in dict.fromkeys(panels) if panel not in found]
    for panel, solved in zip(new, solve_each(solver, new) if new else (), strict=True):
        found[panel] = solved
        _SOLVED.keep((solver, panel), solved)
    return [found[panel] for panel in panels]


def solve(solver: Solver, when: Value, *args: Value, rehearsal: bool = False) -> Solution:
    """Run a solver on the panels where `when` holds, and return its results and each panel's reason for failure.

    The other panels get NaN. The estimated time is first counted against the limit for one cell. With `rehearsal`, only
    that is done, and nothing is solved.
    """
    count = len(solver.labels)
    if not isinstance(when, np.ndarray) and not when:
        return Solution((np.float64("nan"),) * count, "")
    shapes = [arg.shape for arg in (when, *args) if isinstance(arg, np.ndarray)]
    size = shapes[0][0] if shapes else 1
    wanted = np.flatnonzero(when) if isinstance(when, np.ndarray) else np.arange(size)
    columns = [
        arg[wanted] if isinstance(arg, np.ndarray) else np.array([arg]).repeat(len(wanted)) for arg in args
    ]
    if work.counting():
        work.spend(_seconds(solver, columns))
    values = np.full((count, size), np.nan)
    failure = np.full(size, "", dtype=object)
    if len(wanted) and not rehearsal:
        if solver.each:
            for at, solved in zip(wanted, _remembered(solver, _panels(columns)), strict=True):
                if isinstance(solved, str):
                    failure[at] = solved
                else:
                    values[:, at] = solved
        else:
            values[:, wanted] = solver.plain(*columns)
        failure[wanted[~np.isfinite(values[0, wanted]) & (failure[wanted] == "")]] = no_solution(solver)
    return Solution(tuple(values), failure) if shapes else Solution(tuple(values[:, 0]), failure[0])
