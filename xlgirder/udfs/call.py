"""Runs a calculation (a `Plan`) on a worksheet function's arguments, and lays the results out as cells."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from xlgirder.calc.entries import Array, Entry
from xlgirder.calc.inputs import UNITS, is_blank, read_system
from xlgirder.calc.plan import Plan, Run
from xlgirder.errors import InputError
from xlgirder.udfs.cells import Answer, Cell, Flat, Given, Shape, Single, broadcast, check_size, place
from xlgirder.udfs.errors import CellError
from xlgirder.udfs.options import read_options

#: The most panels whose errors and warnings one formula lists.
MOST_NOTES = 200
#: With more errors than this, the reasons do not name their rows, so that equal errors can share one object.
_MOST_PLACED = 10_000


def option_names(plan: Plan, arguments: Collection[str]) -> list[str]:
    """Return the names of a worksheet function's options.

    They are the inputs that its calculation `plan` needs and that are not among its `arguments`, followed by
    "units".
    """
    return [name for name in plan.inputs if name in plan.needed and name not in arguments] + [UNITS.name]


def option_help(
    plan: Plan, arguments: Collection[str], defaults: Mapping[str, Entry] | None = None
) -> tuple[tuple[str, str], ...]:
    """Return a (name, help text) pair for each option of a worksheet function: each input that is not an argument.

    `defaults` has any default values that the help should state instead of the inputs' usual ones.
    """
    inputs = {**plan.inputs, UNITS.name: UNITS}
    return tuple(
        (name, inputs[name].help((defaults or {}).get(name))) for name in option_names(plan, arguments)
    )


@dataclass
class Call:
    """The outcome of one call of a worksheet function, whose ranges may describe many web panels.

    `run` has the results for every panel, `shape` the rows and columns of the input ranges, and `entries` the inputs
    by name. A panel's position counts from 0, row by row.
    """

    run: Run
    shape: Shape
    entries: dict[str, Flat]

    def errors(self) -> list[CellError]:
        """Return the Excel error of each panel that failed, in the order of `run.errors`.

        An error in an input cell is passed on. Otherwise a bad input gives #VALUE!, and any other failure #NUM!.
        """
        run, passed_on = self.run, dict[int, str]()
        for entry in reversed(self.entries.values()):
            if isinstance(entry, CellError):
                passed_on = dict.fromkeys(run.errors, entry.code)
            elif isinstance(entry, list):
                passed_on |= {at: x.code for at in run.errors if isinstance(x := entry[at], CellError)}
        placed, shared = len(run.errors) <= _MOST_PLACED, cache(CellError)
        return [
            shared(
                passed_on.get(at) or ("#VALUE!" if at in run.unreadable else "#NUM!"),
                place(at, self.shape) + reason if placed else reason,
            )
            for at, reason in run.errors.items()
        ]

    def error(self, at: int) -> CellError:
        """Return the Excel error of the failed panel at position `at`."""
        return self.errors()[list(self.run.errors).index(at)]

    def answer(self, columns: Sequence[Array]) -> Answer:
        """Return the worksheet function's answer: one cell, or a list of rows laid out like the input ranges.

        Each of `columns` is one result, with a value for every panel. Several results stand side by side, or one
        under another if the inputs are a row. A panel that failed shows its Excel error. Raises InputError for
        several results if the ranges have both several rows and several columns.
        """
        height, width = self.shape
        if len(columns) > 1 and min(self.shape) > 1:
            raise InputError(
                "This function gives several values for each panel. Give the panels in one column or one row."
            )
        if len(columns) > 1:
            check_size("The answer would have", (height * width, len(columns)))
        if self.shape == (1, 1):
            cells: list[Cell] = [self.error(0) if self.run.errors else column.item() for column in columns]
            return cells[0] if len(cells) == 1 or self.run.errors else [cells]
        mixed = self.run.errors or len({column.dtype.kind for column in columns}) > 1
        table = np.array(columns, dtype=object if mixed else None)
        if self.run.errors:
            table[:, list(self.run.errors)] = np.fromiter(self.errors(), dtype=object)
        if len(columns) == 1:
            table = table.reshape(height, width)
        elif height > 1:
            table = table.T
        answer: Answer = table.tolist()
        return answer

    def one_panel(self) -> CellError | None:
        """Return the Excel error of this call's only panel, or None if that panel has a result.

        Raises InputError if the arguments hold several panels. It is for functions that return a whole table for a
        panel.
        """
        if self.shape != (1, 1):
            raise InputError("This function gives a table for one panel. Give single values, not ranges.")
        return self.error(0) if self.run.errors else None

    def notes(self, more: Mapping[int, Sequence[str]] | None = None) -> list[str]:
        """Return lines of text with the reason for each failed panel's error, and then the other panels' warnings.

        `more` maps a panel's position in the range to further warnings. At most `MOST_NOTES` panels are listed.
        """
        warnings = self.run.warnings()
        for at, texts in (more or {}).items():
            warnings[at] = [*warnings.get(at, ()), *texts]
        panels = [
            *sorted(self.run.errors),
            *sorted(at for at in warnings.keys() - self.run.errors if warnings[at]),
        ]
        lines: list[str] = []
        for at in panels[:MOST_NOTES]:
            told = [f"Error: {self.run.errors[at]}"] if at in self.run.errors else []
            lines += (place(at, self.shape) + x for x in told or [f"Warning: {x}" for x in warnings[at]])
        if len(panels) > MOST_NOTES:
            lines.append(f"{len(panels) - MOST_NOTES} more panels have notes. Ask about a smaller range.")
        return lines


def run_call(
    plan: Plan,
    arguments: Mapping[str, Given],
    options: Mapping[str, Single],
    defaults: Mapping[str, Entry] | None = None,
    required: Collection[str] = (),
    alongside: Mapping[str, Given] | None = None,
) -> Call:
    """Run the calculation `plan` for every panel in a worksheet function's arguments, and return the outcome.

    `arguments` maps an input's name to a cell or range, and `options` maps a name to one value for all panels.
    `defaults` fill blank cells, and the inputs named in `required` may not be blank. `alongside` holds arguments
    that the calculation does not use. They are expanded to the same shape as the others, and kept in `Call.entries`.
    """
    entries, shape = broadcast({**(alongside or {}), **arguments})
    others = {name: entries.pop(name) for name in alongside or ()}
    if others and shape != (1, 1):
        first = next(iter(arguments))
        entries[first] = np.resize(np.array(entries[first], dtype=object), shape[0] * shape[1]).tolist()
    entries |= {name: value for name, value in options.items() if name != UNITS.name}
    for name, default in (defaults or {}).items():
        entry = entries.get(name)
        if isinstance(entry, list):
            entries[name] = [default if is_blank(value) else value for value in entry]
        elif is_blank(entry):
            entries[name] = default
    return Call(plan.run(entries, read_system(options.get(UNITS.name)), required), shape, others | entries)


def call_with_cells(
    plan: Plan,
    names: Sequence[str],
    cells: Sequence[Given],
    defaults: Mapping[str, Entry] | None = None,
    required: Collection[str] = (),
) -> Call:
    """Run the calculation `plan` on a worksheet function's arguments, given in order as `cells`. Return the outcome.

    `names` has the input that each argument is for, and may end in "options". `defaults` fill blank cells, and the
    inputs named in `required` may not be blank.
    """
    arguments = dict(zip(names, cells, strict=False))
    options = arguments.pop("options", None)
    read = {} if options is None else read_options(options, option_names(plan, names))
    return run_call(plan, arguments, read, defaults, required)
