"""GIRDER_UTILISATION and GIRDER_CHECKS, which check a panel under shear and moment by any method."""

from __future__ import annotations

from collections.abc import Callable

from xlgirder.calc import PANEL_ARGUMENTS, Example, Method
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.declare import LOADS
from xlgirder.calc.entries import is_nan
from xlgirder.calc.outcomes import checks_plan, outcomes
from xlgirder.calc.plan import Plan
from xlgirder.methods import registry
from xlgirder.methods.cardiff.declarations import VULT, WORKED, WORKED_PANEL
from xlgirder.methods.common.panel import M_ED, V_ED
from xlgirder.udfs.call import Call, option_names, run_call
from xlgirder.udfs.cells import Answer, Cell, Given, Single
from xlgirder.udfs.errors import CellError
from xlgirder.udfs.function import Argument, Case, WorksheetFunction, arguments_of
from xlgirder.udfs.options import method_name, read_options

_NAMES = (*LOADS, *PANEL_ARGUMENTS)
HEADINGS = ("Check", "Demand", "Resistance", "Unit", "Utilisation", "Status", "Clause", "Note")
SCOPE = "It does not cover the rows that are NOT CHECKED."


def read(
    method: Given, cells: tuple[Given, ...], *more: str
) -> tuple[Method, dict[str, Given], dict[str, Single]]:
    """Read the arguments of a function such as GIRDER_CHECKS: a method's name, then V, M, the panel and the options.

    Return the design method, a dict of the loads and sizes, and a dict of the options. `more` names further options
    to accept. Raises InputError for an unknown method or option.
    """
    chosen = registry.find(method_name(method))
    options = read_options(cells[-1], [*option_names(chosen.plan, _NAMES), *more])
    return chosen, dict(zip(_NAMES[:-1], cells, strict=False)), options


def _checked(plan_of: Callable[[Method], Plan], method: Given, *cells: Given) -> tuple[Call, Method]:
    chosen, arguments, options = read(method, cells)
    return run_call(plan_of(chosen), arguments, options, required=LOADS), chosen


def _verdict(*cells: Given) -> tuple[Call, Method]:
    return _checked(lambda method: method.plan, *cells)


def _utilisation(*cells: Given) -> Answer:
    call, method = _verdict(*cells)
    return call.answer([call.run[method.results["utilisation"]]])


def cases() -> dict[str, Case]:
    """Return a dict from each design method's name to the calculation that GIRDER_UTILISATION does for that method.

    The function's Excel LAMBDA is generated from these.
    """
    return {
        name: Case(method.plan, _NAMES[:-1], method.results["utilisation"], LOADS, method)
        for name, method in registry.methods().items()
    }


def _checks(*cells: Given) -> Answer:
    """Return the table of GIRDER_CHECKS for one panel: headings, the verdict, each check, and what is never checked.

    A panel that cannot be calculated gives an Excel error instead. In the table, a number that does not apply is
    #N/A rather than text, since Excel ranks any number below a text.
    """
    call, method = _checked(checks_plan, *cells)
    error = call.one_panel()
    if error is not None:
        return error
    U, status, mode = (call.run[method.results[key]].item() for key in ("utilisation", "status", "mode"))
    none = CellError("#N/A", "This number does not apply to this row.")
    note = f"Governed by {mode}. {SCOPE}" if mode else SCOPE
    table: list[list[Cell]] = [list(HEADINGS), ["verdict", U, 1.0, "", U, status, method.title, note]]
    table += ([none if is_nan(x) else x for x in row] for row in next(outcomes(method, call.run)))
    return [*table, ["others", none, none, "", none, NOT_CHECKED, "", outside(method)]]


def outside(method: Method) -> str:
    """Return the sentence that lists what a method never checks, for the last row of GIRDER_CHECKS."""
    return f"Outside this method: {'; '.join(method.not_checked)}."


def notes(call: Call, method: Method, found: dict[int, list[str]] | None = None) -> list[str]:
    """Return lines of text with each panel's error or warnings, and the checks that were skipped for a blank input.

    `found` maps a panel's position in the range to further warnings.
    """
    more = {at: list(texts) for at, texts in (found or {}).items()}
    for at, text in enumerate(method.skipped(call.run, only_strict=False)):
        if text:
            more.setdefault(at, []).append(f"Not checked: {text}.")
    return call.notes(more)


ARGUMENTS = (
    Argument("method", 'A method in quotes, such as "en1993", "aisc" or "cardiff".'),
    Argument("V", V_ED.help(required=True)),
    Argument("M", M_ED.help(required=True)),
    *arguments_of(VULT)[:-2],
    Argument("E", "Modulus of elasticity, MPa (US: ksi). Default: the method's own.", True),
    Argument("options", "Optional. Any other input of the method's calc sheet, and units.", True),
)
_HALF_OF_B = ("cardiff", 262.8, 1218.9, *WORKED_PANEL)
_SOURCE = f"Half the loads at point B, times 1.1. {WORKED}"
WORKSHEET_FUNCTIONS = (
    WorksheetFunction(
        "GIRDER_UTILISATION",
        "Utilisation under design shear V and moment M by any method's whole check, with its factors as on its "
        "calc sheet. 1 is the limit. GIRDER_CHECKS lists what it covers.",
        ARGUMENTS,
        "The method's own",
        Example(_HALF_OF_B, 0.55, _SOURCE),
        _utilisation,
        lambda *cells: notes(*_verdict(*cells)),
        cases=cases,
    ),
    WorksheetFunction(
        "GIRDER_CHECKS",
        "One panel's verdict under design shear V and moment M as a table: each check with its demand, resistance, "
        "utilisation and clause, or why it was not done. The first row under the headings is the verdict.",
        ARGUMENTS,
        "Each row names its clause",
        Example(_HALF_OF_B, 0.55, _SOURCE, at=(1, 4)),
        _checks,
        lambda *cells: notes(*_verdict(*cells)),
    ),
)
