"""Finds the methods that hold each design code's rules, and hashes their formulas.

A code's rules are those of every `Method` that a module of this package holds, and whose name is the code's or starts
with it, as "en1993-weld" does. A new method is therefore listed without being registered.
"""

import pkgutil
from collections.abc import Iterable, Iterator
from functools import cache
from hashlib import sha256
from importlib import import_module

import xlgirder.methods.codes
from xlgirder.calc import TEXT, Method
from xlgirder.calc.expr import Expr, node, walk
from xlgirder.methods import registry


def _held(value: object) -> Iterator[Method]:
    """Yield `value` if it is a calculation `Method`, or every `Method` in it, at any depth, if it is a dict, tuple or
    list.
    """
    if isinstance(value, Method):
        yield value
    elif isinstance(value, dict | tuple | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _held(item)


def _in_package() -> Iterator[Method]:
    """Yield every method that a module of this package defines or imports. A method may come several times."""
    package = xlgirder.methods.codes
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        for name, value in vars(import_module(module.name)).items():
            if not name.startswith("__"):
                yield from _held(value)


@cache
def by_code() -> dict[str, list[Method]]:
    """Return a dict from each design code's name, such as "en1993", to a list of all its calculation methods.

    The check of a web panel comes first, and is followed by the others, such as the checks of welds and of fatigue.
    """
    found = {name: [method] for name, method in registry.methods().items() if registry.is_a_code(method)}
    held = (one for one in _in_package() if one.name in found or one.name not in registry.methods())
    for method in sorted(dict.fromkeys(held), key=lambda method: (method.name, method.trace.subject)):
        own = found[method.name.partition("-")[0]]
        if method not in own:
            own.append(method)
    return found


def hashed(parts: Iterable[object]) -> str:
    """Return a hash of texts and numbers. Numbers are rounded to twelve figures, so that rounding errors do not
    count.
    """
    texts = (f"{float(x) + 0.0:.11e}" if isinstance(x, float | int) else str(x) for x in parts)
    return sha256("|".join(texts).encode()).hexdigest()


def _own(expr: Expr) -> list[object]:
    """Return the data of one node of an expression that affects its value, such as a constant or an input's default."""
    if expr.op == "input":
        return [None if callable(expr.data.default) else expr.data.default]
    if expr.op == "raw":
        return list(expr.data)
    if expr.op == "solve":
        return [label.key for label in expr.data.labels]
    return [expr.data] if expr.op in ("const", "item") else []


def fingerprint(method: Method) -> str:
    """Return a hash of a method's formulas, constants, defaults, checks, and conditions for warnings and refusals.

    It changes when the method's rules change. Titles, symbols, clauses, messages and the order of the steps do not
    enter it.
    """
    steps = [[step] for step in method.trace.steps.values() if step.data.unit is not TEXT]
    checks = [
        [*check.shown.values(), node(check.applies), node(check.missing), node(check.rule)]
        for check in method.checks
    ]
    limits = [[note.condition, node(note.fatal)] for note in method.trace.notes]
    rules, hashes = [*steps, *checks, *limits], dict[Expr, str]()
    for expr in walk(part for rule in rules for part in rule):
        hashes[expr] = hashed([expr.op, *_own(expr), *(hashes[arg] for arg in expr.args)])
    return hashed(sorted(hashed(hashes[part] for part in rule) for rule in rules))
