"""Reads a worksheet function's arguments, which are cells or ranges from a spreadsheet or from Python."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from contextvars import ContextVar
from itertools import chain
from operator import countOf
from typing import Any, TypeAlias, TypeGuard

import numpy as np

from xlgirder.calc.entries import Array, Entry
from xlgirder.errors import InputError
from xlgirder.udfs.errors import COM_ERROR_BASE, ERROR_NUMBERS, CellError

Cell = float | str | CellError
Answer = Cell | list[list[Cell]]
Shape = tuple[int, int]
#: One cell as it arrives.
Single: TypeAlias = Entry | CellError
#: An argument as it arrives: a cell, a column, a list of rows, an array, or options by name.
Given: TypeAlias = Single | Sequence[Single] | Sequence[Sequence[Single]] | Array | Mapping[str, Single]
#: An argument after it is read: one cell that all panels share, or a cell for each panel.
Flat: TypeAlias = Single | list[Single] | Array

#: The rows of a worksheet, and the most panels or cells that one formula may take or give.
MOST_CELLS = 1_048_576
#: A range of more rows than this is taken to run to the foot of the sheet.
_OPEN_ENDED = 1_000_000
_BLOCK = 4096
#: The worksheet row and column of the first cell of a MEMBER_ function's range, or None if Excel has not sent them.
CORNER: ContextVar[tuple[int, int] | None] = ContextVar("corner", default=None)

_NUMPY = (np.generic, np.ndarray)
_ERRORS: dict[object, CellError] = {code: CellError(code) for code in ERROR_NUMBERS} | {
    COM_ERROR_BASE + number: CellError(code) for code, number in ERROR_NUMBERS.items()
}


class FailedCellError(InputError):
    """Raised when an argument is itself an Excel error, which the answer then passes on."""

    def __init__(self, name: str, error: CellError, reason: str = "") -> None:
        super().__init__(reason or f"{name} is {error.code}. Correct the cell that it comes from.")
        self.code = error.code


def cell(value: Any) -> Single:
    """Return one cell as a plain Python value: an integer as a float, and any form of Excel error as a CellError.

    The value is not validated.
    """
    if isinstance(value, _NUMPY):
        value = value.item()
    if type(value) is int:
        return _ERRORS[value] if value in _ERRORS else float(value)
    one: Single = _ERRORS.get(value, value) if isinstance(value, str) else value
    return one


def check_size(what: str, shape: Shape) -> None:
    """Raise InputError if a range of `shape` (rows, columns) has more than 1,048,576 cells, the limit for a formula.

    `what` starts the message, as in "The answer would have".
    """
    if shape[0] * shape[1] > MOST_CELLS:
        raise InputError(
            f"{what} {shape[0]:,} by {shape[1]:,} cells, and the limit for one formula is {MOST_CELLS:,}. "
            "Give smaller ranges. If one argument is a column and another is a row, every pair is calculated."
        )


def _blank_rows_at_foot(table: Sequence[object]) -> int:
    last, end = table[-1], len(table)
    if not all(x is None or x == "" for x in (last if isinstance(last, list | tuple) else [last])):
        return 0
    for block in (_BLOCK, 1):
        while end >= block and table[end - block : end].count(last) == block:
            end -= block
    return len(table) - end


def _is_column(value: Given) -> TypeGuard[Sequence[object]]:
    if isinstance(value, np.ndarray):
        return value.ndim > 0 and value.size == len(value)
    return isinstance(value, list | tuple) and np.size(value[:1]) == 1


def without_empty_foot(arguments: tuple[Given, ...]) -> tuple[Given, ...]:
    """Return a function's arguments with the blank rows cut from the bottom of whole-column ranges, such as A:A.

    All whole columns lose the same number of rows, so ranges of different heights stay different. A whole column is
    never cut to exactly the height of a shorter range, since the two would then seem to match and the wrong rows
    could be paired. At least two rows stay, so that a column does not become a single value.
    """
    long = {n: x for n, x in enumerate(arguments) if isinstance(x, list | tuple) and len(x) > _OPEN_ENDED}
    if not long:
        return arguments
    cut = min(min(_blank_rows_at_foot(table), len(table) - 2) for table in long.values())
    shorter = {len(x) for n, x in enumerate(arguments) if n not in long and _is_column(x)}
    while cut and shorter.intersection(len(table) - cut for table in long.values()):
        cut -= 1
    return tuple(long[n][: len(long[n]) - cut] if n in long else x for n, x in enumerate(arguments))


def _flattened(table: Sequence[Sequence[Single]], name: str) -> list[Single]:
    with suppress(TypeError, ValueError):
        if len(table[0]) == 1:
            return [value for (value,) in table]
        if len({*map(len, table)}) == 1:
            return list(chain.from_iterable(table))
    raise InputError(f"The rows of {name} differ in length. Give a rectangular range.")


def grid(value: Given, name: str) -> tuple[Flat, Shape]:
    """Return an argument's cells and its shape as (rows, columns). `name` is the argument's name, for messages.

    A range comes back row by row in a flat list or array, and a single cell as itself. A flat sequence is a column.
    """
    if value is None or type(value) in (float, int, str):
        return cell(value), (1, 1)
    flat: list[Single] | Array
    if isinstance(value, list | tuple):
        if value and isinstance(value[0], list | tuple | np.ndarray):
            check_size(f"{name} has", shape := (len(value), len(value[0])))
            flat = _flattened(value, name)
        else:
            flat, shape = list(value), (len(value), 1)
        if len(flat) > 1:
            plain = countOf(map(type, flat), float) == len(flat)
            flat = np.fromiter(flat, float, len(flat)) if plain else list(map(cell, flat))
    elif hasattr(value, "__array__") and np.ndim(value) > 0:
        array = np.asarray(value)
        if array.ndim > 2:
            raise InputError(f"{name} has {array.ndim} dimensions. Give a range with one or two.")
        if array.dtype.kind != "f":
            return grid(array.tolist(), name)
        flat, shape = array.ravel(), (len(array), array.shape[1] if array.ndim == 2 else 1)
    else:
        return cell(value), (1, 1)
    if not len(flat):
        raise InputError(f"{name} is an empty range. Give it a value.")
    return (cell(flat[0]) if len(flat) == 1 else flat), shape


def rows(value: Given, name: str) -> list[list[Single]]:
    """Return a cell or range as a list of rows. Raises FailedCellError, naming `name`, if it holds an Excel error."""
    flat, (_, width) = grid(value, name)
    cells = list(map(cell, flat)) if isinstance(flat, list | np.ndarray) else [flat]
    for one in cells:
        if isinstance(one, CellError):
            raise FailedCellError(name, one)
    return [cells[start : start + width] for start in range(0, len(cells), width)]


def single(value: Given, name: str) -> Single:
    """Return the value of an argument that must be one cell. Raises InputError for a range or an Excel error."""
    table = rows(value, name)
    if len(table) * len(table[0]) > 1:
        raise InputError(f"{name} is a range. This function takes a single value there.")
    return table[0][0]


def broadcast(arguments: Mapping[str, Given]) -> tuple[dict[str, Flat], Shape]:
    """Expand a function's ranges to one shape, as numpy does, and return the arguments and that shape.

    Each range becomes a flat list or array with a cell for every panel, and a single cell stays single. Raises
    InputError if the ranges do not match.
    """
    grids = {name: grid(value, name) for name, value in arguments.items()}
    ranges = {name: shape for name, (_, shape) in grids.items() if shape != (1, 1)}
    entries = {name: flat for name, (flat, _) in grids.items()}
    if not ranges:
        return entries, (1, 1)
    try:
        height, width = np.broadcast_shapes(*ranges.values())
    except ValueError:
        sizes = ", ".join(f"{name} is {rows} by {columns}" for name, (rows, columns) in ranges.items())
        raise InputError(f"The ranges do not match: {sizes}. Give them the same size.") from None
    check_size("The answer would have", (height, width))
    for name, shape in ranges.items():
        if shape != (height, width):
            flat = entries[name]
            table = flat if isinstance(flat, np.ndarray) else np.array(flat, dtype=object)
            filled = np.broadcast_to(table.reshape(shape), (height, width)).flatten()
            entries[name] = filled if isinstance(flat, np.ndarray) else filled.tolist()
    return entries, (height, width)


def place(at: int, shape: Shape) -> str:
    """Return the start of a message about the cell at index `at` of a range, such as "Row 3: ".

    `at` counts from 0, row by row, and `shape` is the range's rows and columns. The text is empty for a single cell.
    """
    row, column = divmod(at, shape[1])
    parts = []
    if shape[0] > 1:
        parts.append(f"row {row + 1}")
    if shape[1] > 1:
        parts.append(f"column {column + 1}")
    return ", ".join(parts).capitalize() + ": " if parts else ""
