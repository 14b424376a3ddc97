"""Reading a CSV or TSV file into rows of cells, in any common encoding and with any common separator."""

import codecs
import csv
import io
import locale
import re
import sys
from collections.abc import Iterator
from importlib import import_module
from typing import Protocol

from xlgirder.errors import InputError
from xlgirder.tables.table import MOST_ROWS, Table, check_size, remedy

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_NUMBER = re.compile(r"\s*[-+]?[\d.,]+\s*")
_END = "\ufffe"


class _Rows(Protocol):
    @property
    def line_num(self) -> int: ...
    def __iter__(self) -> Iterator[list[str]]: ...


def _code_page() -> str:
    """Return the encoding to assume for a file that is not Unicode: the code page on Windows, and otherwise cp1252.

    `locale.getpreferredencoding` is not used, since it returns UTF-8 in Python's UTF-8 mode.
    """
    if sys.platform != "win32":
        return "cp1252"
    # Python 3.10 has only the private form of `getencoding`.
    page = (
        locale.getencoding()
        if hasattr(locale, "getencoding")
        else import_module("_locale")._getdefaultlocale()[1]
    )
    return "cp1252" if page.lower() in ("utf-8", "cp65001") else str(page)


def decode(data: bytes, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """Return the text in a file's bytes, and a tuple with a note for the user if the encoding had to be assumed.

    Raises InputError if the bytes are not in the given `encoding`, or are a PDF, HTML, XML or binary file.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    start = data[:2000]
    if encoding is None and start.count(0) > len(start) // 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    notes: tuple[str, ...] = ()
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"'{encoding}' is not an encoding. Give one such as cp1250 or utf-8.") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"The text is not {encoding} ({error}). Save it as CSV UTF-8.") from None
        page = _code_page()
        text = data.decode(page, "replace")
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        notes = (
            f"Row {line} is not UTF-8, so the file is read in the Windows code page {page}. "
            + remedy("If letters look wrong, save it as CSV UTF-8", "--encoding, such as cp1250 or cp1251"),
        )
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text or text.startswith("%PDF") or re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.I):
        raise InputError("This is not a table that can be read. Save it as .xlsx, .xls, .ods, CSV or TSV.")
    return text, notes


def _reader(text: str, delimiter: str) -> _Rows:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))  # One long cell is its own row's problem.
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _delimiter(text: str) -> str:
    """Return the separator of a CSV text: whichever of tab, semicolon, comma and bar gives the most numeric cells.

    Counting the separators instead would be misled by decimal commas, as in 6,5.
    """

    def score(delimiter: str) -> tuple[int, int]:
        rows = [row for row in _reader(text[:50_000], delimiter) if len(row) > 1]
        return sum(bool(_NUMBER.fullmatch(cell)) for row in rows for cell in row), sum(map(len, rows))

    return max("\t;,|", key=score)


def _swallows_rows(row: list[str], delimiter: str) -> bool:
    """Return whether an unclosed quotation mark has joined several lines of the file into one cell of `row`."""
    between = re.compile(rf"\d *{re.escape(delimiter)} *\d")
    return any(_END in cell or (re.search("[\r\n]", cell) and len(between.findall(cell)) > 3) for cell in row)


def read_delimited(file: str, data: bytes, encoding: str | None) -> Table:
    """Return the table in a CSV or similar file, whose bytes are `data`.

    The separator is a tab, semicolon, comma or bar. With no `encoding`, the text is read as Unicode, or failing
    that in the Windows code page. `file` is the name to use in messages.
    """
    text, notes = decode(data, encoding)
    declared = _DECLARED.match(text)
    delimiter = declared[1] if declared else _delimiter(text)
    table = Table(file, None, [], [], delimiter, notes)
    reader = _reader(f"{text[declared.end() if declared else 0 :]}\n{_END}", delimiter)
    line = 0
    try:
        for row in reader:
            first, line = line + 1, reader.line_num
            if line > first and _swallows_rows(row, delimiter):
                raise csv.Error
            if "".join(row).strip():
                if first > MOST_ROWS:
                    check_size(len(table.rows))
                table.numbers.append(first)
                table.rows.append(row)  # type: ignore[arg-type]
    except csv.Error:
        start = table.numbers[-1] + 1 if table.numbers else 1
        raise InputError(f'A quotation mark (") in row {start} is not closed. Close or remove it.') from None
    del table.numbers[-1], table.rows[-1]
    return table
