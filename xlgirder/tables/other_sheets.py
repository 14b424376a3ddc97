"""Checking a workbook's other sheets, besides the one that holds the table, for anything that could change a result.

Each is listed as not read. InputError is raised if one has a kind of load that the table lacks, or a note that may
give the unit of the table's loads.
"""

from collections.abc import Iterator, Sequence

from xlgirder.errors import InputError
from xlgirder.remedies import either
from xlgirder.tables.grid import Grid
from xlgirder.tables.header_row import likeliest, row_texts
from xlgirder.tables.headers import Vocabulary
from xlgirder.tables.statements import Statement, find_statements
from xlgirder.tables.table import HEADER_WITHIN, Table
from xlgirder.tables.units import LOADS


def _refuse_loads(records: Grid, other: Table, vocabulary: Vocabulary) -> None:
    """Refuse a workbook in which another sheet has a kind of load that the read sheet lacks.

    Otherwise moments kept on their own sheet would go unchecked.
    """
    count, index = likeliest(other, vocabulary)
    # Only the loads that are checked have spare columns.
    given = {h.column.units[0].kind for h in records.headings.values() if h.column and h.column.spares}
    if given and count > 1:
        for text in row_texts(other, index):
            match = vocabulary.match(text) if text else None
            if match and match.column.spares and not match.loose and match.column.units[0].kind not in given:
                raise InputError(
                    f"{other.place(other.numbers[index])}: '{text}' is a load that sheet "
                    f"'{records.table.sheet}' lacks, "
                    f"and only one sheet is read. Add that column to '{records.table.sheet}'. If it has no bearing on "
                    + either("the check, give --sheet.", "the check, hide this sheet.")
                )


def _general_notes(other: Table) -> Iterator[tuple[int, Statement]]:
    """Yield the row number and the stated unit for each note on a sheet that gives a unit for loads, as "Forces in MN".

    A sheet that holds a table of numbers yields nothing, since its notes are about that table.
    """
    rows = other.rows[:HEADER_WITHIN]
    if any(sum(isinstance(cell, float) for cell in row) > 1 for row in rows):
        return
    for index in range(len(rows)):
        for found in find_statements(" ".join(row_texts(other, index))):
            if found.sure and found.names_a_kind and (not found.unit or found.unit.kind in LOADS):
                yield other.numbers[index], found


def _refuse_units(records: Grid, other: Table) -> None:
    """Raise InputError if a note on another sheet states an unusual unit that may apply to a unitless column of loads.

    The note may be about something else, so the user is asked to write the unit in the header.
    """
    for number, found in _general_notes(other):
        for heading in records.headings.values():
            column, unit = heading.column, found.unit
            if not column or not column.spares or heading.unit or not (size := records.greatest(heading)):
                continue
            is_open = not unit or (
                unit.kind == column.units[0].kind
                and not any(map(unit.equals, column.units))
                and column.is_usual(size, unit)
            )
            if is_open:
                raise InputError(
                    f"{other.place(number)}: this note states {found.written}, and it is not clear whether that "
                    f"holds for '{heading.text}' on sheet '{records.table.sheet}'. Write each column's own unit in "
                    "brackets after its header."
                )


def question_other_sheets(records: Grid, tables: Sequence[Table], vocabulary: Vocabulary) -> None:
    """List the unread sheets in `records.other_sheets`, and raise InputError if one could change the result.

    That happens if an unread sheet has a kind of load that the read sheet lacks, or a note that may give the loads'
    unit. `tables` are all the visible sheets.
    """
    others = [table for table in tables if table.sheet != records.table.sheet]
    for other in others:
        _refuse_loads(records, other, vocabulary)
        _refuse_units(records, other)
    hidden = [f"'{name}' (hidden)" for name in records.table.hidden]
    records.other_sheets = [*(f"'{table.sheet}'" for table in others), *hidden]
