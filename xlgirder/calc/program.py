"""Evaluating expression trees on numbers or arrays."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from xlgirder.calc.expr import OPERATIONS, Expr, Value, node, walk
from xlgirder.calc.solving import Solution, solve
from xlgirder.calc.trace import recording

#: Where an entry comes from: an input's name, and whether it is the number or the word.
Source = tuple[str, bool]


def _item(index: int, solution: Solution) -> Value:
    return solution.values[index]


def constant(value: float | str) -> Value:
    """Return a number or a boolean as a numpy scalar, so that dividing by zero raises no exception. A text is
    unchanged.
    """
    if isinstance(value, str):
        return value
    return np.bool_(value) if isinstance(value, bool) else np.float64(value)


def _distinct(outputs: Sequence[Expr]) -> tuple[list[tuple[Expr, tuple[int, ...]]], list[int]]:
    """Flatten the expression trees `outputs` into a list of operations, in which a repeated term appears only once.

    Return that list, whose items are (node, the list indexes of its operands), and the list index of each output.
    """
    operations: list[tuple[Expr, tuple[int, ...]]] = []
    places: dict[Expr, int] = {}
    known: dict[tuple[object, ...], int] = {}
    for expr in walk(outputs):
        operands = tuple(places[arg] for arg in expr.args)
        if expr.op in ("input", "step"):
            places[expr] = operands[0]
            continue
        data = None if expr.op == "piecewise" else expr.data
        places[expr] = known.setdefault((expr.op, operands, type(data), data), len(operations))
        if places[expr] == len(operations):
            operations.append((expr, operands))
    return operations, [places[expr] for expr in outputs]


class Program:
    """A list of numpy operations that computes the expressions `outputs`, working out each repeated term only once.

    Call it with the inputs' values to get a list of the outputs' values. An output that is a call of a numerical solver
    gives each panel's reason for failure, or "".
    """

    def __init__(self, outputs: Sequence[Expr], *, rehearsal: bool = False) -> None:
        """Compile the expressions `outputs` into a list of numpy operations.

        With `rehearsal`, any numerical solver only counts its estimated time against the limit, and solves nothing.
        """
        specials: dict[str, Callable[..., Value]] = {"solve": solve, "item": _item}
        if rehearsal:
            specials["solve"] = partial(solve, rehearsal=True)
        operations, results = _distinct(outputs)
        self._memory: list[Value] = [
            constant(expr.data) if expr.op == "const" else None for expr, _ in operations
        ]
        self._sources = [(place, expr.data) for place, (expr, _) in enumerate(operations) if expr.op == "raw"]
        self._code: list[tuple[int, Callable[..., Value], Callable[[list[Value]], Value], bool]] = []
        # A result overwrites one that is no longer needed, so that few arrays are alive at a time.
        last_use = {used: place for place, (_, operands) in enumerate(operations) for used in operands}
        last_use |= dict.fromkeys(results, len(operations))
        slots, free = list(range(len(operations))), list[int]()
        for place, (expr, operands) in enumerate(operations):
            if operands:
                free += [slots[used] for used in set(operands) if last_use[used] == place]
                slots[place] = free.pop() if free else place
                special = specials.get(expr.op)
                function = partial(special, expr.data) if special else OPERATIONS[expr.op]
                fetch = operator.itemgetter(*(slots[used] for used in operands))
                self._code.append((slots[place], function, fetch, len(operands) == 1))
        self._outputs = [(slots[at], expr.op == "solve") for at, expr in zip(results, outputs, strict=True)]

    def seconds(self, panels: int) -> float:
        """Return about how many seconds it takes to compute this many panels, not counting any numerical solver."""
        return len(self._code) * (1e-6 + 2e-9 * panels)

    def __call__(self, sources: Mapping[Source, Value] | Mapping[int, Value]) -> list[Value]:
        memory = self._memory.copy()
        for slot, key in self._sources:
            memory[slot] = sources[key]
        # Branches that are not taken may divide by zero.
        with np.errstate(all="ignore"):
            for slot, function, operands, single in self._code:
                memory[slot] = function(operands(memory)) if single else function(*operands(memory))
        return [memory[slot].failure if solved else memory[slot] for slot, solved in self._outputs]


def compiled(function: Callable[..., Value], arguments: int) -> Callable[..., Value]:
    """Return a faster version of `function`, for the inner loop of a numerical solver.

    `arguments` is how many numbers or arrays the function takes. It may use only the operations that equations may use.
    It is recorded once as an expression tree, so that repeated terms are computed once.
    """
    with recording():
        result = function(*(Expr("raw", data=n) for n in range(arguments)))
    several = isinstance(result, tuple)
    program = Program([node(value) for value in (result if several else (result,))])

    def run(*args: Value) -> Value:
        if isinstance(args[0], Expr):
            return function(*args)
        values = program(dict(enumerate(args)))
        return tuple(values) if several else values[0]

    return run


def _taken(args: list[Expr]) -> Expr:
    """Return a piecewise expression without the branches that constant conditions rule out.

    `args` are condition, value, condition, value, ..., default. If only one value is left, it is returned alone.
    """
    open_: list[Expr] = []
    last = args[-1]
    for condition, value in zip(args[:-1:2], args[1::2], strict=True):
        if condition.op != "const":
            open_ += condition, value
        elif condition.data:
            last = value
            break
    return Expr("piecewise", (*open_, last)) if open_ else last


def _fold(expr: Expr, args: list[Expr]) -> Expr:
    known = [arg for arg in args if arg.op == "const"]
    if expr.op in ("input", "step"):
        return args[0]
    if expr.op == "piecewise":
        return _taken(args)
    if expr.op in OPERATIONS and len(known) == len(args):
        return node(np.asarray(OPERATIONS[expr.op](*(constant(arg.data) for arg in args))).item())
    if expr.op in ("and", "or") and known:
        decides = bool(known[0].data) == (expr.op == "or")
        other = args[1] if args[0] is known[0] else args[0]
        return known[0] if decides else other
    return Expr(expr.op, tuple(args), expr.data) if args else expr


def folded(outputs: Sequence[Expr], same: Mapping[Source, float | str]) -> list[Expr]:
    """Return the expressions `outputs` simplified, by putting constants in place of some inputs.

    `same` gives the value of each input that is the same for every panel. Terms that become constant are computed, and
    branches that cannot apply are dropped.
    """
    done: dict[Expr, Expr] = {}
    with np.errstate(all="ignore"):
        for expr in walk(outputs):
            fixed = expr.op == "raw" and expr.data in same
            done[expr] = node(same[expr.data]) if fixed else _fold(expr, [done[arg] for arg in expr.args])
    return [done[expr] for expr in outputs]
