"""Describes a worksheet function and its help, and calls it so that any failure becomes an Excel error."""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import cache
from hashlib import blake2b

import numpy as np

from xlgirder.calc import Example, Function, Method
from xlgirder.calc.expr import Expr
from xlgirder.calc.memory import Memory
from xlgirder.calc.plan import Plan
from xlgirder.calc.work import TooMuchWorkError, limited
from xlgirder.errors import InputError
from xlgirder.udfs.call import Call, call_with_cells, option_help
from xlgirder.udfs.cells import Answer, FailedCellError, Given, without_empty_foot
from xlgirder.udfs.errors import CellError
from xlgirder.udfs.options import refuse_options_by_panel

#: Excel's limit on a help text.
_LONGEST_HELP = 255
STIFFENERS, BLOCK = "stiffeners", "block"
#: An answer is cached if its solvers' estimated time is at least these seconds: in all, and for each of its cells.
_WORTH_KEEPING, _WORTH_A_CELL = 0.01, 2e-5
#: The cached answers, up to a million cells in all.
_ANSWERS: Memory[Answer] = Memory(1_000_000)
_OVERHEAD = 10
#: The functions that have had an answer cached. Only these look in the cache.
_SLOW: set[Callable[..., Answer]] = set()


def _digest(cells: tuple[Given, ...]) -> bytes:
    """Return a hash of the arguments of a worksheet function's call, as a key for caching its answer.

    It is made from their text, which tells 1 from TRUE and has every digit of a float.
    """
    plain = [np.asarray(x).tolist() if hasattr(x, "__array__") else x for x in cells]
    # A list of rows may hold arrays, whose usual text is shortened.
    with np.printoptions(threshold=sys.maxsize, floatmode="unique"):
        return blake2b(ascii(plain).encode()).digest()


def _copy(answer: Answer) -> Answer:
    return [row.copy() for row in answer] if isinstance(answer, list) else answer


def within_limits(compute: Callable[..., Answer], cells: tuple[Given, ...]) -> Answer:
    """Return `compute(*cells)`, the answer to a worksheet call, from the cache if the same slow call was made before.

    Raises TooMuchWorkError if its numerical solvers would take longer than one formula is allowed.
    """
    if compute in _SLOW and (old := _ANSWERS.recall((compute, _digest(cells)))) is not None:
        return _copy(old)
    with limited() as account:
        answer = compute(*cells)
    size = sum(map(len, answer)) if isinstance(answer, list) else 1
    if account.spent >= max(_WORTH_KEEPING, _WORTH_A_CELL * size):
        _SLOW.add(compute)
        _ANSWERS.keep((compute, _digest(cells)), _copy(answer), size + _OVERHEAD)
    return answer


@dataclass(frozen=True)
class Argument:
    """The name and help of one argument of a worksheet function.

    `optional` is true for the arguments at the end that a formula may leave out. Others may still be blank cells.
    """

    name: str
    help: str
    optional: bool = False

    @property
    def by_panel(self) -> bool:
        """Whether a range in this argument has a value for each panel, and is not a table that all panels share."""
        return self.name not in ("options", STIFFENERS, BLOCK)


@dataclass(frozen=True)
class Case:
    """What a function such as GIRDER_UTILISATION computes for one design method or code that its first argument names.

    `plan` computes `result`. `arguments` are the inputs that follow the method's name, and `required` are the
    inputs that may not be blank.
    """

    plan: Plan
    arguments: tuple[str, ...]
    result: Expr
    required: Collection[str]
    #: The method whose undone checks GIRDER_NOTES lists, or None if the function gives no verdict.
    method: Method | None


@dataclass(frozen=True)
class WorksheetFunction:
    """A worksheet function with its help and an example.

    `compute` returns its answer, and `notes` returns its errors and warnings as lines of text. Both take one cell or
    range for each argument, and may raise InputError.
    """

    name: str
    summary: str
    arguments: tuple[Argument, ...]
    source: str
    example: Example
    compute: Callable[..., Answer]
    notes: Callable[..., list[str]] | None = None
    options: tuple[tuple[str, str], ...] = field(default=())
    #: Returns the calculation for each method that the first argument may name. With this, a LAMBDA is made too.
    cases: Callable[[], Mapping[str, Case]] | None = None

    def _filled(self, cells: tuple[Given, ...]) -> tuple[Given, ...]:
        """Return the arguments of a call, with None for each one left out and blank rows cut from ranges such as A:A.

        Raises InputError if there are too many, or if the options are a range that seems to have a cell for each
        panel.
        """
        if len(cells) > len(self.arguments):
            raise InputError(f"{self.name} takes at most {len(self.arguments)} arguments, not {len(cells)}.")
        cells = without_empty_foot(cells) + (None,) * (len(self.arguments) - len(cells))
        if self.arguments[-1].name == "options":
            pairs = zip(self.arguments, cells, strict=True)
            refuse_options_by_panel(cells[-1], (x for argument, x in pairs if argument.by_panel))
        return cells

    def call(self, *cells: Given) -> Answer:
        """Return the function's answer for these arguments. It never raises: every failure is a CellError."""
        try:
            return within_limits(self.compute, self._filled(cells))
        except FailedCellError as error:
            return CellError(error.code, str(error))
        except (InputError, TooMuchWorkError) as error:
            return CellError("#VALUE!", str(error))
        except Exception as error:  # xlwings would put the message in the cell as text.
            return CellError(
                "#VALUE!", f"{self.name} failed inside xlgirder ({error!r}). Please report this."
            )

    def explain(self, *cells: Given) -> list[str]:
        """Return lines of text with the reasons why a call with these arguments fails, or its warnings."""
        answer = self.call(*cells)
        if isinstance(answer, CellError):
            return [f"Error: {answer.reason}"]
        if self.notes:
            try:
                with limited():
                    return self.notes(*self._filled(cells))
            except TooMuchWorkError as error:
                return [f"Warning: The range checks were not made. {error}"]
        flat = [cell for row in answer for cell in row] if isinstance(answer, list) else []
        return list(dict.fromkeys(f"Error: {cell.reason}" for cell in flat if isinstance(cell, CellError)))


def options_argument(names: list[str]) -> Argument:
    """Return the description of a function's last argument, `options`, with the option `names` listed in its help.

    The list is cut short if the help would pass Excel's limit of 255 characters.
    """
    text = 'Optional. Text as "name=value; name=value", or a two-column range. Names: ' + ", ".join(names)
    if len(text) > _LONGEST_HELP:
        text = text[: _LONGEST_HELP - 12].rpartition(",")[0] + " and more."
    return Argument("options", text, optional=True)


def arguments_of(function: Function) -> tuple[Argument, ...]:
    """Return the name and help text of each argument of a design method's function, and whether it is optional."""
    plan, arguments, at_end = function.plan, [], True
    for name in reversed(function.arguments):
        if name == "options":
            arguments.append(options_argument([name for name, _ in option_help(plan, function.arguments)]))
            continue
        declared = plan.inputs[name]
        at_end &= not declared.required and name not in function.asked
        text = declared.help(function.defaults.get(name), required=name in function.asked)
        text += "" if name in plan.needed else " Not used here: may be blank."
        arguments.append(Argument(function.asked.get(name, name), text, at_end))
    return tuple(reversed(arguments))


@cache
def plan_with_warnings(function: Function) -> Plan:
    """Return a calculation of a function's results that also finds the warnings on the method's range of validity."""
    return Plan(function.trace, function.plan.results)


def from_declaration(function: Function) -> WorksheetFunction:
    """Return the callable worksheet function, with its help, for a design method's declaration such as CARDIFF_VULT."""

    def run(plan: Plan, cells: tuple[Given, ...]) -> Call:
        return call_with_cells(plan, function.arguments, cells, function.defaults, function.asked)

    def compute(*cells: Given) -> Answer:
        call = run(function.plan, cells)
        return call.answer([call.run.shown(step) for step in function.plan.results])

    has_options = "options" in function.arguments
    return WorksheetFunction(
        function.name,
        function.summary,
        arguments_of(function),
        function.source.citation,
        function.example,
        compute,
        lambda *cells: run(plan_with_warnings(function), cells).notes(),
        option_help(function.plan, function.arguments, function.defaults) if has_options else (),
    )
