"""Reading the values of given columns from a user's table.

records = read_records(path, [Column("x", "mm", "in", required=True), Column("V", "kN", "kip")])
x, V = records.numbers("x"), records.numbers("V")
records.raise_first()
"""

import math
import os
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from xlgirder.calc.entries import Entry as Entry
from xlgirder.calc.entries import Numbers as Numbers
from xlgirder.errors import InputError
from xlgirder.tables.formats import read_tables
from xlgirder.tables.grid import Grid
from xlgirder.tables.headers import Column, Match, Vocabulary
from xlgirder.tables.layout import Heading, find_layout
from xlgirder.tables.numbers import Notation, shown_unit
from xlgirder.tables.other_sheets import question_other_sheets
from xlgirder.tables.stated_units import tie_units
from xlgirder.tables.struck import question_struck
from xlgirder.tables.table import Table, collector_paused, remedy, text_of, texts_of
from xlgirder.tables.units import Unit, find_unit, unit_name
from xlgirder.xlsx.cells import ErrorValue
from xlgirder.xlsx.reader import Cell, Labelled, Uncalculated

Source = str | os.PathLike[str] | Sequence[Table]
"""A file, or the tables that `read_tables` found in one."""

_NOT_PLAIN = re.compile(r"[^0-9.\n-]")
_THREE_DECIMALS = re.compile(r"^-?[1-9]\d{0,2}\.\d{3}$", re.MULTILINE)
_GUARDED = re.compile("'[-=+@]")
_THOUSANDS = re.compile(r"\d ?[kK]\W*$")
_INCH = find_unit("in")


@dataclass(frozen=True)
class Reading:
    """The user's options for reading a file: --sheet, --encoding, --decimal and --column."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    renames: Mapping[str, str] = field(default_factory=dict)


def _unreadable(cell: Cell) -> str | None:
    if isinstance(cell, Uncalculated):
        return "the formula has no stored value. Open the workbook in Excel, let it calculate, and save it."
    if isinstance(cell, ErrorValue):
        return f"the cell shows {cell.code}. Correct its formula."
    return None


class Records(Grid):
    """A user's table, whose known columns can be read by name as texts, or as numbers in a chosen unit."""

    def set(self, match: Match, text: str) -> None:
        """Give every row the value `text` in one known column, as --set does, in place of any such column in the file.

        `match` has the known column and the value's unit, if any.
        """
        column, unit = match.column, match.unit
        cell: Cell = text
        if column.unit is not None and not column.text_of_sizes and not text[:1].isalpha():
            try:
                cell, own = Notation(self.notation.mark, True).read(
                    text, unit == _INCH or (column.us_unit == "in" and not unit)
                )
                unit = own or unit
                self.number(cell, unit, column.units[0])
            except InputError as error:
                raise InputError(f"--set {column.name}={text}: {error}") from None
        if replaced := self.headings.pop(column.name, None):
            self.replaced[column.name] = replaced
            self.notes.append(f"--set {column.name}={text} replaces the column '{replaced.text}'.")
        self.fixed[column.name] = Heading(len(self._cells), f"--set {column.name}", column, unit)
        self._cells.append([cell] * len(self))

    def texts(self, name: str) -> list[str]:
        """Return the text of each row in the column `name`. A blank cell or an absent column gives ""."""
        if not self.has(name):
            return [""] * len(self)
        cells = self.cells(self.headings.get(name) or self.fixed[name])
        if not self.table.delimiter and {ErrorValue, Uncalculated}.intersection(map(type, cells)):
            for index, cell in enumerate(cells):
                if message := _unreadable(cell):
                    self.report(index, name, message)
        texts = texts_of(cells)
        return (
            [text[1:] if _GUARDED.match(text) else text for text in texts] if "'" in "".join(texts) else texts
        )

    def _plain(self, cells: Sequence[Cell]) -> Numbers | None:
        """Return a column's cells as an array of numbers, with NaN for a blank, if all are blank or plain numbers.

        This is the fast way to read a column. None means that the cells must be read one by one, because some cell
        has a word, a unit or an ambiguous number.
        """
        if not isinstance(cells[0], str) and set(map(type, cells)) <= {float, type(None)}:
            return np.array(cells, dtype=float)
        different = set(cells) - {None, ""}
        texts = [cell for cell in different if isinstance(cell, str)]
        if len(texts) < len(different) or (texts and self.notation.mark == ","):
            return None
        text = "\n".join(texts)
        if _NOT_PLAIN.search(text):
            return None
        if not self.notation.mark and _THREE_DECIMALS.search(text):
            self._learn()
            if "," in self.notation.seen or not self.notation.point_by_default:
                return None
        try:
            known: dict[Cell, float] = {
                None: np.nan,
                "": np.nan,
                **dict(zip(texts, map(float, texts), strict=True)),
            }
        except ValueError:
            return None
        return np.fromiter(map(known.__getitem__, cells), float, len(cells))

    def number(self, cell: Cell, stated: Unit | None, wanted: Unit) -> float:
        """Return one cell's number in the unit `wanted`, or NaN if the cell is blank.

        `stated` is the unit of the cell's column. If neither the cell nor the column states a unit, the number is not
        converted. Raises InputError for a text that is not a number, a date, an Excel error or a unit of the wrong
        kind.
        """
        if message := _unreadable(cell):
            raise InputError(message)
        if isinstance(cell, datetime):
            raise InputError(f"the cell holds a date, {text_of(cell)}. Format it as a number and retype it.")
        if isinstance(cell, float):
            number, unit = float(cell), (shown_unit(cell) if isinstance(cell, Labelled) else None) or stated
            if stated and unit and not stated.equals(unit):
                raise InputError(
                    f"its format shows {unit_name(unit) or 'another unit'}, and its column is in {unit_name(stated)}. "
                    "Correct the cell's format or the column's unit."
                )
        elif text := text_of(cell):
            self._learn()
            number, unit = self.notation.read(text, (stated or wanted) == _INCH)
            if _THOUSANDS.search(text) and not ((stated or wanted).us and wanted.kind == "force"):
                raise InputError(f"the k of '{text}' could mean thousands or kips. Write the number in full.")
            unit = unit or stated
        else:
            return np.nan
        if unit and unit.kind != wanted.kind:
            raise InputError(
                f"'{text_of(cell)}' is a {unit.kind}, but a {wanted.kind} is needed. Correct it."
            )
        if unit and unit.ton and wanted.us:
            raise InputError(
                "a ton is ambiguous among US units. Convert it to kips, or write tonne if it is metric."
            )
        return float(f"{number * unit.size / wanted.size:.15g}") if unit and unit != wanted else number

    def as_written(self, heading: Heading) -> list[float | None]:
        """Return a list of the number in each cell of a column, recognised or not, without converting units.

        An item is None if the cell holds no number, and NaN if it holds an Excel error or a formula with no result.
        """
        known: dict[Cell, float | None] = {}
        for cell in set(self.cells(heading)):
            if isinstance(cell, str):
                known[cell] = self._loosely(text_of(cell).lstrip("±~≈").rstrip("*†‡?"))
            elif isinstance(cell, float):
                known[cell] = float(cell)
            else:
                known[cell] = np.nan if _unreadable(cell) else None
        return list(map(known.__getitem__, self.cells(heading)))

    def _loosely(self, text: str) -> float | None:
        """Return the number in a text, or None.

        If the file's decimal mark is not known, 1,500 is read as the greater value, 1500.
        """
        self._learn()
        if re.match(r"\W{0,2}(?!0\d)\d", text):
            for notation in (replace(self.notation), *map(Notation, ",." if "," not in text else ".,")):
                with suppress(InputError):
                    return notation.read(text, inches=True)[0]
        return None

    def numbers(self, name: str, us: bool | NDArray[np.bool_] = False) -> Numbers:
        """Return a column's numbers in its SI unit, or in its US unit where `us` is true.

        `us` is one flag, or a flag for each row. Numbers with no stated unit are not converted. A blank cell or an
        absent column gives NaN. A bad cell gives NaN too, and makes its row an error.
        """
        heading = self.headings.get(name) or self.fixed.get(name)
        if not heading or not heading.column:
            return np.full(len(self), np.nan)
        return self._numbers(name, heading.column, heading.unit, self.cells(heading), us)

    def entries(
        self, name: str, us: NDArray[np.bool_], is_word: Callable[[str], object] | None
    ) -> list[Entry]:
        """Return each row's value in the column `name`: a number, a text, or None for a blank or bad cell.

        Numbers are converted to the column's SI unit, or to its US unit in the rows where `us` is true. A text in a
        numeric column is kept if the function `is_word` accepts it, as S355 may stand for a yield stress.
        """
        heading = self.headings.get(name) or self.fixed[name]
        if not heading.column or heading.column.unit is None:
            return [text or None for text in self.texts(name)]
        cells = self.cells(heading)
        texts = [cell for cell in set(cells) if isinstance(cell, str)] if is_word else []
        words: dict[Cell, str] = {cell: text_of(cell) for cell in texts if is_word and is_word(text_of(cell))}
        numbers = self._numbers(
            name,
            heading.column,
            heading.unit,
            [None if c in words else c for c in cells] if words else cells,
            us,
        )
        if not np.isnan(numbers).any():
            entries: list[Entry] = numbers.tolist()
            return entries
        return [words.get(c) if math.isnan(n) else n for n, c in zip(numbers.tolist(), cells, strict=True)]

    def _numbers(
        self,
        name: str,
        column: Column,
        stated: Unit | None,
        cells: Sequence[Cell],
        us: bool | NDArray[np.bool_],
    ) -> Numbers:
        si_unit, us_unit = column.units
        in_us = np.broadcast_to(us, len(self))
        values = self._plain(cells)
        if values is None:
            values = np.full(len(self), np.nan)
            known: dict[tuple[str, bool], float] = {}
            for index, (cell, is_us) in enumerate(zip(cells, in_us.tolist(), strict=True)):
                wanted = us_unit if is_us else si_unit
                try:
                    if not isinstance(cell, str):
                        values[index] = self.number(cell, stated, wanted)
                        continue
                    if (cell, is_us) not in known:
                        known[cell, is_us] = self.number(cell, stated, wanted)
                    values[index] = known[cell, is_us]
                except InputError as error:
                    self.report(index, name, str(error))
        elif stated:
            for is_us, wanted in ((False, si_unit), (True, us_unit)):
                if not wanted.equals(stated):
                    rows = in_us == is_us
                    different, places = np.unique(values[rows], return_inverse=True)
                    converted = [self.number(value, stated, wanted) for value in different.tolist()]
                    values[rows] = np.array(converted)[places]
        if column.required:
            for index in np.flatnonzero(np.isnan(values)).tolist():
                if not text_of(cells[index]):
                    self.report(index, name, "the cell is empty. Type a number.")
        if self.notation.note and self.notation.note not in self.notes:
            self.notes.append(self.notation.note)
        return values


@collector_paused()
def read_records(source: Source, columns: Sequence[Column], reading: Reading | None = None) -> Records:
    """Read a user's table, and match its headers and units to `columns`.

    `source` is a file, or tables that are already read. Raises InputError if a required column is missing or a unit
    is unclear. A bad cell raises nothing here: it is recorded in the result's `problems`.
    """
    reading = reading or Reading()
    vocabulary = Vocabulary(columns, reading.renames)
    if isinstance(source, str | os.PathLike):
        source = read_tables(source, reading.sheet, reading.encoding)
    layout = find_layout(source, vocabulary)
    records = Records(layout, reading.decimal)
    for column in columns:
        if column.required and column.name not in records.headings:
            raise InputError(
                f"{records.table.place(records.header_number)}: there is no column {column.name}. "
                + remedy(
                    f"Add a column with the header {column.name}", f'--column "Their name={column.name}"'
                )
            )
    question_struck(records)
    tie_units(records)
    question_other_sheets(records, source, vocabulary)
    return records
