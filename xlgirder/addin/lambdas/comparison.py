"""Writes the LAMBDAs of XG.GIRDER_COMPARE, a table of one panel's shear strength by each hand method.

They choose and report the methods as `methods.comparison` does in Python.
"""

from xlgirder.addin.lambdas import calculations, entries
from xlgirder.addin.lambdas.calculations import NOTES, PARAMETERS, Calculation, Caller, needs_solver, shown
from xlgirder.addin.lambdas.entries import in_system, option
from xlgirder.addin.lambdas.names import Names
from xlgirder.addin.lambdas.syntax import array, call, literal
from xlgirder.calc import KN, PANEL_ARGUMENTS
from xlgirder.calc.inputs import UNITS, fold
from xlgirder.calc.plan import Plan
from xlgirder.methods import comparison
from xlgirder.methods.common.panel import BETWEEN_METALS, MODULUS
from xlgirder.methods.comparison import Contender
from xlgirder.methods.hoglund import MATERIAL
from xlgirder.udfs.compare import headings

_PANEL = PANEL_ARGUMENTS[:-1]


def _given(name: str) -> str:
    return entries.argument(_PANEL.index(name)) if name in _PANEL else option(name)


def _listed(items: list[str]) -> str:
    """Return an Excel formula that joins the texts of the formulas `items` into one text, such as "a, b".

    Each text must be empty or start with a separator of two characters, such as ", ". The first separator is
    dropped.
    """
    return call("MID", call("CONCAT", '""', *items), 3, 9999)


def _calculation(names: Names, contender: Contender, plan: Plan) -> str:
    if needs_solver(plan):
        return literal("!7It needs a solver. Use the add-in.")
    arguments = [name if name in contender.inputs else "" for name in _PANEL]
    answers = [shown(step) for step in plan.results]
    name = calculations.define(
        names, Calculation(f"COMPARE_{contender.method.name}", plan, arguments, answers)
    )
    return call(name, "cells", "own", "n")


def _row(names: Names, contender: Contender) -> str:
    """Define the Excel LAMBDA that gives one method's row of XG.GIRDER_COMPARE, and return its name.

    The row has the method's name, its shear strength, whether the panel is in its range, its settings and its notes.
    """
    keys = array(map(fold, [*contender.inputs, UNITS.name]))
    complete = (f'{_given(name)}<>""' for name, declared in contender.inputs.items() if declared.required)
    full, bare = (_calculation(names, contender, plan) for plan in (contender.plan, contender.bare))
    settings = [
        call(
            "_XG.SETTING",
            literal(name),
            call(entries.reader(names, contender.inputs[name]), option(name), "us"),
            in_system(contender.inputs[name].unit.factor),
        )
        for name in contender.choices
    ]
    factored = f'"With its own factor: " & FIXED(at_(2), 1, TRUE) & {in_system(lambda x: f" {KN.label(x)}.")}'
    factored, label = '""' if contender.V_Rd is None else factored, literal(contender.method.name)
    missing = [
        f'IF({_given(name)}="",{literal(f", {comparison.in_words([name])}")},"")'
        for name in contender.required
    ]
    body = f"""LET(
        own, _XG.SOME(opt, {keys}, TRUE),
        at_, LAMBDA(n, {bare if full == bare else call("IF", call("AND", *complete), full, bare)}),
        missing, {_listed(missing)},
        strength, IF(missing = "", at_(1), "!7Needs " & missing & "."),
        settings, {_listed([*settings, call(_ignoring(names), "opt", keys)])},
        IF(_XG.FAILED(strength),
            HSTACK({label}, strength, "no result", settings, MID(strength, 3, 9999)),
            LET(told, at_({NOTES}), HSTACK({label}, strength, IF(told = "", "yes", "no"),
                settings, TRIM({factored} & " " & SUBSTITUTE(told, CHAR(10), " "))))))"""
    return names.define(f"COMPARE_{contender.method.name}_ROW", ["cells", "opt", "us"], body)


def _ignoring(names: Names) -> str:
    """Define an Excel LAMBDA that names the user's options which a method does not take, and return its name.

    It takes the table of options and the names that the method accepts. It gives a text such as "; ignores theta",
    or "" if there are none.
    """
    proper = list(comparison.options())
    body = f"""LET(others, _XG.WITHOUT(_XG.WITHOUT(opt, keys), {array([MATERIAL.name])}),
        listed, REDUCE("", SEQUENCE(ROWS(others)), LAMBDA(done, i, IF(INDEX(others, i, 2) = "", done,
            done & ", " & _XG.CHOICE(INDEX(others, i, 1), {array(map(fold, proper))}, {array(proper)})))),
        IF(listed = "", "", "; ignores " & MID(listed, 3, 9999)))"""
    return names.define("IGNORING", ["opt", "keys"], body)


def _material(names: Names) -> str:
    """Define the Excel LAMBDA that decides whether a panel is of steel or aluminium, and return its name.

    If the option material is not given, a low modulus E means aluminium, and so does an alloy series with no E. The
    LAMBDA gives an error text if E contradicts the material.
    """
    body = f"""LET(
        modulus, IF({_given("E")} = "", "", {call(entries.reader(names, MODULUS), _given("E"), "us")}),
        soft, IF(ISNUMBER(modulus), modulus < {literal(float(BETWEEN_METALS))}, {option("series")} <> ""),
        asked, _XG.EITHER({option(MATERIAL.name)}, IF(soft, "aluminium", "steel")),
        found, {entries.reader(names, MATERIAL)}(asked, us),
        IF(_XG.FAILED(modulus), modulus, IF(_XG.FAILED(found), found,
        IF(AND(ISNUMBER(modulus), soft <> EXACT(found, "aluminium")),
            "!3E does not suit " & found & ". Correct E or material.", found))))"""
    return names.define("MATERIAL", ["cells", "opt", "us"], body)


def _chosen(contender: Contender) -> str:
    """Return an Excel formula that is TRUE if a method gets a row in XG.GIRDER_COMPARE.

    The method must cover the panel's material. Some methods also need one of their own inputs to be given.
    """
    method = contender.method
    wanted = "TRUE"
    if isinstance(method.compared, tuple):
        wanted = call("OR", *(f'{_given(name)}<>""' for name in method.compared))
    return call("AND", wanted, f"ISNUMBER(XMATCH(metal,{array(method.materials)}))")


def caller(names: Names) -> Caller:
    """Define the hidden LAMBDAs behind XG.GIRDER_COMPARE, and return how to call them."""
    contenders, known = comparison.contenders(), [*comparison.options(), UNITS.name]
    rows = [f"IF({_chosen(one)},{_row(names, one)}(cells,opt,us),{array([''] * 5)})" for one in contenders]
    heading = f"IF(us,{array(headings('US'))},{array(headings('SI'))})"
    table = names.define("COMPARE_ROWS", ["cells", "opt", "us", "metal"], call("VSTACK", heading, *rows))
    keys = [f'IF({_chosen(one)},{literal(";".join(["", *map(fold, one.inputs)]))},"")' for one in contenders]
    taken = call("CONCAT", literal(f"{UNITS.name};{MATERIAL.name}"), *keys)
    taken = names.define("COMPARE_TAKEN", ["cells", "opt", "metal"], f'TEXTSPLIT({taken},";")')
    body = f"""LET(
        system, {call(entries.reader(names, UNITS), option(UNITS.name), "FALSE")}, us, system = "US",
        metal, {_material(names)}(cells, opt, us),
        bad, _XG.FIRST_FAULT(HSTACK(_XG.UNKNOWN(opt, {array(map(fold, known))}, {literal(", ".join(known))}),
            cells, _XG.FIRST_FAULT(VSTACK("", INDEX(opt, 0, 2))), system, metal)),
        IF(bad <> "", bad, LET(
            unused, {_ignoring(names)}(opt, {taken}(cells, opt, metal)),
            IF(unused <> "", "!3Every method for " & metal & MID(unused, 2, 9999) & ". Remove it, or set material.",
                _XG.COMPARED({table}(cells, _XG.WITH(_XG.WITHOUT(opt, {array([MATERIAL.name])}), "material", metal),
                    us, metal), k = {NOTES})))))"""
    return Caller(names.define("GIRDER_COMPARE", PARAMETERS, body), most=1)
