"""Writing the rows and cells of a calc sheet.

A calc sheet is laid out once, and then copied for each panel. So each cell is registered with a function (a `Stored`)
that gives its value in every copy.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple, cast

from openpyxl.cell import Cell
from openpyxl.cell.rich_text import CellRichText
from openpyxl.styles import Alignment, Font
from openpyxl.utils import absolute_coordinate, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from xlgirder.calc.expr import Expr
from xlgirder.calc.plan import Run
from xlgirder.calc.units import TEXT, System, Unit
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.numbers import can_be_large, formats_by_size
from xlgirder.sheets.calc_sheet.variants import ALWAYS
from xlgirder.sheets.metrics import lines
from xlgirder.sheets.quick import merge
from xlgirder.xlsx.cells import position_of

#: What it is, its symbol, the equation, its numbers, the value, the unit and the source.
WIDTHS = {"A": 33.0, "B": 7.0, "C": 25.0, "D": 28.0, "E": 10.0, "F": 5.5, "G": 16.5}
#: Beside the printed area: 1 for a row that is printed, and a label and a value for each helping formula.
FLAG, _SCRATCH = "H", ("J", "K")
#: The height of a row with one line of text, and of a heading.
ROW, HEADING = 13.5, 16.0


def width(columns: str) -> float:
    """Return the width, in Excel's units, of a calc sheet's column, or of a span of columns: "AC" is A to C."""
    return sum(size for column, size in WIDTHS.items() if columns[0] <= column <= columns[-1])


def height(text: str, columns: str, font: Font = style.BODY, *, marked: bool = True) -> float:
    """Return the height in points of a row that fits `text` across `columns`, such as "CD". If `marked`, `_` starts a
    subscript.
    """
    size = font.sz or style.SIZE
    count = lines(text, width(columns), size * (1.06 if font.b else 1), marked=marked)
    has_subscript = marked and "_" in text
    return count * (size + (3.5 if has_subscript else 2.5)) + 2


@dataclass
class Copies:
    """The panels that each get a copy of a calc sheet.

    `run` holds the results of all the panels, `rows` the indexes of those that get a sheet, and `titles` the title
    block of every panel.
    """

    run: Run
    rows: list[int]
    titles: Sequence[Mapping[str, Any]]
    _columns: dict[object, list[Any]] = field(default_factory=dict)

    def column(self, expr: Expr) -> list[Any]:
        """Return an expression's value, in N and mm, for each panel that gets a sheet."""
        if expr not in self._columns:
            self._columns[expr] = self.run[expr][self.rows].tolist()
        return self._columns[expr]

    def __getitem__(self, stored: Stored) -> list[Any]:
        """Return a list of one cell's value in each panel's copy of the calc sheet, by calling the function `stored`.

        The list is cached, so it is worked out once however many cells use it.
        """
        if stored not in self._columns:
            self._columns[stored] = stored(self)
        return self._columns[stored]


#: A function that returns one cell's value in each copy of a calc sheet.
Stored = Callable[[Copies], list[Any]]


def always(value: object) -> Stored:
    """Return a function that gives the same `value` for every copy of a calc sheet."""
    return lambda copies: [value] * len(copies.rows)


def derived(function: Callable[..., object], *sources: Stored) -> Stored:
    """Return a function that gives a cell's value in each copy of a calc sheet, worked out from other such values.

    Each of `sources` gives a value for each copy, and `function` is called with one copy's values at a time.
    """
    return lambda copies: list(map(function, *(copies[source] for source in sources)))


class Live(NamedTuple):
    """An Excel formula without its `=`, and a function that gives the formula's result in each copy of a calc sheet."""

    text: str
    stored: Stored


class Row(NamedTuple):
    """A row of a calc sheet, printed where `when` holds.

    Its `height` may differ between copies. A row that is `joined` stays on the same page as the next.
    """

    height: float | Stored
    when: Expr
    joined: bool


class Page:
    """The worksheet of a calc sheet while it is laid out, from the top down, before it is copied for each panel.

    `values` maps the address of each constant to a function that gives its value in each copy. `cached` does the same
    for the formulas' results. Unprinted helper cells are in the hidden columns J and K.
    """

    def __init__(self, sheet: Worksheet, system: System, *, own_names: bool) -> None:
        self.sheet, self.system, self._own_names = sheet, system, own_names
        self.values: dict[str, Stored] = {}
        self.cached: dict[str, Stored] = {}
        #: Pictures that differ between copies, by their place among the sheet's images.
        self.pictures: dict[int, Stored] = {}
        #: The expressions that must be computed for each panel to fill the sheet's cells.
        self.watched: list[Expr] = []
        self.rows: dict[int, Row] = {}
        #: A further condition on the printing of some rows.
        self.only_if: dict[int, Live] = {}
        #: The row of each heading. If it has a range, the heading is printed only when a row of that range is.
        self.headings: dict[int, range | None] = {}
        self._scratch_row = 1
        self._numbers: dict[tuple[bool, str], list[str]] = {}
        for column, size in {**WIDTHS, FLAG: 7, **dict.fromkeys(_SCRATCH, 30)}.items():
            sheet.column_dimensions[column].width = size
        for column in _SCRATCH:
            sheet.column_dimensions[column].outlineLevel, sheet.column_dimensions[column].hidden = 1, True
        self.put(f"{_SCRATCH[0]}1", "Workings for messages and charts (not printed)", style.BOLD)

    @property
    def row(self) -> int:
        """The number of the last row that has been added to the calc sheet so far."""
        return len(self.rows)

    def computed(self, function: Callable[..., object], *exprs: Expr) -> Stored:
        """Return a function that gives a cell's value in each panel's copy of the calc sheet.

        The value is `function` called with that panel's values of the expressions `exprs`, in N and mm.
        """
        self.watched += exprs
        if not exprs:
            return always(function())
        return lambda copies: list(map(function, *map(copies.column, exprs)))

    def add(self, *heights: float, when: Expr = ALWAYS, joined: bool = False) -> int:
        """Add a row for each height in points, and return the number of the first row.

        The rows stay on one page, and are printed where `when` holds. With `joined`, they also stay with the row that
        follows.
        """
        for count, size in enumerate(heights, 1):
            self.rows[self.row + 1] = Row(size, when, joined or count < len(heights))
            self.sheet.row_dimensions[self.row].height = size
        return self.row - len(heights) + 1

    def fit(self, row: int, text: Stored, columns: str, font: Font) -> None:
        """Make a row taller in each copy of the sheet whose `text` would not otherwise fit across `columns`."""
        least = self.sheet.row_dimensions[row].height or ROW

        def needed(one: str | None) -> float:
            return min(max(least, height(one or "", columns, font, marked=False)), style.TALLEST_ROW)

        self.rows[row] = self.rows[row]._replace(height=derived(needed, text))

    def heading(self, text: str, captions: Mapping[str, str] | None = None, when: Expr = ALWAYS) -> int:
        """Add a shaded heading to the calc sheet, kept on one page with the next row, and return its row number.

        `captions` are small column headings in the same row, by column letter. It is printed where `when` holds.
        """
        row = self.add(HEADING, when=when, joined=True)
        self.headings[row] = None
        for column in WIDTHS:
            self.cell(f"{column}{row}").fill = style.HEADING_FILL
        self.put(f"A{row}", style.with_subscripts(text, style.HEADING), style.HEADING, style.UNWRAPPED)
        for column, caption in (captions or {}).items():
            self.put(
                f"{column}{row}", caption, style.QUIET, style.RIGHT if column == "E" else style.UNWRAPPED
            )
        return row

    def fold_headings(self) -> None:
        """Make each heading added so far print only if some row beneath it is printed."""
        for row, following in pairwise([*self.headings, self.row + 1]):
            self.headings[row] = range(row + 1, following)

    def paragraph(self, text: str, font: Font = style.BODY) -> None:
        """Add a row of wrapped text across the whole page, in which `_` starts a subscript."""
        row = self.add(height(text, "AG", font))
        self.put(f"A{row}:G{row}", style.with_subscripts(text, font), font)

    def cell(self, address: str) -> Cell:
        return cast(Cell, self.sheet.cell(*position_of(address)))

    def rule(self, row: int) -> None:
        """Draw a pale line along the top of a row."""
        for column in WIDTHS:
            self.cell(f"{column}{row}").border = style.RULE

    def put(
        self,
        cells: str,
        value: str | float | CellRichText | None,
        font: Font = style.BODY,
        align: Alignment = style.LEFT,
    ) -> Cell:
        """Write a fixed value in a cell, or in a range that is then merged, and return the first cell."""
        first, _, last = cells.partition(":")
        if last and last != first:
            merge(self.sheet, cells)
        cell = self.cell(first)
        cell.value, cell.font, cell.alignment = value, font, align
        return cell

    def show_in(self, cell: Cell, unit: Unit, suffix: str = "") -> None:
        """Give a cell the number format of a unit, with the text `suffix` after the number.

        `finish` later adds conditional formats that suit the decimal places to the number's size.
        """
        if unit is not TEXT:
            after = f'" {suffix}"' if suffix else ""
            cell.number_format = unit.number_format(self.system) + after
            is_count = unit.decimals == (0, 0)
            if not is_count:
                self._numbers.setdefault((can_be_large(unit), after), []).append(cell.coordinate)

    def finish(self) -> None:
        """Add the conditional formats that show each number to four figures or more, whatever its size."""
        for (large, after), cells in self._numbers.items():
            for bound, code in formats_by_size(large):
                style.format_within(self.sheet, " ".join(cells), bound, code + after)

    def box(self, cells: str) -> None:
        for row in self.sheet[cells if ":" in cells else f"{cells}:{cells}"]:
            for cell in row:
                cell.border = style.BOX

    def formula(
        self, cells: str, text: str, stored: Stored, font: Font = style.BODY, align: Alignment = style.LEFT
    ) -> Cell:
        """Write the formula `text` (without its `=`) in a cell or merged range, and return the cell.

        `stored` is a function that gives the formula's result in each panel's copy of the calc sheet.
        """
        cell = self.put(cells, f"={text}", font, align)
        self.cached[cell.coordinate] = stored
        return cell

    def value(
        self, cells: str, stored: Stored, font: Font = style.BODY, align: Alignment = style.LEFT
    ) -> Cell:
        """Reserve a cell or merged range for a constant that differs between panels, and return the cell.

        `stored` is a function that gives the constant in each panel's copy of the calc sheet.
        """
        cell = self.put(cells, None, font, align)
        self.values[cell.coordinate] = stored
        return cell

    def spare(self, label: str, count: int = 1) -> list[str]:
        """Reserve the next `count` helper cells in the hidden column K, beside `label`, and return their addresses."""
        first, self._scratch_row = self._scratch_row + 1, self._scratch_row + count
        self.put(f"{_SCRATCH[0]}{first}", label, style.QUIET, style.LEFT_FITTED)
        return [f"{_SCRATCH[1]}{first + n}" for n in range(count)]

    def scratch(self, label: str, text: str | None, stored: Stored) -> str:
        """Write the formula `text` in the next hidden helper cell, beside `label`, and return the cell's address.

        `stored` is a function that gives the formula's result in each panel's copy of the calc sheet. If `text` is
        None, the cell holds that value as a constant.
        """
        address = self.spare(label)[0]
        if text is None:
            self.value(address, stored, style.QUIET, style.LEFT_FITTED)
        else:
            self.formula(address, text, stored, style.QUIET, style.LEFT_FITTED)
        return address

    def reference(self, cells: str) -> str:
        """Return an absolute reference to `cells`, with the sheet's name: 'Calc'!$E$4."""
        return f"{quote_sheetname(self.sheet.title)}!{absolute_coordinate(cells)}"

    def name(self, name: str, address: str) -> None:
        """Give the cell at `address` a defined name.

        The name belongs to this sheet if the workbook is to hold many calc sheets, and otherwise to the workbook.
        """
        owner: Any = self.sheet if self._own_names else self.sheet.parent
        owner.defined_names[name] = DefinedName(name, attr_text=self.reference(address))
