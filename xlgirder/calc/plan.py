"""Running a method's recorded equations on many panels: checking the inputs, computing, and collecting errors."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial

import numpy as np

from xlgirder.calc import work
from xlgirder.calc.entries import Array, Entries, Entry, is_nan
from xlgirder.calc.expr import Expr, Value, walk
from xlgirder.calc.inputs import Input, suggestion
from xlgirder.calc.program import Program, Source, folded
from xlgirder.calc.trace import Note, Trace, unit_of
from xlgirder.calc.units import System
from xlgirder.errors import InputError

#: Panels computed at a time: it bounds the memory, and keeps the arrays in the processor's cache.
_CHUNK = 8192
NOT_FINITE = "The method gives no finite result for these inputs. Check their sizes and units."


def inputs_of(roots: Iterable[Expr]) -> set[str]:
    """Return the names of all the inputs that the expressions `roots` depend on."""
    return {expr.data.name for expr in walk(roots) if expr.op == "input"}


def solvers_of(roots: Iterable[Expr]) -> list[Expr]:
    """Return every call of a numerical solver that the expressions `roots` depend on."""
    return [expr for expr in walk(roots) if expr.op == "solve"]


def _joined(parts: Sequence[Value], spread: Array | slice) -> Array:
    return np.concatenate(parts)[spread]


@dataclass
class Run:
    """The results of a calculation on `size` panels. Index it with an expression to get its values in N and mm."""

    plan: Plan
    system: System
    size: int
    #: The first reason for each panel that has no result, by position.
    errors: dict[int, str] = field(default_factory=dict)
    #: The panels in `errors` whose entries could not be read, as opposed to those that the method refused.
    unreadable: set[int] = field(default_factory=set)
    _entered: dict[str, tuple[Value, Value]] = field(default_factory=dict)
    #: A value for all panels, an array, or a function that joins the parts of an array when it is wanted.
    _values: dict[Expr, Value] = field(default_factory=dict)

    def _value(self, expr: Expr) -> Value:
        if callable(self._values[expr]):
            self._values[expr] = self._values[expr]()
        return self._values[expr]

    def __getitem__(self, expr: Expr) -> Array:
        """Return a new array of an expression's value for each panel, in N and mm.

        A panel with an error gets NaN, "" or False.
        """
        values = np.full(self.size, self._value(expr))
        if self.errors:
            values[list(self.errors)] = {"f": np.nan, "b": False}.get(values.dtype.kind, "")
        return values

    def shown(self, expr: Expr) -> Array:
        """Return an array of the value of an input or a calculated step for each panel, in the user's units."""
        values = self[expr]
        if values.dtype.kind == "f":
            values /= unit_of(expr).factor(self.system)
        return values

    def entered(self, name: str) -> list[Entry]:
        """Return a list of what was entered for the input `name`, with an item for each panel, in the user's units.

        A blank gives the input's constant default, or None if it has none.
        """
        numbers, words = (np.full(self.size, part).tolist() for part in self._entered[name])
        return [(w or None) if math.isnan(n) else n for n, w in zip(numbers, words, strict=True)]

    def warnings(self) -> dict[int, list[str]]:
        """Return a dict from panel index to list of warnings. Panels with an error or no warning are left out."""
        found: dict[int, list[str]] = {}
        for note in self.plan.warnings:
            for at, text in self.messages(note).items():
                found.setdefault(at, []).append(text)
        return found

    def messages(self, note: Note) -> dict[int, str]:
        """Return the text of the warning or refusal `note` for each panel that it applies to, by panel index."""
        holds = self._value(note.condition)
        if not (holds.any() if isinstance(holds, np.ndarray) else holds):
            return {}
        where = np.flatnonzero(self[note.condition])
        columns = [self[value][where].tolist() for value in note.values]
        return {
            at: note.text(numbers, self.system) for at, *numbers in zip(where.tolist(), *columns, strict=True)
        }


class Plan:
    """A compiled calculation of chosen values from a method's recorded equations, ready to run on many panels.

    The expressions `results` must come out finite, or the panel has an error. `extras` are computed too, but may be
    NaN. The expressions in `needs` are not computed, but their inputs are required as if they were. Any other input may
    be blank.

    A warning or refusal of the method is included only if it needs no further input or solver. One that is about a
    particular step is included only if these expressions use that step.
    """

    def __init__(
        self,
        trace: Trace,
        results: Iterable[Expr],
        extras: Iterable[Expr] = (),
        *,
        needs: Iterable[Expr] = (),
        warnings: bool = True,
    ) -> None:
        self.trace, self.results = trace, list(results)
        wanted = [*self.results, *extras]
        self.uses = set(walk([*wanted, *needs]))
        self.needed = trace.with_groups(inputs_of(self.uses))
        self.inputs: dict[str, Input] = {name: expr.data for name, expr in trace.inputs.items()}
        solved = set(solvers_of(wanted))
        notes = [
            note
            for note in trace.notes
            if (note.about is None or note.about in self.uses)
            and inputs_of([note.condition, *note.values]) <= self.needed
            and not (note.lacking is not None and inputs_of([note.lacking]) <= self.needed)
            and solved.issuperset(solvers_of([note.condition, *note.values]))
        ]
        self.refusals = [note for note in notes if note.fatal]
        self.warnings = [note for note in notes if warnings and not note.fatal]
        #: The solvers without which there is no result.
        self.solvers = solvers_of(self.results)
        told = [expr for note in (*self.refusals, *self.warnings) for expr in (note.condition, *note.values)]
        self._outputs = list(dict.fromkeys([*wanted, *told, *self.solvers]))
        self._leaders = [(group[0], True) for group in trace.groups if group[0] in self.needed]
        analyses = [solve for solve in solved if solve.data.each]
        self._rehearsal = Program(analyses, rehearsal=True) if len(analyses) > 1 else None
        self._for_many = lru_cache(4)(lambda same: Program(folded(self._outputs, dict(same))))

    @cached_property
    def _whole(self) -> Program:
        return Program(self._outputs)

    @cached_property
    def _usual(self) -> Program:
        """The compiled calculation, simplified for panels with no optional part such as longitudinal stiffeners."""
        return Program(folded(self._outputs, dict.fromkeys(self._leaders, math.nan)))

    def _program(self, sources: dict[Source, Value]) -> Program:
        if self._leaders and all(np.isnan(sources[leader]).all() for leader in self._leaders):
            return self._usual
        return self._whole

    def run(self, entries: Entries, system: System = "SI", required: Collection[str] = ()) -> Run:
        """Check the inputs of many panels, compute them, and return the results as a `Run`.

        `entries` gives each input by name, in the user's units: one value for all panels, or a list or 1-D array with a
        value for each. A bad value spoils only its own panel, whose message is then in `Run.errors`. An unknown name,
        or lists of different lengths, raise InputError. The inputs named in `required` may not be blank, even if they
        have a default.
        """
        if unknown := entries.keys() - self.inputs.keys():
            name = min(unknown)
            raise InputError(f'"{name}" is not an input of this method.{suggestion(name, self.inputs)}')
        sizes = {len(value) for value in entries.values() if isinstance(value, list | np.ndarray)}
        if len(sizes) > 1:
            raise InputError(
                f"The inputs have different lengths, {sorted(sizes)}. "
                "Give each input one value, or one for every panel."
            )
        run = Run(self, system, sizes.pop() if sizes else 1)
        sources = self._read(entries, run, required)
        run.unreadable = set(run.errors)
        run._values = dict(zip(self._outputs, self._compute(sources, run), strict=True))
        self._judge(run)
        return run

    def _read(self, entries: Entries, run: Run, required: Collection[str]) -> dict[Source, Value]:
        sources: dict[Source, Value] = {}
        for name, declared in self.inputs.items():
            needed = name in self.needed
            if not needed and name not in entries:
                run._entered[name] = math.nan, ""
                continue
            if name in required:
                declared = replace(declared, default=None, blank="")
            value = entries.get(name)
            problems: dict[int, str] = {}
            number: float | Array
            word: str | Array
            if isinstance(value, list | np.ndarray):
                number, word, problems = declared.read_all(value, run.system, needed)
                word = word if declared.choices else ""
            else:
                try:
                    number, word = declared.read(value, run.system, needed)
                except InputError as error:
                    number, word, problems = math.nan, "", dict.fromkeys(range(run.size), str(error))
            if problems:
                run.errors = problems | run.errors
            run._entered[name] = number, word
            factor = np.float64(declared.unit.factor(run.system))
            sources[name, True] = (
                number if factor == 1 and isinstance(number, np.ndarray) else number * factor
            )
            sources[name, False] = word
        return sources

    def _compute(self, sources: dict[Source, Value], run: Run) -> list[Value]:
        """Compute the panels, and return a list with the values of each expression that this calculation provides.

        `sources` holds the inputs in N and mm. Panels with a bad input are not computed, so that no solver sees them.
        For a long run, an item of the list may be a function that joins the values into one array when they are wanted.
        """
        program = self._program(sources)
        work.spend(program.seconds(run.size))
        if not run.errors and 0 < run.size <= _CHUNK:
            self._rehearse(sources)
            return program(sources)
        good = np.delete(np.arange(run.size), list(run.errors)) if run.errors else range(run.size)
        if not len(good):
            nothing = {key: np.ravel(value)[:0] for key, value in sources.items()}
            return [np.zeros((), np.asarray(value).dtype) for value in program(nothing)]
        rows = good if run.errors else slice(None)
        varied = {key: value[rows] for key, value in sources.items() if isinstance(value, np.ndarray)}
        # One object for every NaN, so that the cache knows it again.
        same = tuple((key, math.nan if is_nan(x) else x) for key, x in sources.items() if key not in varied)
        program = self._for_many(same)
        self._rehearse(sources | varied)
        parts = []
        for start in range(0, len(good), _CHUNK):
            with work.repeated(max((len(good) - start) / _CHUNK, 1)):
                parts.append(program({key: value[start : start + _CHUNK] for key, value in varied.items()}))
        spread: Array | slice = slice(None)
        if run.errors:
            spread = np.zeros(run.size, dtype=int)
            spread[good] = np.arange(len(good))
        return [
            partial(_joined, column, spread) if np.ndim(column[0]) else column[0]
            for column in zip(*parts, strict=True)
        ]

    def _rehearse(self, sources: dict[Source, Value]) -> None:
        """Raise TooMuchWorkError before anything is solved, if the solvers together would take too long for one cell.

        Only their estimated seconds are added up.
        """
        if self._rehearsal and work.counting():
            with work.limited():
                self._rehearsal(sources)

    def _judge(self, run: Run) -> None:
        """Record an error in `run` for each panel that is refused, that a solver failed on, or that has a result
        which is not finite.
        """
        if len(run.errors) == run.size:
            return
        for note in self.refusals:
            run.errors.update(run.messages(note))
        for solve in self.solvers:
            if np.any(run._value(solve) != ""):
                run.errors.update({at: why for at, why in enumerate(run[solve].tolist()) if why})
        for expr in self.results:
            values = np.asarray(run._value(expr))
            if values.dtype.kind == "f" and not np.isfinite(values).all():
                for at in np.flatnonzero(~np.isfinite(np.full(run.size, values))).tolist():
                    run.errors.setdefault(at, NOT_FINITE)
