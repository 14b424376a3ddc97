"""Finding the maximum of a smooth curve, for many panels at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from xlgirder.calc.expr import OPERATIONS, Expr, Value, node

_select = OPERATIONS["piecewise"]
_MOST_ROUNDS = 60
#: A slope this small counts as the maximum. The error in the height is then of the order of its square.
LEVEL = 1e-6


@dataclass(frozen=True)
class Traceable:
    """A wrapper that marks a solver's function as one that can also be written as an Excel LAMBDA.

    The function may use only the operations that equations may use, and `peak`. Calling the wrapper calls it.
    """

    function: Callable[..., Value]

    def __call__(self, *args: Value) -> Value:
        return self.function(*args)


def peak(slope: Callable[..., Value], low: Value, high: Value, args: Sequence[Value]) -> Value:
    """Return the x between `low` and `high` at which a curve is greatest: where `slope(x, *args)` falls through
    zero, or else the higher end.

    `args` are 1-D arrays of one length, or expressions, and the slope is of the order of 1. This is regula
    falsi with the Anderson-Björck scaling. scipy's root finders take longer to import than a thousand cells
    take to compute.
    """
    if isinstance(args[0], Expr):
        return Expr("peak", tuple(map(node, (low, high, *args))), slope)
    low, high = (np.full(len(args[0]), end) for end in (low, high))
    found = np.full(len(low), np.nan)
    if len(low) == 1:
        # numpy's scalars are several times quicker than its arrays of one.
        low, high, args = low[0], high[0], [arg[0] for arg in args]
    old, new, f_old, f_new = low, high, slope(low, *args), slope(high, *args)
    x = _select(f_old > LEVEL, high, low)
    going, rows = (f_old > LEVEL) & (f_new < -LEVEL), np.arange(len(found))
    for count in range(_MOST_ROUNDS):
        if not (going.all() if going.ndim else going):
            found[rows] = x
            if not going.any():
                return found
            rows, old, new, f_old, f_new, *args = (v[going] for v in (rows, old, new, f_old, f_new, *args))
        # A slope that is level and then steep defeats interpolation, so stragglers are bisected.
        x = new - f_new * (new - old) / (f_new - f_old) if count < 10 else (old + new) / 2
        f = slope(x, *args)
        crossed, shrink = f * f_new < 0, 1 - f / f_new
        going = abs(f) > LEVEL
        old, f_old = (
            _select(crossed, new, old),
            _select(crossed, f_new, shrink > 0.5, f_old * shrink, f_old / 2),
        )
        new, f_new = x, f
    found[rows] = _select(going, np.nan, x)
    return found
