"""Reading the stored values of cells. A blank, an error and an uncalculated formula are told apart."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from xlgirder.xlsx.archive import damaged
from xlgirder.xlsx.cells import (
    Address,
    Area,
    ErrorValue,
    Position,
    column_number,
    parse_area,
    position_of,
)
from xlgirder.xlsx.package import Package, Sheet

_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])+')
_PIECE = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(@)|(.)')


class Looks(NamedTuple):
    """What a sheet's formatting adds to its values.

    `struck` has the cells that are struck out, wholly or in part. `labels` has the words, such as "(MN)", that a
    number format shows beside each text cell.
    """

    struck: set[Position]
    labels: dict[Position, str]


def text_label(code: str) -> str:
    """Return the words that a number format shows beside a text: (MN) for @" (MN)"."""
    for section in _SECTION.findall(code):
        pieces = _PIECE.findall(section)
        if any(text for _, _, text, _ in pieces):
            return "".join(quoted + escaped + plain for quoted, escaped, _, plain in pieces).strip()
    return ""


def is_struck(font: Element | None) -> bool:
    """Return whether a font, or the properties of a run of text, has a line through it."""
    line = None if font is None else font.find("{*}strike")
    return line is not None and line.get("val") not in ("0", "false")


def has_struck_run(item: Element) -> bool:
    """Return whether any visible part of a rich text is struck out."""
    runs = item.iterfind("{*}r")
    return any(is_struck(run.find("{*}rPr")) and run.findtext("{*}t", "").strip() for run in runs)


@dataclass(frozen=True)
class Uncalculated:
    """The value that is read from a cell whose formula has no stored result, because nothing has calculated it yet."""

    def __str__(self) -> str:
        return "(formula)"


class Labelled(float):
    """A number whose format shows words beside it, as 0.00 "MN" does.

    The cell displays the number divided by `scale`.
    """

    label: str
    scale: float

    @classmethod
    def of(cls, number: float, label: str, scale: float = 1.0) -> "Labelled":
        """Return `number` as a float that also carries its number format's words, `label`, and its divisor, `scale`."""
        made = cls(number)
        made.label, made.scale = label, scale
        return made


Cell = float | bool | str | datetime | ErrorValue | Uncalculated | None

_DATE_FORMATS = {str(n) for n in (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59))}
_NOT_A_CODE = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard', re.IGNORECASE)
_CHUNK = 1 << 13
_ESCAPED = re.compile("_x(00[0-9A-Fa-f]{2})_")


_LITERAL = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|general|e[-+]|([^#0?.,@%])', re.I
)


def format_label(code: str) -> tuple[str, float] | None:
    """Return the words that a number format shows and the divisor that it applies, or None if it shows no words.

    The format `0.0, "MN"` gives ("MN", 1000.0).
    """
    first = re.match(r'(?:"[^"]*"|\\.|[^;])*', code)
    section = first[0] if first else code
    label = "".join("".join(parts) for parts in _LITERAL.findall(section)).strip()
    commas = re.search(r"[0#?](,+)(?![,0#?])", _LITERAL.sub("", section))
    return (
        (label, 1000.0 ** len(commas[1]) if commas else 1.0) if re.search(r"[^\W\d]|[\"']", label) else None
    )


def _unescape(text: str) -> str:
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _string(item: Element, space: str) -> str:
    if len(item) == 1 and item[0].tag == f"{space}t":
        return _unescape(item[0].text or "")
    runs = item.findall(f"{space}t") + item.findall(f"{space}r/{space}t")
    return _unescape("".join([run.text or "" for run in runs]))


def _rows_of(data: bytes, space: str, merged: list[Area]) -> Iterator[Element]:
    """Yield a sheet's row elements, parsing a few at a time.

    This is quicker than `iterparse`, which reports every cell and value too.
    """
    builder = ElementTree.TreeBuilder()
    holder = builder.start("holder", {})
    parser = ElementTree.XMLParser(target=builder)
    rows = None
    for start in range(0, len(data), _CHUNK):
        parser.feed(data[start : start + _CHUNK])
        rows = holder.find(f"*/{space}sheetData") if rows is None else rows
        if rows is not None:  # The last may not be whole yet.
            yield from (row for row in rows[:-1] if row.tag == f"{space}row")
            del rows[:-1]
    parser.close()
    yield from holder.iterfind(f"*/{space}sheetData/{space}row")
    merged += filter(None, (parse_area(area.get("ref", "")) for area in holder.iter(f"{space}mergeCell")))


class Reader:
    """Reads the stored values of the cells of one workbook. It calculates no formulas."""

    def __init__(self, package: Package) -> None:
        self.package = package
        self._space = package.workbook.tag.removesuffix("workbook")
        self._recent: dict[str, dict[Position, Cell]] = {}
        settings = package.workbook.find("{*}workbookPr")
        from_1904 = settings is not None and settings.get("date1904") in ("1", "true")
        self._epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)

    @cached_property
    def _shared(self) -> tuple[list[str], set[str]]:
        """The list of the workbook's shared strings, and the set of the indexes of those that have struck-out text."""
        part = self.package.related("sharedStrings")
        tree = self.package.tree(part) if part else Element("sst")
        items = tree.findall(f"{self._space}si")
        has_lines = next(tree.iter(f"{self._space}strike"), None) is not None
        struck = {str(n) for n, item in enumerate(items) if has_struck_run(item)} if has_lines else set()
        return [_string(item, self._space) for item in items], struck

    @cached_property
    def _styles(self) -> Element:
        part = self.package.related("styles")
        return self.package.tree(part) if part else Element("styleSheet")

    @cached_property
    def _labels(self) -> dict[str | None, tuple[str, float]]:
        """A dict from a cell style's index to the words that its number format shows and the divisor that it applies.

        The format `0.0, "MN"` gives ("MN", 1000.0). Styles that show no words are left out.
        """
        codes = {
            entry.get("numFmtId"): format_label(entry.get("formatCode", ""))
            for entry in self._styles.iterfind("{*}numFmts/{*}numFmt")
        }
        formats = enumerate(self._styles.iterfind("{*}cellXfs/{*}xf"))
        return {str(index): label for index, entry in formats if (label := codes.get(entry.get("numFmtId")))}

    @cached_property
    def _date_styles(self) -> set[str]:
        styles = self._styles
        dates = set(_DATE_FORMATS)
        for entry in styles.iterfind("{*}numFmts/{*}numFmt"):
            code = _NOT_A_CODE.sub("", entry.get("formatCode", "")).lower()
            is_date = re.search("[dmyhs]", code) and not re.search("[#?]|(?<![s.0])0|^[.0]", code)
            if is_date:
                dates.add(entry.get("numFmtId", ""))
            else:
                dates.discard(entry.get("numFmtId", ""))
        formats = styles.iterfind("{*}cellXfs/{*}xf")
        return {str(index) for index, entry in enumerate(formats) if entry.get("numFmtId") in dates}

    def _other(self, cell: Element, kind: str | None, stored: str | None) -> Cell:
        """Return the value of a cell's XML element that holds no plain number: a text, boolean, date or Excel error.

        A blank gives None, and a formula with no stored result gives `Uncalculated`.
        """
        if kind == "s" and stored:
            return self._shared[0][int(stored)]
        if kind == "inlineStr" and (item := cell.find(f"{self._space}is")) is not None:
            return _string(item, self._space)
        if kind == "str" and stored is not None:
            return _unescape(stored)
        if not stored:
            return None if cell.find(f"{self._space}f") is None else Uncalculated()
        if kind == "b":
            return stored in ("1", "true")
        if kind == "e":
            return ErrorValue(stored)
        try:
            if kind == "d":
                return datetime.fromisoformat(stored.removesuffix("Z"))
            return self._epoch + timedelta(days=float(stored))
        except (OverflowError, ValueError):
            return ErrorValue("#VALUE!")

    def rows(
        self, sheet: Sheet, merged: list[Area] | None = None, labelled: bool = False
    ) -> Iterator[tuple[int, dict[int, Cell]]]:
        """Yield the number of each row that is not empty, and a dict from column number to value for its filled cells.

        The sheet's merged ranges are appended to the list `merged`. With `labelled`, a number whose format shows words,
        such as "kN", is a `Labelled`: a float that carries those words.
        """
        cell_tag, value_tag = self._space + "c", self._space + "v"
        dates, labels = self._date_styles, self._labels if labelled else {}
        number = 0
        try:
            for row in _rows_of(self.package.read(sheet.part), self._space, [] if merged is None else merged):
                number = int(row.get("r") or number + 1)
                column = 0
                cells: dict[int, Cell] = {}
                for cell in row.findall(cell_tag):
                    name, kind, stored = cell.get("r"), cell.get("t"), cell.findtext(value_tag)
                    column = column_number(name.rstrip("0123456789")) if name else column + 1
                    if stored and (kind is None or kind == "n") and (style := cell.get("s")) not in dates:
                        cells[column] = (
                            Labelled.of(float(stored), *labels[style]) if style in labels else float(stored)
                        )
                    elif (value := self._other(cell, kind, stored)) is not None and value != "":
                        cells[column] = value
                if cells:
                    yield number, cells
        except (ElementTree.ParseError, ValueError, IndexError) as error:
            raise damaged(f"sheet '{sheet.name}': {error}") from error

    def looks(self, sheet: Sheet, xml: bytes) -> Looks:
        """Return a sheet's struck-out cells, and the words that number formats show beside its text cells.

        `xml` is the worksheet's XML, which is parsed only if the workbook has such fonts or formats.
        """
        fonts = {
            str(n) for n, font in enumerate(self._styles.iterfind("{*}fonts/{*}font")) if is_struck(font)
        }
        codes = {
            entry.get("numFmtId"): text_label(entry.get("formatCode", ""))
            for entry in self._styles.iterfind("{*}numFmts/{*}numFmt")
        }
        styles = {str(n): entry for n, entry in enumerate(self._styles.iterfind("{*}cellXfs/{*}xf"))}
        lined = {n for n, entry in styles.items() if entry.get("fontId") in fonts}
        labels = {n: label for n, entry in styles.items() if (label := codes.get(entry.get("numFmtId")))}
        found, strings, inline, number = Looks(set(), {}), self._shared[1], b"strike" in xml, 0
        try:
            if lined or labels or strings or inline:
                for row in _rows_of(xml, self._space, []):
                    number, column = int(row.get("r") or number + 1), 0
                    for cell in row.findall(f"{self._space}c"):
                        name, kind, style = cell.get("r"), cell.get("t"), cell.get("s", "0")
                        column = column_number(name.rstrip("0123456789")) if name else column + 1
                        if (
                            (style in lined and len(cell))
                            or (kind == "s" and cell.findtext(f"{self._space}v") in strings)
                            or (inline and any(map(has_struck_run, cell)))
                        ):
                            found.struck.add((number, column))
                        if style in labels and kind in ("s", "str", "inlineStr"):
                            found.labels[number, column] = labels[style]
        except (ElementTree.ParseError, ValueError) as error:
            raise damaged(f"sheet '{sheet.name}': {error}") from error
        return found

    def format_labels(self, sheet: Sheet) -> dict[Position, str]:
        """Return a dict from (row, column) to the words, such as "kN", that the cell's number format shows.

        Blank cells are included. Cells whose format shows no words are left out.
        """
        cells = self.package.tree(sheet.part).iter(f"{self._space}c") if self._labels else ()
        return {
            position_of(name): self._labels[cell.get("s")][0]
            for cell in cells
            if (name := cell.get("r")) and cell.get("s") in self._labels
        }

    def cell(self, address: Address) -> Cell:
        """Return the value of one cell. The last few sheets that were read stay in memory."""
        title, name = address
        if title not in self._recent:
            self._recent = dict(list(self._recent.items())[-4:]) | {
                title: self.cells(self.package.sheet(title))
            }
        return self._recent[title].get(position_of(name))

    def cells(self, sheet: Sheet) -> dict[Position, Cell]:
        """Return the value of every filled cell of a sheet, by row and column."""
        return {(row, column): value for row, cells in self.rows(sheet) for column, value in cells.items()}
