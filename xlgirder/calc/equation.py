"""The decorators that turn a plain function into a step of a calculation."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, ParamSpec

from xlgirder.calc.expr import RECORDING, Expr, Known, Value, node
from xlgirder.calc.units import Unit

P = ParamSpec("P")


@dataclass(frozen=True)
class Source:
    """A paper or a design code: its short name for a calc sheet's column of sources, and its full citation."""

    short: str
    citation: str

    def eq(self, *numbers: int | str) -> str:
        """Return a reference to equations of the source, such as "Evans eqs 4, 8"."""
        return f"{self.short} eq{'s' if len(numbers) > 1 else ''} {', '.join(map(str, numbers))}"

    def at(self, place: str) -> str:
        """Return a reference to a clause or table of the source, such as "EN 1993-1-5 5.3"."""
        return f"{self.short} {place}"


def _spelt(letter: str) -> str:
    name = unicodedata.name(letter)
    if not name.startswith("GREEK"):
        return {"'": "prime", ",": "_", "*": "star"}.get(letter, letter)
    word = name.split()[-1].lower().replace("lamda", "lambda")
    return word.capitalize() if "CAPITAL" in name else word


@dataclass(frozen=True)
class Label:
    """The symbol, unit, title and source of a step, which is one named value in a calculation.

    In a symbol, `_` starts the subscript. A step that is not `listed` gets no row on a calc sheet.
    """

    symbol: str
    unit: Unit
    title: str
    source: str = ""
    listed: bool = True

    @cached_property
    def key(self) -> str:
        """The symbol spelt in ASCII, by which its step of the calculation is looked up: `τ_cr` is `tau_cr`."""
        return "".join(map(_spelt, self.symbol))


@dataclass(frozen=True)
class Equation(Generic[P]):
    """A formula with its symbol, unit, title and source.

    Called with numbers, it returns the result. Called while a procedure is being recorded, it adds one row to the
    calc sheet.
    """

    label: Label
    #: The bare function, for use inside another equation without a row of its own.
    plain: Callable[P, Value]

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Value:
        result = self.plain(*args, **kwargs)
        trace = RECORDING.get()
        return result if trace is None or type(result) is Known else trace.add_step(self.label, node(result))

    def named(self, symbol: str = "", title: str = "", source: str = "") -> Equation[P]:
        """Return the same equation under another symbol, title or source."""
        old = self.label
        label = replace(
            old, symbol=symbol or old.symbol, title=title or old.title, source=source or old.source
        )
        return Equation(label, self.plain)


def equation(
    symbol: str, unit: Unit, title: str, source: str = ""
) -> Callable[[Callable[P, Value]], Equation[P]]:
    """Return a decorator that makes a function an `Equation`, with this symbol, unit, title and source."""
    return lambda function: Equation(Label(symbol, unit, title, source), function)


def step(symbol: str, unit: Unit, title: str, source: str, value: Value) -> Value:
    """Add a row to the calc sheet that computes the expression `value`, with this symbol, unit, title and source.

    Return an expression that refers to the row, for use in later equations.
    """
    return equation(symbol, unit, title, source)(lambda: value)()


@dataclass(frozen=True)
class Solver:
    """A numerical solution within a method's calculation, such as an iteration, that has no Excel formula.

    A calc sheet stores its results as plain values, and marks them STALE when an input changes.
    """

    labels: tuple[Label, ...]
    plain: Callable[..., Value]
    how: str
    each: bool
    #: What one panel takes on an ordinary PC, or a function of that panel's arguments. It limits a cell's work.
    seconds: float | Callable[..., float] | None = None

    def __call__(self, *args: Value, when: Value = True) -> Value:
        """Return the solver's result for `args`, or a tuple if it has several results.

        While a method's calculation is being recorded, nothing is solved yet, and each result is an expression. Panels
        for which the condition `when` is false will then not be solved, and get NaN.
        """
        trace = RECORDING.get()
        if trace is None:
            return self.plain(*args)
        if type(when) is Known and not when.data:
            return Known(math.nan) if len(self.labels) == 1 else (Known(math.nan),) * len(self.labels)
        solve = Expr("solve", (node(when), *map(node, args)), self)
        steps = [trace.add_step(label, Expr("item", (solve,), n)) for n, label in enumerate(self.labels)]
        return steps[0] if len(steps) == 1 else tuple(steps)


def solver(
    *labels: Label, how: str, each: bool = False, seconds: float | Callable[..., float] | None = None
) -> Callable[[Callable[..., Value]], Solver]:
    """Return a decorator that makes a numerical routine a `Solver`, so that a method's calculation can call it.

    `labels` give the symbol, unit and title of each result. The routine gets 1-D arrays with an item for each panel,
    and returns NaN where it fails. With `each`, it gets one panel's numbers at a time, and may raise InputError with
    the reason. A calc sheet prints the text `how` in place of an equation. `seconds` is about how long one panel takes.
    """
    return lambda function: Solver(labels, function, how, each, seconds)
