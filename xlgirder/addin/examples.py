"""Writes the example call that each worksheet function declares as the text of a spreadsheet formula."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from xlgirder.calc.entries import Entry
from xlgirder.udfs.function import WorksheetFunction

#: An argument of an example: a cell, a column, or a list of rows.
Constant: TypeAlias = Entry | Sequence[Entry | Sequence[Entry]]


def constant(value: Constant) -> str:
    """Return a value or a range as it is typed in a formula. A blank is "", which Excel and Calc read alike."""
    if isinstance(value, (list, tuple)):
        return "{" + ";".join(",".join(constant(cell) for cell in row) for row in rows(value)) + "}"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return '""' if value is None else f"{value:.15g}".upper()


def rows(value: Sequence[Entry | Sequence[Entry]]) -> list[list[Entry]]:
    """Return a range as a list of rows. A flat sequence is a column."""
    return [[row] if isinstance(row, str) or not isinstance(row, Sequence) else list(row) for row in value]


def formula(function: WorksheetFunction, write: Callable[[Constant], str] = constant) -> str:
    """Return a worksheet function's example call as a formula without its equals sign.

    `write` turns each argument into text. If the expected answer is one cell of an array, the call is wrapped in
    INDEX to pick that cell.
    """
    example = function.example
    call = f"{function.name}({', '.join(map(write, example.args))})"
    return call if example.at is None else f"INDEX({call}, {example.at[0] + 1}, {example.at[1] + 1})"
