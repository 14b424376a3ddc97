"""A method's working for one set of inputs, as fixed text: each equation in symbols, in numbers, and its result.

A calc sheet must follow any edit, so it holds every branch of an equation. This text holds only the branches that were
taken, and the steps that they use.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from xlgirder.calc import Method, Value
from xlgirder.calc.entries import Entries
from xlgirder.calc.expr import OPERATIONS, Expr, branches, walk
from xlgirder.calc.plan import Plan
from xlgirder.calc.printers import is_equality, symbolic
from xlgirder.calc.program import constant
from xlgirder.calc.trace import unit_of
from xlgirder.calc.units import System, Unit
from xlgirder.errors import InputError
from xlgirder.sheets.calc_sheet.numbers import as_text, can_be_large
from xlgirder.sheets.calc_sheet.steps import with_numbers
from xlgirder.sheets.calc_sheet.variants import denial, is_settled

_NAMED = ("input", "step")


class Line(NamedTuple):
    """One printed step of a calculation: its title, symbol = formula = numbers = result, and its clause.

    `numbers` is empty where it would only repeat the result.
    """

    title: str
    symbol: str
    formula: str
    numbers: str
    result: str
    source: str
    #: The labels of the branches that were taken, and the comparisons of numbers that chose them.
    case: str = ""
    because: str = ""
    #: The values that those comparisons read. They are not printed in this row.
    compared: str = ""

    @property
    def content(self) -> tuple[str, ...]:
        """The symbol, formula, numbers and result of a printed step, as a key for finding steps that repeat each other.

        The title is left out. A step that shows no numbers has the reason for its branch in their place.
        """
        return self.symbol, self.formula, self.numbers or f"{self.because} {self.compared}", self.result


class Form(NamedTuple):
    """A formula reduced to the branch that applies to the given inputs, with the reasons why that branch applies."""

    body: Expr
    labels: list[str]
    #: The conditions that chose its branches. Each is written so that it holds.
    reasons: list[Expr]


def in_unit(value: float, unit: Unit, system: System) -> str:
    """Return a number and its unit as text, such as "12.5 kN". The number is already in the user's units."""
    label = unit.label(system)
    gap = "" if label in ("", "°") else " "
    return as_text(value, can_be_large(unit), False) + gap + label


@cache
def _plan(method: Method) -> Plan:
    """Return a compiled calculation of a method's inputs and steps, for printing its working.

    It leaves out any numerical solver that the verdict does not need, and the steps that use its results.
    """
    trace, advises = method.trace, dict[Expr, bool]()
    needed = set(method.plan.solvers)
    for expr in walk(trace.steps.values()):
        advises[expr] = (expr.op == "solve" and expr not in needed) or any(advises[x] for x in expr.args)
    steps = [step for step in trace.steps.values() if not advises[step]]
    named = [expr for expr in walk([*steps, *method.plan.results]) if expr.op in _NAMED]
    return Plan(trace, method.plan.results, named, warnings=False)


class Derivation:
    """A method's steps for one set of inputs, as text for a checker. Raises InputError if the inputs have no result."""

    def __init__(self, method: Method, entries: Entries, system: System) -> None:
        self.method, self.system = method, system
        self._run = _plan(method).run(entries, system)
        if self._run.errors:
            raise InputError(self._run.errors[0])
        self._forms: dict[Expr, Form] = {}

    def value(self, expr: Expr) -> Value:
        """Return the value of any expression of the method, in N and mm."""
        if expr.op in _NAMED:
            return self._run[expr][0]
        if expr.op == "const":
            return constant(expr.data)
        with np.errstate(all="ignore"):
            return OPERATIONS[expr.op](*map(self.value, expr.args))

    def shown(self, expr: Expr, unit: Unit | None = None) -> str:
        """Return an expression's value as text in the user's units, such as "12.5 kN", or in `unit` if given."""
        value, unit = self.value(expr), unit or unit_of(expr)
        if isinstance(value, str):
            return str(value)
        return in_unit(float(value) / unit.factor(self.system), unit, self.system)

    def _deciding(self, condition: Expr) -> list[Expr]:
        """Return the fewest comparisons that explain why a condition is true or false, each written in its true form.

        For "a > 1 or b > 2" with a = 3, that is "a > 1". With a = 0 and b = 0, it is "a ≤ 1" and "b ≤ 2".
        """
        holds = bool(self.value(condition))
        if condition.op == "const":
            return []
        if condition.op == "not":
            return self._deciding(condition.args[0])
        if is_equality(condition):
            return [condition if holds else ~condition]
        if condition.op not in ("and", "or"):
            return [condition if holds else denial(condition)]
        parts = [self._deciding(arg) for arg in condition.args if bool(self.value(arg)) == holds]
        if holds == (condition.op == "and"):
            return [reason for part in parts for reason in part]
        # Either part decides it. An option is a plainer reason than a number.
        return min(parts, key=lambda part: sum(not _is_plain(reason) for reason in part))

    def _is_absent(self, term: Expr) -> bool:
        """Return whether a term of a sum is zero because an option is not in use, so that it need not be printed."""
        if term.op == "step":
            form = self.form(term.args[0])
            return all(map(_is_plain, form.reasons)) and self._is_absent(form.body)
        return term.op == "const" and bool(term.data == 0)

    def _settled(self, expr: Expr, labels: list[str], reasons: list[Expr]) -> Expr:
        """Return a formula with each choice of branches replaced by the branch that applies.

        The label and the conditions of each chosen branch are appended to `labels` and `reasons`.
        """
        if expr.op == "step" and not expr.data.listed and expr.args[0].op != "item":
            return self._settled(expr.args[0], labels, reasons)
        if expr.op in (*_NAMED, "const", "item"):
            return expr
        if expr.op == "piecewise":
            for label, condition, value in branches(expr):
                if condition is not None:
                    reasons += [
                        one if _is_plain(one) else self._settled(one, [], [])
                        for one in self._deciding(condition)
                    ]
                if condition is None or self.value(condition):
                    labels.append(label)
                    return self._settled(value, labels, reasons)
        args = tuple(self._settled(arg, labels, reasons) for arg in expr.args)
        if expr.op in ("+", "-") and self._is_absent(args[1]):
            return args[0]
        return args[1] if expr.op == "+" and self._is_absent(args[0]) else Expr(expr.op, args, expr.data)

    def form(self, expr: Expr) -> Form:
        """Return an expression with only the branches that apply to these inputs, and the reasons for them."""
        if expr not in self._forms:
            labels, reasons = list[str](), list[Expr]()
            self._forms[expr] = Form(self._settled(expr, labels, reasons), labels, reasons)
        return self._forms[expr]

    def reads(self, expr: Expr) -> list[Expr]:
        """Return the inputs and steps that an expression uses, in its formula or in choosing its branches.

        Only the branches that apply count. From a condition that merely tests an option, only inputs that are not blank
        are listed.
        """
        form = self.form(expr)
        named = list(_named([form.body, *(one for one in form.reasons if not _is_plain(one))]))
        options = (one for one in _named(form.reasons) if one.op == "input")
        return [*named, *(one for one in options if _is_filled(self.value(one)))]

    def equation(self, expr: Expr) -> tuple[str, str]:
        """Return two texts for the branch of an expression that applies: its formula in symbols, and in numbers.

        Both are "" for a constant. The second is "" for a lone input, step or solver's result.
        """
        body = self.form(expr).body
        if body.op == "const":
            return "", ""
        formula = symbolic(self.system)(body)
        if body.op in (*_NAMED, "item"):
            return formula, ""
        template, leaves = with_numbers(body, self.system)
        for number, leaf in enumerate(leaves):
            unit = unit_of(leaf)
            value = float(self.value(leaf)) / unit.factor(self.system)
            if value == 0:
                template = re.sub(rf"\{{{number}\}}×(10[³⁶]|12\b)", "0", template)
            template = template.replace(f"{{{number}}}", as_text(value, can_be_large(unit), True))
        return formula, template.removeprefix("= ") if leaves else ""

    def line(self, step: Expr) -> Line:
        """Return the texts for one printed step: its title, symbol, formula, numbers, result, clause and case."""
        label, form, show = step.data, self.form(step.args[0]), symbolic(self.system)
        reasons = [one for one in form.reasons if not _is_plain(one)]
        return Line(
            label.title,
            label.symbol,
            *self.equation(step.args[0]),
            self.shown(step),
            label.source,
            "; ".join(dict.fromkeys(filter(None, form.labels))),
            " and ".join(dict.fromkeys(map(show, reasons))),
            ", ".join(map(self.shown, _named(reasons))),
        )


def _is_plain(reason: Expr) -> bool:
    """Return whether the condition that chose a branch of an equation is too obvious to print.

    It is if it only tests an option, or whether an input is given or is above zero.
    """
    if reason.op == ">" and reason.args[0].op == "input" and reason.args[1].op == "const":
        return bool(reason.args[1].data == 0)
    return is_settled(reason)


def _named(roots: Iterable[Expr]) -> Iterator[Expr]:
    return (expr for expr in walk(roots, stop=(*_NAMED, "item")) if expr.op in _NAMED)


def _is_filled(value: Value) -> bool:
    return bool(value) if isinstance(value, str) else not np.isnan(value)
