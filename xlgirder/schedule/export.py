"""Writing a table as CSV or .xlsx, so that a spreadsheet never takes a text for a formula."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import chain

Value = float | str | None

_NEEDS_CARE = re.compile(r'[",\r\n]|\0\s*[-=+@]')
_QUOTED = re.compile(r'[",\r\n]')


def _field(value: Value) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.15g}"
    text = "" if value is None else str(value)
    text = f"'{text}" if text.lstrip()[:1] in ("=", "+", "-", "@") else text
    return '"' + text.replace('"', '""') + '"' if _QUOTED.search(text) else text


def _fields(column: Sequence[Value]) -> Iterable[str]:
    """Return one column's cells as CSV fields, quoted where needed and guarded against being taken for formulas.

    Working by column is fast, since most columns need no escaping and the others repeat a few texts.
    """
    types = set(map(type, column))
    if types == {float}:
        return [text if text != "nan" else "" for text in map("{:.15g}".format, column)]
    if types != {str}:
        return map(_field, column)
    different = set(map(str, column))
    if not _NEEDS_CARE.search("\0".join(["", *different])):
        return map(str, column)
    return map({text: _field(text) for text in different}.__getitem__, map(str, column))


def columns_to_csv(header: Sequence[Value], columns: Iterable[Sequence[Value]]) -> str:
    """Return columns as CSV text.

    Text that could be taken for a formula gets an apostrophe, which our own reader takes off again.
    """
    rows = chain([map(_field, header)], zip(*map(_fields, columns), strict=True))
    return "\n".join(map(",".join, rows)) + "\n"


def to_csv(rows: Iterable[Sequence[Value]]) -> str:
    """Return rows as CSV text, with formulas guarded as in `columns_to_csv`. The first row is the header."""
    header, *values = rows
    return columns_to_csv(header, zip(*values, strict=True))


def to_xlsx(rows: Sequence[Sequence[Value]]) -> bytes:
    """Return a workbook with one plain table, whose first row is its header."""
    from openpyxl import Workbook

    from xlgirder.sheets import style
    from xlgirder.sheets.book import to_bytes

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Schedule", "B2"
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if isinstance(value, str):
                style.put_text(sheet.cell(number, column), value)
            else:
                sheet.cell(number, column, value)
    for cell in sheet[1]:
        cell.font, cell.fill = style.BOLD, style.HEADING_FILL
    return to_bytes(book)
