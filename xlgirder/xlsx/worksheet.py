"""Splitting a template worksheet's XML into fixed text, and gaps for the cells that each copy fills."""

import html
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any, NamedTuple

from xlgirder.errors import InputError
from xlgirder.xlsx.archive import damaged
from xlgirder.xlsx.cells import (
    Area,
    Formula,
    Position,
    cell_name,
    column_number,
    encode,
    escape,
    number_text,
    parse_area,
)

#: A special address for a `Filler`, whose value is the numbers of the rows that end a page.
BREAKS = "breaks"
_WHOLE_ROW = re.compile(r"([1-9]\d*):\1")
_OF_THE_STATE = re.compile(r"""\s(?:ht|customHeight|hidden)\s*=\s*["'][^"']*["']""")


class RowState(NamedTuple):
    """A row's height and whether it is hidden. A `Filler` takes it as the value of an address such as 7:7."""

    height: float
    hidden: bool


def whole_row(address: str) -> int | None:
    """Return the row number of an address such as 7:7, or None for any other address."""
    found = _WHOLE_ROW.fullmatch(address)
    return int(found[1]) if found else None


def row_start(prefix: str, attributes: str) -> Callable[[RowState], bytes]:
    """Return a function that writes a row's XML start tag for a given `RowState`."""
    start = f'<{prefix}row{_OF_THE_STATE.sub("", attributes).rstrip()} customHeight="1"'

    @lru_cache(maxsize=8)
    def write(state: RowState) -> bytes:
        return (f'{start} ht="{state.height:g}"' + (' hidden="1">' if state.hidden else ">")).encode()

    return write


@lru_cache(maxsize=256)
def row_breaks(prefix: str, rows: Sequence[int]) -> bytes:
    """Return the XML that puts a page break after each of these row numbers. `prefix` is the namespace prefix."""
    breaks = "".join(f'<{prefix}brk id="{row}" max="16383" man="1"/>' for row in rows)
    counts = f'count="{len(rows)}" manualBreakCount="{len(rows)}"'
    return f"<{prefix}rowBreaks {counts}>{breaks}</{prefix}rowBreaks>".encode() if rows else b""


class Slot(NamedTuple):
    """A gap in a template's XML: the index of the value that fills it, and the function that writes that value."""

    place: int
    write: Callable[[Any], bytes]


Piece = str | Slot | Callable[[Sequence[Any]], str]
"""Fixed XML, a slot, or a function of all of one copy's values."""

_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_OF_THE_VALUE = re.compile(r"""\s(?:t|vm)\s*=\s*["'][^"']*["']""")
_OF_THE_FORMULA = re.compile(r"""\scm\s*=\s*["'][^"']*["']""")
_SPANS = re.compile(r"""\sspans\s*=\s*["'][^"']*["']""")


def element(name: str) -> re.Pattern[str]:
    """Return a regular expression for an XML element that does not contain another of the same name.

    Its groups are `prefix`, `name`, `attributes` and `content`.
    """
    return re.compile(
        rf"<(?P<prefix>(?:\w+:)?)(?P<name>{name})(?P<attributes>\s[^>]*?)??"
        r"(?:/>|>(?P<content>.*?)</(?P=prefix)(?P=name)\s*>)",
        re.DOTALL,
    )


def attributes(text: str | None) -> dict[str, str]:
    """Return a dict from name to value of the attributes in the text of an XML start tag."""
    return {name: double or single for name, double, single in _ATTRIBUTE.findall(text or "")}


_DATA, _ROW, _CELL, _FORMULA = map(element, ("sheetData", "row", "c", "f"))
_COLUMN, _MERGED, _DIMENSION, _BREAKS = map(element, ("col", "mergeCell", "dimension", "rowBreaks"))


@dataclass
class _Cell:
    xml: str
    attributes: str
    formula: str = ""


@dataclass
class _Row:
    xml: str
    attributes: str
    cells: dict[int, _Cell] = field(default_factory=dict)


class Worksheet:
    """One worksheet's XML, split into rows and cells so that chosen cells can be filled."""

    def __init__(self, name: str, xml: str) -> None:
        data = _DATA.search(xml)
        if not data:
            raise damaged(f"sheet '{name}' has no cells")
        self.name = name
        self._prefix = data["prefix"]
        self._head, self._tail = xml[: data.start()], xml[data.end() :]
        self._rows: dict[int, _Row] = {}
        self._arrays: list[Area] = []
        self.calculated: set[Position] = set()
        """The cells that show a formula's result."""
        self.lost_a_formula = False
        number = 0
        for found in _ROW.finditer(data["content"] or ""):
            number = int(attributes(found["attributes"]).get("r", number + 1))
            self._rows[number] = self._read_row(number, found)

    def _read_row(self, number: int, found: re.Match[str]) -> _Row:
        stated = found["attributes"] or ""
        row = _Row(found[0], stated if "r" in attributes(stated) else f' r="{number}"{stated}')
        column = 0
        for cell in _CELL.finditer(found["content"] or ""):
            stated = cell["attributes"] or ""
            name = attributes(stated).get("r")
            column = column_number(name.rstrip("0123456789")) if name else column + 1
            position = number, column
            formula = _FORMULA.search(cell["content"] or "")
            placed = f' r="{cell_name(position)}"{stated}' if name is None else stated
            row.cells[column] = _Cell(cell[0], placed, formula[0] if formula else "")
            if formula:
                about = attributes(formula["attributes"])
                area = parse_area(about.get("ref", ""))
                if area and about.get("t") in ("array", "dataTable") and area[:2] != area[2:]:
                    self._arrays.append(area)
            if formula or any(area.holds(position) for area in self._arrays):
                self.calculated.add(position)
        return row

    def has(self, position: Position) -> bool:
        """Return whether the sheet's XML has an element for this cell."""
        return position[0] in self._rows and position[1] in self._rows[position[0]].cells

    def formulas(self) -> dict[Position, str]:
        """Return a dict from (row, column) to the text of that cell's formula, for every cell that has one.

        The text is "" for a cell that only refers to another cell's shared formula.
        """
        cells = ((r, c, cell) for r, row in self._rows.items() for c, cell in row.cells.items())
        found = (((r, c), _FORMULA.fullmatch(cell.formula)) for r, c, cell in cells)
        return {position: html.unescape(match["content"] or "") for position, match in found if match}

    def _cell(self, position: Position) -> _Cell:
        """Return the cell at a position. A cell that the file lacks is added, with the style of its row or column."""
        number, column = position
        row = self._rows.setdefault(number, _Row("", f' r="{number}"'))
        if column not in row.cells:
            about = attributes(row.attributes)
            style = about.get("s") if about.get("customFormat") in ("1", "true") else None
            for found in _COLUMN.finditer(self._head):
                span = attributes(found["attributes"])
                if style is None and int(span["min"]) <= column <= int(span["max"]):
                    style = span.get("style")
            row.cells[column] = _Cell("", f' r="{cell_name(position)}"' + (f' s="{style}"' if style else ""))
            row.attributes = _SPANS.sub("", row.attributes)
            self._head = _DIMENSION.sub(lambda found: _widened(found, position), self._head)
        return row.cells[column]

    def _check_writable(self, positions: Sequence[Position]) -> None:
        merged = [
            parse_area(attributes(m["attributes"]).get("ref", "")) for m in _MERGED.finditer(self._tail)
        ]
        for position in positions:
            place = f"Cell {cell_name(position)} of sheet '{self.name}'"
            if any(area.holds(position) for area in self._arrays):
                raise InputError(f"{place} is part of an array formula and cannot be filled. Choose another.")
            for area in merged:
                if area and area.holds(position) and position != area[:2]:
                    raise InputError(f"{place} is hidden in a merged cell. Use {cell_name(area[:2])}.")

    def _remove_formula(self, position: Position, cell: _Cell) -> None:
        """Remove a cell's formula. If it was a shared formula, each cell that shared it gets a separate copy."""
        found = _FORMULA.fullmatch(cell.formula)
        if not found:
            return
        cell.formula, cell.attributes = "", _OF_THE_FORMULA.sub("", cell.attributes)
        self.lost_a_formula = True
        about = attributes(found["attributes"])
        if about.get("t") != "shared" or not found["content"]:
            return
        from openpyxl.formula.translate import Translator

        translator = Translator("=" + html.unescape(found["content"]), cell_name(position))
        for place in self.calculated:
            other = self._cell(place)
            theirs = attributes(other.formula.partition(">")[0])
            if theirs.get("t") == "shared" and theirs.get("si") == about.get("si"):
                text = html.escape(translator.translate_formula(cell_name(place))[1:], quote=False)
                other.formula = f"<{self._prefix}f>{text}</{self._prefix}f>"

    def _slot(self, cell: _Cell, index: int | None) -> Piece:
        p = self._prefix
        start, formula = f"<{p}c{_OF_THE_VALUE.sub('', cell.attributes).rstrip()}", cell.formula
        empty = f"{start}>{formula}</{p}c>" if formula else f"{start}/>"
        if index is None:
            return empty

        number, text = f"{start}>{formula}<{p}v>".encode(), f'{start} t="str">{formula}<{p}v>'.encode()
        end = f"</{p}v></{p}c>".encode()

        def fill(value: object) -> bytes:
            # Nearly every value of a calc sheet takes one of the first three ways.
            if type(value) is float and math.isfinite(value):
                return number + number_text(value).encode() + end
            if type(value) is str and formula:
                return text + escape(value).encode() + end
            if type(value) is int:
                return number + number_text(float(value)).encode() + end
            return any_value(value).encode()

        def any_value(value: object) -> str:
            if value is None:
                return empty
            if isinstance(value, Formula):
                return f"{start}><{p}f>{html.escape(value.text, quote=False)}</{p}f></{p}c>"
            kind, text = encode(value)
            if kind == "str" and not formula:
                return f'{start} t="inlineStr"><{p}is><{p}t xml:space="preserve">{text}</{p}t></{p}is></{p}c>'
            typed = "" if kind == "n" else f' t="{kind}"'
            return f"{start}{typed}>{formula}<{p}v>{text}</{p}v></{p}c>"

        return Slot(index, fill)

    def pieces(
        self, values: Mapping[Position, int], cached: Mapping[Position, int], rows: Mapping[int, int]
    ) -> Iterator[Piece]:
        """Yield the sheet's XML as fixed text, and a gap (a `Slot`) for each value that a copy of the workbook fills.

        Each copy has one list of values. `values` maps each cell to overwrite to its index in that list, and `cached`
        does the same for formulas that are to get a stored result. `rows` maps a row number to the index of its
        `RowState` (its height, and whether it is hidden), and 0 to the index of the page breaks.
        """
        self._check_writable(list(values))
        slots = {**cached, **values}
        for position in slots:
            cell = self._cell(position)
            if position in values:
                self._remove_formula(position, cell)
        changed = self.calculated.union(slots)
        changed_rows = {number for number, _ in changed}.union(rows)
        p = self._prefix
        yield f"{self._head}<{p}sheetData>"
        for number, row in sorted(self._rows.items()):
            if number not in changed_rows:
                yield _with_attributes(row.xml, f"{p}row", row.attributes)
                continue
            yield (
                Slot(rows[number], row_start(p, row.attributes))
                if number in rows
                else f"<{p}row{row.attributes}>"
            )
            for column, cell in sorted(row.cells.items()):
                if (number, column) in changed:
                    yield self._slot(cell, slots.get((number, column)))
                else:
                    yield _with_attributes(cell.xml, f"{p}c", cell.attributes)
            yield f"</{p}row>"
        yield f"</{p}sheetData>"
        if 0 in rows and (breaks := _BREAKS.search(self._tail)):
            yield self._tail[: breaks.start()]
            yield Slot(rows[0], partial(row_breaks, p))
            yield self._tail[breaks.end() :]
        else:
            yield self._tail


def _with_attributes(xml: str, tag: str, text: str) -> str:
    """Return a row's or cell's XML with its attributes replaced by `text`, which includes its address.

    A row or cell with no stated address would move when a neighbour is added.
    """
    end = xml.index(">")
    if xml[end - 1] == "/":
        end -= 1
    return f"<{tag}{text}{xml[end:]}"


def _widened(dimension: re.Match[str], position: Position) -> str:
    area = parse_area(attributes(dimension["attributes"]).get("ref", "")) or Area(*position, *position)
    first = min(area.top, position[0]), min(area.left, position[1])
    last = max(area.bottom, position[0]), max(area.right, position[1])
    return f'<{dimension["prefix"]}dimension ref="{cell_name(first)}:{cell_name(last)}"/>'
