"""The worksheet functions for the Cardiff diagram of shear against moment: one point, or the whole curve."""

from functools import cache

import numpy as np

from xlgirder.calc import KN, KNM, PANEL_ARGUMENTS, TEXT, Example, Input, Series
from xlgirder.calc.declare import traced
from xlgirder.calc.expr import Expr, node
from xlgirder.calc.plan import Plan
from xlgirder.calc.trace import Trace
from xlgirder.methods.cardiff.declarations import CARDIFF, VULT, WORKED, WORKED_PANEL
from xlgirder.methods.cardiff.general_check import whole_curve
from xlgirder.methods.cardiff.interaction import POINTS
from xlgirder.methods.cardiff.procedure import outline
from xlgirder.methods.common.sources import EVANS
from xlgirder.udfs.call import Call, call_with_cells, option_help, option_names, run_call
from xlgirder.udfs.cells import Answer, Given
from xlgirder.udfs.function import Argument, WorksheetFunction, arguments_of, options_argument
from xlgirder.udfs.options import read_options

POINT = Input("point", "point", "Point of the diagram", TEXT, choices=tuple(POINTS))
VALUE = Input("value", "value", "The one value to give", TEXT, choices=("M", "V"), blank="both, as a row")
#: What a keyboard or a word processor makes of the prime in S'.
PRIMES = "’′‘´`"
_PRIMES = str.maketrans(dict.fromkeys(PRIMES, "'"))


@cache
def points_plan() -> Plan:
    """Return the plan that computes the moment and shear at every named point of the Cardiff interaction diagram."""
    trace = CARDIFF.trace
    keys = dict.fromkeys(key for pair in POINTS.values() for key in pair if key)
    return Plan(trace, [trace.steps[key] for key in keys])


def _point_call(point: Given, *cells: Given) -> tuple[Call, list[str], str]:
    """Calculate the Cardiff interaction diagram for the arguments of INTERACTION_POINT.

    Return the outcome for all panels, the name of the point (such as "B") that is asked for each panel, and the
    option value: "M", "V", or an empty text for both. An unknown point is recorded as that panel's error.
    """
    plan = points_plan()
    options = read_options(cells[-1], [*option_names(plan, PANEL_ARGUMENTS), VALUE.name])
    value = VALUE.read(options.pop(VALUE.name, None), "SI")[1]
    arguments = dict(zip(PANEL_ARGUMENTS[:-1], cells, strict=False))
    call = run_call(plan, arguments, options, alongside={POINT.name: point})
    asked = call.entries[POINT.name]
    asked = list(asked) if isinstance(asked, list | np.ndarray) else [asked] * call.run.size
    texts = [name.translate(_PRIMES) if isinstance(name, str) else name for name in asked]
    _, names, problems = POINT.read_all(texts, "SI", True)
    call.run.errors.update(problems)
    call.run.unreadable.update(problems)
    return call, names.tolist(), value


def _point(point: Given, *cells: Given) -> Answer:
    call, names, value = _point_call(point, *cells)
    columns = np.zeros((2, call.run.size))
    for name in set(names) & POINTS.keys():
        for column, key in zip(columns, POINTS[name], strict=True):
            if key:
                np.copyto(column, call.run.shown(CARDIFF.trace.steps[key]), where=np.array(names) == name)
    M, V = columns
    return call.answer({"M": [M], "V": [V]}.get(value, [M, V]))


def _prepared(trace: Trace, drawn: Series, *also: Expr) -> tuple[Series, Plan]:
    series = Series(drawn.name, list(map(node, drawn.x)), list(map(node, drawn.y)))
    return series, Plan(trace, [*also, *series.x, *series.y])


def design_curve() -> tuple[Series, Plan]:
    """Return the points of the Cardiff shear-moment diagram as expressions, and the calculation that evaluates them.

    In the series, x is the moment and y is the shear.
    """
    return _prepared(CARDIFF.trace, outline(), *points_plan().results)


def _curve_function(
    name: str, summary: str, example: Example, series: Series, plan: Plan
) -> WorksheetFunction:
    def rows(*cells: Given) -> Answer:
        call = call_with_cells(plan, PANEL_ARGUMENTS, cells)
        if (error := call.one_panel()) is not None:
            return error
        run, points = call.run, zip(series.x, series.y, strict=True)
        moment, shear = KNM.factor(run.system), KN.factor(run.system)
        return [[run[M].item() / moment, run[V].item() / shear] for M, V in points]

    options = option_help(plan, PANEL_ARGUMENTS)
    return WorksheetFunction(
        name,
        f"{summary}, as rows of {{M, V}} in kNm and kN, for a scatter chart. No safety factor.",
        (*arguments_of(VULT)[:-1], options_argument([option for option, _ in options])),
        EVANS.citation,
        example,
        rows,
        lambda *cells: call_with_cells(plan, PANEL_ARGUMENTS, cells).notes(),
        options,
    )


def _declared() -> tuple[WorksheetFunction, ...]:
    options = option_help(points_plan(), PANEL_ARGUMENTS)
    names = [VALUE.name, *(name for name, _ in options)]
    return (
        WorksheetFunction(
            "INTERACTION_POINT",
            "A point of the Cardiff interaction diagram, as the row {M, V} in kNm and kN. No safety factor.",
            (Argument("point", POINT.help()), *arguments_of(VULT)[:-1], options_argument(names)),
            EVANS.citation,
            Example(("B", *WORKED_PANEL), 525.6, WORKED, 1e-4, at=(0, 1)),
            _point,
            lambda *cells: _point_call(*cells)[0].notes(),
            ((VALUE.name, VALUE.help()), *options),
        ),
        _curve_function(
            "INTERACTION_CURVE",
            "The Cardiff interaction diagram from S to D",
            Example(WORKED_PANEL, 1086.3, f"The moment at S'. {WORKED}", 1e-4, at=(1, 0)),
            *design_curve(),
        ),
        _curve_function(
            "CARDIFF_COMBINED_CURVE",
            "The interaction curve of the Cardiff general solution, M being the greatest moment in the panel",
            Example(WORKED_PANEL, 744, f"The shear with no moment. {WORKED}", 1e-3, at=(0, 1)),
            *_prepared(*traced(whole_curve)),
        ),
    )


WORKSHEET_FUNCTIONS = _declared()
