"""Builds all the defined names of the LAMBDA library: a public XG. name for each function, and their hidden helpers."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from typing import NamedTuple

from xlgirder._version import __version__
from xlgirder.addin.lambdas import cards, comparison, interaction, verdicts, working
from xlgirder.addin.lambdas.calculations import MOST_PANELS, Caller, of_cases, of_declared
from xlgirder.addin.lambdas.names import Names
from xlgirder.addin.lambdas.syntax import HIDDEN, LONGEST_COMMENT, PUBLIC, call, literal, stored, variable
from xlgirder.methods import registry
from xlgirder.sizing.search import MOST_TRIALS
from xlgirder.udfs.call import MOST_NOTES
from xlgirder.udfs.function import WorksheetFunction
from xlgirder.udfs.options import BY_PANEL
from xlgirder.udfs.registry import functions

#: How every hidden name starts, in any release.
HIDDEN_MARK = re.compile(r"_XG_[0-9A-F]{6}\.", re.IGNORECASE)


class Name(NamedTuple):
    """One of Excel's defined names, with its formula as an .xlsx file stores it. A hidden name has no comment."""

    name: str
    formula: str
    comment: str = ""


def _each(names: Names, count: int) -> str:
    """Define an Excel LAMBDA that repeats a one-panel calculation over ranges of panels, and return its name.

    It takes `count` arguments, each a cell or a range. It gives each panel's results side by side, or an error text
    if the ranges do not match or hold too many panels.
    """
    given, one = ([f"{stem}_{n}" for n in range(count)] for stem in ("x", "y"))
    filled = (f"IF(grid,{name})" for name in given)
    mapped = call("MAP", *filled, call("LAMBDA", *one, call("work_", call("HSTACK", *one), "k")))
    body = f"""LET(
        sizes, {call("VSTACK", *(call("_XG.SIZE", name) for name in given))},
        h, MAX(INDEX(sizes, 0, 1)), w, MAX(INDEX(sizes, 0, 2)),
        bad, IF(_XG.BY_PANEL(options, h, w), {literal(f"!3{BY_PANEL}")}, _XG.MISFIT(sizes, h, w, most)),
        IF(bad <> "", bad, _XG.STACK(first, last, h, w, LAMBDA(k,
            IF(h * w = 1, work_({call("HSTACK", *given)}, k), LET(grid, SEQUENCE(h, w), {mapped}))))))"""
    return names.define(f"EACH_{count}", [*given, "options", "most", "first", "last", "work_"], body)


def public(names: Names, function: WorksheetFunction, caller: Caller) -> Name:
    """Return the defined name that a user calls for a worksheet function, such as XG.CARDIFF_VULT, with its formula.

    Every argument is optional to Excel, as in the add-in, and the function itself reports one that is missing.
    """
    parameters = [variable(argument.name) for argument in function.arguments]
    cells = {name: f'IF(ISOMITTED({name}),"",_XG.CELLS({name}))' for name in parameters}
    lets = ["_options", cells.pop("options", '""'), "_opt", "_XG.OPTIONS(_options)"]
    key = ["_key"] if caller.by_name else []
    if key:
        lets += "_key", call("_XG.KEY", cells.pop(parameters[0]))
    work = call("LAMBDA", "_cells", "_k", call(caller.name, *key, "_cells", "_opt", "_k"))
    answer = call(
        _each(names, len(cells)), *cells.values(), "_options", caller.most, caller.first, caller.last, work
    )
    finish = "_XG.NOTES" if function.name == "GIRDER_NOTES" else "_XG.SHOWN"
    formula = call("LAMBDA", *(f"[{name}]" for name in parameters), call("LET", *lets, call(finish, answer)))
    mark = f" (xlgirder {__version__})"
    summary = textwrap.shorten(function.summary, LONGEST_COMMENT - len(mark), placeholder="…")
    return Name(PUBLIC + function.name, formula, summary + mark)


def _callers(names: Names) -> dict[str, Caller]:
    found = {"INTERACTION_POINT": interaction.point(names), "INTERACTION_CURVE": interaction.curve(names)}
    found |= verdicts.callers(names) | {"GIRDER_COMPARE": comparison.caller(names)}
    for name, function in functions().items():
        if name in registry.functions():
            if caller := of_declared(names, registry.functions()[name]):
                found[name] = caller
        elif function.cases and name not in found:
            found[name] = of_cases(names, name, function.cases())
    return found | working.callers(names, found)


def finished(named: Iterable[Name], names: Names) -> tuple[Name, ...]:
    """Return the public XG. functions in `named` and their hidden helpers in `names`, as an .xlsx file stores them.

    Each helper's name starts with a hash of all the helpers' formulas. Copying a sheet brings defined names from one
    workbook into another, and the hash keeps the names of two releases apart.
    """
    for stem, limit in {"PANELS": MOST_PANELS, "LINES": MOST_NOTES, "TRIALS": MOST_TRIALS}.items():
        names.formulas[f"{HIDDEN}MOST_{stem}"] = call("LAMBDA", limit)
    cards.define(names)
    start = f"_XG_{sha256(repr(names.formulas).encode()).hexdigest()[:6].upper()}."
    hidden = [Name(start + name.removeprefix(HIDDEN), formula) for name, formula in names.formulas.items()]
    return tuple(one._replace(formula=stored(one.formula, start)) for one in (*named, *hidden))


@cache
def library() -> tuple[Name, ...]:
    """Return every defined name that a workbook needs for the XG. functions, public and hidden."""
    names = Names()
    return finished(
        [public(names, functions()[name], one) for name, one in sorted(_callers(names).items())], names
    )


def present() -> list[str]:
    """Return the names of the worksheet functions that exist as LAMBDAs, without the prefix XG."""
    return [one.name.removeprefix(PUBLIC) for one in library() if one.comment]
