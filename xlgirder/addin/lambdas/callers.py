"""Defines the hidden LAMBDA that calculates one panel for an XG. function, and says how to call it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from xlgirder.addin.lambdas import calculations
from xlgirder.addin.lambdas.calculations import PARAMETERS, Calculation, line, needs_solver, shown
from xlgirder.addin.lambdas.formulas import cases, fn, joined
from xlgirder.addin.lambdas.names import Names
from xlgirder.addin.lambdas.syntax import call, literal
from xlgirder.calc import Function, Method
from xlgirder.calc.expr import Expr
from xlgirder.calc.inputs import fold
from xlgirder.udfs.function import Case, plan_with_warnings

#: The most panels of one formula. Each takes Excel some thousands of operations.
MOST_PANELS = 10_000


@dataclass(frozen=True)
class Caller:
    """How a public XG. function calls the hidden LAMBDA that calculates one panel.

    The LAMBDA is called `name`, and takes `PARAMETERS`. If `by_name` is true, it takes the method's name before
    them. `most` is the greatest number of panels in one formula.
    """

    name: str
    by_name: bool = False
    #: The numbers of the first and last results to show side by side, as formulas that may read the options `_opt`.
    first: str = "1"
    last: str = "1"
    most: int = MOST_PANELS
    #: GIRDER_NOTES takes arguments such as V among its options. These give each one's other name, and its default.
    spellings: Mapping[str, str] = field(default_factory=dict)
    stand_ins: Mapping[str, float | str] = field(default_factory=dict)


def of_declared(names: Names, function: Function) -> Caller | None:
    """Define the LAMBDA of a function that a method declares. Return its `Caller`, or None if it needs a solver."""
    plan = plan_with_warnings(function)
    if needs_solver(plan):
        return None
    arguments = [name for name in function.arguments if name != "options"]
    answers = [shown(step) for step in plan.results]
    calculation = Calculation(
        function.name, plan, arguments, answers, function.defaults, function.asked, shows_working=True
    )
    defaults = {seen: plan.inputs[own].constant("SI") for own, seen in function.asked.items()}
    return Caller(
        calculations.define(names, calculation),
        last=str(len(answers)),
        spellings={seen: own for own, seen in function.asked.items()},
        stand_ins={seen: x for seen, x in defaults.items() if x == 0},
    )


def _skipped(method: Method | None) -> list[Expr]:
    """Return the line of the notes that names the checks which lack an input."""
    checks = [check for check in method.checks if check.skipped is not False] if method else []
    listed = joined("CONCAT", [cases(check.skipped, f"; {check.omission}", "") for check in checks])
    text = fn("CONCAT", "Not checked: ", fn("MID", listed, 3, fn("LEN", listed)), ".")
    return [line(fn("<>", listed, ""), text)] if checks else []


def of_cases(
    names: Names,
    stem: str,
    found: Mapping[str, Case],
    more: Callable[[Case], list[Expr]] = lambda _: [],
    *,
    shows_working: bool = False,
) -> Caller:
    """Define the LAMBDA of a function whose first argument names a method, and return its `Caller`.

    `found` has the calculation for each method, and `stem` starts the hidden names. `more` gives any further
    results of a calculation, which are numbered from 2.
    """
    calls, able = {}, [name for name, case in found.items() if not needs_solver(case.plan)]
    for name, case in found.items():
        calls[fold(name)] = literal(f"!7The method {name} needs a solver. Use the add-in.")
        if name in able:
            answers = [shown(case.result), *more(case)]
            lines = _skipped(case.method)
            calculation = Calculation(
                f"{stem}_{name}", case.plan, case.arguments, answers, {}, case.required, lines, shows_working
            )
            calls[fold(name)] = call(calculations.define(names, calculation), *PARAMETERS)
    unknown = literal(f"!3The argument method needs a name in quotes. Choose from {', '.join(able)}.")
    return Caller(names.choice(stem, ["key", *PARAMETERS], calls, f"IF(_XG.FAILED(key),key,{unknown})"), True)
