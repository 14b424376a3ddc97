"""Finding the rows of a CSV file in which an unquoted number, such as 1,500, was split into two cells."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from xlgirder.tables.layout import Heading, Layout
from xlgirder.tables.table import text_of
from xlgirder.tables.units import LOADS
from xlgirder.xlsx.reader import Cell

_CUT = re.compile(r"-?[1-9]\d?,\d{3}(\.\d+)?|-?[1-9]\d\d,0\d\d(\.\d+)?")
_PADDED = re.compile(r"0\d\d")
_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_FOR_WORDS = re.compile(r"(?i)^$|note|remark|comment|descr|status|\bby\b|spare")
#: How many rows are sampled to find what a column ordinarily holds.
_SAMPLE = 500


def _is_load(heading: Heading) -> bool:
    return bool(heading.column and heading.column.units[0].kind in LOADS)


def overlong_rows(layout: Layout, rows: list[list[Cell]]) -> list[int]:
    """Return the indexes of the rows of a text file that have more cells than there are headers.

    Extra cells do not count if they are empty and most rows have as many, as with a trailing comma on every line.
    They count even then if a load in the row looks like a number that was split at its thousands comma.
    """
    delimiter, width = layout.table.delimiter, len(layout.headings)
    lengths = Counter(map(len, rows)) if delimiter else None
    if not lengths or max(lengths) <= width:
        return []
    usual = max(width, lengths.most_common(1)[0][0])
    loads = [heading.at for heading in layout.headings if _is_load(heading)]
    return [
        index
        for index, row in enumerate(rows)
        if len(row) > width
        and (
            len(row) > usual
            or any(map(text_of, row[width:]))
            or any(_CUT.fullmatch(f"{row[at]}{delimiter}{row[at + 1]}") for at in loads)
        )
    ]


def _numbers(cells: Sequence[Cell], rows: Sequence[int]) -> list[float]:
    return [abs(float(text)) for index in rows if _NUMBER.fullmatch(text := text_of(cells[index]))]


def _spills(
    heading: Heading, later: list[Heading], columns: list[Sequence[Cell]]
) -> Iterator[tuple[int, str]]:
    """Yield the row index and text of each number in one CSV column that seems to be split at its thousands comma.

    "80,450" is more often two values. It counts as one number only if the second part starts with a zero, if both
    parts are far smaller than the rest of their columns, or if a number is pushed into a column that otherwise has
    none. `later` are the optional and unrecognised columns to the right of `heading`.
    """
    cells, following = columns[heading.at], columns[heading.at + 1]
    # Three digits start a cut number only before a zero, and most files have no such cell.
    padded = any(_PADDED.match(text_of(cell)) for cell in set(following))
    starts = {cell for cell in set(cells) if _CUT.fullmatch(f"{text_of(cell)},{'000' if padded else '100'}")}
    pairs = ((n, f"{text_of(x)},{text_of(following[n])}") for n, x in enumerate(cells) if x in starts)
    cut = {index: text for index, text in pairs if _CUT.fullmatch(text)} if starts else {}
    if not cut:
        return
    whole = [index for index in range(min(len(cells), _SAMPLE)) if index not in cut]
    sizes = [size for size in _numbers(cells, whole) if size]
    usual = sorted(sizes)[len(sizes) // 2] if sizes else 0.0
    empty = [other for other in later if not _numbers(columns[other.at], whole)]
    if not usual:  # With no other values to compare, a number under the next input's header is believed.
        empty = [
            other for other in empty if other.at > heading.at + 1 or not (other.column and other.column.unit)
        ]
    is_code = any(other.at == heading.at + 1 and not (other.column and other.column.unit) for other in later)
    least, least_after = (
        min(filter(None, _numbers(each, whole)), default=0.0) for each in (cells, following)
    )
    for index, text in cut.items():
        strays = [other for other in empty if _numbers(columns[other.at], [index])]
        start, joined = abs(float(text.partition(",")[0])), abs(float(text.replace(",", "")))
        # The joined number is nearer to the column's median than its first part is, or else the parts look odd.
        is_odd = start * joined < usual**2 if usual else start < 10 or ",0" in text
        rest = text.partition(",")[2]
        # No number is written as 050. Nor would both parts be far below all else in their columns.
        is_torn = (rest[0] == "0" and not is_code) or (
            len(sizes) > 1 and is_odd and 20 * start < least and 2 * float(rest) < least_after
        )
        if is_torn or any(_FOR_WORDS.search(other.text) or is_odd for other in strays):
            yield index, text


def _is_spare(heading: Heading) -> bool:
    """Return whether a column is optional or unrecognised, so that a row may leave it blank."""
    return not heading.column or not (heading.column.typical or heading.column.required)


def cut_numbers(layout: Layout, columns: list[Sequence[Cell]]) -> Iterator[tuple[int, Heading, str]]:
    """Yield the row index, heading and text of each number that a CSV file has split in two, as in 1,500."""
    headings = layout.headings if layout.table.delimiter == "," else []
    for heading, following in pairwise(headings):
        is_last = not following.column or following.column.unit is None
        later = [other for other in headings[heading.at + 1 :] if _is_spare(other)]
        if heading.column and heading.column.unit and (_is_load(heading) or is_last):
            yield from ((index, heading, text) for index, text in _spills(heading, later, columns))
