"""Reading the rows of an input table in the girder's units. An error names the cell at fault."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from xlgirder.calc import METRE
from xlgirder.calc.entries import Entry
from xlgirder.calc.inputs import fold, suggestion
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.girder.inputs.block import fields
from xlgirder.girder.inputs.block.finding import AS_A_NOTE, Block, Part
from xlgirder.girder.inputs.options import detail_inputs
from xlgirder.girder.model import refuse_too_many
from xlgirder.tables.bare_units import settle_bare
from xlgirder.tables.header_row import likeliest, row_texts
from xlgirder.tables.headers import Column, Vocabulary
from xlgirder.tables.records import Reading, Records, read_records
from xlgirder.tables.statements import find_statements
from xlgirder.tables.table import text_of

#: Positions that differ by less than this many millimetres count as the same position.
_SAME_PLACE = 0.5
#: A position, size or load greater than this, in the girder's units, is refused.
_GREATEST = 1e7
_SPELLINGS = {"center": "centre", "shearcentre": "centre", "shearcenter": "centre"}
#: For each numeric column that may also hold a word or a list, the function that recognises such a text.
_WORDS: dict[str, Callable[[str], object]] = {
    "spacing": lambda text: fold(text) == fields.CONTINUOUS,
    **dict.fromkeys(("axles", "gaps"), re.compile(r"\d,?[\s;]+[-.\d]").search),
}


def same_place(system: System) -> float:
    """Return the distance, in metres or feet, within which two positions count as the same."""
    return _SAME_PLACE / METRE.factor(system)


class Extent(NamedTuple):
    """The ends of the girder, and its system of units."""

    start: float
    end: float
    system: System
    #: How far a position may lie beyond the ends of a table of forces. None means that the girder is analysed.
    slack: float | None = None

    def place(self, x: float, where: str) -> float:
        """Return the position `x`, snapped to a nearby end if the girder is analysed from its loads.

        Raises InputError, starting with the text `where`, if the position is off the girder.
        """
        near, unit = self.slack or same_place(self.system), METRE.label(self.system)
        if not self.start - near <= x <= self.end + near:
            raise InputError(
                f"{where}: {x:g} {unit} is off the girder, which runs from {self.start:g} to {self.end:g} {unit}. "
                f"Correct the position or its unit{'' if self.slack else ', or lengthen the Sections'}."
            )
        if self.slack:
            return x
        return self.start if x < self.start + near else self.end if x > self.end - near else round(x, 9)


class Row(NamedTuple):
    """One row of an input table, such as Supports. `cells` maps each possible column's name to its value, or None."""

    records: Records
    at: int
    cells: dict[str, Entry]

    def place(self, name: str) -> str:
        """Return where this row's cell in the column `name` is, for a message."""
        return self.records.place(self.at, name)

    def error(self, name: str, message: str) -> InputError:
        return InputError(f"{self.place(name)}: {message}")

    def has(self, name: str) -> bool:
        """Return whether the cell in the column `name` is filled."""
        return self.cells[name] is not None

    def first_filled(self, *names: str) -> str | None:
        """Return the first of these columns in which the row has a value, or None if all are blank."""
        return next((name for name in names if self.has(name)), None)

    def number(self, name: str) -> float | None:
        """Return the number in the column `name`, or None if the cell is blank or holds a word."""
        value = self.cells[name]
        return value if isinstance(value, float) else None

    def word(self, name: str) -> str:
        return str(self.cells[name] or "")

    def position(self, name: str, extent: Extent) -> float:
        """Return the position in the column `name`. Raises InputError if it is blank or off the girder."""
        if (x := self.number(name)) is None:
            raise self.error(name, "the position is empty. Type it, or clear the row.")
        return extent.place(x, self.place(name))

    def detail(self, name: str, like: str, extent: Extent) -> float | None:
        """Return the size in the column `name`, such as a weld or a bearing length, or None if it is blank.

        If the girder is analysed from its loads, InputError is raised for a size outside the limits of the calc
        sheet's input named `like`, such as "ss".
        """
        if self.has(name) and extent.slack is None:
            try:
                detail_inputs()[like].read(self.number(name), extent.system)
            except InputError as error:
                raise self.error(name, str(error).replace(like, name, 1)) from None
        return self.number(name)

    def refuse_too_many(self, name: str, what: str, count: int) -> None:
        """Raise InputError if `count` is more of `what`, such as "loads", than a girder may have.

        The message names this row's cell in the column `name`.
        """
        try:
            refuse_too_many(what, count)
        except InputError as error:
            raise self.error(name, str(error)) from None


def refuse_other_columns(records: Records, kind: fields.Kind, known: Sequence[str]) -> None:
    """Raise InputError for a filled column whose header is neither a known column nor a word such as "note"."""
    for heading in records.others:
        if fold(heading.text) in fields.NOTES:
            continue
        if not heading.text:
            at, text = next((at, x) for at, x in enumerate(map(text_of, records.cells(heading))) if x)
            raise InputError(
                f"{records.table.place(records.row_numbers[at], heading.at)}: '{text}' has no header above it. "
                f"Move it under a header, {AS_A_NOTE}."
            )
        raise InputError(
            f"{records.table.place(records.header_number, heading.at)}: '{heading.text}' is not a column of "
            f"{kind.title}.{suggestion(heading.text, known)} The columns are "
            f"{', '.join(field.name for field in kind.fields)}. If it holds remarks, change its header to note."
        )


def find_header(part: Part, kind: fields.Kind, columns: Sequence[Column]) -> int:
    """Return the index of an input table's header row.

    Raises InputError if there is none. Unless the table has its own sheet, it is also an error for a row between the
    title and the header to hold anything but a statement of units.
    """
    table = part.table
    count, header = likeliest(table, Vocabulary(columns))
    if count and part.on_own_sheet:
        return header
    for index in range(header if count else len(table.rows)):
        texts = list(filter(None, row_texts(table, index)))
        if not count or not find_statements(" ".join(texts)):
            raise InputError(
                f"{table.place(table.numbers[index])}: '{texts[0]}' stands where the header of {kind.title} belongs. "
                f"Start the table with a row of headers: {', '.join(field.name for field in kind.fields)}."
            )
    return header


def refuse_auto(part: Part) -> None:
    """Raise InputError for any cell of an input table that says auto, the word that asks for a size to be designed.

    Call this after the cells where auto is allowed have been filled in, so that only misplaced ones remain.
    """
    for number, row in zip(part.table.numbers, part.table.rows, strict=True):
        for at, cell in enumerate(row):
            if isinstance(cell, str) and fold(cell) == fields.AUTO:
                raise InputError(
                    f"{part.table.place(number, at)}: this cell cannot be auto. Type its value. In Sections, auto may "
                    "stand for a plate's size or the weld, in Stiffeners for x, spacing, bt, tp or the weld, and in "
                    "Longitudinals for y, bt or tp."
                )


class Reader:
    """Reads the input tables of one girder, and gathers the notes on how they were read."""

    def __init__(self, block: Block, system: System, declared: bool, decimal: str | None) -> None:
        """Set up the reader.

        `declared` is whether the user chose the system of units. `decimal` is the decimal mark, if the user gave it.
        """
        self.block, self.system, self.reading = block, system, Reading(decimal=decimal)
        self.notes: list[str] = []
        self._declared = declared
        self._in_us_units = self._bare = ""

    def refuse_unclear_units(self, records: Records) -> None:
        """Raise InputError if some numbers have no unit and others are in US units, unless the user chose a system."""
        if self._declared:
            return
        for heading in records.headings.values():
            if heading.column and heading.column.unit:
                place = records.table.place(records.header_number, heading.at)
                if any(unit.us for unit in ([heading.unit] if heading.unit else records.cell_units(heading))):
                    self._in_us_units = self._in_us_units or heading.text
                if not heading.unit and records.greatest(heading):
                    self._bare = self._bare or f"{place}: '{heading.text}'"
        if self._bare and self._in_us_units:
            raise InputError(
                f"{self._bare} has numbers with no unit, which would be read in SI units although "
                f"'{self._in_us_units}' is in US units. Add a row named units to the Setup, with SI or US."
            )

    def _column(self, records: Records, field: fields.Field) -> Sequence[Entry]:
        """Return one value for each row of an input table's column, in the girder's units, with None for a blank.

        A bad cell, such as a negative size or an unknown choice, is recorded in `records` to be raised later.
        """
        if not records.has(field.name):
            return [None] * len(records)
        words = _WORDS.get(field.name)
        column = records.entries(field.name, np.full(len(records), self.system == "US"), words)
        choices = {fold(word): word for word in field.choices}
        for at, entry in enumerate(column):
            if isinstance(entry, float) and entry < 0 and not field.signed:
                records.report(at, field.name, f"{entry:g} is negative. Give a positive number.")
            if isinstance(entry, float) and abs(entry) > _GREATEST and field.name != "cycles":
                records.report(at, field.name, f"{entry:g} is too large. Check the number and its unit.")
            if entry is not None and choices:
                column[at] = choices.get(_SPELLINGS.get(fold(str(entry)), fold(str(entry))))
                if column[at] is None:
                    records.report(
                        at, field.name, f"'{entry}' is not one of {', '.join(field.choices)}. Choose one."
                    )
        return column

    def rows(self, kind: fields.Kind) -> list[Row]:
        """Return the filled rows of one input table, or none if the girder has no such table."""
        part = self.block.parts.get(kind.title)
        if not part or not part.table.rows:
            return []
        table, header = part.table, find_header(part, kind, kind.columns)
        if header == len(table.rows) - 1:
            return []
        refuse_auto(part)
        texts = filter(None, row_texts(table, header))
        headed = [match.column for match in map(Vocabulary(kind.columns).match, texts) if match]
        # A table may have a single column, and `read_records` looks for two unless it is given only one.
        records = read_records([table], headed if len(headed) == 1 else kind.columns, self.reading)
        refuse_other_columns(records, kind, [field.name for field in kind.fields])
        settle_bare(records, self.system == "US", declared=True)
        self.refuse_unclear_units(records)
        cells = {field.name: self._column(records, field) for field in kind.fields}
        records.raise_first()
        self.notes += records.notes
        rows = (
            Row(records, at, {name: column[at] for name, column in cells.items()})
            for at in range(len(records))
        )
        return [row for row in rows if any(map(row.has, row.cells))]
