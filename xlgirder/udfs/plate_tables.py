"""Shared code of the worksheet functions that analyse plates: reading stiffeners, and solving each panel in turn."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlgirder.calc import MM, TEXT, Example, Input, Source, work
from xlgirder.calc.declare import Procedure, traced
from xlgirder.calc.inputs import fold, is_blank
from xlgirder.calc.plan import Plan
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.methods.analyses.plate import Entries
from xlgirder.methods.analyses.stiffeners import SHAPES, member_of
from xlgirder.methods.common.sources import MASSONNET
from xlgirder.plates.model import Member, Plate, Stiffener
from xlgirder.udfs.call import Call, call_with_cells, option_help
from xlgirder.udfs.cells import Answer, rows
from xlgirder.udfs.function import STIFFENERS, Argument, WorksheetFunction, options_argument

_DIRECTION = Input("direction", "", "Direction", TEXT, choices=("longitudinal", "transverse", "L", "T"))
_SHAPE = Input("shape", "", "Shape", TEXT, choices=tuple(SHAPES))
_POSITION = Input(
    "position", "", "Distance from the top edge or the left end", MM, 0, 500_000, blank="to be found"
)
_SIZE = Input("size", "", "Plate size", MM, 0.25, 5000, blank="none")
_RATIO = Input("ratio", "", "Ratio", low=0, high=1e7, blank="none")

ROWS = Input("rows", "", "Rows of the grid, from the top edge to the bottom", low=2, high=201, default=21)
COLUMNS = Input("columns", "", "Columns of the grid, from left to right", low=2, high=201, default=21)


class Row(NamedTuple):
    """One stiffener, as read from a row of the range `stiffeners`. Lengths are in mm, and blanks are NaN.

    `number` counts the range's rows from 1. `position` is from the top edge, or from the left end if `transverse`.
    `shape` is a word such as "flat" or "tee", and `numbers` are the sizes or rigidity ratios of that shape.
    """

    number: int
    transverse: bool
    position: float
    shape: str
    numbers: tuple[float, ...]

    def member(self, plate: Plate) -> Member:
        """Return this stiffener's rigidities and area as ratios to those of `plate`, without its position."""
        with _in_row(self.number):
            return member_of(plate, self.shape, self.numbers)

    def stiffener(self, plate: Plate) -> Stiffener:
        """Return this stiffener with its position on `plate`. Raises InputError if the position is blank."""
        with _in_row(self.number):
            if math.isnan(self.position):
                raise InputError("position is blank. Give the distance from the top edge or the left end.")
        return Stiffener(self.position, self.member(plate))


@contextmanager
def _in_row(number: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"stiffeners, row {number}: {error}") from None


def read_stiffeners(cells: Any, system: System) -> list[Row]:
    """Return the stiffeners in a range whose rows hold direction, position, shape and the shape's numbers.

    Blank rows and a heading are skipped.
    """
    table = rows(cells, "stiffeners")
    if len(table[0]) == 1 and len(table) > 2 and not is_blank(table[0][0]):
        table = [[cell for (cell,) in table]]  # A flat list from Python is one stiffener.
    found = []
    for number, row in enumerate(table, 1):
        if all(map(is_blank, row)) or (number == 1 and fold(str(row[0])) == "direction"):
            continue
        with _in_row(number):
            if len(row) < 3:
                hint = " Options go in the last argument, after E." if "=" in str(row[0]) else ""
                raise InputError(f"give the direction, position and shape, then the shape's numbers.{hint}")
            direction, shape = _DIRECTION.read(row[0], system)[1], _SHAPE.read(row[2], system)[1]
            position = _POSITION.read(row[1], system)[0]
            if position < 1:
                raise InputError(
                    f"position = {position:g} looks like a fraction. Give it in {MM.label(system)}."
                )
            kind, names = (
                _RATIO if shape == "gamma" else _SIZE,
                [*SHAPES[shape].numbers, *["A spare cell"] * len(row)],
            )
            numbers = tuple(
                replace(kind, name=name).read(cell, system)[0] * kind.unit.factor(system)
                for name, cell in zip(names, row[3:], strict=False)
            )
        found.append(
            Row(number, direction in ("transverse", "T"), position * MM.factor(system), shape, numbers)
        )
    return found


def with_stiffeners(plate: Plate, table: list[Row]) -> Plate:
    """Return a copy of `plate` whose longitudinal and transverse stiffeners are those in `table`."""
    return replace(
        plate,
        longitudinal=tuple(row.stiffener(plate) for row in table if not row.transverse),
        transverse=tuple(row.stiffener(plate) for row in table if row.transverse),
    )


def grid_points(e: Entries) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return two arrays of evenly spaced fractions from 0 to 1: along the panel, and down it.

    Their lengths are the user's options `e["columns"]` and `e["rows"]`. Raises InputError unless both are whole
    numbers.
    """
    for name in ("columns", "rows"):
        if e[name] % 1:
            raise InputError(f"{name} = {e[name]:g} is not a whole number. Give one from 2 to 201.")
    return np.linspace(0, 1, int(e["columns"])), np.linspace(0, 1, int(e["rows"]))


Solve = Callable[[Entries, list[Row], System], Any]


class PlateFunction:
    """Builds a worksheet function that runs a numerical analysis of a plate, one panel at a time.

    `procedure` declares the inputs, and `names` lists the arguments. `solve` takes one panel's inputs in N and mm,
    its stiffeners and the system of units. It returns `width` numbers in the user's units. If `width` is None, it
    returns a table, and the function takes only one panel.
    """

    def __init__(
        self,
        procedure: Procedure,
        names: tuple[str, ...],
        solve: Solve,
        width: int | None,
        seconds: float | Callable[[Entries], float],
        source: Source = MASSONNET,
    ) -> None:
        """Set up a worksheet function that analyses plates.

        `seconds` estimates the time for one panel, as a number or a function of its inputs. Each stiffener adds as
        much again. The estimate is used to refuse a formula that would take too long.
        """
        self._seconds, self._source = seconds, source
        trace, self._entries = traced(procedure)
        self._plan = Plan(trace, [], self._entries.values())
        self._names, self._solve, self._width = names, solve, width

    def _run(self, cells: tuple[Any, ...]) -> tuple[Call, dict[int, Any]]:
        """Analyse each panel of a worksheet call whose inputs are valid.

        Return the call, and a dict from each solved panel's position in the range to its answer. If the analysis
        refuses a panel, the reason is added to the call's errors.
        """
        arguments = dict(zip(self._names, cells, strict=True))
        stiffeners = arguments.pop(STIFFENERS, None)
        call = call_with_cells(self._plan, list(arguments), list(arguments.values()))
        run, answers = call.run, {}
        if self._width is None:
            call.one_panel()
        table = read_stiffeners(stiffeners, run.system)
        columns = {name: run[expr].tolist() for name, expr in self._entries.items()}
        good = sorted(set(range(run.size)) - run.errors.keys())
        panels = {at: {name: column[at] for name, column in columns.items()} for at in good}
        costs = (self._seconds(e) if callable(self._seconds) else self._seconds for e in panels.values())
        work.spend(sum(costs) * (1 + len(table)))
        for at, e in panels.items():
            try:
                answers[at] = self._solve(e, table, run.system)
            except InputError as error:
                run.errors[at] = str(error)
        return call, answers

    def _compute(self, *cells: Any) -> Answer:
        call, answers = self._run(cells)
        if self._width is None:
            answer: Answer = (
                call.error(0) if call.run.errors else np.asarray(answers[0], dtype=float).tolist()
            )
            return answer
        columns = np.zeros((self._width, call.run.size))
        for at, answer in answers.items():
            columns[:, at] = answer
        return call.answer(list(columns))

    def declared(self, name: str, summary: str, example: Example, stiffeners: str = "") -> WorksheetFunction:
        """Return the finished worksheet function, with this name, summary and example, and help for its arguments.

        `stiffeners` is the help text for its table of stiffeners, if it takes one.
        """
        options = option_help(self._plan, self._names)
        arguments = [
            Argument(
                key,
                stiffeners if key == STIFFENERS else self._plan.inputs[key].help(),
                key in (STIFFENERS, "E"),
            )
            for key in self._names[:-1]
        ]
        return WorksheetFunction(
            name,
            summary,
            (*arguments, options_argument([key for key, _ in options])),
            self._source.citation,
            example,
            self._compute,
            lambda *cells: self._run(cells)[0].notes(),
            options,
        )
