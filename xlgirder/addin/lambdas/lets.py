"""Writes an expression tree as an Excel LET formula, or as several where one would be beyond Excel's limits."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlgirder.addin.lambdas.formulas import TABLES, named, uses
from xlgirder.addin.lambdas.names import Names
from xlgirder.addin.lambdas.syntax import MOST_CHARACTERS, MOST_VARIABLES, call, length
from xlgirder.calc.expr import Expr, walk
from xlgirder.calc.printers import ExcelPrinter

#: An expression gets its own variable if it is used twice and has more than `_SHARED` nodes, or if it has more
#: than `_HEAVY` nodes, or more than `_DEEP` levels of nested calls.
_SHARED, _HEAVY, _DEEP = 3, 70, 24
#: If an operation's operands have more nodes than this in all, each large operand gets its own variable.
_CROWDED = 160
#: Characters of a LET that are left for its parameters and brackets.
_SPARE = 700
#: The most recorded values of one LET, which are the arguments of one function.
_MOST_RECORDED = 250

_print = ExcelPrinter(lambda expr: expr.data.symbol, "SI")


class _Line(NamedTuple):
    """One variable of an Excel LET formula: its name, its formula, and the other variables that the formula reads.

    The name is empty for a value that is only output, for XG.GIRDER_STEPS to show.
    """

    name: str
    formula: str
    reads: list[str]
    #: Whether it may hold an array, which cannot be an item of a row.
    table: bool


class _Inline(NamedTuple):
    """A subexpression as it will be written in a LET formula, with the measures that decide if it needs a variable.

    `weight` is about its number of nodes, `depth` is its levels of nested calls, and `table` is true for an array.
    """

    expr: Expr
    weight: int = 1
    depth: int = 0
    table: bool = False


class Record(NamedTuple):
    """The intermediate `values` that a LAMBDA also returns, for XG.GIRDER_STEPS, when the formula `wanted` is TRUE.

    The LAMBDA then gives a row of these values followed by its usual answer, with any error among the values as
    text.
    """

    wanted: str = ""
    values: Sequence[Expr] = ()


def _lines(root: Expr, labels: Mapping[Expr, str], recorded: Sequence[Expr]) -> list[_Line]:
    """Break the expression `root` into the variables of an Excel LET, and return them in order, with the result last.

    `labels` has the names for subexpressions that must get a variable. Each expression in `recorded` is an
    intermediate value to output. It gets an unnamed entry in the list, as early as its value is known.
    """
    lines: list[_Line] = []
    variables: set[str] = set()
    done: dict[Expr, _Inline] = {}
    marks = [Expr("recorded", (value,)) for value in recorded]
    counts = uses([*marks, root])

    def write(name: str, expr: Expr) -> None:
        body = done[expr].expr
        read = (part.data.symbol for part in walk([body], stop=("step",)) if part.op == "step")
        formula = _print(body) if name else call("_XG.PUT", _print(body))
        lines.append(
            _Line(name, formula, [one for one in read if one.lower() in variables], done[expr].table)
        )

    def set_apart(expr: Expr) -> None:
        # The underscore keeps it from a cell's address and from the parameters. Excel ignores case.
        name = stem = "_" + re.sub(r"\W|^xl", "_", labels.get(expr, str(len(variables))), flags=re.ASCII)
        number = 1
        while name.lower() in variables:
            number += 1
            name = f"{stem}_{number}"
        write(name, expr)
        variables.add(name.lower())
        done[expr] = _Inline(named(name), table=done[expr].table)

    for expr in walk([*marks, root], stop=("step",)):
        if expr.op == "recorded":
            write("", *expr.args)
            continue
        if expr.op in ("step", "const"):
            done[expr] = _Inline(expr, 1 + len(expr.data) // 16 if isinstance(expr.data, str) else 1)
            continue
        if sum(done[arg].weight for arg in expr.args) > _CROWDED:
            for arg in expr.args:
                if done[arg].weight > _SHARED and not done[arg].table:
                    set_apart(arg)
        args = [done[arg] for arg in expr.args]
        nesting = len(args) // 2 if expr.op == "piecewise" else 1
        weight = 1 + sum(arg.weight for arg in args) * (2 if expr.op == "not_above" else 1)
        depth = nesting + max((arg.depth for arg in args), default=0)
        table = expr.op in TABLES or any(arg.table for arg in args)
        done[expr] = _Inline(Expr(expr.op, tuple(arg.expr for arg in args), expr.data), weight, depth, table)
        shared = counts.get(expr, 0) > 1 and weight > _SHARED
        if expr is not root and (expr in labels or shared or weight > _HEAVY or depth > _DEEP):
            set_apart(expr)
    set_apart(root)
    return lines


def _let(pairs: Sequence[tuple[str, str]], result: str) -> str:
    return call("LET", *(f"{name},{formula}" for name, formula in pairs), result) if pairs else result


def _parts(lines: list[_Line], readers: list[_Line]) -> list[list[_Line]]:
    """Split the variables `lines` of an Excel LET into consecutive lists, each short enough for one defined name.

    The length allows for passing values on to later lists. `readers` are further variables that are not split here,
    but come afterwards and may need those values.
    """
    last_read = {name: at for at, line in enumerate([*lines, *readers]) for name in line.reads}
    parts: list[list[_Line]] = [[]]
    known: set[str] = set()
    handed: dict[str, int] = {}
    size = 0
    for at, line in enumerate(lines):
        while True:
            taken = set(line.reads) - known
            more = length(f"{line.name},{line.formula},")
            more += sum(length(f"{name},_XG.GET(part10,100),") for name in taken)
            handed = {name: cost for name, cost in handed.items() if last_read.get(name, 0) > at}
            handed[line.name] = length(f"_XG.PUT({line.name}),")
            fits = size + more + sum(handed.values()) <= MOST_CHARACTERS - _SPARE
            fits &= len(parts[-1]) < _MOST_RECORDED
            if not parts[-1] or (fits and len(known | taken) < MOST_VARIABLES - 1):
                break
            parts.append([])
            known, handed, size = set(), {}, 0
        parts[-1].append(line)
        known |= {line.name, *taken}
        size += more
    return parts


def define(
    names: Names,
    stem: str,
    parameters: Sequence[str],
    root: Expr,
    labels: Mapping[Expr, str],
    record: Record | None = None,
) -> str:
    """Define an Excel LAMBDA of `parameters` that computes the expression `root`, and return the LAMBDA's name.

    `stem` starts the name, `labels` names the LET variables, and `record` has intermediate values that may be output
    too. A formula that is too long for one defined name is split among several LAMBDAs, which are called in turn.
    Each but the last returns either a piece of a table, or a row of the values that later ones need followed by its
    values for `record`.
    """
    asked, recorded = record or Record()
    *lines, answer = _lines(root, labels, recorded)

    def ending(pairs: list[tuple[str, str]], before: list[str]) -> str:
        """Return a LET formula of the (name, formula) `pairs`, whose result is the last pair's value.

        When the working is asked for, the result is a row of the formulas `before` and then that value.
        """
        name, formula = pairs[-1]
        if not before:
            return _let(pairs[:-1], formula)
        return _let(pairs, call("IF", asked, call("HSTACK", *before, name), name))

    if tables := [line for line in lines if line.table]:
        parts = _parts([line for line in lines if not line.table], [*tables, answer])
        parts = [part for part in parts if part] + [[line] for line in (*tables, answer)]
    else:
        parts = _parts([*lines, answer], [])
    places: dict[str, tuple[str, str]] = {}
    calls: list[tuple[str, str]] = []
    records: list[str] = []
    for number, part in enumerate(parts, 1):
        taken = dict.fromkeys(name for line in part for name in line.reads if name in places)
        pairs = [(name, places[name][1]) for name in taken]
        pairs += [(line.name, line.formula) for line in part if line.name]
        values = [line.formula for line in part if not line.name]
        row = f"part{number}"
        if number == len(parts) or part[-1].table:
            body = ending(pairs, values)
            places[part[-1].name] = row, row
        else:
            wanted = {name for later in parts[number:] for line in later for name in line.reads}
            handed = [line.name for line in part if line.name in wanted]
            places |= {name: (row, call("_XG.GET", row, at)) for at, name in enumerate(handed, 1)}
            items = [call("_XG.PUT", name) for name in handed]
            if values:
                items.append(call("IF", asked, call("HSTACK", *values), 0))
                records.append(call("DROP", row, 0, len(handed)) if handed else row)
            body = _let(pairs, call("HSTACK", *items))
        if len(parts) == 1:
            return names.define(stem, parameters, body)
        own = [*parameters, *dict.fromkeys(places[name][0] for name in taken)]
        calls.append((row, call(names.define(f"{stem}_PART{number}", own, body), *own)))
    return names.define(stem, parameters, ending(calls, records))
