"""Finding a girder's input tables by their titles.

The tables may be stacked on one sheet, in a text file or in a list of rows, or each may have a sheet of its own.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xlgirder.calc.inputs import fold, suggestion
from xlgirder.errors import InputError
from xlgirder.girder.inputs.block import fields
from xlgirder.remedies import either
from xlgirder.schedule.columns import MOMENTS, SHEARS, TITLES, columns
from xlgirder.tables.formats import read_tables
from xlgirder.tables.header_row import likeliest, row_texts
from xlgirder.tables.headers import Column, Vocabulary
from xlgirder.tables.records import Reading
from xlgirder.tables.statements import find_statements
from xlgirder.tables.table import Table, check_size, text_of
from xlgirder.xlsx.cells import ErrorValue, column_letters
from xlgirder.xlsx.reader import Cell

#: The title of the input workbook's sheet Result, and the first word of the verdict above the input tables.
RESULT_TITLE, RESULT = "Plate girder: result", "Result:"
AS_A_NOTE = 'or start it with "Note:" if it is only a remark'
NAME_AND_VALUE = re.compile(r"\w+ ?= ?\S+")
#: Rows, each with its number.
Numbered = list[tuple[int, list[Cell]]]

_TITLES = {fold(title): title for title in fields.TITLES}
_A_NOTE = re.compile(r"\s*note\s*:", re.IGNORECASE)
#: The first words of each line of help in an older input workbook, which had a sheet for each table.
_FORMAT_1_HELP = (
    "A row for each stretch of one section.",
    "Each support holds both flanges sideways.",
    "A bearing stiffener is a pair that",
    "Where each flange is held sideways.",
    "Concentrated loads that press on a flange,",
)


class Part(NamedTuple):
    """One of a girder's input tables, such as its Supports, without its title."""

    table: Table
    #: Where its title is, for a message.
    place: str
    #: Whether it has a sheet to itself, on which there may be text around it.
    on_own_sheet: bool = False


@dataclass
class Block:
    """The tables that describe a girder, by their titles."""

    #: The file, sheet or range that holds it, for a message.
    place: str
    parts: dict[str, Part]
    #: The workbook's other visible sheets.
    others: list[Table] = field(default_factory=list)
    #: The names of the hidden sheets that hold input tables.
    hidden: list[str] = field(default_factory=list)
    #: A label for each line above the first table that was not read, unless it is a plain title.
    lines: list[str] = field(default_factory=list)

    @property
    def not_read(self) -> list[str]:
        """Labels for the lines and sheets that were not read."""
        return [*self.lines, *(f"sheet '{other.sheet}'" for other in self.others)]

    def warnings(self) -> Iterator[str]:
        """Yield a warning for each hidden sheet, row or column that is read as input."""
        for title, part in self.parts.items():
            table, filled = part.table, [_filled(row) for row in part.table.rows]
            if table.sheet in self.hidden:
                yield f"The sheet '{table.sheet}' is hidden, but it is still read as input."
            rows = [str(number) for number in table.numbers if number in table.hidden_rows]
            unseen = sorted(at for at in table.hidden_columns if any(at in row for row in filled[1:]))
            for what, names in (("rows", rows), ("columns", [column_letters(at + 1) for at in unseen])):
                if names:
                    listed = ", ".join(names[:10]) + (" and more" if len(names) > 10 else "")
                    yield f"Hidden {what} of {title} still count: {listed}. Clear them if they should not be used."

    def refuse_second_tables(self, *, of_forces: bool) -> None:
        """Raise InputError for a sheet that is not read, yet seems to hold more of the girder's forces or loads."""
        setup, forces = map(self.parts.get, (fields.SETUP, fields.FORCES))
        for other in self.others:
            kinds = fields.TABLES if setup and setup.on_own_sheet else ()
            titles = [
                kind.title for kind in kinds if _is_named(other, kind.title) and _has_header(other, kind)
            ]
            if of_forces and forces and _holds_other_forces(other, forces.table):
                titles.append(fields.FORCES)
            if titles:
                title = titles[0]
                raise InputError(
                    f"{other.place()}: this sheet seems to hold {title.lower()}, but only the table {title} is "
                    f"read. Move its rows there{', with a column case' if title == fields.FORCES else ''}. "
                    "If they should not be used, hide the sheet."
                )


def _is_named(sheet: Table, title: str) -> bool:
    return fold(sheet.sheet or "").startswith(fold(title).removesuffix("s"))


def _has_header(sheet: Table, kind: fields.Kind) -> bool:
    return likeliest(sheet, Vocabulary(kind.columns))[0] > 1


def _holds_other_forces(sheet: Table, forces: Table) -> bool:
    """Return whether a sheet looks like a table of forces and has numbers that are not in the table `forces`.

    Such a sheet may hold load cases that would go unchecked. A mere copy of `forces` gives False.
    """
    position = Column("x", "m", aliases=("station", "position", "distance", "location", "chainage"))
    vocabulary = Vocabulary([position, *(columns()[name] for name in (*SHEARS, *MOMENTS))])
    header = likeliest(sheet, vocabulary)[1]
    matches = {
        at: match.column
        for at, text in _filled(sheet.rows[header]).items()
        if (match := vocabulary.match(text))
    }
    loads = {at for at, column in matches.items() if column != position}
    headers = [row for row in forces.rows[:5] if len(_filled(row)) > 2 and float not in map(type, row)]
    is_alike = any(row in headers for row in sheet.rows[:5]) or _is_named(sheet, fields.FORCES)
    if len(sheet.rows) < 3 or not (is_alike or (loads and position in matches.values())):
        return False
    read = {abs(cell) for row in forces.rows for cell in row if isinstance(cell, float)}
    cells = (cell for row in sheet.rows for at, cell in enumerate(row) if at in loads or not loads)
    return any(abs(cell) not in read for cell in cells if isinstance(cell, float))


def _filled(row: Sequence[Cell]) -> dict[int, str]:
    """Return the text of each filled cell in a row, by the index of its column."""
    return {at: text for at, cell in enumerate(row) if (text := text_of(cell))}


def _title(row: Sequence[Cell]) -> str | None:
    """Return the table title, such as Supports, in a row's first filled cell, or None if there is none."""
    first = next(filter(None, map(text_of, row)), "")
    return _TITLES.get(fold(first.removesuffix(":"))) if first[:1].isalpha() and len(first) < 30 else None


def _titles(table: Table) -> set[str]:
    """Return the table titles on a sheet. A row that holds a number is not taken as a title."""
    wordy = (row for row in table.rows if not any(isinstance(cell, float) for cell in row))
    return set(filter(None, map(_title, wordy)))


def _is_block(table: Table) -> bool:
    """Return whether a sheet or text file holds a girder's input tables, one under another."""
    titles = _titles(table)
    if table.sheet is None and fields.SETUP in titles:
        return True
    return len(titles) > 1 and not titles.isdisjoint((fields.SETUP, fields.SECTIONS.title))


def _with_rows(table: Table, rows: Iterable[tuple[int, list[Cell]]]) -> Table:
    """Return a copy of the table with other `rows`, given as (row number, cells), leaving out those that are blank."""
    kept = [(number, row) for number, row in rows if any(map(text_of, row))]
    return replace(table, numbers=[number for number, _ in kept], rows=[row for _, row in kept], hidden=())


def _without_notes(title: str, rows: Numbered) -> Numbered:
    """Return an input table's rows with the cells blanked in its columns of remarks, such as one headed "note".

    A row that holds only remarks is dropped. The first of `rows` holds the table's title.
    """
    is_setup = title == fields.SETUP
    names = fields.NOTES if title in (kind.title for kind in fields.TABLES) else (fields.NOTE, "notes")
    unread = {name for name in names if (title, name) != (fields.VEHICLES.title, "name")}
    heads = rows[:2] if is_setup else rows[1:2]
    noted = {at for _, row in heads for at, text in _filled(row).items() if fold(text) in unread}
    found = [] if is_setup else rows[:2]
    for number, row in rows[len(found) :]:
        if _filled(row).keys() - noted:
            # A note of digits alone is kept, since it may be the end of a number that a decimal comma split in two.
            gone = {
                at for at in noted if is_setup or not text_of(row[at] if at < len(row) else None).isdecimal()
            }
            found.append((number, [None if at in gone else cell for at, cell in enumerate(row)]))
    return found


def _stray(table: Table, number: int, at: int, text: str, fault: str) -> InputError:
    """Return the error for a cell that belongs to none of the input tables."""
    titles = ", ".join(fields.TITLES)
    return InputError(
        f"{table.place(number, at)}: '{text}' {fault}.{suggestion(text, fields.TITLES)} Put it under one of the "
        f"titles {titles}, {AS_A_NOTE}."
    )


def _read_above(table: Table, rows: Numbered) -> tuple[Numbered, list[str]]:
    """Read the `rows` above the first input table, and return two lists: rows that state units, and labels.

    There is a label, such as "row 2 ('Job A')", for each row with more than one filled cell, to tell the user that it
    was not read. Raises InputError for a row that seems to belong to a table, such as one with a number.
    """
    names = {fold(name) for name in (*columns(), *(own.name for own in (*fields.SETTINGS, *fields.OPTIONS)))}
    names.difference_update(map(fold, TITLES))
    stated, labels, last = [], [], None
    for number, row in rows:
        (at, first), *more = _filled(row).items()
        text = " ".join([first, *(other for _, other in more)])
        has_number = any(re.fullmatch(r"[-+]?[\d.,]+", one) for one in _filled(row).values())
        if has_number or NAME_AND_VALUE.fullmatch(first) or (more and fold(first) in names):
            # If the line before looks like a misspelt title, the error points to that line instead.
            slip = last if last and suggestion(last[2], fields.TITLES) else (number, at, first)
            raise _stray(table, *slip, "is in no table")
        last = number, at, first
        if not first.startswith(RESULT) and find_statements(text):
            stated.append((number, row))
        if more:
            labels.append(f"row {number} ('{text[:50]}')")
    return stated, labels


def _refuse_lone_words(table: Table, title: str, body: Numbered) -> None:
    """Raise InputError for a row of a table that holds only a word, which may be the next table's misspelt title."""
    may_stand_alone = title in (fields.FORCES, fields.VEHICLES.title)
    for index, (number, row) in enumerate(body):
        (first, text), *more = _filled(row).items()
        if more or not isinstance(row[first], str) or not text[0].isalpha() or fold(text) == fields.AUTO:
            continue
        is_stray = bool(suggestion(text, fields.TITLES)) if may_stand_alone else index > 0
        if is_stray:
            raise _stray(table, number, first, text, f"is neither a title nor a whole row of {title}")


def _part(table: Table, title: str, rows: Numbered, above: Numbered) -> Part:
    """Return one input table without its title or remarks, from `rows`, of which the first holds the title.

    `above` has the rows above all the tables that state units, which are put at the top of any table but the Setup.
    Raises InputError if the title is struck out or has text beside it.
    """
    (number, heading), *body = _without_notes(title, rows)
    (at, _), *beside = _filled(heading).items()
    if (number, at) in table.struck:
        raise InputError(
            f"{table.place(number, at)}: the title {title} is struck out. Remove the strikethrough to use "
            "this table, or clear the table to leave it out."
        )
    if beside:
        other, text = beside[0]
        raise InputError(
            f"{table.place(number, other)}: '{text}' stands beside the title {title}. Give a title a row of its "
            f"own, and put the tables one under another. Move this text, {AS_A_NOTE}."
        )
    if title != fields.SETUP:
        _refuse_lone_words(table, title, body)
    numbers = {own for own, _ in body}
    part = _with_rows(table, [*(above if body and title != fields.SETUP else ()), *body])
    part.asides = tuple(aside for aside in table.asides if aside.row in numbers or aside.row is None)
    return Part(part, table.place(number, at))


def split(table: Table) -> Block:
    """Return the girder's input tables, found by their titles one under another in `table`."""
    above: Numbered = []
    groups: dict[str, Numbered] = {}
    current = above
    for number, cells in zip(table.numbers, table.rows, strict=True):
        row = [None if isinstance(cell, str) and _A_NOTE.match(cell) else cell for cell in cells]
        if title := _title(row):
            if title in groups:
                raise InputError(
                    f"{table.place(number)}: this is a second table {title}. Move its rows into the first, which "
                    f"starts in row {groups[title][0][0]}."
                )
            current = groups[title] = []
        if any(map(text_of, row)):
            current.append((number, row))
    if not groups:
        raise InputError(
            f"{table.place()}: there is no titled table. Give the whole block, with the titles Setup, Supports, "
            "Sections and Loads each in a row of its own."
        )
    stated, labels = _read_above(table, above)
    parts = {title: _part(table, title, rows, stated) for title, rows in groups.items()}
    return Block(table.place(), parts, lines=labels)


def _cell(value: object) -> Cell:
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, str | bool | datetime | ErrorValue):
        return value
    if isinstance(value, Real | Decimal):
        return float(value) if math.isfinite(value) else ErrorValue("#NUM!")
    return str(value)


def from_rows(rows: Iterable[object], place: str, corner: tuple[int, int] = (1, 1)) -> Block:
    """Return the girder's input tables, split at their titles, from rows of cells such as an Excel range.

    `place` names the source, and `corner` has the numbers of its first row and column on the sheet. Both serve to name
    a cell in a message.
    """
    table, margin = Table(place, None, [], []), [None] * (corner[1] - 1)
    for number, row in enumerate(rows, corner[0]):
        cells = list(map(_cell, row if isinstance(row, Iterable) and not isinstance(row, str) else [row]))
        if any(map(text_of, cells)):
            check_size(len(table.rows), len(cells))
            table.numbers.append(number)
            table.rows.append([*margin, *cells])
    return split(table)


def _sheet_part(table: Table) -> Part:
    """Return the input table that has a whole sheet to itself, without the line of help that older workbooks have."""
    numbered = zip(table.numbers, table.rows, strict=True)
    kept = (
        (number, row)
        for index, (number, row) in enumerate(numbered)
        if index > 20 or not "".join(_filled(row).values()).startswith(_FORMAT_1_HELP)
    )
    return Part(_with_rows(table, kept), table.place(), on_own_sheet=True)


def _is_setup(sheet: Table, names: set[str]) -> bool:
    """Return whether a sheet named Setup is a girder's Setup, rather than part of an analysis program's export."""
    words = {fold(text) for index in range(len(sheet.rows)) for text in row_texts(sheet, index)}
    has_rest = fold(fields.SECTIONS.title) in names or not words.isdisjoint(("sagging", "uplift", "propose"))
    return "code" in words and has_rest


def _from_sheets(path: Path, visible: list[Table], forces: str | None) -> Block | None:
    """Return the girder's input tables if each has a sheet named by its title, or None if there is no Setup sheet.

    `forces` is the name of a sheet to read in place of the sheet Forces.
    """
    titles = _TITLES | ({fold(forces): fields.FORCES} if forces else {})
    if forces and fold(forces) != fold(fields.FORCES):
        del titles[fold(fields.FORCES)]
    sheets, hidden = list(visible), [name for name in visible[0].hidden if fold(name) in titles]
    for name in hidden:
        try:
            sheets += read_tables(path, name)
        except InputError:
            continue  # The hidden sheet is empty.
    by_name = {fold(sheet.sheet or ""): sheet for sheet in sheets}
    if fold(fields.SETUP) not in by_name or not _is_setup(by_name[fold(fields.SETUP)], set(by_name)):
        return None
    if forces and fold(forces) not in by_name:
        read_tables(path, forces)
    parts = {titles[name]: _sheet_part(sheet) for name, sheet in by_name.items() if name in titles}
    return Block(str(path), parts, [one for one in visible if fold(one.sheet or "") not in titles], hidden)


def sheets_with_blocks(path: Path, reading: Reading) -> tuple[list[str], list[str]]:
    """Return two lists of a workbook's visible sheets by name: those with a girder's input tables, and the others.

    A sheet of results is in neither. Both lists are empty for a text file, if `reading` names one sheet, or if the
    file cannot be read. `find_block` reports that error.
    """
    if reading.sheet is not None or path.suffix.lower() in (".csv", ".tsv", ".txt"):
        return [], []
    try:
        sheets = [
            one
            for one in read_tables(path, None, reading.encoding)
            if text_of(one.rows[0][0]) != RESULT_TITLE
        ]
    except InputError:
        return [], []
    blocks = [one.sheet or "" for one in sheets if _is_block(one)]
    return blocks, [one.sheet or "" for one in sheets if one.sheet not in blocks]


def find_block(path: Path, reading: Reading) -> Block | list[Table]:
    """Return the girder's titled input tables in a file, such as Setup and Supports, as a `Block`.

    If the file has none, return a list of its sheets instead, to be read as a plain table of forces. Raises InputError
    if several sheets each describe a girder and none is chosen.
    """
    try:
        visible = read_tables(path, None, reading.encoding)
    except InputError:
        if reading.sheet is None:
            raise
        visible = read_tables(path, reading.sheet, reading.encoding)
    chosen = visible if reading.sheet is None else read_tables(path, reading.sheet, reading.encoding)
    blocks = list(filter(_is_block, chosen))
    if not blocks:
        return _from_sheets(path, visible, reading.sheet) or chosen
    if len(blocks) > 1:
        names = ", ".join(f"'{table.sheet}'" for table in blocks)
        raise InputError(
            f"{path}: the sheets {names} each describe a girder. "
            + either("Choose one with --sheet.", "Hide all but the one to check.")
        )
    block = split(blocks[0])
    if reading.sheet is None:
        for other in visible:
            title = _TITLES.get(fold(other.sheet or ""))
            if other is blocks[0] or text_of(other.rows[0][0]) == RESULT_TITLE:
                continue
            if title == fields.FORCES and title not in block.parts and not _has_actions(block):
                block.parts[title] = _sheet_part(other)
            else:
                block.others.append(other)
    return block


def _has_actions(block: Block) -> bool:
    """Return whether the table Loads has the column "action" (dead, wind...), which marks loads to be analysed."""
    part = block.parts.get(fields.LOADS.title)
    return bool(part and any(fold(text_of(cell)) == "action" for row in part.table.rows[:3] for cell in row))
