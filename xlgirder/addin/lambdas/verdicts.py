"""Writes the LAMBDAs that check a panel by a named method: its utilisation, its table of checks, and its sizing."""

from dataclasses import replace

from xlgirder.addin.lambdas import entries
from xlgirder.addin.lambdas.calculations import NOTES, PARAMETERS, Caller, by_system, of_cases, only, shown
from xlgirder.addin.lambdas.entries import in_system
from xlgirder.addin.lambdas.formulas import cases, fn, joined
from xlgirder.addin.lambdas.names import Names
from xlgirder.addin.lambdas.syntax import array, call, literal
from xlgirder.calc import MM, Check, Input, Method
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.expr import Expr
from xlgirder.methods.common.panel import HW, TW, A
from xlgirder.sizing.search import AT_THE_END, SPACING, THICKNESS, Sought
from xlgirder.udfs import checks
from xlgirder.udfs.function import Case
from xlgirder.udfs.sizing import LIMIT, STEP

#: The numbers of a check's further results: GIRDER_CHECKS' table, and the utilisation for a search for a size,
#: which is an error if there is no load.
_TABLE, _TRIAL = 2, 3
#: The most panels that one formula may size. Each is checked at some hundreds of sizes.
MOST_SEARCHES = 100
#: A number that does not exist is #N/A, since Excel ranks any number below a text.
_NONE = "!7"


def _row(check: Check) -> Expr:
    state, unit = check.shown["state"], check.unit
    numbers = (shown(check.shown["demand"], unit), shown(check.shown["resistance"], unit), check.ratio)
    label = by_system(unit.label("US"), unit.label("SI"))
    reason = f"Give {check.needs}." if check.needs else ""
    return only(_TABLE, fn("_XG.CHECK_ROW", check.name, *numbers, label, state, check.clause, reason))


def _table(method: Method) -> Expr:
    U, status, mode = (method.results[key] for key in ("utilisation", "status", "mode"))
    note = fn("CONCAT", cases(mode == "", "", fn("CONCAT", "Governed by ", mode, ". ")), checks.SCOPE)
    rows = [
        fn("HSTACK", *checks.HEADINGS),
        fn("HSTACK", "verdict", U, 1, "", U, status, method.title, note),
        *map(_row, method.checks),
        fn("HSTACK", "others", _NONE, _NONE, "", _NONE, NOT_CHECKED, "", checks.outside(method)),
    ]
    return fn("_XG.FILLED", joined("VSTACK", rows), checks.HEADINGS.index("Status") + 1)


def _more(case: Case) -> list[Expr]:
    assert case.method
    unloaded = case.method.results["status"] == "NO LOAD"
    reason = f"!6There is no load that {case.method.name} checks. Give a design shear V."
    return [_table(case.method), cases(unloaded, reason, case.result)]


def _in_users_units(names: Names, declared: Input, source: str) -> str:
    """Return an Excel formula that validates the length in the formula `source`, and gives it in the user's units.

    The formula gives "" for an optional length that is blank, and an error text for a bad one.
    """
    read = call(entries.reader(names, declared), source, "us")
    return f"LET(x,{read},IF(ISNUMBER(x),x/{in_system(MM.factor)},x))"


def _sizer(names: Names, check: Caller, sought: Sought, declared: Input) -> Caller:
    """Define the LAMBDA that finds the longest stiffener spacing or thinnest web that passes. Return how to call it.

    `sought` says which size to find, and `declared` is its input. `check` gives the utilisation at each trial size.
    """
    arguments = [argument.name for argument in checks.ARGUMENTS[1:-1]]
    place = arguments.index(sought.name)
    others = [entries.argument(at) for at in range(len(arguments))]
    trial = call("HSTACK", *others[:place], "size", *others[place + 1 :])
    low = in_system(lambda system: declared.limits(system)[0])
    high = in_system(lambda system: declared.limits(system)[1])
    body = f"""LET(
        us, _XG.FOLD({entries.option("units")}) = "us",
        own, _XG.WITHOUT(opt, {array([STEP.name, LIMIT.name])}),
        at_, LAMBDA(size, n, {check.name}(key, {trial}, own, n)),
        probe, at_(_XG.EITHER({others[place]}, {literal(sought.stand_in)}), 1),
        grain, _XG.EITHER({_in_users_units(names, STEP, entries.option(STEP.name))},
            {in_system(sought.steps.__getitem__)}),
        far, {_in_users_units(names, LIMIT, entries.option(LIMIT.name))},
        bad, _XG.FIRST_FAULT(HSTACK(IF(LEFT(probe, 2) = "!6", "", probe), grain, far)),
        IF(bad <> "", bad, LET(
            depth, {_in_users_units(names, HW, others[arguments.index(HW.name)])},
            weak, _XG.EITHER(far, {literal(sought.weak)} * depth),
            found, _XG.LIMITING(MIN(MAX({literal(sought.strong)} * depth, {low}), {high}), weak,
                {str(sought.weak > sought.strong).upper()}, grain, LAMBDA(size, at_(size, {_TRIAL}))),
            IF(OR(k <> {NOTES}, _XG.FAILED(found)), found,
                at_(found, {NOTES}) & IF(ABS(weak - found) < grain * 0.999999,
                    "{sought.name} = " & found & {literal(f" {AT_THE_END}")},
                    "")))))"""
    return Caller(
        names.define(f"LIMITING_{sought.name}", ["key", *PARAMETERS], body), True, most=MOST_SEARCHES
    )


def callers(names: Names) -> dict[str, Caller]:
    """Define the hidden LAMBDAs of GIRDER_UTILISATION, GIRDER_CHECKS and the two functions that find a size.

    Return a dict from each function's name to a `Caller`, which says how to call its LAMBDA.
    """
    check = of_cases(names, "CHECK", checks.cases(), _more, shows_working=True)
    return {
        "GIRDER_UTILISATION": check,
        "GIRDER_CHECKS": replace(check, first=str(_TABLE), last=str(_TABLE), most=1),
        "MAX_STIFFENER_SPACING": _sizer(names, check, SPACING, A),
        "MIN_WEB_THICKNESS": _sizer(names, check, THICKNESS, TW),
    }
