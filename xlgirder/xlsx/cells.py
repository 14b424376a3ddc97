"""Cell addresses, and cell values as XML."""

import math
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from xlgirder.errors import InputError

Address = tuple[str, str]
"""A sheet's name and a cell, such as ("Calc", "B7")."""

Position = tuple[int, int]
"""Row and column, counted from 1."""

_LONGEST_TEXT = 32_767
_BOOLEANS = (bool, np.bool_)
_CELL = r"\$?([A-Za-z]{1,3})\$?([1-9]\d{0,6})"
_RANGE = re.compile(rf"{_CELL}(?::{_CELL})?")
_REFERENCE = re.compile(r"(?:'((?:[^']|'')+)'|([^'!(),]+))!([$\w:]+)")
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@dataclass(frozen=True)
class ErrorValue:
    """An Excel error, such as #N/A."""

    code: str

    def __str__(self) -> str:
        return self.code


@dataclass(frozen=True)
class Formula:
    """A formula without its `=`, to be put in a cell with no stored result."""

    text: str


class Area(NamedTuple):
    """A rectangle of cells, by its first and last rows and columns, counted from 1."""

    top: int
    left: int
    bottom: int
    right: int

    def holds(self, position: Position) -> bool:
        """Return whether a cell's row and column lie within the rectangle."""
        return self.top <= position[0] <= self.bottom and self.left <= position[1] <= self.right

    def positions(self) -> list[Position]:
        """Return the row and column of every cell in the rectangle, row by row."""
        return [(r, c) for r in range(self.top, self.bottom + 1) for c in range(self.left, self.right + 1)]


@cache
def column_number(letters: str) -> int:
    """Return a column's number from its letters: 1 for A, 27 for AA."""
    return column_number(letters[:-1]) * 26 + ord(letters[-1].upper()) - 64 if letters else 0


def column_letters(number: int) -> str:
    """Return a column's letters from its number: A for 1, AA for 27."""
    return column_letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""


def cell_name(position: Position) -> str:
    """Return a cell's name from its row and column: B7 for (7, 2)."""
    return f"{column_letters(position[1])}{position[0]}"


def parse_area(text: str) -> Area | None:
    """Return the rectangle of a reference such as B7 or $B$7:$C$9, or None for any other text."""
    found = _RANGE.fullmatch(text)
    if not found:
        return None
    left, top, right, bottom = found.groups()
    area = Area(int(top), column_number(left), int(bottom or top), column_number(right or left))
    return area if area.top <= area.bottom <= 2**20 and area.left <= area.right <= 2**14 else None


def position_of(name: str) -> Position:
    """Return a cell's row and column from its name: (7, 2) for B7."""
    letters = name.rstrip("0123456789")
    return int(name[len(letters) :]), column_number(letters)


def parse_reference(text: str) -> tuple[str, Area] | None:
    """Return the sheet's name and the rectangle of cells in a reference such as 'My sheet'!$B$7:$B$9, or else None."""
    found = _REFERENCE.fullmatch(text.strip().removeprefix("="))
    area = parse_area(found[3]) if found else None
    if not found or not area:
        return None
    return (found[1].replace("''", "'") if found[1] else found[2]), area


@lru_cache(maxsize=16384)
def escape(text: str) -> str:
    """Return a text escaped for use in an XML element. Characters that XML cannot hold take Excel's _xHHHH_ form."""
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"The text '{text[:30]}…' is longer than a cell's 32,767 characters. Shorten it.")
    text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


@lru_cache(maxsize=2048)
def number_text(value: float) -> str:
    """Return a finite number as the text that a worksheet stores.

    It is cached, since a chart repeats its cells' values.
    """
    return repr(value + 0.0).removesuffix(".0")


def encode(value: Any) -> tuple[str, str]:
    """Return a cell's type code in the XML ("n", "str", "b" or "e") and the text to store for a value.

    NaN and infinity become the error #NUM!.
    """
    if isinstance(value, str):
        return "str", escape(value)
    if isinstance(value, _BOOLEANS):
        return "b", "1" if value else "0"
    if isinstance(value, ErrorValue):
        return "e", escape(value.code)
    number = float(value)
    return ("n", number_text(number)) if math.isfinite(number) else ("e", "#NUM!")
