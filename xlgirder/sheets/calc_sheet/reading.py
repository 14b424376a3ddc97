"""Deciding which steps a calc sheet prints for a panel.

The sheet prints the headline strength, the numbers of each check that was done, and the steps that no other step
uses, such as advice. It also prints every step that a printed equation names. So a row is hidden only where the
verdict does not depend on it.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from operator import is_

from xlgirder.calc import NONE, Label, Method
from xlgirder.calc.expr import Expr, branches, given, node, walk
from xlgirder.calc.printers import readable
from xlgirder.calc.units import Unit
from xlgirder.sheets.calc_sheet.variants import ALWAYS, Variant, both, by_branch, either, opposite, variants

#: Branches on numbers are printed together, so that a small edit hides nothing. They are printed alone only
#: if they take more lines than this, or if one of them needs this many steps of its own, or opens a rare part.
_MOST_LINES, _STEPS_OF_A_PART = 3, 3
_CHARACTERS, _MOST_REASONS = 72, 8
_SHOWN = ("utilisation", "demand", "resistance")


def helper(title: str, body: Expr, unit: Unit = NONE) -> Expr:
    """Return an expression for `body` that a calc sheet computes once, in a hidden cell labelled `title`.

    A constant, or a step of the calculation that has a cell already, is returned unchanged.
    """
    return (
        body if body.op in ("const", "step") else Expr("step", (body,), Label("", unit, title, listed=False))
    )


def _any_of(step: Expr, reasons: list[Expr]) -> Expr:
    """Return the condition for printing a step of the working, which is that any of the conditions `reasons` holds.

    If there are many, they are worked out in hidden cells, to keep each formula short.
    """
    if len(reasons) <= _MOST_REASONS or either(*reasons) is ALWAYS:
        return either(*reasons)
    title = f"A reason to print {step.data.symbol}"
    own = [helper(title, reason) for reason in reasons]
    runs = (own[at : at + _MOST_REASONS] for at in range(0, len(own), _MOST_REASONS))
    return either(*(helper(title, either(*run)) for run in runs))


def named_in(*exprs: Expr | None) -> list[Expr]:
    """Return the calculation steps that the expressions `exprs` name directly, not those that they use in turn."""
    roots = [expr for expr in exprs if expr is not None]
    return [expr for expr in walk(roots, stop=("step", "input")) if expr.op == "step"]


class Reading:
    """The rules for which steps of a method's calculation a calc sheet prints, and in which form.

    `wanted` maps each step to the condition that it is printed. `variants` maps it to the simpler forms that its
    equation takes under the different options.
    """

    def __init__(self, method: Method) -> None:
        self._method, trace = method, method.trace
        steps = list(trace.steps.values())
        self._names = {step: named_in(step.args[0]) for step in steps}
        #: The heading of each step in a part that is printed only where it is read.
        self._rare: dict[Expr, str] = {}
        heading = ""
        for place, row in enumerate(trace.rows):
            if isinstance(row, str):
                when = trace.parts[place].when
                heading = row if when.op == "const" and not when.data else ""
            elif heading:
                self._rare[row] = heading
        self._roots = self._find_roots()
        #: The forms of each step's equation.
        self.variants: dict[Expr, list[Variant]] = {}
        self._absent: dict[Expr, Expr] = {}
        for step in steps:
            self.variants[step] = self._forms(step)
        #: The condition under which each step is printed.
        self.wanted: dict[Expr, Expr] = {}
        #: The steps that are printed in every case, or in every case where their solver is used.
        self.constant: set[Expr] = set()
        reasons: dict[Expr, list[Expr]] = {step: [] for step in steps}
        for step, when in self._roots:
            idle = self._absent.get(step) if step in self._unread else None
            reasons[step].append(when if idle is None else both(when, opposite(idle)))
        for step in reversed(steps):
            in_use = step.args[0].args[0].args[0] if step.args[0].op == "item" else ALWAYS
            if (read := _any_of(step, reasons[step])) is ALWAYS:
                self.constant.add(step)
            wanted = self.wanted[step] = helper(f"{step.data.symbol} is printed", both(in_use, read))
            forms = [] if step is method.results["utilisation"] else self.variants[step]
            names = [named_in(form.body, form.when) for form in forms]
            for other in dict.fromkeys(name for some in names for name in some):
                naming = [form for form, some in zip(forms, names, strict=True) if other in set(some)]
                where = [self._where(form, other) for form in naming]
                always = len(naming) == len(forms) and all(map(is_, where, (form.when for form in forms)))
                reasons[other].append(wanted if always else both(wanted, either(*where)))

    def _where(self, form: Variant, other: Expr) -> Expr:
        """Return the condition under which the step `other` must be printed because an equation refers to it.

        `form` is one simplified form of that equation, and the condition is that this form applies. If `other` was
        dropped from the form for being zero, it is printed only where it is not zero.
        """
        if other in self._absent and other not in set(named_in(form.body, form.because)):
            return both(form.when, opposite(self._absent[other]))
        return form.when

    def _find_roots(self) -> list[tuple[Expr, Expr]]:
        """Return a (step, condition) pair for each step that a calc sheet prints even if no other step uses it.

        These are the strength shown beside the status, the numbers of each check that is done, the values that decide
        whether it is done, and advice.
        """
        method, trace = self._method, self._method.trace
        roots = [(step, ALWAYS) for step in named_in(method.results["V_ult"])]
        for check in method.checks:
            done = helper(f"The check of {check.name} is done", node(check.done))
            roots += [(step, done) for step in named_in(*(check.shown[key] for key in _SHOWN))]
            for form in variants(node(check.done), {}):
                roots += [(step, form.when) for step in named_in(form.body, form.when)]
        listed = [row for row in trace.rows if isinstance(row, Expr)]
        read = {step for step, _ in roots} | self._reach(name for row in listed for name in self._names[row])
        self._unread = set(listed) - read - {method.results["utilisation"]}
        when = ALWAYS
        for place, row in enumerate(trace.rows):
            if isinstance(row, str):
                when = helper(f"{row} is of interest", trace.parts[place].when)
            elif row in self._unread:
                solved = node(given(row)) if row.args[0].op == "item" else ALWAYS
                roots.append((row, both(when, solved)))
        return roots

    def readers(self) -> dict[Expr, tuple[str, ...]]:
        """Return a dict from each step of a method's calculation to the names of the checks that may depend on it.

        The steps behind the strength shown beside the status count as the first check's. A step that only gives advice
        has no checks.
        """
        method = self._method
        starts = [named_in(node(check.done), *check.shown.values()) for check in method.checks]
        starts[0] += named_in(method.results["V_ult"])
        reached = {check.name: self._reach(some) for check, some in zip(method.checks, starts, strict=True)}
        return {step: tuple(name for name in reached if step in reached[name]) for step in self._names}

    def _reach(self, starts: Iterable[Expr], without: Expr | None = None) -> set[Expr]:
        """Return the set of the calculation steps `starts` and of all the steps that they use, directly or not.

        The step `without` may be in the set, but the steps that it uses are not followed.
        """
        found, pending = set[Expr](), list(starts)
        while pending:
            if (step := pending.pop()) not in found:
                found.add(step)
                if step is not without:
                    pending += self._names[step]
        return found

    def _forms(self, step: Expr) -> list[Variant]:
        if step is self._method.results["utilisation"]:
            return [Variant(ALWAYS, step.args[0])]
        forms = variants(step.args[0], self._absent)
        if len(forms) > 1 and (zeros := [form.when for form in forms if form.is_zero]):
            self._absent[step] = either(*zeros)
        return [one for form in forms for one in (by_branch(form) if self._apart(step, form) else [form])]

    def _apart(self, step: Expr, form: Variant) -> bool:
        """Return whether a calc sheet prints only the branch that applies of a piecewise equation, and not all of them.

        It does so if the equation is long, or if some branch needs much working that the others do not.
        """
        cases = branches(form.body)
        if len(cases) == 1:
            return False
        if sum(1 + len(line) // _CHARACTERS for line in readable(form.body, "SI")) > _MOST_LINES:
            return True
        opened = [{self._rare.get(name) for name in named_in(value)} for *_, value in cases]
        if set.union(*opened) - set.intersection(*opened) - {None, self._rare.get(step)}:
            return True
        conditions = named_in(*(condition for _, condition, _ in cases))
        anyway = self._reach([*(root for root, _ in self._roots), *conditions], without=step)
        own = [self._reach(named_in(value)) - anyway for *_, value in cases]
        return any(len(some - set.intersection(*own)) >= _STEPS_OF_A_PART for some in own)


reading = cache(Reading)
