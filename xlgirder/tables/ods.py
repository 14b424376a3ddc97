"""Reading the sheets of an OpenDocument spreadsheet (.ods)."""

import re
import zipfile
from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import datetime
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from xlgirder.errors import InputError
from xlgirder.tables.asides import comment
from xlgirder.tables.table import MOST_COLUMNS, Aside, Table, check_size, sheet_table
from xlgirder.xlsx.archive import DAMAGE, damaged
from xlgirder.xlsx.cells import Area, ErrorValue, Position
from xlgirder.xlsx.reader import Cell, Labelled, Uncalculated

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_BOXES = {
    f"{{urn:oasis:names:tc:opendocument:xmlns:drawing:1.0}}{tag}" for tag in ("text-box", "custom-shape")
}
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DIGITS = re.compile(r"(\d(?:[\d.,]|[\s']\d{3})*)(E[-+]?\d+)?")


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _number(number: float, cell: Element) -> float:
    """Return a cell's number, as a `Labelled` if the cell displays words beside it, such as "1.9 MN"."""
    shown = "".join(_lines(cell))
    digits = _DIGITS.search(shown)
    label = shown.replace(digits[0], "", 1).strip(" -()") if digits else ""
    if not digits or not re.search(r"[^\W\d]|[\"']", label):
        return number
    # Whichever mark is the decimal one, the figure is near the number over its scale.
    figures = [re.sub(rf"[^\d{mark}]", "", digits[1]).replace(",", ".") for mark in ".,"]
    ratios = [abs(number) / float(x) for x in figures if x.count(".") < 2 and float(x) and not digits[2]]
    scales = (scale for scale in (1.0, 1e3, 1e6) if any(0.5 <= ratio / scale <= 2 for ratio in ratios))
    return Labelled.of(number, label, next(scales, 1.0))


def _value(cell: Element) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    is_error = cell.get(_CALC_TYPE) == "error"
    if (formula := cell.get(f"{_TABLE}formula")) in ("of:=TRUE()", "of:=FALSE()"):
        return formula == "of:=TRUE()"
    if kind in ("float", "percentage", "currency") and not is_error:
        return _number(float(cell.get(f"{_OFFICE}value", "")), cell)
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind == "date":
        return datetime.fromisoformat(cell.get(f"{_OFFICE}date-value", "")[:19])
    text = "\n".join(_lines(cell))
    if is_error:
        return ErrorValue(text)
    if kind is None and not len(cell) and formula:
        return Uncalculated()
    return text or cell.get(f"{_OFFICE}string-value") or None


def _lines(element: Element) -> list[str]:
    return list(map(_text, element.findall(f"{_TEXT}p")))


def _is_hidden(line: Element) -> bool:
    return line.get(f"{_TABLE}visibility", "visible") != "visible"


def _cells(row: Element, number: int, merged: list[Area], asides: list[Aside]) -> dict[int, Cell]:
    cells: dict[int, Cell] = {}
    column = 1
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) is not None:
            check_size(0, column + repeats - 1)
            cells.update(dict.fromkeys(range(column, column + repeats), value))
            down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down > 1 or across > 1:
                merged.append(Area(number, column, number + down - 1, column + across - 1))
        if (note := cell.find(f"{_OFFICE}annotation")) is not None:
            asides.append(comment("\n".join(_lines(note)), number, column))
        column += repeats
    return cells


class _Lines:
    """Finds the struck-out cells of an .ods file, from the styles of cells, rows, columns and spans of text."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._styles: set[str | None] = set()
        #: The style of each column of the sheet that is being read.
        self.columns: list[str | None] = []
        if "styles.xml" in archive.namelist():
            for style in ElementTree.fromstring(archive.read("styles.xml")).iterfind(f"{_OFFICE}styles/*"):
                self.learn(style)

    def learn(self, style: Element) -> None:
        """Add an .ods style to the set of styles that strike text out, if it does so itself or by inheritance."""
        # LibreOffice gives a span of text only the line's type.
        said = (part.get(f"{_STYLE}text-line-through-{what}") for part in style for what in ("style", "type"))
        line = next(filter(None, said), None)
        inherits = not line and style.get(f"{_STYLE}parent-style-name", "") in self._styles
        if inherits or line not in (None, "none"):
            self._styles.add(style.get(f"{_STYLE}name", "?"))

    def add_column(self, column: Element) -> None:
        """Record the default cell style from an .ods column element, once for each column that the element covers."""
        repeats = min(int(column.get(f"{_TABLE}number-columns-repeated", 1)), MOST_COLUMNS)
        self.columns += [column.get(f"{_TABLE}default-cell-style-name")] * repeats

    def struck(self, row: Element, filled: Collection[int]) -> Iterator[int]:
        """Yield the column number of each struck-out cell in a row. `filled` has the columns that hold a value."""
        start = 1
        if self._styles:
            for cell in row:
                end = start + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                own = cell.get(f"{_TABLE}style-name") or row.get(f"{_TABLE}default-cell-style-name")
                spans = [
                    s.get(f"{_TEXT}style-name")
                    for s in cell.iterfind(f"{_TEXT}p//{_TEXT}span")
                    if _text(s).strip()
                ]
                if start in filled:
                    for column in range(start, end):
                        if self._styles.intersection(
                            [*([own] if own else self.columns[column - 1 : column]), *spans]
                        ):
                            yield column
                start = end


def read_ods(file: str, archive: zipfile.ZipFile, only: str | None) -> Iterator[tuple[Table, bool]]:
    """Yield each sheet of an .ods file as a table, and whether the sheet is hidden.

    If `only` names a sheet, the tables of the other sheets have no rows.
    """
    hidden: set[str | None] = set()
    rows: list[tuple[int, dict[int, Cell]]] = []
    merged: list[Area] = []
    asides: list[Aside] = []
    struck: list[Position] = []
    hidden_rows: set[int] = set()
    hidden_columns: set[int] = set()
    name, number = "", 1
    try:
        lines = _Lines(archive)
        with archive.open("content.xml") as content:
            for event, element in ElementTree.iterparse(content, ("start", "end")):
                if element.tag == f"{_TABLE}table":
                    if event == "start":
                        name, number, rows, merged, asides = element.get(f"{_TABLE}name", ""), 1, [], [], []
                        struck, lines.columns, hidden_rows, hidden_columns = [], [], set(), set()
                    else:
                        style = element.get(f"{_TABLE}style-name")
                        table = sheet_table(file, name, rows, merged, struck)
                        table.hidden_rows, table.hidden_columns = map(
                            frozenset, (hidden_rows, hidden_columns)
                        )
                        yield replace(table, asides=tuple(asides)), style in hidden
                elif event == "end" and element.tag == f"{_TABLE}table-row":
                    repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
                    wanted = only is None or only.casefold() == name.casefold()
                    if wanted and (cells := _cells(element, number, merged, asides)):
                        check_size(len(rows) + repeats)
                        rows += [(number + step, cells) for step in range(repeats)]
                        if _is_hidden(element):
                            hidden_rows.update(range(number, number + repeats))
                        struck += [
                            (number + n, x) for x in lines.struck(element, cells) for n in range(repeats)
                        ]
                    number += repeats
                    element.clear()
                elif event == "end" and element.tag == f"{_TABLE}table-column":
                    first = len(lines.columns)
                    lines.add_column(element)
                    if _is_hidden(element):
                        hidden_columns.update(range(first, len(lines.columns)))
                elif event == "end" and element.tag in _BOXES:
                    asides += [Aside(line, "a text box") for line in _lines(element)]
                elif event == "end" and element.tag == f"{_STYLE}style":
                    lines.learn(element)
                    unseen = element.iterfind(f"*[@{_TABLE}display='false']")
                    hidden.update(element.get(f"{_STYLE}name") for _ in unseen)
    except InputError:
        raise
    except (*DAMAGE, ElementTree.ParseError, KeyError, ValueError) as error:
        raise damaged(error) from error
