"""Calling a function by name, for the servers of Excel and LibreOffice."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from xlgirder.remedies import command
from xlgirder.udfs.cells import CORNER, Answer, Cell, Given
from xlgirder.udfs.errors import CellError
from xlgirder.udfs.registry import functions
from xlgirder.udfs.xlwings_bridge import each_cell


def _settled(cell: Cell) -> Cell:
    """Return one cell of a function's answer, with a number as a float, and NaN or infinity as the error #NUM!."""
    if isinstance(cell, (str, bool, CellError)):
        return cell
    # xlwings would show NaN as an empty text, and the add-in would take an integer for an error.
    return float(cell) if math.isfinite(cell) else CellError("#NUM!")


@contextmanager
def located(called: str) -> Iterator[str]:
    """Yield the function's name from a text such as "MEMBER_NOTES@5,2", and remember its row and column in a `with`.

    The VBA adds "@row,column" to say where the range that describes a girder starts on its sheet. That position is
    kept in the context variable `CORNER` until the block ends, so that a message can give a cell's true address.
    """
    name, _, corner = called.partition("@")
    row, _, column = corner.partition(",")
    token = CORNER.set((int(row), int(column)) if corner else None)
    try:
        yield name
    finally:
        CORNER.reset(token)


def answer(name: str, cells: Sequence[Given]) -> Answer:
    """Call the worksheet function `name` with the arguments `cells`, and return one cell or a list of rows.

    Every number in the answer is a finite float. An unknown name gives the error #NAME?.
    """
    if name not in functions():
        return CellError("#NAME?")
    settled: Answer = each_cell(functions()[name].call(*cells), _settled)
    return settled


def explanation(name: str, cells: Sequence[Given]) -> str:
    """Return a text with the reasons why a call of a worksheet function fails, and its warnings."""
    if name not in functions():
        return f"This version of xlgirder has no function {name}. Close Excel, and run: {command('addin install')}"
    return "\n".join([f"{name}:", *(functions()[name].explain(*cells) or ["No errors and no warnings."])])
