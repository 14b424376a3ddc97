"""Writes the LAMBDAs of XG.INTERACTION_POINT and XG.INTERACTION_CURVE, for the Cardiff shear-moment diagram."""

from dataclasses import replace

from xlgirder.addin.lambdas import calculations, entries
from xlgirder.addin.lambdas.calculations import PARAMETERS, Calculation, Caller, shown
from xlgirder.addin.lambdas.formulas import cases, fn, joined
from xlgirder.addin.lambdas.names import Names
from xlgirder.addin.lambdas.syntax import call, literal
from xlgirder.calc import KN, KNM, PANEL_ARGUMENTS, Value, use
from xlgirder.calc.plan import Plan
from xlgirder.calc.trace import recording
from xlgirder.methods.cardiff.interaction import POINTS
from xlgirder.udfs.interaction import POINT, PRIMES, VALUE, design_curve, points_plan

_PANEL = PANEL_ARGUMENTS[:-1]


def point(names: Names) -> Caller:
    """Define the hidden LAMBDA behind XG.INTERACTION_POINT, and return how to call it.

    It gives the moment and shear at a named point of the Cardiff interaction diagram. The point's name and the
    option `value`, which picks M or V, are added to the method's inputs, so that they are read like any other.
    """
    plan = points_plan()
    with recording() as more:
        asked, _ = use(POINT), use(VALUE)
    trace = replace(plan.trace, inputs=more.inputs | plan.trace.inputs)
    answers = []
    for side in (0, 1):
        flat: list[Value] = []
        for name, keys in POINTS.items():
            key = keys[side]
            flat += asked == name, shown(trace.steps[key]) if key else 0
        answers.append(cases(*flat, fn("NA")))
    whole = Plan(trace, plan.results, needs=more.inputs.values())
    name = calculations.define(names, Calculation("POINT", whole, [POINT.name, *_PANEL], answers))

    typed = entries.argument(0)
    for prime in PRIMES:
        typed = call("SUBSTITUTE", typed, literal(prime), literal("'"))
    body = call(name, f"HSTACK({typed},DROP(cells,0,1))", "opt", "k")
    value = f"_XG.FOLD(_XG.OPTION(_opt,{literal(VALUE.name)}))"
    return Caller(
        names.define("INTERACTION_POINT", PARAMETERS, body),
        first=f'IF({value}="v",2,1)',
        last=f'IF({value}="m",1,2)',
        stand_ins={POINT.name: "S"},
    )


def curve(names: Names) -> Caller:
    """Define the LAMBDA behind XG.INTERACTION_CURVE, and return how to call it."""
    series, plan = design_curve()
    points = zip(series.x, series.y, strict=True)
    table = joined("VSTACK", [fn("HSTACK", shown(M, KNM), shown(V, KN)) for M, V in points])
    return Caller(calculations.define(names, Calculation("INTERACTION_CURVE", plan, _PANEL, [table])), most=1)
