"""Writing the rows of a summary's sheets."""

import math
import re
from collections.abc import Callable, Sequence
from copy import copy
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.sheets import style

MIDDLE = Alignment(horizontal="center", vertical="center")
UNWRAPPED = Alignment(vertical="center")
_WORDY = ("id", "case", "method", "governing mode", "calc sheet", "notes", "not_checked")
#: A cell holds 32,767 characters, and none of these.
_LONGEST = 32_000
_UNWRITABLE = re.compile("[\ud800-\udfff\ufffe\uffff]")


class Rows:
    """Adds a worksheet to a workbook, which may be write-only, and appends rows to it. `count` is the rows so far."""

    def __init__(
        self, book: Workbook, title: str, widths: Sequence[float], system: System, caption: str
    ) -> None:
        self.sheet: Any = book.create_sheet(title)
        self.count = 0
        self._looks: dict[tuple[int, int, str], Any] = {}
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        style.set_up_printing(self.sheet, system, landscape=True)
        style.head_pages(self.sheet, caption)

    def cell(
        self, value: Entry, font: Font = style.BODY, align: Alignment = style.LEFT, shown: str = "General"
    ) -> Any:
        """Return a styled cell for the next row. `shown` is its number format.

        A text is never taken for a formula, and NaN leaves the cell blank.
        """
        cell: Any = Cell(self.sheet, self.count + 1, 1)
        if isinstance(value, str):
            style.put_text(
                cell, _UNWRITABLE.sub(" ", value if len(value) <= _LONGEST else f"{value[:_LONGEST]}…")
            )
        elif value is not None and math.isfinite(value):
            cell.value = value
        if value == "":
            cell.value = None
        look = id(font), id(align), shown
        if look not in self._looks:  # openpyxl is slow to look a style up.
            cell.font, cell.alignment, cell.number_format = font, align, shown
            if align is not UNWRAPPED and align is not MIDDLE:
                cell.border = style.RULE
            self._looks[look] = cell._style
        cell._style = copy(self._looks[look])
        return cell

    def add(self, *cells: Any) -> None:
        """Append a row of cells that `cell` has made."""
        self.count += 1
        for column, cell in enumerate(cells, 1):
            if getattr(cell, "hyperlink", None):
                cell.hyperlink.ref = f"{get_column_letter(column)}{self.count}"
        self.sheet.append(cells)

    def add_header(self, names: Sequence[str], wordy: bool = False) -> None:
        """Append a row of column headings. With `wordy`, all are aligned left, as over columns of text."""
        cells = [
            self.cell(name, style.BOLD, style.LEFT if name in _WORDY or wordy else style.CENTRE)
            for name in names
        ]
        for cell in cells:
            cell.fill = style.HEADING_FILL
        self.add(*cells)

    def filter_from(self, header: int, width: int) -> None:
        """Put filter buttons on `width` columns of the row `header`, and repeat that row on every printed page."""
        self.sheet.auto_filter.ref = f"A{header}:{get_column_letter(width)}{self.count}"
        self.sheet.print_title_rows = f"{header}:{header}"


#: Adds a sheet with this name and these widths of columns.
NewSheet = Callable[[str, Sequence[float]], Rows]
