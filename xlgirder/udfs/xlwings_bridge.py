"""Declares the worksheet functions to xlwings, and converts their arguments and answers for it.

xlwings' decorators do nothing where it has no Excel to serve, so the functions made here are ordinary Python
functions everywhere. The converters run only when a cell is the caller.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import xlwings as xw
from xlwings.conversion import Converter

from xlgirder.udfs.cells import Answer, Cell, Given, Single
from xlgirder.udfs.errors import CellError

if TYPE_CHECKING:
    from xlgirder.udfs.function import WorksheetFunction

#: The functions' category in Excel's Insert Function dialog.
CATEGORY = "xlgirder"

#: The errors that every host can show.
CLASSIC_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")

#: Without `err_to_str` an error cell arrives as a blank; without `ndim` a column arrives as a row.
READ_OPTIONS: dict[str, int | bool] = {"ndim": 2, "err_to_str": True}


def each_cell(value: object, change: Callable[[Any], Any]) -> Any:
    """Return `change(value)` for a single cell, or a list of rows with `change` applied to each of its cells."""
    if isinstance(value, (list, tuple)):
        return [[change(cell) for cell in row] for row in value]
    return change(value)


class Cells(Converter):
    """The xlwings converter of the worksheet functions.

    It reads an argument as one cell or a list of rows, and puts an answer's Excel errors in the form that the host
    needs.
    """

    @classmethod
    def read_value(cls, value: list[list[object]], options: object) -> Given:
        # COM hands over a cell with a currency format as a Decimal.
        rows: list[list[Single]] = each_cell(
            value, lambda cell: float(cell) if isinstance(cell, Decimal) else cell
        )
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    @classmethod
    def write_value(cls, value: Answer, options: object) -> object:
        if sys.platform == "emscripten" or getattr(xw, "on_server", False):
            return each_cell(value, _for_lite)
        return each_cell(value, _for_stock_wrapper)


def _for_lite(cell: Cell) -> float | str:
    """Return a cell in the form that xlwings Lite needs.

    An error goes as its name, which Lite turns into that error.
    """
    if isinstance(cell, CellError):
        return cell.code if cell.code in CLASSIC_ERRORS else "#VALUE!"
    return cell


def _for_stock_wrapper(cell: Cell) -> object:
    """Return a cell in the form that the VBA of xlwings' own add-in needs.

    That VBA shows an exception as text, so a failure goes as a Variant of type Error. pywin32 gives every Variant
    of that type the same number, so the kind of error is lost on this route.
    """
    if not isinstance(cell, CellError):
        return cell
    from win32com.client import VARIANT  # type: ignore[import-untyped,import-not-found,unused-ignore]

    vt_error = 10
    return VARIANT(vt_error, 0)


def _docstring(function: WorksheetFunction) -> str:
    """Return what Python's `help` shows for a function: its summary, arguments, options, example and source."""
    lines = [function.summary, "", "Arguments:"]
    lines += [f"    {argument.name}: {argument.help}" for argument in function.arguments]
    if function.options:
        lines += ["", "Options:", *(f"    {name}: {text}" for name, text in function.options)]
    example = function.example
    call = f"{function.name}({', '.join(map(repr, example.args))})"
    call += "".join(f"[{index}]" for index in example.at or ())
    answer = repr(example.expected) if isinstance(example.expected, str) else f"about {example.expected:.6g}"
    lines += ["", f"Example: {call} gives {answer}", "", f"Source: {function.source}"]
    return "\n".join(lines)


def declare(function: WorksheetFunction) -> Callable[..., Answer]:
    """Return a Python function with the worksheet function's own signature and help, declared with xlwings."""
    names = [argument.name for argument in function.arguments]
    # Any argument may be left out, as any cell may be blank. The function says which it cannot do without.
    parameters = [f"{name}=None" for name in names]

    # Compiled, as dataclasses do it, so that Python itself binds keywords and reports a wrong call.
    scope: dict[str, Any] = {"__name__": "xlgirder.udfs", "_call": function.call}
    exec(f"def {function.name}({', '.join(parameters)}): return _call({', '.join(names)})", scope)
    declared: Callable[..., Answer] = scope[function.name]

    declared.__doc__ = function.summary  # xlwings takes Excel's help from here, so the rest is added after.
    for argument in function.arguments:
        xw.arg(argument.name, Cells, doc=argument.help, **READ_OPTIONS)(declared)
    xw.ret(Cells)(declared)
    xw.func(category=CATEGORY)(declared)  # Last, because `arg` and `ret` reset the category.
    declared.__doc__ = _docstring(function)
    return declared
