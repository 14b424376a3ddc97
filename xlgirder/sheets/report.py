"""A workbook of tables and charts whose formulas have their results stored."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast

from openpyxl.cell import Cell
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.styles import Alignment, Font
from openpyxl.utils import absolute_coordinate, get_column_letter, quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from xlgirder.calc.entries import is_nan
from xlgirder.calc.units import System
from xlgirder.sheets import metrics, style
from xlgirder.sheets.book import to_bytes
from xlgirder.sheets.calc_sheet.page import WIDTHS
from xlgirder.sheets.calc_sheet.printing import ROOM, page_ends
from xlgirder.sheets.quick import new_book
from xlgirder.xlsx import Address, ErrorValue, Filler

NOT_AVAILABLE = ErrorValue("#N/A")
#: A sheet up to this many pages long is shrunk to one, where that is preferred.
_MOST_SHRUNK = 1.3
#: The height in points of a line that has subscripts.
_MARKED_LINE = style.LINE + 1
_SET_IN = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)


class Formula(NamedTuple):
    """An Excel formula without its `=`, and the result to store with it in the file."""

    text: str
    stored: Any


#: What a cell of a table may hold.
Content = Formula | str | float | None


class Report:
    """A workbook of `Table` sheets under construction, with the result to store for each formula."""

    def __init__(self, system: System) -> None:
        self.book, self.system = new_book(), system
        #: Constants that are written last, and the results of formulas.
        self.values: dict[Address, object] = {}
        self.cached: dict[Address, object] = {}

    def to_bytes(self) -> bytes:
        """Return the workbook as the bytes of an .xlsx file, with each formula's result stored."""
        filler = Filler(to_bytes(self.book), list(self.values), list(self.cached))
        return filler.render(list(self.values.values()), list(self.cached.values()))


def _height(text: str, width: float, size: float) -> float:
    """Return the height in points of a text in which `_` starts a subscript.

    A line with subscripts is a little higher.
    """
    line = _MARKED_LINE if "_" in text else style.LINE
    return metrics.lines(text, width, size) * line * size / style.SIZE


class Table:
    """One worksheet of a `Report`, written row by row. `row` is the number of the current row.

    A text is never taken as a formula, and NaN is written as an empty cell.
    """

    def __init__(
        self, report: Report, title: str, widths: Sequence[float], *, landscape: bool = False
    ) -> None:
        self._report, self.widths, self.row = report, widths, 0
        #: The rows that stay on one page with the next.
        self._kept: set[int] = set()
        self.sheet: Worksheet = report.book.create_sheet(title)
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        style.set_up_printing(self.sheet, report.system, landscape=landscape)

    def put(
        self, column: int, value: Content, font: Font = style.BODY, align: Alignment = style.LEFT
    ) -> Cell:
        """Write a value or a `Formula` in the current row, and return its cell. `column` counts from 1."""
        cell = cast(Cell, self.sheet.cell(self.row, column))
        cell.font, cell.alignment = font, align
        if isinstance(value, Formula):
            cell.value, stored = f"={value.text}", value.stored
            self._report.cached[self.sheet.title, cell.coordinate] = (
                NOT_AVAILABLE if is_nan(stored) else stored
            )
        elif isinstance(value, str):
            style.put_text(cell, value)
        elif not is_nan(value):
            cell.value = value
        return cell

    def skip(self, height: float = 8) -> None:
        """Start the next row of the sheet, empty, with this height in points. If nothing is put in it, it is a gap."""
        self.row += 1
        self.sheet.row_dimensions[self.row].height = height

    def paragraph(self, text: str, font: Font = style.BODY, *, marked: bool = False) -> None:
        """Add a row with a wrapped paragraph across all the columns.

        If `marked`, `_` starts a subscript, so use that only for xlgirder's own texts and never for a user's.
        """
        size = font.sz or style.SIZE
        count = metrics.lines(text, sum(self.widths), size * (1.1 if font.b else 1), marked=marked)
        self.skip(count * (_MARKED_LINE if marked else style.LINE) * size / style.SIZE + 4)
        self.sheet.merge_cells(None, self.row, 1, self.row, len(self.widths))
        cell = self.put(1, text, font)
        if marked:
            cell.value, cell.alignment = style.with_subscripts(text, font), style.TOP

    def add(self, values: Sequence[Content], formats: Mapping[int, str], lines: int = 1) -> list[Cell]:
        """Add a row of values, `lines` lines high, and return its cells.

        `formats` gives number formats by column, counted from 0. Columns with a format are centred.
        """
        self.skip(lines * style.LINE + 3)
        cells = [
            self.put(at + 1, value, align=style.CENTRE if at in formats else style.LEFT)
            for at, value in enumerate(values)
        ]
        for at, cell in enumerate(cells):
            cell.border, cell.number_format = style.RULE, formats.get(at, "General")
        return cells

    def marked(self, texts: Sequence[str], fonts: Sequence[Font]) -> list[Cell]:
        """Add a row of texts in which `_` starts a subscript, as high as the texts need, and return its cells."""
        sizes = [(font.sz or style.SIZE) * (1.07 if font.b else 1) for font in fonts]
        # The indent keeps each text clear of the one before it.
        widths = [self.widths[0], *(width - 1 for width in self.widths[1:])]
        self.skip(min(style.TALLEST_ROW, 1 + max(map(_height, texts, widths, sizes))))
        cells = [
            self.put(at, None, font, _SET_IN if at > 1 else style.LEFT) for at, font in enumerate(fonts, 1)
        ]
        for cell, text, font in zip(cells, texts, fonts, strict=True):
            cell.border = style.RULE
            if isinstance(value := style.with_subscripts(text, font), str):
                style.put_text(cell, value)
            else:
                cell.value = value
        return cells

    def keep_with_next(self, first: int) -> None:
        """Keep the rows from `first` to the current row on one printed page with the next row that is added."""
        self._kept.update(range(first, self.row + 1))

    def _pages(self) -> tuple[list[float], float]:
        """Return a list of the rows' heights, and the height that fits on a page when printed one page wide."""
        heights = [self.sheet.row_dimensions[row].height or 0.0 for row in range(1, self.row + 1)]
        return heights, ROOM[self._report.system] * sum(self.widths) / sum(WIDTHS.values())

    def break_pages(self) -> None:
        """Set the page breaks of a portrait sheet, without separating the rows that `keep_with_next` joined."""
        heights, room = self._pages()
        for row in page_ends(heights, [row in self._kept for row in range(1, self.row + 1)], self.row, room):
            self.sheet.row_breaks.append(Break(id=row))

    def prefer_one_page(self) -> None:
        """Shrink a portrait sheet to one printed page, if it is at most 1.3 pages long."""
        heights, room = self._pages()
        if sum(heights) <= _MOST_SHRUNK * room:
            self.sheet.page_setup.fitToHeight = 1

    def print_to_here(self) -> None:
        """End the print area at the current row, so that anything added later shows only on the screen."""
        self.sheet.print_area = f"A1:{get_column_letter(len(self.widths))}{self.row}"

    def link(self, cell: Cell, sheet: str, row: int = 1) -> None:
        """Make a cell a link to a row of another sheet."""
        cell.font, cell.hyperlink = style.LINK, Hyperlink(cell.coordinate, location=f"'{sheet}'!A{row}")

    def header(self, names: Sequence[str], formats: Mapping[int, str], lines: int = 1) -> None:
        """Add a row of column headings, bold and shaded. The columns in `formats` are centred."""
        for cell in self.add(names, formats, lines):
            cell.font, cell.fill = style.BOLD, style.HEADING_FILL

    def reference(self, cells: str) -> str:
        """Return an absolute reference to `cells` of this sheet, with the sheet's name: 'Compare'!$B$4."""
        return f"{quote_sheetname(self.sheet.title)}!{absolute_coordinate(cells)}"

    def column(self, at: int, rows: range) -> str:
        """Return an absolute reference to `rows` of the column `at`, where 0 is column A."""
        letter = get_column_letter(at + 1)
        return self.reference(f"{letter}{rows[0]}:{letter}{rows[-1]}")


def series(name: str, x: str, y: str) -> XYSeries:
    """Return a chart's series called `name`. `x` and `y` are references to the cells of its coordinates."""
    return XYSeries(
        tx=SeriesLabel(v=name), xVal=AxDataSource(numRef=NumRef(f=x)), yVal=NumDataSource(numRef=NumRef(f=y))
    )
