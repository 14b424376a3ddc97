"""GIRDER_STEPS, which shows a panel's working, and GIRDER_NOTES, which gives its errors and warnings."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass
from functools import cache

from xlgirder.calc import PANEL_ARGUMENTS, Example, Function, Method
from xlgirder.calc.declare import LOADS
from xlgirder.calc.entries import is_nan
from xlgirder.calc.expr import Expr, branch_number, branches, walk
from xlgirder.calc.plan import Plan
from xlgirder.calc.printers import symbolic
from xlgirder.calc.work import TooMuchWorkError
from xlgirder.errors import InputError
from xlgirder.methods import registry
from xlgirder.methods.cardiff.declarations import VULT, WORKED_PANEL
from xlgirder.methods.common.longitudinals import NO_FLATS
from xlgirder.udfs import checks
from xlgirder.udfs.call import Call, option_names, run_call
from xlgirder.udfs.cells import Answer, Cell, Given
from xlgirder.udfs.function import Argument, WorksheetFunction, arguments_of
from xlgirder.udfs.options import method_name, read_options, take_options

#: Excel takes no longer text in an array from VBA.
_LONGEST_CELL = 255

HEADINGS = ("Description", "Symbol", "Equation", "Value", "Unit", "Source")

_METHOD = Argument(
    "method",
    'A method, such as "cardiff" or "hoglund", or the name of a panel function, such as "CARDIFF_UTILISATION". '
    "A method stands for its strength function, or for its whole check if the options give V_Ed or M_Ed.",
)
_OPTIONS = Argument(
    "options",
    "Optional. The named function's options, and any argument that comes before the panel's, as in V=500.",
    True,
)


@dataclass(frozen=True)
class _Working:
    """A calculation that keeps every input and intermediate step, so that GIRDER_STEPS can show them.

    `steps` maps each step to an expression for which of its alternative equations is used, counted from 0.
    """

    plan: Plan
    inputs: list[Expr]
    steps: dict[Expr, Expr]


def listed(plan: Plan) -> tuple[list[Expr], dict[Expr, Expr]]:
    """Return the inputs and the steps that a calculation's results depend on, in the calc sheet's order.

    The steps are a dict, from each to an expression for which of its alternative equations is used, counted from 0.
    """
    trace, used = plan.trace, set(walk(plan.results))
    inputs = [expr for expr in (*trace.inputs.values(), *trace.words.values()) if expr in used]
    steps = {row: branch_number(row.args[0]) for row in trace.rows if isinstance(row, Expr) and row in used}
    return inputs, steps


@cache
def _working(plan: Plan) -> _Working:
    inputs, steps = listed(plan)
    kept = Plan(plan.trace, plan.results, [*inputs, *steps, *steps.values()], needs=plan.uses)
    return _Working(kept, inputs, steps)


def _call(name: str, cells: tuple[Given, ...]) -> tuple[_Working, Call, Method | None]:
    """Run the worksheet function or design method called `name` on a panel, keeping every step for GIRDER_STEPS.

    A method's name means its strength function, or all its checks if the options give a load. Return the inputs and
    steps to show, the results, and the method if the options gave it a load (otherwise None). A load that is left
    out is zero, but any other argument that the function needs must be among the options.
    """
    whole = None
    function: Function | None = registry.functions().get(name.upper())
    if function is None:
        method = registry.find("cardiff" if name.upper().startswith("INTERACTION_") else name)
        plan, function = method.plan, method.function
        loads = read_options(cells[-1], option_names(plan, PANEL_ARGUMENTS)).keys() & LOADS
        if loads or name.upper().startswith("INTERACTION_"):
            function = None
        if loads:
            whole = method
    if function is not None:
        plan = function.plan
    working = _working(plan)
    asked = {shown: own for own, shown in function.asked.items() if shown != own} if function else {}
    options = read_options(cells[-1], [*option_names(plan, PANEL_ARGUMENTS), *asked])
    for shown in options.keys() & asked:
        value = options.pop(shown)
        if options.setdefault(asked[shown], value) is not value:
            raise InputError(f"{shown} and {asked[shown]} are the same input. Remove one.")
    arguments = {key: value for key, value in zip(PANEL_ARGUMENTS, cells, strict=True) if key in plan.inputs}
    defaults, asks = (function.defaults, function.asked) if function else ({}, {})
    required = [own for own in asks if plan.inputs[own].default != 0]
    return working, run_call(working.plan, arguments, options, defaults, required), whole


def _steps(method: Given, *cells: Given) -> Answer:
    working, call, _ = _call(method_name(method), cells)
    error = call.one_panel()
    if error is not None:
        return error
    run, show = call.run, symbolic(call.run.system)
    table: list[list[Cell]] = [list(HEADINGS)]
    for expr in (*working.inputs, *working.steps):
        about, value = expr.data, run.shown(expr).item()
        if is_nan(value) or (expr.op == "input" and value == "given"):
            continue
        unit = "" if isinstance(value, str) else about.unit.label(run.system)
        if expr.op == "input":
            table.append([about.title, about.symbol, "", value, unit, "Input"])
        else:
            label, _, body = branches(expr.args[0])[int(run[working.steps[expr]].item())]
            if label == NO_FLATS:
                continue
            title = f"{about.title} ({label})" if label else about.title
            table.append([title, about.symbol, show(body), value, unit, about.source])
    return table


def _lines(method: Given, *cells: Given) -> list[str]:
    """Return the errors and warnings of the function or method that `method` names, as lines of text."""
    from xlgirder.udfs.registry import functions

    try:
        name = method_name(method)
        function = functions().get(name.upper())
        names = tuple(argument.name for argument in function.arguments) if function else ()
        if function and len(names) == len(PANEL_ARGUMENTS) and (names[0], names[-1]) == ("a", "options"):
            return function.explain(*cells)
        if (
            function
            and names[-len(PANEL_ARGUMENTS) :] == PANEL_ARGUMENTS
            and function.name not in registry.functions()
        ):
            leading, options = take_options(cells[-1], names[: -len(PANEL_ARGUMENTS)])
            if names[0] == "point":
                leading = [leading[0] or "S"]
            return function.explain(*leading, *cells[:-1], options)
        if function and function.cases:
            # This function takes no panel, so all of its arguments are among the options.
            leading, options = take_options(cells[-1], names[:-1])
            return function.explain(*leading, options)
        _, call, whole = _call(name, cells)
        return checks.notes(call, whole) if whole else call.notes()
    except (InputError, TooMuchWorkError) as error:
        return [f"Error: {error}"]


def _notes(method: Given, *cells: Given) -> Answer:
    lines = _lines(method, *cells) or ["No warnings."]
    return [[piece] for line in lines for piece in textwrap.wrap(line, _LONGEST_CELL)]


_ARGUMENTS = (_METHOD, *arguments_of(VULT)[:-1], _OPTIONS)
WORKSHEET_FUNCTIONS = (
    WorksheetFunction(
        "GIRDER_STEPS",
        "The working for one panel as a table: description, symbol, equation, value, unit and source.",
        _ARGUMENTS,
        "Each row names its source",
        Example(
            ("cardiff", *WORKED_PANEL),
            7.12778,
            "The buckling coefficient by hand: k = 5.35 + 4/1.5²",
            1e-5,
            at=(17, 3),
        ),
        _steps,
        _lines,
    ),
    WorksheetFunction(
        "GIRDER_NOTES",
        "Why a panel function gives an error, and where the panel is outside the method's range. One note a row.",
        _ARGUMENTS,
        "The range of each method",
        Example(("cardiff", *WORKED_PANEL), "No warnings.", "A panel within the method's range", at=(0, 0)),
        _notes,
    ),
)
