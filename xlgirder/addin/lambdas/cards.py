"""The texts that XG.GIRDER_STEPS shows.

Each input, step and unit has a numbered record, called a card, which all calculations share.

A card is a text of fields, which `_XG.STEP` in runtime.txt reads:

- an input or a step: its title, symbol, source and unit's card, then the label and the equation of each branch;
- a unit: its label and its size.

A field that depends on the units holds the SI form and then the US one.
"""

from collections.abc import Callable

from xlgirder.addin.lambdas.names import Names
from xlgirder.addin.lambdas.syntax import HIDDEN, call, literal
from xlgirder.calc.expr import Expr, branches
from xlgirder.calc.plan import Plan
from xlgirder.calc.printers import symbolic
from xlgirder.calc.units import System
from xlgirder.udfs.working import listed

#: The separators between cards, between a card's fields, and between a field's SI and US forms.
_CARDS, _FIELDS, _FORMS = "¶", "¦", "¤"
#: The most characters of cards in one defined name. Excel keeps two bytes of each, and 16,384 bytes of a formula.
_PAGE = 7000


def _forms(text: Callable[[System], str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys((text("SI"), text("US"))))


def _number(names: Names, *fields: tuple[str, ...]) -> int:
    """Return the number of the text record (a card) that describes an input, step or unit for XG.GIRDER_STEPS.

    `fields` are the record's texts, such as a title and a symbol. The record is added to `names` if it is new.
    """
    for text in (text for forms in fields for text in forms):
        if {_CARDS, _FIELDS, _FORMS}.intersection(text):
            raise ValueError(f"{text} holds {_CARDS}, {_FIELDS} or {_FORMS}. Use another sign.")
    return names.cards.setdefault(_FIELDS.join(map(_FORMS.join, fields)), len(names.cards) + 1)


def _equation(body: Expr) -> tuple[str, ...]:
    return _forms(lambda system: symbolic(system)(body))


def _card(names: Names, expr: Expr) -> int:
    about = expr.data
    unit = _number(names, _forms(about.unit.label), _forms(lambda system: literal(about.unit.factor(system))))
    if expr.op == "input":
        return _number(names, (about.title,), (about.symbol,), ("Input",), (str(unit),), ("",), ("",))
    ways = (field for label, _, body in branches(expr.args[0]) for field in ((label,), _equation(body)))
    return _number(names, (about.title,), (about.symbol,), (about.source,), (str(unit),), *ways)


def working(names: Names, plan: Plan) -> tuple[list[Expr], str]:
    """Return expressions for the values that XG.GIRDER_STEPS shows, and the name of a LAMBDA that lists their labels.

    The values are a calculation's inputs and steps. For each, the LAMBDA gives the number of the stored record with
    its title, symbol and equation. A step with several alternative equations is followed by one more value, which
    says which was used, and whose record number is 0.
    """
    inputs, steps = listed(plan)
    values: list[tuple[Expr, int]] = []
    for expr in (*inputs, *steps):
        values.append((expr, _card(names, expr)))
        if expr in steps and branches(expr.args[0])[1:]:
            values.append((steps[expr], 0))
    numbers = literal(" ".join(str(number) for _, number in values))
    return [expr for expr, _ in values], names.define("ROWS", [], numbers)


def define(names: Names) -> None:
    """Define `_XG.CARDS()`, the hidden Excel function that returns a column of the labels that XG.GIRDER_STEPS shows.

    Each row is a text that describes one input, step or unit: for a step, its title, symbol, source and equations.
    """
    pages: list[list[str]] = [[]]
    for card in names.cards:
        if len(literal(_CARDS.join([*pages[-1], card]))) > _PAGE:
            pages.append([])
        pages[-1].append(card)
    columns = (call("TEXTSPLIT", literal(_CARDS.join(page)), "", literal(_CARDS)) for page in pages)
    stacked = call("VSTACK", *(call(names.define("PAGE", [], column)) for column in columns))
    names.formulas[f"{HIDDEN}CARDS"] = call("LAMBDA", stacked)
