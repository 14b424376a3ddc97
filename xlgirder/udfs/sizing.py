"""The worksheet functions that find the longest panel or thinnest web that passes a method's check."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial

import numpy as np

from xlgirder.calc import MM, Example, Input, Method
from xlgirder.calc.declare import LOADS
from xlgirder.calc.inputs import is_blank
from xlgirder.calc.plan import Plan
from xlgirder.calc.work import in_turn
from xlgirder.errors import InputError
from xlgirder.sizing.search import SPACING, THICKNESS, Sought, limiting_size
from xlgirder.udfs import checks
from xlgirder.udfs.call import Call, run_call
from xlgirder.udfs.cells import Answer, Given
from xlgirder.udfs.function import Argument, WorksheetFunction

STEP = Input("step", "", "The answer is a multiple of this", MM, 0.01, 5000, blank="see the function")
LIMIT = Input("limit", "", "The size at which the search ends", MM, 0.2, 500_000, blank="see the function")


@cache
def _reading_plan(method: Method) -> Plan:
    return Plan(method.trace, [], needs=method.plan.uses, warnings=False)


def _sized(sought: Sought, method: Given, *cells: Given) -> tuple[Call, Method, dict[int, list[str]]]:
    """Find, for each panel, the longest stiffener spacing or the thinnest web that passes the named method.

    `sought` says which. Return the panels checked at the sizes found, the method, and a dict from a panel's position
    in the range to the notes on its search. A panel for which no size passes gets an error.
    """
    chosen, arguments, options = checks.read(method, cells, STEP.name, LIMIT.name)
    search = [options.pop(declared.name, None) for declared in (STEP, LIMIT)]
    given = run_call(_reading_plan(chosen), arguments, options, {sought.name: sought.stand_in}, LOADS)
    run, notes = given.run, {}
    step, limit = (
        None if is_blank(x) else d.read(x, run.system)[0] for d, x in zip((STEP, LIMIT), search, strict=True)
    )
    columns = {name: run.entered(name) for name in chosen.inputs}
    errors, sizes = {at: run.errors[at] for at in run.unreadable}, np.full(run.size, np.nan)
    for at in in_turn(sorted(set(range(run.size)) - errors.keys())):
        try:
            entries = {name: column[at] for name, column in columns.items()}
            sizes[at], notes[at] = limiting_size(chosen, entries, run.system, sought, step, limit)
        except InputError as error:
            errors[at] = str(error)
    checked = chosen.plan.run(columns | {sought.name: sizes}, run.system)
    checked.errors, checked.unreadable = checked.errors | errors, run.unreadable
    for at in np.flatnonzero(checked[chosen.results["status"]] == "NO LOAD").tolist():
        checked.errors[at] = f"There is no load that {chosen.name} checks. Give a design shear V."
    return (
        Call(checked, given.shape, given.entries),
        chosen,
        {at: x for at, x in notes.items() if at not in checked.errors},
    )


def _size(sought: Sought, *cells: Given) -> Answer:
    call = _sized(sought, *cells)[0]
    return call.answer([np.array(call.run.entered(sought.name), dtype=float)])


def _arguments(sought: Sought) -> tuple[Argument, ...]:
    helps = {
        sought.name: "Not used: this is the answer. May be blank.",
        "options": "Optional. Any other input of the method's calc sheet, and units, step and limit.",
    }
    return tuple(replace(one, help=helps.get(one.name, one.help)) for one in checks.ARGUMENTS)


def _sizer(
    name: str, summary: str, sought: Sought, example: Example, step: str, limit: str
) -> WorksheetFunction:
    return WorksheetFunction(
        name,
        f"{summary}, with the method's factors as on its calc sheet. An error if there is none.",
        _arguments(sought),
        "The method's own",
        example,
        partial(_size, sought),
        lambda *cells: checks.notes(*_sized(sought, *cells)),
        (("step", f"{STEP.title}. Default: {step}."), ("limit", f"{LIMIT.title}. Default: {limit}.")),
    )


_BOOK = "AISC Design Example G.8B"
WORKSHEET_FUNCTIONS = (
    _sizer(
        "MAX_STIFFENER_SPACING",
        "The greatest stiffener spacing, in mm and rounded down, that passes under design shear V and moment M",
        SPACING,
        Example(
            ("aisc", 216, 0, None, 33, 0.3125, 16, 1.5, 50, 50, None, "units=US"), 42, f"{_BOOK}, end panel"
        ),
        "10 mm (US: 0.5 in)",
        "3·hw",
    ),
    _sizer(
        "MIN_WEB_THICKNESS",
        "The least web thickness, in mm and rounded up, that passes under design shear V and moment M",
        THICKNESS,
        Example(
            ("aisc", 216, 0, 42, 33, None, 16, 1.5, 50, 50, None, "units=US"), 0.3125, f"{_BOOK}, end panel"
        ),
        "1 mm (US: 1/16 in)",
        "hw/400",
    ),
)
