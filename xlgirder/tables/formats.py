"""Reading the tables in a file. The file's content decides the format, since extensions are often wrong."""

import io
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from xlgirder.errors import InputError
from xlgirder.files import read_whole
from xlgirder.remedies import either
from xlgirder.tables.asides import comment, format_asides, xlsx_asides
from xlgirder.tables.delimited import read_delimited
from xlgirder.tables.ods import read_ods
from xlgirder.tables.table import MOST_COLUMNS, Table, check_size, sheet_table
from xlgirder.xlsx.archive import OLE_MARK, open_archive
from xlgirder.xlsx.cells import Area, ErrorValue
from xlgirder.xlsx.package import Package
from xlgirder.xlsx.reader import Cell, Labelled, Looks, Reader, format_label, text_label

_HIDDEN = re.compile(rb'hidden="[1t]')
_HIDDEN_LINE = re.compile(rb'<(?:\w+:)?(?:row|col)\s[^>]*hidden="[1t][^>]*')
_LINE_NUMBER = re.compile(rb'\s(r|min|max)="(\d+)"')


def _chosen(sheets: Sequence[tuple[str | None, bool]], wanted: str | None) -> list[int]:
    """Return a list of the indexes of the sheets to read: the one named `wanted`, or if that is None, all visible ones.

    `sheets` has each sheet's name and whether it is hidden. Raises InputError if no sheet has the wanted name.
    """
    if wanted is None:
        return [index for index, (_, hidden) in enumerate(sheets) if not hidden]
    found = [index for index, (name, _) in enumerate(sheets) if str(name).casefold() == wanted.casefold()]
    if not found:
        names = ", ".join(f"'{name}'" for name, _ in sheets)
        raise InputError(
            f"There is no sheet '{wanted}'. " + either(f"Give --sheet one of {names}.", f"Add it to {names}.")
        )
    return found


def _hidden(sheets: Sequence[tuple[str | None, bool]], wanted: str | None) -> tuple[str, ...]:
    return tuple(str(name) for name, hidden in sheets if hidden and wanted is None)


def _hidden_lines(xml: bytes) -> tuple[frozenset[int], frozenset[int]]:
    """Return the numbers of a worksheet's hidden rows, and its hidden columns counted from 0."""
    rows: set[int] = set()
    columns: set[int] = set()
    if _HIDDEN.search(xml):
        for tag in _HIDDEN_LINE.findall(xml):
            numbers = {name: int(number) for name, number in _LINE_NUMBER.findall(tag)}
            if b"r" in numbers:
                rows.add(numbers[b"r"])
            columns.update(range(numbers.get(b"min", 1) - 1, min(numbers.get(b"max", 0), MOST_COLUMNS)))
    return frozenset(rows), frozenset(columns)


def _read_xlsx(file: str, data: bytes, wanted: str | None) -> Iterator[Table]:
    package = Package(data)
    reader = Reader(package)
    sheets = [(sheet.name, sheet.hidden) for sheet in package.sheets]
    for index in _chosen(sheets, wanted):
        sheet = package.sheets[index]
        # Rows that end in a value can be counted at once, long before they could be parsed.
        xml = package.read(sheet.part)
        check_size(xml.count(b"</c></row>") - xml.count(b"<v></v></c></row>") - xml.count(b"<v/></c></row>"))
        looks = reader.looks(sheet, xml)
        asides = (*format_asides(looks.labels), *xlsx_asides(package, sheet, xml))
        rows, columns = _hidden_lines(xml)
        del xml
        merged: list[Area] = []
        table = sheet_table(file, sheet.name, reader.rows(sheet, merged, labelled=True), merged, looks.struck)
        table.hidden_rows, table.hidden_columns = rows, columns
        yield replace(table, asides=asides, hidden=_hidden(sheets, wanted))


def _read_xls(file: str, data: bytes, wanted: str | None) -> Iterator[Table]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    except Exception as error:  # xlrd meets damage with every kind of exception.
        raise InputError(
            f"The workbook has a password or is damaged ({error}). Save it as .xlsx, without a password."
        ) from error

    @cache
    def label(style: int) -> tuple[str, float] | None:
        shown = book.format_map.get(book.xf_list[style].format_key)
        return format_label(shown.format_str or "") if shown else None

    def value(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return ErrorValue(xlrd.error_text_from_code.get(int(cell.value), "#VALUE!"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            try:
                date: Cell = xlrd.xldate_as_datetime(float(cell.value), book.datemode)
            except OverflowError:
                return ErrorValue("#VALUE!")
            return date
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype != xlrd.XL_CELL_NUMBER:
            return str(cell.value)
        words = None if cell.xf_index is None else label(cell.xf_index)
        return Labelled.of(float(cell.value), *words) if words else float(cell.value)

    def looks_of(sheet: xlrd.sheet.Sheet) -> Looks:
        fonts = {n for n, font in enumerate(book.font_list) if font.struck_out}
        codes = {n: text_label(shown.format_str or "") for n, shown in book.format_map.items()}
        runs = sheet.rich_text_runlist_map.items()
        found = Looks({(y + 1, x + 1) for (y, x), run in runs if any(n in fonts for _, n in run)}, {})
        if fonts or any(codes.values()):
            for y, row in enumerate(sheet.get_rows(), 1):
                for x, cell in enumerate(row, 1):
                    if cell.value != "" and cell.xf_index is not None:
                        style = book.xf_list[cell.xf_index]
                        if style.font_index in fonts:
                            found.struck.add((y, x))
                        if cell.ctype == xlrd.XL_CELL_TEXT and codes.get(style.format_key):
                            found.labels[y, x] = codes[style.format_key]
        return found

    sheets = [(sheet.name, bool(sheet.visibility)) for sheet in book.sheets()]
    for index in _chosen(sheets, wanted):
        sheet = book.sheet_by_index(index)
        rows = (
            (number, {column: value(cell) for column, cell in enumerate(row, 1) if cell.value != ""})
            for number, row in enumerate(sheet.get_rows(), 1)
        )
        merged = [Area(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells]
        asides = tuple(comment(note.text, y + 1, x + 1) for (y, x), note in sheet.cell_note_map.items())
        looks = looks_of(sheet)
        table = sheet_table(file, sheet.name, (row for row in rows if row[1]), merged, looks.struck)
        table.hidden_rows = frozenset(y + 1 for y, row in sheet.rowinfo_map.items() if row.hidden)
        table.hidden_columns = frozenset(x for x, column in sheet.colinfo_map.items() if column.hidden)
        yield replace(table, asides=(*format_asides(looks.labels), *asides), hidden=_hidden(sheets, wanted))


def _read(file: str, data: bytes, sheet: str | None, encoding: str | None) -> list[Table]:
    if data.startswith(OLE_MARK):
        return list(_read_xls(file, data, sheet))
    if not data.startswith(b"PK\3\4"):
        if sheet is not None:
            raise InputError("A text file has no sheets. Leave out --sheet.")
        return [read_delimited(file, data, encoding)]
    archive = open_archive(data)
    if "content.xml" not in archive.namelist():
        return list(_read_xlsx(file, data, sheet))
    tables = list(read_ods(file, archive, sheet))
    sheets = [(table.sheet, hidden) for table, hidden in tables]
    return [replace(tables[index][0], hidden=_hidden(sheets, sheet)) for index in _chosen(sheets, sheet)]


def read_tables(
    path: str | os.PathLike[str], sheet: str | None = None, encoding: str | None = None
) -> list[Table]:
    """Return a `Table` for each sheet of a file that is not empty, or raise InputError if there is none.

    An .xlsx, .xlsm, .xls or .ods gives the sheet named `sheet`, or else every visible sheet. A CSV or TSV gives one
    table.
    """
    data = read_whole(path)
    try:
        tables = [table for table in _read(str(path), data, sheet, encoding) if table.rows]
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    if not tables:
        raise InputError(f"{path} is empty. It needs a row of headers, and rows of values below it.")
    return tables
