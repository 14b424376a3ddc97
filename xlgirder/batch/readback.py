"""Reading one workbook of an output folder: its calc sheets, or the summary's copy of the schedule."""

from dataclasses import dataclass, field
from pathlib import Path

from xlgirder.batch.cell_map import Line, Target, find_targets, in_system, made_with
from xlgirder.batch.form_units import refuse_changed_units
from xlgirder.batch.origin import Origin, origin_of
from xlgirder.batch.seal import is_untouched
from xlgirder.batch.summary import INPUTS
from xlgirder.calc.entries import Entry
from xlgirder.calc.inputs import read_system
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.files import read_whole
from xlgirder.schedule.columns import TITLES
from xlgirder.sheets.calc_sheet.layout import FORMAT
from xlgirder.tables.table import text_of
from xlgirder.xlsx import ErrorValue
from xlgirder.xlsx.package import Name, Package
from xlgirder.xlsx.reader import Cell, Reader, Uncalculated

#: A row of a schedule, by the names of its columns.
Row = dict[str, Entry]


@dataclass
class Sheet:
    """A calc sheet as read back from a folder.

    `row` has the values on the sheet, with any edits, and `origin` has the row that the sheet was made from.
    `title` is the worksheet's name in a workbook of many calc sheets, and otherwise None.
    """

    path: Path
    title: str | None
    system: System | None
    row: Row
    origin: Origin | None
    #: Whether nobody has saved the file since it was made.
    is_untouched: bool
    #: Cells that could not be read.
    faults: list[str]

    @property
    def place(self) -> str:
        """The file's name, and the worksheet's if the file holds several calc sheets, for a message."""
        return self.path.name + (f", sheet {self.title}" if self.title else "")

    @property
    def label(self) -> tuple[str, str]:
        """The element's name and the load case, as two texts, from the calc sheet's title block."""
        title, _, case = text_of(self.row.get("element")).partition(", case ")
        return title, text_of(self.row.get("case")) or case


@dataclass
class Book:
    """The calc sheets, and any summary, that were read from one workbook of an output folder.

    For a summary, `listed` has the schedule's rows, grouped by the name of their calc sheet. Otherwise it is None.
    """

    origin: Origin | None
    listed: dict[str, list[Row]] | None
    sheets: list[Sheet] = field(default_factory=list)


def _listed_rows(reader: Reader) -> dict[str, list[Row]] | None:
    if all(sheet.name != INPUTS for sheet in reader.package.sheets):
        return None
    header, *rows = [cells for _, cells in reader.rows(reader.package.sheet(INPUTS))] or [{}]
    if not {"id", "calc sheet", "shown"} <= set(header.values()):
        return None
    listed: dict[str, list[Row]] = {}
    for cells in rows:
        row: Row = {
            str(header[column]): cell if isinstance(cell, float) else text_of(cell) or None
            for column, cell in cells.items()
            if column in header
        }
        listed.setdefault(text_of(row.get("calc sheet")), []).append(row)
    return listed


def _value(target: Target, cell: Cell, system: System) -> Entry:
    if isinstance(cell, Uncalculated):
        return "#N/A"
    if target.kind == "text" or not isinstance(cell, float):
        return text_of(cell) or None
    return in_system(target, cell, system)


def _row(path: Path, reader: Reader, targets: list[Target], system: System) -> tuple[Row, list[str]]:
    row: Row = {}
    faults = []
    for target in targets:
        if target.kind not in ("input", "column", "text") or target.name == "units":
            continue
        cell, place = reader.cell(target.address), f"{path}, {'!'.join(target.address)} ({target.name})"
        value = _value(target, cell, system)
        if isinstance(cell, Uncalculated | ErrorValue):
            fault = f"shows {cell}" if isinstance(cell, ErrorValue) else "is a formula with no stored value"
            faults.append(f"{place} {fault}. Correct it in Excel and save it.")
        if target.kind == "input" and row.setdefault(target.name, value) != value:
            faults.append(f"{place} differs from the other cell for {target.name}. Make them the same.")
            row[target.name] = f"{text_of(row[target.name])} or {text_of(value)}?"
        elif row.get(target.name) is None:
            row[target.name] = value
    return row, faults


def read_book(path: Path, mapping: list[Line], system: System | None) -> Book:
    """Return the calc sheets in a workbook, and the schedule's rows if the workbook holds a summary.

    A workbook counts as one calc sheet, unless it was made with --single. `system` gives the units of an office's
    form that does not record them.
    """
    data = read_whole(path)
    package = Package(data)
    reader, names, origin = Reader(package), package.names(), origin_of(package)
    book, untouched = Book(origin, _listed_rows(reader)), is_untouched(data)
    if origin and origin.is_mapped and not mapping:
        raise InputError("It was filled with --map. Give the same file here too.")
    if origin and origin.row and untouched:  # Reading its cells would take far longer.
        titles = {name: origin.row.get(name) for name in TITLES}
        book.sheets.append(Sheet(path, None, read_system(origin.row["units"]), titles, origin, True, []))
        return book
    scopes: dict[str | None, list[Name]] = {n.sheet: [] for n in names if n.name == "xlgirder_format"}
    for name in names:
        scopes.setdefault(name.sheet if name.sheet in scopes else None, []).append(name)
    for scope, own in (scopes or {None: []}).items():
        ours = made_with(reader, own)
        if isinstance(version := ours.get("format"), float) and version > FORMAT:
            raise InputError("It was made by a later version of xlgirder. Upgrade xlgirder to read it.")
        targets = find_targets(package, [] if ours or book.listed is not None else mapping, own)[0]
        if not any(target.kind in ("input", "column") for target in targets):
            continue
        if origin and origin.grade_cell:
            targets.append(Target("grade", "column", "grade", origin.grade_cell))
        recorded = text_of(ours.get("units")) or (origin.form_units if origin else None)
        units = read_system(recorded) if recorded else system
        if origin:
            refuse_changed_units(origin.mapped_units, targets, units or "SI")
        row, faults = _row(path, reader, targets, units or "SI")
        if ours.get("method"):
            row["method"] = text_of(ours["method"])
        is_alone = len(scopes) <= 1 and book.listed is None
        book.sheets.append(Sheet(path, scope, units, row, origin if is_alone else None, untouched, faults))
    return book
