"""Writes the Excel formulas that read a panel's arguments and options, validate them and apply their defaults."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from xlgirder.addin.lambdas.names import MOST_ITEMS, Names
from xlgirder.addin.lambdas.syntax import array, call, literal
from xlgirder.calc import Input
from xlgirder.calc.inputs import fold
from xlgirder.calc.units import System

#: Excel has no infinity, so this number stands for no limit.
_HUGE = 1e300


def in_system(value: Callable[[System], float | str]) -> str:
    """Return an Excel formula that gives `value("US")` if the user works in US units, and `value("SI")` otherwise."""
    us, si = literal(value("US")), literal(value("SI"))
    return si if us == si else f"IF(us,{us},{si})"


def reader(names: Names, declared: Input, needed: bool = True) -> str:
    """Define the Excel LAMBDA(x, us) that validates the value x entered for one input, and return its name.

    `us` is TRUE for US units. The LAMBDA gives a number converted to N and mm, one of the input's choices, or an
    error text. A blank gives the input's default or "", unless the input is required and `needed` is true.
    """
    label = literal(declared.name)
    remedy = in_system(lambda system: f". {declared.title}: enter {declared.allowed(system)}.")
    body = call("_XG.REFUSE", "x", label, '" is not a choice"', remedy)
    if declared.numeric:
        low = in_system(lambda system: max(declared.accepted(system)[0], -_HUGE))
        high = in_system(lambda system: min(declared.accepted(system)[1], _HUGE))
        factor = in_system(declared.unit.factor)
        body = call("_XG.AMOUNT", "x", low, high, factor, label, remedy)
    if declared.choices:
        chosen = call("_XG.CHOICE", "x", array(map(fold, declared.choices)), array(declared.choices))
        chosen = f'IF(ISNUMBER(x),"",{chosen})' if declared.numeric else chosen
        body = f'LET(chosen,{chosen},IF(chosen="",{body},chosen))'
    if not (declared.required and needed):
        default = declared.constant("SI")
        default = default * declared.unit.factor("SI") if isinstance(default, float) else default or ""
        body = f'IF(x="",{literal(default)},{body})'
    return names.define(f"IN_{declared.name}", ["x", "us"], body)


def option(name: str) -> str:
    """Return a formula for the value of the option `name`, which is "" if the option is not given."""
    return call("_XG.OPTION", "opt", literal(fold(name)))


def argument(at: int) -> str:
    """Return an Excel formula that picks argument number `at`, counted from 0, from a panel's row of arguments."""
    return f"INDEX(cells,1,{at + 1})"


def row(names: Names, stem: str, parameters: Sequence[str], items: Sequence[str]) -> str:
    """Return an Excel formula that puts the formulas `items` side by side in a row, with HSTACK.

    A long row is split among hidden LAMBDAs whose names start with `stem`. So the items may use no variables but
    those in `parameters`, which are passed to them.
    """
    if len(items) > MOST_ITEMS:
        runs = (items[at : at + MOST_ITEMS] for at in range(0, len(items), MOST_ITEMS))
        items = [call(names.define(stem, parameters, call("HSTACK", *run)), *parameters) for run in runs]
    return call("HSTACK", *items)
