"""Printing an expression as an Excel formula, and as text for a reader. Neither simplifies anything."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction

from xlgirder.calc.expr import ROUNDING, Constant, Expr, branches
from xlgirder.calc.units import DEGREE, System, Unit, figure

# How tightly a piece of text binds.
OR, AND, COMPARISON, SUM, PRODUCT, POWER, ATOM = range(7)
Printed = tuple[str, int]

_BINDING = {"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER, "and": AND, "or": OR} | dict.fromkeys(
    ("<", "<=", ">", ">=", "=", "<>", "not_above"), COMPARISON
)
_SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "<>": "≠", "not_above": "≤"}
OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "<>", "<>": "=", "not_above": ">"}
_RAISED = {"2": "²", "3": "³", "4": "⁴"}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_EXCEL_NAMES = {"given": "ISNUMBER"}
#: Excel's limit on one text within a formula.
_LONGEST_TEXT = 255


def _bracket(printed: Printed, least: int) -> str:
    return printed[0] if printed[1] >= least else f"({printed[0]})"


def _number(value: float, digits: Callable[[float], str]) -> Printed:
    text = digits(value)
    fraction = Fraction(value).limit_denominator(12)
    if len(repr(value)) > 15 and float(fraction) == value and fraction.denominator > 1:
        return str(fraction), PRODUCT if value > 0 else SUM
    return text, ATOM if value >= 0 else SUM


def power_of_ten(power: int) -> str:
    """Return a power of ten as text: "10⁹" for 9."""
    return "10" + str(power).translate(_SUPERSCRIPTS)


def _for_a_reader(value: float) -> str:
    if value == 0 or 1e-4 <= abs(value) < 1e6:
        return figure(value)
    mantissa, _, power = f"{value:.3e}".partition("e")
    return f"{float(mantissa):g}×{power_of_ten(int(power))}".removeprefix("1×")


def is_equality(expr: Expr) -> bool:
    """Return whether a condition has the form "a ≤ b and b ≤ a", which tests for equality but forgives rounding."""
    if expr.op != "and" or any(arg.op != "not_above" for arg in expr.args):
        return False
    return all(x is y for x, y in zip(expr.args[0].args, reversed(expr.args[1].args), strict=True))


def _may_be_blank(expr: Expr) -> bool:
    """Return whether an expression is a numeric input that may hold no number, even after its default is applied.

    That is an input which may be left blank, or which may hold a word instead.
    """
    if expr.op != "input" or not expr.data.numeric:
        return False
    body = expr.args[0]
    if body.op == "piecewise":
        return _may_be_blank(body.args[-1])
    return bool(body.data[1] and (expr.data.blank or expr.data.choices))


def excel_number(value: float) -> str:
    """Return a number as it is written in an Excel formula, with every digit: 2.0 gives "2"."""
    return repr(float(value)).removesuffix(".0").upper()


def excel_text(text: str) -> str:
    """Return a text as a quoted string for an Excel formula. A text that is too long for one string is
    joined with &.
    """
    pieces = [text[at : at + _LONGEST_TEXT] for at in range(0, len(text) or 1, _LONGEST_TEXT)]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)


class ExcelPrinter:
    """Writes expressions as Excel formulas, in N and mm or in kip and inches.

    `cell` is a function that returns the address of the cell which holds an input or an earlier result.
    """

    def __init__(self, cell: Callable[[Expr], str], system: System) -> None:
        self._cell, self._system = cell, system

    def __call__(self, expr: Expr, unit: Unit | None = None) -> str:
        """Return an expression's formula, without its `=`, scaled to give its value in `unit`."""
        printed = self._print(expr)
        if unit is DEGREE:
            return f"DEGREES({printed[0]})"
        scale = unit.scale(self._system) if unit else 1
        return printed[0] if scale == 1 else f"{_bracket(printed, PRODUCT)}/{excel_number(scale)}"

    def _print(self, expr: Expr) -> Printed:
        op = expr.op
        if op == "const":
            return self._constant(expr.data)
        if op in ("input", "step"):
            return self._reference(expr)
        if op == "given" and expr.args[0].op in ("input", "step"):
            return f"ISNUMBER({self._cell(expr.args[0])})", ATOM
        args = [self._print(arg) for arg in expr.args]
        if op == "piecewise":
            tests = "".join(f"IF({c[0]},{v[0]}," for c, v in zip(args[:-1:2], args[1::2], strict=True))
            return tests + args[-1][0] + ")" * (len(args) // 2), ATOM if tests else args[-1][1]
        # AND and OR would evaluate both sides, and the first often guards the second against a missing input.
        if op == "and":
            return f"IF({args[0][0]},{args[1][0]},FALSE)", ATOM
        if op == "or":
            return f"IF({args[0][0]},TRUE,{args[1][0]})", ATOM
        if op == "neg":
            # Excel reads -a^2 as (-a)^2.
            return f"-{_bracket(args[0], ATOM)}", SUM
        if op == "cot":
            return f"1/TAN({args[0][0]})", PRODUCT
        binding = _BINDING.get(op, OR)
        if binding == COMPARISON:
            return self._comparison(expr, *(_bracket(arg, SUM) for arg in args))
        if binding > COMPARISON:
            left = _bracket(args[0], ATOM if binding == POWER else binding)
            return f"{left}{op}{_bracket(args[1], binding + 1)}", binding
        return f"{_EXCEL_NAMES.get(op, op.upper())}({','.join(text for text, _ in args)})", ATOM

    def _comparison(self, expr: Expr, left: str, right: str) -> Printed:
        """Return the formula of a comparison, which is FALSE (or TRUE for <>) if either side is a blank input.

        The guard is needed because a blank input's cell holds a dash, and Excel ranks any text above any number.
        """
        test = f"{left}{expr.op}{right}"
        if expr.op == "not_above":
            test = f"{left}<={right}+{excel_number(ROUNDING)}*ABS({right})"
        blanks = [side for side in expr.args if _may_be_blank(side)]
        for side in blanks:
            test = f"IF(ISTEXT({self._cell(side)}),{str(expr.op == '<>').upper()},{test})"
        return test, ATOM if blanks else COMPARISON

    def _reference(self, expr: Expr) -> Printed:
        cell, unit = self._cell(expr), expr.data.unit
        is_word = expr.args[0].op == "raw" and not expr.args[0].data[1]
        if is_word or unit.scale(self._system) == 1:
            return cell, ATOM
        if unit is DEGREE:
            return f"RADIANS({cell})", ATOM
        return f"{cell}*{excel_number(unit.scale(self._system))}", PRODUCT

    def _constant(self, value: float | str) -> Printed:
        if isinstance(value, str):
            return excel_text(value), ATOM if len(value) <= _LONGEST_TEXT else COMPARISON
        if isinstance(value, bool):
            return str(value).upper(), ATOM
        if isinstance(value, Constant) and value.unit is None:
            return "PI()", ATOM
        base = value.unit.base(self._system) if isinstance(value, Constant) and value.unit else 1
        return _number(float(value) / base, excel_number)


class TextPrinter:
    """Writes expressions as text for a reader, such as "√(k·E/fy)".

    `name` is a function that gives the text for each input or earlier result, such as its symbol. `times` is the
    multiplication sign.
    """

    def __init__(self, name: Callable[[Expr], Printed], system: System, times: str) -> None:
        self._name, self._system, self._times = name, system, times

    def __call__(self, expr: Expr) -> str:
        return self._print(expr)[0]

    def _print(self, expr: Expr) -> Printed:
        op = expr.op
        if op == "const":
            return self._constant(expr.data)
        if op in ("input", "step"):
            return self._name(expr)
        if op == "item":
            return expr.args[0].data.how, OR
        if op == "piecewise":
            cases = [
                self(v) + (" otherwise" if c is None else f" if {self(c)}") for _, c, v in branches(expr)
            ]
            return "{" + "; ".join(cases) + "}", ATOM
        if is_equality(expr):
            return self._print(Expr("=", expr.args[0].args))
        if op == "not" and expr.args[0].op == "given":
            return f"{self(expr.args[0].args[0])} is blank", COMPARISON
        if op == "not" and expr.args[0].op in OPPOSITES:
            return self._print(Expr(OPPOSITES[expr.args[0].op], expr.args[0].args))
        args = [self._print(arg) for arg in expr.args]
        if op == "^":
            return self._power(expr, *args)
        if op in _BINDING:
            binding = _BINDING[op]
            sign = {"*": self._times, "/": "/"}.get(op) or f" {_SIGNS.get(op, op)} "
            # A quotient is bracketed before a further factor, since a/b·c reads two ways.
            after_quotient = binding == PRODUCT and expr.args[0].op == "/"
            left = _bracket(args[0], binding + 1 if after_quotient else binding)
            chained = op in ("*", "and", "or") and expr.args[1].op == op
            return left + sign + _bracket(args[1], binding if chained else binding + 1), binding
        first = args[0]
        special = {
            "neg": (f"−{_bracket(first, PRODUCT)}", SUM),
            "abs": (f"|{first[0]}|", ATOM),
            "sqrt": (f"√{first[0]}" if first[0].isdigit() else f"√({first[0]})", ATOM),
            "given": (f"{first[0]} is given", COMPARISON),
            "not": (f"not {_bracket(first, ATOM)}", COMPARISON),
        }
        return special.get(op) or (f"{op}({', '.join(text for text, _ in args)})", ATOM)

    def _power(self, expr: Expr, base: Printed, exponent: Printed) -> Printed:
        raised = _RAISED.get(exponent[0])
        if raised and expr.args[0].op in ("sin", "cos", "tan", "cot"):
            return base[0][:3] + raised + base[0][3:], POWER
        return _bracket(base, ATOM) + (raised or f"^{_bracket(exponent, ATOM)}"), POWER

    def _constant(self, value: float | str) -> Printed:
        if isinstance(value, str | bool):
            return str(value), ATOM
        if isinstance(value, Constant):
            return (value.unit.show(float(value), self._system), PRODUCT) if value.unit else ("π", ATOM)
        text, binding = _number(float(value), _for_a_reader)
        return text.replace("-", "−"), min(binding, PRODUCT) if "×" in text else binding


def symbolic(system: System) -> TextPrinter:
    """Return a printer that writes expressions in symbols rather than numbers."""
    return TextPrinter(lambda expr: (expr.data.symbol, ATOM), system, "·")


def readable(body: Expr, system: System) -> list[str]:
    """Return the right-hand side of an equation in symbols, as a list of lines.

    A piecewise equation has a line for each branch, which ends in "if" and its condition, or in "otherwise".
    """
    show = symbolic(system)
    cases = branches(body)
    if len(cases) == 1:
        return [show(body)]
    return [show(v) + ("   otherwise" if c is None else f"   if {show(c)}") for _, c, v in cases]


def subscripts(text: str) -> list[tuple[str, bool]]:
    """Split a text into (piece, is a subscript) pairs: "h_w" gives [("h", False), ("w", True)].

    The underscore in a function's name, such as CARDIFF_VULT, does not start a subscript.
    """
    runs = re.split(r"(?<![A-Z]{5})_([A-Za-z0-9'α-ω]+(?:,[A-Za-z0-9α-ω]+)*)", text)
    return [(run, bool(n % 2)) for n, run in enumerate(runs) if run]
