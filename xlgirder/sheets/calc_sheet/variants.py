"""The simpler forms that an equation takes once the options are known. A calc sheet prints the form that applies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeAlias

from xlgirder.calc.expr import OTHERWISE, Expr, branches, node, piecewise
from xlgirder.calc.printers import OPPOSITES, is_equality, symbolic

ALWAYS, NEVER = node(True), node(False)
#: More forms of one equation than this are not worth their rows.
_MOST = 16

#: A question that the options answer: a name, and the word or zero that it may hold. With None, it is
#: whether an input is given or two values are equal. A step stands for the question whether that term is absent.
Question: TypeAlias = tuple[str, float | str | None] | Expr


class Variant(NamedTuple):
    """One printed form of an equation, `body`, which applies where `when` holds.

    `labels` name the branches that were taken to reach it, such as "equal flanges".
    """

    when: Expr
    body: Expr
    labels: tuple[str, ...] = ()
    #: The comparison of numbers that selects this form, which is printed after "since".
    because: Expr | None = None

    @property
    def is_zero(self) -> bool:
        """Whether the options alone make this form of the equation the constant 0."""
        return _is_zero(self.body) and self.because is None


def _is_zero(expr: Expr) -> bool:
    return expr.op == "const" and not isinstance(expr.data, str | bool) and expr.data == 0


def both(first: Expr, second: Expr) -> Expr:
    """Return the condition that `first` and `second` both hold, written as an IF.

    Excel's AND would compute `second` even where `first` is false, and `second` may then be an error.
    """
    if first.op == "const" or second.op == "const":
        known, other = (first, second) if first.op == "const" else (second, first)
        return other if known.data else NEVER
    return node(piecewise(("", first, second), ("", OTHERWISE, False)))


def either(*conditions: Expr) -> Expr:
    """Return the condition that any of `conditions` holds, written as nested IFs. With no conditions it is never
    true.
    """
    if any(one.op == "const" and one.data for one in conditions):
        return ALWAYS
    *rest, last = [one for one in dict.fromkeys(conditions) if one.op != "const"] or [NEVER]
    return node(piecewise(*(("", one, True) for one in rest), ("", OTHERWISE, last))) if rest else last


def opposite(condition: Expr) -> Expr:
    """Return the expression "not `condition`", simplified if the condition is a constant or is itself a "not"."""
    if condition.op == "const":
        return NEVER if condition.data else ALWAYS
    return condition.args[0] if condition.op == "not" else Expr("not", (condition,))


def denial(condition: Expr) -> Expr:
    """Return a condition's negation as a reader would write it: x ≤ y for x > y."""
    if condition.op in OPPOSITES:
        return Expr(OPPOSITES[condition.op], condition.args)
    if condition.op in ("and", "or"):
        return Expr("or" if condition.op == "and" else "and", tuple(map(denial, condition.args)))
    return opposite(condition)


def _question(expr: Expr) -> Question | None:
    if expr.op == "given" and expr.args[0].op == "input":
        return expr.args[0].data.name, None
    if is_equality(expr):
        return symbolic("SI")(expr), None
    if expr.op in ("=", "<>") and expr.args[0].op in ("input", "step") and expr.args[1].op == "const":
        left, right = expr.args
        if isinstance(right.data, str) or right.data == 0:
            return (left.data.name if left.op == "input" else f"step {left.data.key}"), right.data
    return None


def is_settled(condition: Expr) -> bool:
    """Return whether a condition only tests options, and compares no sizes or forces by magnitude.

    Such a test asks which word was chosen, whether an input is given or zero, or whether two values are equal.
    """
    joins = condition.op in ("and", "or", "not")
    return _question(condition) is not None or (joins and all(map(is_settled, condition.args)))


class _Settler:
    """Simplifies an expression, given yes or no answers to some questions on its options, such as "is bf_t given?".

    Call it with the expression. `open` then holds the first question that had no answer, or None, and `labels` the
    names of the branches that were taken.
    """

    def __init__(self, answers: Mapping[Question, bool], absent: Mapping[Expr, Expr]) -> None:
        self._answers, self._absent = answers, absent
        self.labels: list[str] = []
        self.open: tuple[Question, Expr] | None = None

    def _answer(self, question: Question, condition: Expr) -> bool | None:
        if question in self._answers:
            return self._answers[question]
        if isinstance(question, tuple) and isinstance(question[1], str):
            chosen = (other for other, yes in self._answers.items() if yes and isinstance(other, tuple))
            if any(name == question[0] and isinstance(word, str) for name, word in chosen):
                return False
        self.open = self.open or (question, condition)
        return None

    def __call__(self, expr: Expr) -> Expr:
        op = expr.op
        if op in ("const", "input", "step", "item"):
            return expr
        if question := _question(expr):
            answer = self._answer(question, Expr("=", expr.args) if op == "<>" else expr)
            return expr if answer is None else node(answer != (op == "<>"))
        if op == "piecewise":
            return self._branches(expr)
        args = [self(expr.args[0])] if expr.args else []
        if op in ("and", "or") and args[0].op == "const" and bool(args[0].data) == (op == "or"):
            return args[0]
        args += [self(arg) for arg in expr.args[1:]]
        if op == "not" and args[0].op == "const":
            return opposite(args[0])
        if op in ("and", "or") and (known := [arg for arg in args if arg.op == "const"]):
            other = args[1] if args[0] is known[0] else args[0]
            return known[0] if bool(known[0].data) == (op == "or") else other
        if op in ("+", "-") and self._vanishes(args[1]):
            return args[0]
        return args[1] if op == "+" and self._vanishes(args[0]) else Expr(op, tuple(args), expr.data)

    def _vanishes(self, term: Expr) -> bool:
        return _is_zero(term) or (term in self._absent and bool(self._answer(term, self._absent[term])))

    def _branches(self, expr: Expr) -> Expr:
        left: list[tuple[str, Expr, Expr]] = []
        for label, condition, value in branches(expr):
            settled = ALWAYS if condition is None else self(condition)
            if settled.op != "const":
                left.append((label, settled, self(value)))
            elif settled.data and left:
                return node(piecewise(*left, (label, OTHERWISE, self(value))))
            elif settled.data:
                self.labels.append(label)
                return self(value)
        raise AssertionError(
            "No branch of a piecewise equation applied, though its last branch always should."
        )


def _forms(
    body: Expr, absent: Mapping[Expr, Expr], answers: Mapping[Question, bool], when: Expr
) -> Iterator[Variant]:
    settle = _Settler(answers, absent)
    settled = settle(body)
    if settle.open is None:
        yield Variant(when, settled, tuple(dict.fromkeys(filter(None, settle.labels))))
        return
    question, condition = settle.open
    yield from _forms(body, absent, {**answers, question: True}, both(when, condition))
    yield from _forms(body, absent, {**answers, question: False}, both(when, opposite(condition)))


def variants(body: Expr, absent: Mapping[Expr, Expr]) -> list[Variant]:
    """Return a list of the simpler forms that the equation `body` takes under the different choices of options.

    Each form has the condition under which it applies, and exactly one applies to a panel. If there would be too many,
    the only form is the whole equation. `absent` maps some earlier steps to the condition that the step is zero. Such a
    step is then left out of a sum.
    """
    show = symbolic("SI")
    for known in (absent, {}):
        found: dict[str, Variant] = {}
        for count, form in enumerate(_forms(body, known, {}, ALWAYS)):
            if same := found.get(text := show(form.body)):
                labels = tuple(label for label in same.labels if label in form.labels)
                form = Variant(either(same.when, form.when), same.body, labels)
            found[text] = form
            if len(found) > _MOST or count > 8 * _MOST:
                break
        else:
            forms = list(found.values())
            return forms if len(forms) > 1 else [forms[0]._replace(when=ALWAYS)]
    return [Variant(ALWAYS, body)]


def _follows(first: Expr, second: Expr) -> bool:
    """Return whether the comparison `first` follows from `second`, as x > 6 does from x > 12."""
    if first.op != second.op or first.op not in (">", ">="):
        return False
    # Simplifying an equation copies its terms, so equal terms need not be the same object.
    show = symbolic("SI")
    if show(first.args[0]) != show(second.args[0]):
        return False
    low, high = first.args[1], second.args[1]
    return low.op == high.op == "const" and float(low.data) <= float(high.data)


def by_branch(variant: Variant) -> Iterator[Variant]:
    """Split a piecewise equation, and yield each branch as an equation that a calc sheet can print alone.

    Each has the condition under which it applies, and the comparisons to print after "since", as in "since λ > 1.08".
    """
    when, reasons = variant.when, list[Expr]()
    for label, condition, value in branches(variant.body):
        because, *more = reasons if condition is None else [*reasons, condition]
        for reason in more:
            because = Expr("and", (because, reason))
        taken = when if condition is None else both(when, condition)
        yield Variant(taken, value, tuple(filter(None, (*variant.labels, label))), because)
        if condition is not None:
            when, denied = both(when, opposite(condition)), denial(condition)
            reasons = [*(reason for reason in reasons if not _follows(reason, denied)), denied]
