"""Finding and leaving out the rows of a schedule that are not panels: sub-headings, footnotes and totals."""

import math
import re
from collections.abc import Sequence

from xlgirder.errors import InputError
from xlgirder.schedule.columns import MOMENTS, SHEARS, vocabulary
from xlgirder.tables.records import Records
from xlgirder.tables.table import text_of, texts_of
from xlgirder.tables.units import NO_UNIT, find_unit

_TOTAL = re.compile(r"(grand |sub-?)?totals?:?|sum:?", re.IGNORECASE)
_LIKE_AN_ID = re.compile(r"(?!\(?\d\d?[.)]$)[^\s#]*\d\S*")
#: What stands in for the values of a panel that is yet to be filled in.
_PLACEHOLDER = re.compile(
    r"(?i)tb[acd]|hold|\?+|ditto|idem|dito|(same( as)?|as|wie) (above|before|oben|\S*\d\S*)"
)


def _shape(mark: str) -> str:
    return re.sub(r"\d+", "0", mark)


def _is_a_case(records: Records, at: int) -> bool:
    """Return whether a row whose id is Total is a load case rather than a sum of the rows above.

    It is taken as a load case if its web has the same sizes as in the two rows above.
    """
    webs = [
        records.cells(h) for name, h in records.headings.items() if name in ("hw", "tw", "web", "section")
    ]
    return (
        at > 1
        and bool(webs)
        and all(cells[at] and cells[at] == cells[at - 1] == cells[at - 2] for cells in webs)
    )


def _closing_rows(records: Records, marks: list[str]) -> set[int]:
    """Return the indexes of the rows, such as one named Max, that give no web size and only summarise the other rows.

    Each load in such a row is the greatest, least, sum or mean of its column.
    """
    webs = [h for name, h in records.headings.items() if name in ("hw", "tw", "web", "section")]
    loads = [h for name, h in records.headings.items() if name in (*SHEARS, *MOMENTS)]
    rows: Sequence[int] = range(len(records) if webs and loads else 0)
    for heading in webs:
        cells = records.cells(heading)
        empty = {
            cell
            for cell in set(cells if rows else ())
            if not isinstance(cell, float) and not re.search(r"\d", text_of(cell))
        }
        rows = [at for at in rows if cells[at] in empty] if empty else []
    blank = set(rows)
    shapes = {_shape(mark) for at, mark in enumerate(marks) if at not in blank} if blank else set()
    found = {
        at
        for at in blank - records.text_rows
        if _shape(marks[at]) not in shapes and not re.search(r"\d", marks[at])
    }
    if found:
        for heading in loads:
            column = records.as_written(heading)
            others = [x for at, x in enumerate(column) if x is not None and at not in blank]
            sums = (max(others), min(others), sum(others), sum(others) / len(others)) if others else ()
            found = {
                at
                for at in found
                if (x := column[at]) is None or any(math.isclose(abs(x), abs(y), rel_tol=2e-3) for y in sums)
            }
    return found


def skip_text_rows(records: Records) -> None:
    """Leave out a schedule's sub-headings, footnotes and totals, with a note.

    A row that has only a panel's id is kept, so that it is reported as an error. Raises InputError for a second
    header that differs from the first.
    """
    numeric = [records.cells(h) for h in records.headings.values() if h.column and h.column.unit is not None]
    if len(numeric) < 2:
        return
    marks = (
        texts_of(records.cells(records.headings["id"])) if "id" in records.headings else [""] * len(records)
    )
    totals = set(filter(_TOTAL.fullmatch, marks))
    skipped = (
        {at for at, mark in enumerate(marks) if mark in totals and not _is_a_case(records, at)}
        if totals
        else set()
    )
    bare = set(records.text_rows)
    for at in sorted(bare):
        texts = [text for cells in numeric if (text := text_of(cells[at]))]
        if (
            sum(
                bool(vocabulary().match(text)) or find_unit(text) not in (None, NO_UNIT)
                for text in set(texts)
            )
            > 1
        ):
            raise InputError(
                f"{records.place(at)}: a second header or row of units differs from the first, so the rows "
                "below it could be misread. Make the two alike, or give each table its own sheet."
            )
        if len(texts) > 2 or (marks[at] and texts and _PLACEHOLDER.fullmatch(texts[0])):
            bare.remove(at)
    if bare:
        shapes = {_shape(mark) for at, mark in enumerate(marks) if mark and at not in bare}
        skipped |= {
            at for at in bare if _shape(marks[at]) not in shapes and not _LIKE_AN_ID.fullmatch(marks[at])
        }
    records.skip(sorted(skipped | _closing_rows(records, marks)))
