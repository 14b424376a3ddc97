"""The `Table` that holds the rows of cells read from one sheet or text file, and helpers for its texts and messages."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime, time
from typing import NamedTuple

from xlgirder.errors import InputError
from xlgirder.remedies import either
from xlgirder.xlsx.cells import Area, Position, column_letters
from xlgirder.xlsx.reader import Cell

MOST_ROWS = 200_000
HEADER_WITHIN = 100
"""The header must be within this many filled rows of the top."""
MOST_COLUMNS = 1_000

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))


class Aside(NamedTuple):
    """Text on a sheet that is outside the cells, such as a comment or a text box.

    `where` names the kind of place for a message. A comment also has its row's number, and its column counted from
    0.
    """

    text: str
    where: str
    row: int | None = None
    column: int | None = None


@dataclass
class Table:
    """The filled rows of one sheet or text file. A blank cell is None or "", and rows may be short."""

    file: str
    sheet: str | None
    numbers: list[int]
    """The number of each row, as the user's spreadsheet or editor shows it."""
    rows: list[list[Cell]]
    delimiter: str | None = None
    notes: tuple[str, ...] = ()
    spans: dict[tuple[int, int], int] = field(default_factory=dict)
    """How many columns a cell that is merged across covers, by its row's number and its column from 0."""
    asides: tuple[Aside, ...] = ()
    hidden: tuple[str, ...] = ()
    """The names of the workbook's hidden sheets. It is empty if the user chose a sheet by name."""
    struck: set[tuple[int, int]] = field(default_factory=set)
    """The cells that are struck out, wholly or in part, by their row's number and their column from 0."""
    hidden_rows: frozenset[int] = frozenset()
    """The numbers of the rows that are hidden or filtered out. They are read like any other."""
    hidden_columns: frozenset[int] = frozenset()
    """The hidden columns, counted from 0."""

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """Return a place for a message, such as "girders.xlsx, sheet 'G1', row 7, column C".

        `row` is the number that the user sees, and `column` counts from 0.
        """
        parts = [self.file]
        if self.sheet is not None:
            parts.append(f"sheet '{self.sheet}'")
        if row is not None:
            parts.append(f"row {row}")
        if column is not None:
            parts.append(f"column {column_letters(column + 1)}")
        return ", ".join(parts)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Turn off Python's garbage collector within the block.

    A large table is millions of objects with no cycles, and searching them doubles the time to read it.
    """
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def remedy(in_the_file: str, flags: str) -> str:
    """Return a sentence that tells the user to change the file, or on a command line to give `flags` instead.

    For example: "Head it hw, or give --column Depth=hw." A ribbon user gets only the first part.
    """
    return either(f"{in_the_file}, or give {flags}.", f"{in_the_file}.")


def check_size(rows: int, columns: int = 0) -> None:
    """Raise InputError if a table has more rows or columns than the limits, allowing 100 rows for titles."""
    if rows > MOST_ROWS + HEADER_WITHIN:
        raise InputError(f"There are more rows than the limit of {MOST_ROWS:,}. Split the table.")
    if columns > MOST_COLUMNS:
        raise InputError(f"There are cells past the limit of {MOST_COLUMNS:,} columns. Delete them.")


def sheet_table(
    file: str,
    sheet: str,
    rows: Iterable[tuple[int, dict[int, Cell]]],
    merged: list[Area],
    struck: Iterable[Position] = (),
) -> Table:
    """Return a worksheet's `Table`, from each row's number and its filled cells by column number.

    A cell that is merged downwards is repeated in each of its rows. `merged` and `struck` are used only after
    `rows` is exhausted, so the reader may fill them as it goes.
    """
    table = Table(file, sheet, [], [])
    for number, cells in rows:
        width = max(cells)
        if width > MOST_COLUMNS or len(table.rows) > MOST_ROWS:
            check_size(len(table.rows), width)
        table.numbers.append(number)
        table.rows.append(list(map(cells.get, range(1, width + 1))))
    table.struck = {(number, column - 1) for number, column in struck}
    by_number = dict(zip(table.numbers, table.rows, strict=True)) if merged else {}
    for top, left, bottom, right in merged:
        if len(by_number.get(top, ())) >= left:
            numbers = range(top, min(bottom, table.numbers[-1]) + 1)
            if (top, left - 1) in table.struck:
                table.struck.update((number, left - 1) for number in numbers)
            if right > left:
                table.spans |= {(number, left - 1): right - left + 1 for number in numbers}
            for row in filter(None, map(by_number.get, range(top + 1, min(bottom, table.numbers[-1]) + 1))):
                row.extend([None] * (left - len(row)))
                row[left - 1] = by_number[top][left - 1]
    return table


def text_of(cell: Cell) -> str:
    """Return a cell's value as text, ignoring its number format: "12" for the number 12.0, and "" for a blank."""
    if isinstance(cell, str):
        return (cell if cell.isascii() else cell.translate(_INVISIBLE)).strip()
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime):
        return cell.date().isoformat() if cell.time() == time() else cell.isoformat(" ", "minutes")
    return str(cell)


def texts_of(cells: Sequence[Cell]) -> list[str]:
    """Return the text of each cell in a column, as `text_of` does, but faster for a column of plain text."""
    texts = [cell for cell in cells if type(cell) is str]
    is_plain = len(texts) == len(cells) and all(map(str.isascii, texts))
    return list(map(str.strip, texts) if is_plain else map(text_of, cells))
