"""Reporting a table's struck-out cells, since a value with a line through it may have been withdrawn.

A struck-out input makes its row an error. A row that is struck out whole is still read, with a note.
"""

from xlgirder.errors import InputError
from xlgirder.tables.grid import Grid
from xlgirder.tables.table import text_of


def question_struck(records: Grid) -> None:
    """Make an error of each row that has a struck-out input.

    A row whose id and inputs are all struck out is still read, and gets a note. Raises InputError if the header of
    an input is struck out.
    """
    table, layout = records.table, records.layout
    if not table.struck:
        return
    used = {name: h for name, h in records.headings.items() if h.column and not h.column.is_label}
    above = [index for index in (*range(layout.header, layout.first), layout.units) if index is not None]
    for heading in used.values():
        for number in (table.numbers[index] for index in above):
            if (number, heading.at) in table.struck and not heading.renamed:
                raise InputError(
                    f"{table.place(number, heading.at)}: the header or unit of '{heading.text}' is struck out. If the "
                    'column still applies, take the line off. If not, add "(ignore)" to its header.'
                )
    numbers, mark = {number for number, _ in table.struck}, records.headings.get("id")
    for index, number in enumerate(records.row_numbers):
        if number not in numbers or index in records.text_rows:
            continue
        filled = {name: text for name, h in used.items() if (text := text_of(records.cells(h)[index]))}
        struck = [name for name in filled if (number, used[name].at) in table.struck]
        if mark and (number, mark.at) in table.struck and len(struck) == len(filled):
            records.struck_rows.add(number)
            continue
        for name in struck:
            fault = f"'{filled[name]}' is struck out, wholly or in part."
            records.report(index, name, f"{fault} Type the correct value, with no line through it.")
    if records.struck_rows:
        listed = ", ".join(map(str, sorted(records.struck_rows)[:10])) + (
            "…" if len(records.struck_rows) > 10 else ""
        )
        records.notes.append(f"These rows are struck out, but are still read: {listed}.")
