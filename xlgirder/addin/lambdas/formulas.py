"""Rewrites a calculation's expression tree in Excel's operations, so that Excel's errors behave as Python's NaN.

The result is again an expression tree. A node whose operation `calc` does not define, such as "HSTACK", is printed
as a call of the Excel function of that name.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence

from xlgirder.calc import GIVEN, NONE, Input, Label, Value
from xlgirder.calc.expr import Expr, node, walk
from xlgirder.calc.search import Traceable
from xlgirder.calc.trace import recording

#: The functions that give an array.
TABLES = ("HSTACK", "VSTACK", "_XG.CHECK_ROW")
_COMPARISONS = ("<", "<=", ">", ">=", "=", "<>", "not_above")
#: The most branches or pieces of text that one expression takes. The rest nest within it.
_WIDEST = 12
#: The body of a step that is only a variable.
_NOTHING = node(0)


def fn(name: str, *args: Value) -> Expr:
    """Return an expression that calls the Excel function or hidden LAMBDA called `name` on `args`."""
    return Expr(name, tuple(map(node, args)))


def named(name: str) -> Expr:
    """Return an expression that refers to the LET variable or LAMBDA parameter called `name`."""
    return Expr("step", (_NOTHING,), Label(name, NONE, ""))


_ENTRIES = named("entries")


def joined(function: str, parts: Sequence[Value]) -> Expr:
    """Return an expression that joins `parts` by `function`, "CONCAT" or "VSTACK", nesting calls if there are many."""
    most = _WIDEST // 2 if function in TABLES else _WIDEST
    if len(parts) > most:
        return joined(
            function, [joined(function, parts[at : at + most]) for at in range(0, len(parts), most)]
        )
    return fn(function, *parts) if parts else node("")


def cases(*flat: Value) -> Expr:
    """Return an expression for the first value whose condition holds.

    The arguments are condition, value, condition, value, ..., default.
    """
    return fn("piecewise", *flat) if len(flat) > 1 else node(flat[0])


def by_formula(solve: Expr) -> bool:
    """Return whether the numerical solver that `solve` calls can be written as an Excel formula: it is `Traceable`."""
    return isinstance(solve.data.plain, Traceable)


class Translation:
    """Rewrites a calculation's expression trees in Excel's operations. Call it on an expression to get the new tree.

    Equal subexpressions share one node. The formulas read `inputs`, in order, from the row variable `entries`, which
    holds a number, a word or "" for each. `search` takes a curve's slope function and its number of further
    arguments, and returns the name of a LAMBDA that finds the curve's peak. `labels` maps each new node that is an
    input or a step to a name for its LET variable. The operation "blank" only marks its operand as possibly blank.
    """

    def __init__(self, inputs: Mapping[str, Input], search: Callable[[Value, int], str]) -> None:
        self._inputs, self._search = inputs, search
        self.labels: dict[Expr, str] = {}
        self._done: dict[Expr, Expr] = {}
        self._nodes: dict[tuple[object, ...], Expr] = {}
        #: The translated nodes that are #N/A where an optional input is blank, or a solver was not wanted.
        self._blank: set[Expr] = set()

    def __call__(self, root: Expr) -> Expr:
        pending = [root]
        while pending:
            expr = pending[-1]
            waiting = () if expr.args and expr.args[0] is _NOTHING else expr.args
            if expr in self._done:
                pending.pop()
            elif missing := [arg for arg in waiting if arg not in self._done]:
                pending += missing
            else:
                self._done[expr] = self._translated(expr, [self._done[arg] for arg in waiting])
        return self._done[root]

    def _node(self, op: str, *args: Expr, data: object = None) -> Expr:
        made = self._nodes.setdefault((op, *map(id, args), type(data), data), Expr(op, args, data))
        passed_on = (*args[1::2], args[-1]) if op == "piecewise" else args
        if op in ("_XG.NUMBER", "NA") or (
            op not in ("IFNA", "given") and self._blank.intersection(passed_on)
        ):
            self._blank.add(made)
        return made

    def _constant(self, value: float | str) -> Expr:
        if isinstance(value, float) and not math.isfinite(value):
            return self._node("NA") if math.isnan(value) else self._constant(math.copysign(1e300, value))
        return self._node("const", data=value)

    def _translated(self, expr: Expr, args: list[Expr]) -> Expr:
        op = expr.op
        if op == "const":
            return self._constant(expr.data)
        if op == "raw":
            return self._raw(self._inputs[expr.data[0]], expr.data[1])
        if op in ("input", "step"):
            if not args:
                return expr
            self.labels.setdefault(args[0], expr.data.name if op == "input" else expr.data.key)
            return args[0]
        if op == "blank":
            self._blank.add(args[0])
            return args[0]
        if op == "solve":
            return self._solved(expr)
        if op == "item":
            return args[0].args[int(expr.data)]
        if op == "peak":
            return self._node(self._search(expr.data, len(args) - 2), *args)
        # AND and OR would evaluate both sides, and the first often guards the second.
        if op == "and":
            return self._node("piecewise", *args, self._constant(False))
        if op == "or":
            return self._node("piecewise", args[0], self._constant(True), args[1])
        if op == "given" and args[0].op == "_XG.NUMBER":
            return self._node(op, *args[0].args)
        if op == "piecewise":
            return self._piecewise(args)
        return self._compared(op, args) if op in _COMPARISONS else self._node(op, *args)

    def _piecewise(self, args: list[Expr]) -> Expr:
        if len(args) > 2 * _WIDEST + 1:
            args = [*args[: 2 * _WIDEST], self._piecewise(args[2 * _WIDEST :])]
        if [arg.op for arg in args[:2]] == ["given", "_XG.NUMBER"] and args[0].args[0] is args[1].args[0]:
            # The branch that "is given" guards cannot be blank.
            args[1] = args[0].args[0]
        return self._node("piecewise", *args)

    def _compared(self, op: str, args: list[Expr]) -> Expr:
        # IronCalc loses the brackets of a comparison within another.
        truths = self._constant(True), self._constant(False)
        made = self._node(
            op, *(self._node("piecewise", x, *truths) if x.op in _COMPARISONS else x for x in args)
        )
        return self._node("IFNA", made, self._constant(op == "<>")) if made in self._blank else made

    def _raw(self, declared: Input, as_number: bool) -> Expr:
        entry = self(fn("INDEX", _ENTRIES, 1, list(self._inputs).index(declared.name) + 1))
        always = not declared.choices and (declared.required or declared.constant("SI") is not None)
        self.labels.setdefault(
            entry, declared.name if always or not declared.numeric else f"{declared.name}_entry"
        )
        if not as_number:
            is_number = self._node("given", entry)
            return (
                self._node("piecewise", is_number, self._constant(GIVEN), entry)
                if declared.numeric
                else entry
            )
        return entry if always else self._node("_XG.NUMBER", entry)

    def _solved(self, solve: Expr) -> Expr:
        """Return an expression node with one operand for each result of the numerical solver that `solve` calls.

        A result is #N/A if the solver cannot be written as an Excel formula, or if the panel does not use the
        solver.
        """
        when, *given = solve.args
        results: list[Value] = [fn("NA")] * len(solve.data.labels)
        if by_formula(solve):
            with recording():
                found = solve.data.plain(*given)
            results = [cases(when, x, fn("NA")) for x in (found if isinstance(found, tuple) else (found,))]
        return Expr("results", tuple(map(self, results)))


def uses(roots: Sequence[Expr]) -> dict[Expr, int]:
    """Return a dict from each subexpression of the expressions `roots` to the number of times that it is an operand."""
    counts: dict[Expr, int] = {}
    for expr in walk(roots, stop=("step",)):
        if expr.op != "step":
            for arg in expr.args:
                counts[arg] = counts.get(arg, 0) + 1
    return counts
