"""The operations that equations may use, such as +, sqrt and piecewise.

Each computes on numbers and arrays. While a calculation is being recorded, it builds an expression tree instead, from
which a calc sheet's formulas are written.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from functools import reduce
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from xlgirder.calc.units import Unit

if TYPE_CHECKING:
    from xlgirder.calc.trace import Trace

#: A number, a text, an array of either, or an `Expr` that stands for one. An equation takes any of
#: them, and no narrower type would let it add, compare and index them all.
Value: TypeAlias = Any

#: The trace being recorded, if any.
RECORDING: ContextVar[Trace | None] = ContextVar("recording", default=None)

#: Rounding allowed for by `not_above`: 99 in / 33 in is not exactly 3 once both are in mm.
ROUNDING = 1e-12


def _is_not_nan(x: Value) -> Value:
    """Return whether a value, or each item of an array, is anything but NaN."""
    # Only NaN differs from itself. np.isnan refuses text, and is many times slower on a single number.
    return x == x  # noqa: PLR0124


def _select(*args: Value) -> Value:
    """Return the first value whose condition holds.

    The arguments are condition, value, condition, value, ..., default.
    """
    result = args[-1]
    for at in range(len(args) - 3, -1, -2):
        condition = args[at]
        if isinstance(condition, np.ndarray):
            result = np.where(condition, args[at + 1], result)
        elif condition:
            result = args[at + 1]
    return result


OPERATIONS: dict[str, Callable[..., Value]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
    "not_above": lambda x, limit: x <= limit + ROUNDING * abs(limit),
    "and": operator.and_,
    "or": operator.or_,
    "not": np.logical_not,
    "neg": operator.neg,
    "abs": operator.abs,
    "sqrt": np.sqrt,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "cot": lambda x: 1 / np.tan(x),
    "atan": np.arctan,
    "min": lambda *xs: reduce(np.minimum, xs),
    "max": lambda *xs: reduce(np.maximum, xs),
    "given": _is_not_nan,
    "piecewise": _select,
}


def _binary(op: str, *, swapped: bool = False) -> Callable[[Value, Value], Value]:
    def method(self: Value, other: Value) -> Value:
        return apply(op, other, self) if swapped else apply(op, self, other)

    return method


class _Arithmetic:
    __slots__ = ()
    __add__, __radd__ = _binary("+"), _binary("+", swapped=True)
    __sub__, __rsub__ = _binary("-"), _binary("-", swapped=True)
    __mul__, __rmul__ = _binary("*"), _binary("*", swapped=True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", swapped=True)
    __pow__, __rpow__ = _binary("^"), _binary("^", swapped=True)

    def __neg__(self) -> Value:
        return apply("neg", self)


class Expr(_Arithmetic):
    """A node of an expression tree: the operation `op`, its operands `args`, and `data` such as a constant's value.

    Besides the keys of `OPERATIONS`, `op` may be `const`, `raw` (a value as the user entered it), `input` or `step`
    (a named value, with one operand), `solve` (a numerical solver) or `item` (one result of a solver).
    """

    __slots__ = ("args", "data", "op")
    __array_ufunc__ = None

    def __init__(self, op: str, args: tuple[Expr, ...] = (), data: Any = None) -> None:
        self.op, self.args, self.data = op, args, data

    __lt__, __le__, __gt__, __ge__ = _binary("<"), _binary("<="), _binary(">"), _binary(">=")
    __eq__, __ne__ = _binary("="), _binary("<>")
    __and__, __rand__ = _binary("and"), _binary("and", swapped=True)
    __or__, __ror__ = _binary("or"), _binary("or", swapped=True)
    __hash__ = object.__hash__

    def __invert__(self) -> Value:
        return apply("not", self)

    def __abs__(self) -> Value:
        return apply("abs", self)

    def __bool__(self) -> bool:
        raise TypeError(
            "An equation cannot test a value with Python's `if`, `and` or `or`, because the calc sheet would keep only "
            "one branch. Use piecewise, & and |."
        )


class Known(Expr):
    """A constant that takes the place of an optional input, when a calculation is recorded without that input.

    Any expression that uses the constant is simplified at once, so the calc sheet has no rows that need the input.
    """

    __slots__ = ()

    def __init__(self, value: float | str) -> None:
        super().__init__("const", data=value)


class Constant(_Arithmetic, float):  # type: ignore[misc]
    """A number with a symbol (π) or a unit (235 MPa), which a calc sheet prints by that symbol or in the sheet's own
    units.
    """

    symbol: str | None
    unit: Unit | None

    def __new__(cls, value: float, *, symbol: str | None = None, unit: Unit | None = None) -> Constant:
        self = float.__new__(cls, value)
        self.symbol, self.unit = symbol, unit
        return self


def quantity(value: float, unit: Unit) -> Value:
    """Return a constant with a unit, for use in equations: `quantity(235, MPA)` is 235 MPa.

    `value` is in the SI form of `unit`, such as kN. A calc sheet in US units shows the constant converted.
    """
    return Constant(value * unit.factor("SI"), unit=unit)


pi: Value = Constant(math.pi, symbol="π")


def node(value: Value) -> Expr:
    """Return a value as an expression. A number or a text becomes a constant, and an expression is returned
    unchanged.
    """
    return value if isinstance(value, Expr) else Expr("const", data=value)


def _settled(op: str, args: tuple[Expr, ...], known: Known) -> Expr:
    """Return the expression for the operation `op` on `args`, simplified because the operand `known` is a constant.

    For example, "false and x" becomes false, x + 0 becomes x, and arithmetic on a blank (NaN) becomes NaN.
    """
    other = args[-1] if args[0] is known else args[0]
    if op in ("and", "or"):
        return known if bool(known.data) == (op == "or") else other
    is_blank = isinstance(known.data, float) and math.isnan(known.data)
    if is_blank or all(arg.op == "const" for arg in args):
        values = (np.asarray(arg.data if arg.op == "const" else math.nan) for arg in args)
        with np.errstate(all="ignore"):
            return Known(np.asarray(OPERATIONS[op](*values)).item())
    return other if op == "+" and known.data == 0 else Expr(op, args)


def apply(op: str, *args: Value) -> Value:
    """Return the result of the operation named `op`, such as "+" or "sqrt", on `args`.

    While a calculation is being recorded, or if any argument is an expression, the result is an expression tree.
    Otherwise it is computed at once.
    """
    if RECORDING.get() is not None or any(isinstance(arg, Expr) for arg in args):
        nodes = tuple(map(node, args))
        for arg in nodes:
            if type(arg) is Known and op != "piecewise":
                return _settled(op, nodes, arg)
        return Expr(op, nodes)
    return OPERATIONS[op](*(float(arg) if isinstance(arg, Constant) else arg for arg in args))


def _word(op: str) -> Callable[..., Value]:
    return lambda *args: apply(op, *args)


sqrt, sin, cos, tan, cot, atan = map(_word, ("sqrt", "sin", "cos", "tan", "cot", "atan"))
minimum, maximum = _word("min"), _word("max")
#: Whether an optional input holds a number.
given = _word("given")
#: `x <= limit`, forgiving rounding. For limits where the result jumps and round inputs land exactly.
not_above = _word("not_above")

OTHERWISE = True


def piecewise(*branches: tuple[str, Value, Value]) -> Value:
    """Return the value of the first branch whose condition holds, like an if / elif / else for each panel.

    Each branch is `(label, condition, value)`, where the label names the case on a calc sheet. The last condition must
    be `OTHERWISE`.
    """
    if branches[-1][1] is not OTHERWISE:
        raise TypeError("The last branch of a piecewise equation must have the condition OTHERWISE.")
    for at, (label, condition, value) in enumerate(branches):
        if type(condition) is Known:
            rest = ((label, OTHERWISE, value),) if condition.data else branches[at + 1 :]
            if at or len(rest) > 1:
                return piecewise(*branches[:at], *rest)
            only = node(rest[0][2])
            return Known(only.data) if only.op == "const" else only
    flat = [part for _, condition, value in branches[:-1] for part in (condition, value)]
    result = apply("piecewise", *flat, branches[-1][2])
    if isinstance(result, Expr):
        result.data = tuple(label for label, _, _ in branches)
    return result


def branches(expr: Expr) -> list[tuple[str, Expr | None, Expr]]:
    """Return the `(label, condition, value)` of each branch of an expression. The last branch's condition is None.

    An expression that is not piecewise counts as a single branch.
    """
    if expr.op != "piecewise":
        return [("", None, expr)]
    conditions = (*expr.args[:-1:2], None)
    return list(zip(expr.data, conditions, (*expr.args[1::2], expr.args[-1]), strict=True))


def ahead(label: str, condition: Value, value: Value, otherwise: Value) -> Value:
    """Return an expression that is `value` where `condition` holds, and `otherwise` elsewhere.

    `label` names the new case. If `otherwise` has cases too, the new one goes in front of them, so that a calc sheet
    prints one list of cases and not a nested one.
    """
    rest = ((name, OTHERWISE if when is None else when, x) for name, when, x in branches(node(otherwise)))
    return piecewise((label, condition, value), *rest)


def branch_number(expr: Expr) -> Expr:
    """Return an expression for which branch of the piecewise expression `expr` applies: 0 for the first, and so on."""
    cases = enumerate(branches(expr))
    return node(piecewise(*((name, OTHERWISE if when is None else when, n) for n, (name, when, _) in cases)))


def walk(roots: Iterable[Expr], stop: tuple[str, ...] = ()) -> Iterator[Expr]:
    """Yield each node of the expression trees `roots` once, with operands before the operations that use them.

    A node whose operation is named in `stop`, such as "step", is yielded without its operands.
    """
    seen: set[Expr] = set()
    pending = [(root, False) for root in reversed(list(roots))]
    while pending:
        expr, ready = pending.pop()
        if ready:
            yield expr
        elif expr not in seen:
            seen.add(expr)
            pending.append((expr, True))
            if expr.op not in stop:
                pending.extend((arg, False) for arg in reversed(expr.args))
