"""Listing for the user what was not read: a table's unrecognised columns and lines of text, and the other sheets."""

import re
from collections.abc import Iterable, Iterator

from xlgirder.tables.header_row import row_texts
from xlgirder.tables.headers import is_set_aside
from xlgirder.tables.layout import Heading
from xlgirder.tables.records import Records
from xlgirder.tables.statements import find_statements
from xlgirder.xlsx.cells import column_letters

_MOST_LINES, _MOST_NAMED, _LONGEST = 2_000, 8, 50


#: A line with no words, a page's number, or the footer of our own workbooks.
_FURNITURE = re.compile(r"(?i)\W*(page( +of)?|xlgirder [\d.]+)?\W*")


def rows_outside(records: Records) -> Iterator[tuple[int, list[str]]]:
    """Yield the row number and cell texts of each title, sub-heading and footnote that is not marked "(ignore)"."""
    table, layout = records.table, records.layout
    below = range(layout.first, len(table.rows))
    skipped = (
        sorted(set(below).difference(records.indexes, records.left_out))
        if len(set(records.indexes)) < len(below)
        else []
    )
    repeated = table.rows[layout.header : layout.first]
    indexes = [at for at in (*range(layout.header), *skipped) if table.rows[at] not in repeated]
    for index in indexes[:_MOST_LINES]:
        texts = list(filter(None, row_texts(table, index)))
        if texts and index != layout.units and not any(map(is_set_aside, texts)):
            yield table.numbers[index], texts


def _short(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"


def label(heading: Heading) -> str:
    """Return what to call a column: its header, or its letter if it has none."""
    return _short(heading.text) or f"column {column_letters(heading.at + 1)} (no header)"


def _states_only_units(text: str) -> bool:
    clauses = re.split(r"[.;,] (?=\w+ )| [-–] ", text)
    return all(len(clause.split()) <= 8 and find_statements(clause) for clause in clauses)


def not_read(records: Records) -> list[str]:
    """Return a label for each filled column, line of text and sheet that was not read.

    For example: ["RAL", "row 1 ('Mill Lane bridge')", "sheet 'Notes'"]. Text marked "(ignore)" is not listed, nor
    is a line that only states units. A caller that uses an unrecognised column must first remove it from
    `records.others`.
    """
    places = [(f"row {number}", " ".join(texts)) for number, texts in rows_outside(records)]
    for text, where, row, _ in records.table.asides[:_MOST_LINES]:
        places.append((f"{where} in row {row}" if row else where, text))
    lines = [
        f"{place} ('{_short(text)}')"
        for place, text in places
        if not _FURNITURE.fullmatch(text) and not is_set_aside(text) and not _states_only_units(text)
    ]
    if len(lines) > _MOST_NAMED + 1:
        lines[_MOST_NAMED:] = [f"{len(lines) - _MOST_NAMED:,} more lines of text"]
    return [*map(label, records.others), *lines, *(f"sheet {name}" for name in records.other_sheets)]


def sentence(labels: Iterable[str]) -> str:
    """Return a sentence that lists the columns, lines and sheets that were not read, or "" if there are none.

    For example, the labels RAL and Erection give "Not read: RAL, Erection."
    """
    text = ", ".join(dict.fromkeys(labels))
    return f"Not read: {text.removesuffix('.')}." if text else ""
