"""The fonts, colours, conditional formats and print settings of xlgirder's workbooks."""

from functools import cache
from math import ceil
from typing import Any

from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import FormulaRule, Rule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import BUILTIN_FORMATS_MAX_SIZE, NumberFormat
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from xlgirder._version import __version__
from xlgirder.calc.printers import subscripts
from xlgirder.calc.units import System

FACE, SIZE = "Arial", 9
NAVY, GREY, RED = "1F3864", "595959", "B00020"

BODY = Font(name=FACE, size=SIZE)
BOLD = Font(name=FACE, size=SIZE, bold=True)
SMALL = Font(name=FACE, size=8)
QUIET = Font(name=FACE, size=8, color=GREY)
ENTRY = Font(name=FACE, size=SIZE, color="0000C0")
LINK = Font(name=FACE, size=SIZE, color="0563C1", underline="single")
ALERT = Font(name=FACE, size=SIZE, bold=True, color=RED)
#: For conditional formats, which cannot change a face or a size.
ALERT_INK = Font(bold=True, color=RED)
STRUCK_INK = Font(strike=True, color="A6A6A6")
HEADING = Font(name=FACE, size=10, bold=True, color=NAVY)
TITLE = Font(name=FACE, size=14, bold=True, color=NAVY)
VERDICT = Font(name=FACE, size=20, bold=True)


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", fgColor=colour, bgColor=colour)


ENTRY_FILL, HEADING_FILL = fill("FFF9DB"), fill("DCE4F2")
#: For a PASS with a check that was left undone for want of an input.
INCOMPLETE_FILL = fill("FFE699")
STATUS_FILLS = {
    "PASS": fill("C6EFCE"),
    "FAIL": fill("FFC7CE"),
    "ERROR": fill("FFC7CE"),
    "NO LOAD": fill("E7E6E6"),
}

_THIN = Side("thin", color="8C8C8C")
BOX = Border(left=_THIN, right=_THIN, top=_THIN, bottom=_THIN)
RULE = Border(top=Side("thin", color="D9D9D9"))

LEFT = Alignment(horizontal="left", vertical="center", wrap_text=True)
LEFT_FITTED = Alignment(horizontal="left", vertical="center", shrink_to_fit=True)
INDENTED = Alignment(horizontal="left", vertical="center", indent=1, shrink_to_fit=True)
RIGHT = Alignment(horizontal="right", vertical="center", shrink_to_fit=True)
CENTRE = Alignment(horizontal="center", vertical="center", wrap_text=True)
CENTRE_FITTED = Alignment(horizontal="center", vertical="center", shrink_to_fit=True)
UNWRAPPED = Alignment(horizontal="left", vertical="center")
TOP = Alignment(horizontal="left", vertical="top", wrap_text=True)
TOP_UNWRAPPED = Alignment(horizontal="left", vertical="top")
TOP_RIGHT = Alignment(horizontal="right", vertical="top", shrink_to_fit=True)

#: In the footer. A PDF of many workbooks numbers its pages itself.
PAGE_COUNT = "Page &P of &N"
#: Excel's limit, in points.
TALLEST_ROW = 409.0
#: Height of a line of body text, in points.
LINE = 12.0
#: Characters of body text that surely fit in one unit of column width.
_CHARACTERS = 1.22


def lines(text: str, width: float) -> int:
    """Return about how many lines a text wraps to, in a cell whose column width is `width`, by counting its
    characters.
    """
    room = int(width * _CHARACTERS)
    return sum(max(1, ceil(len(line.replace("_", "")) / room)) for line in text.split("\n"))


@cache
def _run_fonts(name: str, size: float, bold: bool, colour: str | None) -> tuple[InlineFont, InlineFont]:
    face: dict[str, Any] = {"rFont": name, "b": bold, "color": colour}
    return InlineFont(**face, sz=size), InlineFont(**face, sz=size + 2, vertAlign="subscript")


def with_subscripts(text: str, font: Font = BODY) -> Any:
    """Return a text as rich text in which `h_w` is h with the subscript w. A text with no subscript is returned
    unchanged.
    """
    runs = subscripts(text)
    if not any(low for _, low in runs):
        return text
    usual, lowered = _run_fonts(font.name, font.sz or SIZE, font.b, font.color.rgb if font.color else None)
    return CellRichText([TextBlock(lowered if low else usual, run) for run, low in runs])


def put_text(cell: Any, text: str) -> None:
    """Write a user's text so that it stays text, even if it starts with `=`."""
    cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", text)
    cell.data_type = "s"


def highlight(sheet: Worksheet, cells: str, condition: str, **look: Any) -> None:
    """Add a conditional format to `cells`, with the font or fill in `look`, for when the formula
    `condition` is true.
    """
    sheet.conditional_formatting.add(cells, FormulaRule(formula=[condition], **look))


def format_within(sheet: Worksheet, cells: str, bound: float, code: str) -> None:
    """Add a conditional format that shows `cells` in the number format `code` between `-bound` and `bound`.

    If several such formats hold for a cell, the first that was added is used.
    """
    book: Any = sheet.parent
    number = NumberFormat(BUILTIN_FORMATS_MAX_SIZE + book._number_formats.add(code), code)
    limits = [f"{limit:.6G}" for limit in (-bound, bound)]
    rule = Rule("cellIs", operator="between", formula=limits, dxf=DifferentialStyle(numFmt=number))
    sheet.conditional_formatting.add(cells, rule)


def colour_status(sheet: Worksheet, cells: str, incomplete: str = "") -> None:
    """Add conditional formats that colour `cells` green for PASS, red for FAIL or ERROR, and grey for NO LOAD.

    A PASS is amber and italic instead where the formula `incomplete` is true.
    """
    first = cells.partition(":")[0]
    if incomplete:
        look = {"fill": INCOMPLETE_FILL, "font": Font(italic=True), "stopIfTrue": True}
        highlight(sheet, cells, f'AND({first}="PASS",{incomplete})', **look)
    for status, colour in STATUS_FILLS.items():
        highlight(sheet, cells, f'{first}="{status}"', fill=colour)


def head_pages(sheet: Worksheet, text: str) -> None:
    """Print a user's text, such as the project and revision, at the top of every page."""
    header: Any = sheet.oddHeader
    # Excel allows 255 characters, reads & as the start of a code, and would add a digit to the size.
    clean = " ".join(ILLEGAL_CHARACTERS_RE.sub(" ", text).split())[:110]
    header.left.text, header.left.size = " " + clean.replace("&", "&&"), 8
    sheet.page_margins.header, sheet.page_margins.top = 0.3, 0.6


def set_up_printing(sheet: Worksheet, system: System = "SI", *, landscape: bool = False) -> None:
    """Set a sheet to print one page wide, on Letter for US units and on A4 otherwise, and hide its gridlines.

    The footer has the file's name, xlgirder's version and the page number.
    """
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    setup, margins = sheet.page_setup, sheet.page_margins
    setup.paperSize = 1 if system == "US" else 9
    setup.orientation = "landscape" if landscape else "portrait"
    setup.fitToWidth, setup.fitToHeight = 1, 0
    margins.left, margins.right, margins.top, margins.bottom, margins.footer = 0.6, 0.4, 0.45, 0.6, 0.33
    footer: Any = sheet.oddFooter
    footer.left.text, footer.center.text, footer.right.text = "&F", f"xlgirder {__version__}", PAGE_COUNT
    footer.left.size = footer.center.size = footer.right.size = 8
