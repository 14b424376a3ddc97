"""Checks and designs plate girders: one web panel with `calculate`, or a whole girder with `check_girder`.

The public interface is the names in `__all__`, and the worksheet functions in `xlgirder.udfs`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from xlgirder._version import __version__
from xlgirder.errors import InputError

__all__ = ["Calculation", "InputError", "__version__", "calculate", "check_girder"]

#: The module of each name that is imported on first use. The command must be able to answer Ctrl-C before
#: numpy loads, and this file is run first.
_MODULES = dict.fromkeys(("Calculation", "calculate", "check_girder"), "xlgirder.api")

if TYPE_CHECKING:
    from xlgirder.api import Calculation, calculate, check_girder
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(_MODULES[name]), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
