"""The lists of web panel methods and of worksheet functions, collected from the `METHODS` and `FUNCTIONS` that this
package's modules declare.
"""

import pkgutil
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

import xlgirder.methods
from xlgirder.calc import Function, Method
from xlgirder.calc.inputs import fold, nearest
from xlgirder.errors import InputError

DEFAULT = "cardiff"


def declared(package: ModuleType, attribute: str) -> Iterator[Any]:
    """Import every module of a package, at any depth, and yield the items of its list named `attribute`, such as
    "METHODS". A module without that list gives nothing.
    """
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        yield from getattr(import_module(module.name), attribute, ())


@cache
def methods() -> dict[str, Method]:
    """Return every method for a web panel by its name, such as "cardiff", in alphabetical order."""
    return dict(sorted((method.name, method) for method in declared(xlgirder.methods, "METHODS")))


@cache
def functions() -> dict[str, Function]:
    """Return every worksheet function that this package declares, by its name, such as "CARDIFF_VULT"."""
    return {function.name: function for function in declared(xlgirder.methods, "FUNCTIONS")}


def is_a_code(method: Method) -> bool:
    """Return whether a panel method is a design code's, and not a research method."""
    return method.procedure.__module__.startswith("xlgirder.methods.codes.")


def named(method: Method) -> str:
    """Return a method's name as a command prints it with its result, marked if it is not a design code: "en1993", or
    "mai (a research method, not a design code)".
    """
    return method.name if is_a_code(method) else f"{method.name} (a research method, not a design code)"


def find(name: str) -> Method:
    """Return the method called `name`, ignoring case, hyphens and the umlaut in "Höglund".

    Raises InputError, with the list of methods, for an unknown name.
    """
    wanted = fold(name).replace("ö", "o")
    for method in methods().values():
        if fold(method.name) == wanted:
            return method
    known = ", ".join(methods())
    raise InputError(
        f'There is no method "{name}". Did you mean {nearest(name, methods())}? Choose from {known}.'
    )
