"""Making the contents page of a PDF of calc sheets, and printing a page number on each of its pages."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from openpyxl.worksheet.header_footer import HeaderFooterItem
from openpyxl.worksheet.pagebreak import Break
from pypdf import PageObject
from pypdf.generic import ContentStream, DictionaryObject, NameObject

from xlgirder.calc.units import System
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.verdict import TITLE_FIELDS
from xlgirder.sheets.report import Report, Table

#: Entries on a page of the contents. Each takes one line, so that the pages are known before they are printed.
_ON_A_PAGE = 42
#: Where a page's number ends, in points from the right and from the bottom.
_MARGINS = 29, 25
_SIZE = 7


class Entry(NamedTuple):
    """A line of a PDF's table of contents: a title and its first page, counted from 0 after the contents."""

    title: str
    page: int


def page_count(entries: Sequence[Entry]) -> int:
    """Return the number of pages that the contents need for these entries."""
    return math.ceil(len(entries) / _ON_A_PAGE)


def contents(entries: Sequence[Entry], pages: int, titles: Mapping[str, str], system: System) -> bytes:
    """Return a workbook to print as a PDF's table of contents. `pages` is the PDF's length without the contents."""
    report, before = Report(system), page_count(entries)
    formats = {1: "General"}
    table = Table(report, "Contents", (85, 15))
    table.sheet.oddFooter = HeaderFooterItem()
    table.paragraph("Contents", style.TITLE)
    table.skip(16)
    table.sheet.merge_cells("A2:B2")
    stated = "      ".join(f"{TITLE_FIELDS[name]}: {text}" for name, text in titles.items() if text)
    table.put(1, stated, style.BOLD, style.LEFT_FITTED)
    table.header(["Element", "Pages"], formats)
    table.sheet.print_title_rows = f"1:{table.row}"
    ends = [*(entry.page for entry in entries[1:]), pages]
    for number, (entry, end) in enumerate(zip(entries, ends, strict=True), 1):
        first, last = before + entry.page + 1, before + end
        span = f"{first} to {last}" if last > first else f"{first}"
        table.add([entry.title, span], formats)[0].alignment = style.LEFT_FITTED
        if number % _ON_A_PAGE == 0 and number < len(entries):
            table.sheet.row_breaks.append(Break(id=table.row))
    return report.to_bytes()


def _dictionary(**entries: str | DictionaryObject) -> DictionaryObject:
    named = {key: NameObject(f"/{x}") if isinstance(x, str) else x for key, x in entries.items()}
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in named.items()})


def stamp(page: PageObject, text: str) -> None:
    """Write a few ASCII words at the foot of a page, on the right."""
    box = page.mediabox
    overlay = PageObject.create_blank_page(None, box.width, box.height)
    font = _dictionary(Type="Font", Subtype="Type1", BaseFont="Helvetica")
    overlay[NameObject("/Resources")] = _dictionary(Font=_dictionary(PageNumber=font))
    left = float(box.width) - _MARGINS[0] - 0.52 * _SIZE * len(text)
    stream = ContentStream(None, None)
    stream.set_data(f"BT 0 g /PageNumber {_SIZE} Tf {left:.1f} {_MARGINS[1]} Td ({text}) Tj ET".encode())
    overlay[NameObject("/Contents")] = stream
    page.merge_page(overlay)
    page.compress_content_streams()
