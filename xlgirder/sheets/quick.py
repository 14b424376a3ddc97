"""Faster replacements for openpyxl's styling, merging and writing of cells, which give the same workbook.

Only this module depends on the internals of openpyxl's writer. tests/sheets/test_quick.py compares the two ways.
"""

from io import BytesIO
from typing import Any, cast

from openpyxl import Workbook
from openpyxl.cell._writer import etree_write_cell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.compat import safe_string
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet._write_only import WriteOnlyWorksheet
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import Element, tostring


class _Looks(IndexedList[Any]):
    """A workbook's list of fonts, fills, borders or alignments, as in openpyxl but faster.

    It finds an object that was added before by its `id()`, and so does not hash it again.
    """

    def __init__(self, looks: list[Any]) -> None:
        super().__init__(looks)
        self._seen: dict[int, tuple[int, object]] = {}

    def add(self, value: Any) -> int:
        if id(value) not in self._seen:
            # Keeping the value keeps its id from being used again.
            self._seen[id(value)] = super().add(value), value
        return self._seen[id(value)][0]


def new_book() -> Workbook:
    """Return an openpyxl workbook with no sheets, in which styling cells is faster than usual.

    It caches style objects, so a font, fill, border or alignment must not be changed once a cell has it.
    """
    book = Workbook()
    book.remove(book.worksheets[0])
    for kind in ("_fonts", "_fills", "_borders", "_alignments"):
        setattr(book, kind, _Looks(getattr(book, kind)))
    return book


class _StreamedSheet(WriteOnlyWorksheet):
    _writer: Any

    def _get_writer(self) -> None:
        if self._writer is None:
            self._writer = WorksheetWriter(self, BytesIO())
            self._writer.write_top()


class StreamedBook(Workbook):
    """A write-only workbook that keeps its rows in memory, where openpyxl's would need space in the
    temporary folder.
    """

    def __init__(self) -> None:
        super().__init__(write_only=True)

    def create_sheet(self, title: Any = None, index: int | None = None) -> Any:
        sheet = _StreamedSheet(self, title)
        self._add_sheet(sheet, index)  # type: ignore[attr-defined]
        return sheet


def merge(sheet: Worksheet, cells: str) -> None:
    """Merge the range `cells` quickly, without openpyxl's checks. Each cell keeps its style.

    The range must overlap no other merged range, and only its first cell may have a value.
    """
    sheet.merged_cells.ranges.add(CellRange(cells))


def _xml(element: Any) -> str:
    return cast(bytes, tostring(element)).decode()


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _text(text: str) -> str:
    return (
        f"<t>{_escaped(text)}</t>"
        if text == text.strip()
        else f'<t xml:space="preserve">{_escaped(text)}</t>'
    )


class _Cells:
    """A collector of the XML of a sheet's cells.

    It writes formulas, texts and numbers itself. openpyxl writes any other cell, and passes the element to `write`.
    """

    def __init__(self) -> None:
        self.parts: list[str] = []
        self._fonts: dict[int, str] = {}

    def write(self, element: Any) -> None:
        self.parts.append(_xml(element))

    def _run(self, run: TextBlock) -> str:
        if id(run.font) not in self._fonts:
            self._fonts[id(run.font)] = _xml(run.font.to_tree(tagname="rPr"))
        return f"<r>{self._fonts[id(run.font)]}{_text(run.text)}</r>"

    def _content(self, kind: str, value: object) -> str | None:
        """Return the part of a cell's XML that follows its address and style, or None to leave the cell to openpyxl."""
        if value is None:
            return "/>"
        if type(value) is str and value and kind == "f":
            return f"><f>{_escaped(value[1:])}</f><v/></c>"
        if type(value) is str and value and kind == "s":
            return f' t="inlineStr"><is>{_text(value)}</is></c>'
        if type(value) in (int, float) and kind == "n":
            return f"><v>{safe_string(value)}</v></c>"
        if isinstance(value, CellRichText):
            runs = [self._run(run) for run in value if isinstance(run, TextBlock)]
            return f' t="inlineStr"><is>{"".join(runs)}</is></c>' if len(runs) == len(value) else None
        return None

    def add(self, cell: Any) -> None:
        styled = cell.has_style
        if cell._value is None and not styled:
            return
        content = None if cell.hyperlink else self._content(cell.data_type, cell._value)
        if content is None:
            etree_write_cell(self, cell.parent, cell, styled)
        else:
            look = f' s="{cell.style_id}"' if styled else ""
            self.parts.append(f'<c r="{get_column_letter(cell.column)}{cell.row}"{look}{content}')


class _SheetWriter(WorksheetWriter):
    def write_rows(self) -> None:
        cells, sizes = _Cells(), cast(Worksheet, self.ws).row_dimensions
        for number, row in self.rows():
            stated = "".join(f' {name}="{value}"' for name, value in sizes.get(number, ()))
            cells.parts.append(f'<row r="{number}"{stated}>')
            for cell in row:
                cells.add(cell)
            cells.parts.append("</row>")
        self._cells = "".join(cells.parts).encode("utf-8", "xmlcharrefreplace")
        place = Element("sheetData")
        place.text = "cells"
        self.xf.send(place)

    def whole(self) -> bytes:
        self.write()
        return self.read().replace(b"<sheetData>cells", b"<sheetData>" + self._cells, 1)


class Writer(ExcelWriter):
    """A faster writer for workbooks whose cells have no comments. A write-only workbook must be a `StreamedBook`."""

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        if isinstance(ws, _StreamedSheet):
            ws.close()
            writer, xml = ws._writer, ws._writer.read()
        else:
            writer = _SheetWriter(ws, BytesIO())
            xml = writer.whole()
        self._archive.writestr(ws.path[1:], xml)  # type: ignore[attr-defined]
        ws._rels = writer._rels
        self.manifest.append(ws)
