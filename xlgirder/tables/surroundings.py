"""Collecting the units stated around a table's values: in titles, headings, footnotes, comments and remarks."""

import re
from collections.abc import Collection, Iterator
from itertools import filterfalse, islice
from typing import NamedTuple

from xlgirder.tables.grid import Grid
from xlgirder.tables.header_row import row_texts
from xlgirder.tables.headers import key
from xlgirder.tables.statements import Statement, find_statements
from xlgirder.tables.units import LOADS, NO_UNIT, find_unit

#: How closely a statement points to a column: by its name or place, by standing to its left, or only by its kind.
NAMED, NEAR, LOOSE = range(3)
#: What a remark must hold to be worth parsing: a word for units or loads, or a unit that follows no number.
_MAY_STATE = re.compile(
    r"\b(?:units?|forces?|loads?|shears?|moments?|dim\w*|values?|thousands)\b|1000\b|"
    r"(?<!\d)(?<!\d )\b(?:MNm?|kips?|tonf|tonnes?|daN|Nm|Nmm|cm|ft|feet|inches)\b",
    re.IGNORECASE,
)
#: Over a column of loads, a short word in brackets is a unit, unless it says which loads they are.
_BRACKETED_WORD = re.compile(
    r"[(\[](?!uls|sls|elu|max|min|abs|env|lrfd|asd|input|hog|sag|pos|neg|total|ult)[a-z.]{1,5}[)\]]", re.I
)
_MOST_REMARKS = 2_000


class Said(NamedTuple):
    """A unit that a title or note states, with the whole of that text and its place in the sheet.

    `row` is the row's number, if any. `over` has the positions of the columns that the text stands above, and `rank`
    says how directly the text points to them, from NAMED (most directly) to LOOSE.
    """

    statement: Statement
    text: str
    row: int | None
    over: Collection[int] = ()
    rank: int = LOOSE
    midway: bool = False
    """Whether the text stands among the rows of values, so that it may hold for only some rows."""
    where: str = ""
    """The kind of place, such as "a comment", if the text is not in a cell."""
    struck: bool = False

    @property
    def quoted(self) -> str:
        """The title or note in quotation marks, shortened for a message, with its place if it is not in a cell."""
        text = f"'{self.text if len(self.text) < 70 else self.text[:69] + '…'}'"
        return f"{self.where} ({text})" if self.where else text

    @property
    def origin(self) -> str:
        """The title or note that states a unit, in quotation marks and with its row, to show to the user."""
        return f"{self.quoted} in row {self.row}" if self.row else self.quoted


def _in_row(records: Grid, index: int, kinds: dict[int, str], midway: bool) -> Iterator[Said]:
    """Yield each unit that one title, heading or footnote row states, with the columns that its text stands above.

    `kinds` has the kind of quantity, such as "force", in each column. `midway` is whether the row stands between rows
    of values.
    """
    table, width = records.table, len(records.layout.headings)
    number = table.numbers[index]
    cells = {at: text for at, text in enumerate(row_texts(table, index)) if text}
    if 0 <= index - records.layout.header < 2:
        cells = {
            at: text
            for at, text in cells.items()
            if at >= width or text not in records.layout.headings[at].text
        }
    is_group = -1 <= records.layout.header - index <= 2
    units = {at: find_unit(text) for at, text in cells.items() if at in kinds and find_unit(text) != NO_UNIT}
    fitting = {at: unit for at, unit in units.items() if unit and unit.kind == kinds[at]}
    if is_group or fitting == units:
        for at, unit in fitting.items():
            text, over = cells.pop(at), range(at, at + table.spans.get((number, at), 1))
            yield Said(
                Statement(text, unit), text, number, over, NAMED, midway, struck=(number, at) in table.struck
            )
    for at in (at for at, unit in units.items() if is_group and not unit and kinds[at] in LOADS):
        if _BRACKETED_WORD.fullmatch(cells[at]):
            yield Said(Statement(cells[at], None), cells[at], number, range(at, at + 1), NAMED, midway)
    starts, label = list(cells), ""
    for at, end in zip(starts, [*starts[1:], width], strict=False):
        text, span, struck = cells[at], table.spans.get((number, at)), (number, at) in table.struck
        # A unit in a cell of its own goes with the words before it: "Forces in", "MN".
        if label and find_unit(text.split(",")[0]) and not (is_group and span):
            label = text = f"{label}{',' if find_statements(label) else ''} {text}"
            at = 0
        else:
            label = text
        is_title = not at and (len(cells) == 1 or not span)
        rank = LOOSE
        if is_group and not is_title:
            rank = NAMED if span else NEAR
        over = range(at, at + span if span else end)
        yield from (
            Said(found, text, number, over, rank, midway, struck=struck) for found in find_statements(text)
        )


def _in_columns(records: Grid) -> Iterator[Said]:
    """Yield each unit that a column of remarks states in its header or a cell, such as the MN of "Loads in MN"."""
    for heading in records.layout.headings:
        of_text = not (heading.column and heading.column.unit is not None) and not heading.set_aside
        if of_text and _MAY_STATE.search(heading.text) and not records.holds_numbers(heading):
            yield from (
                Said(found, heading.text, records.header_number) for found in find_statements(heading.text)
            )
    for heading in records.others:
        cells = records.cells(heading)
        # A column headed "Unit wt (t)" holds weights, and not the names of units.
        of_units = "unit" in key(heading.text) and not heading.unit
        # A long column has few different words, and most have none that matters.
        words = set(" ".join([cell for cell in cells if isinstance(cell, str)]).split())
        telling = [*filterfalse(str.isdecimal, words), *words & {"1000"}]
        if not of_units and not _MAY_STATE.search("\n".join(telling)):
            continue
        firsts = dict(zip(reversed(cells), reversed(range(len(cells))), strict=True))
        remarks = (c for c in reversed(firsts) if isinstance(c, str) and (of_units or _MAY_STATE.search(c)))
        for cell in islice(remarks, _MOST_REMARKS):
            # Under a header such as Span, a unit is that column's own.
            text = f"{heading.text}: {cell}" if of_units or find_unit(cell) else cell
            if firsts[cell] not in records.text_rows:
                for found in find_statements(text):
                    yield Said(found, text, records.row_numbers[firsts[cell]], midway=True)


def _in_asides(records: Grid, kinds: dict[int, str]) -> Iterator[Said]:
    """Yield each unit that is stated outside a sheet's cells: in a comment, a text box, or a printed header or footer.

    A comment on a header is about that column, and a comment on a value is about that cell. The others count as
    titles.
    """
    foreign = {heading.at for heading in (*records.others, *records.set_aside)}
    for text, where, row, at in records.table.asides[:_MOST_REMARKS]:
        over = (at,) if at is not None and at in kinds else ()
        midway = row is not None and row >= records.row_numbers[0]
        statements = find_statements(text)
        is_general = at is None or (at not in foreign and any(found.names_a_kind for found in statements))
        if over or is_general:
            for found in statements:
                rank = LOOSE
                if over:
                    rank = NEAR if found.subject else NAMED
                yield Said(found, " ".join(text.split()), row, over, rank, midway, where)


def gather(records: Grid, kinds: dict[int, str]) -> Iterator[Said]:
    """Yield each unit that is stated in the sheet's name, a title, a group heading, a comment, a footnote or a remark.

    `kinds` has the kind of quantity, such as "force", in each column that has a unit.
    """
    layout, table = records.layout, records.table
    for found in find_statements(table.sheet or ""):
        yield Said(found, table.sheet or "", None, where="the sheet's name")
    yield from _in_asides(records, kinds)
    for index in range(layout.first):
        if index != layout.units:
            yield from _in_row(records, index, kinds, False)
    texts = records.text_rows
    first = next((at for at in range(len(records)) if at not in texts), 0)
    last = next((at for at in reversed(range(len(records))) if at not in texts), 0)
    seen = set()
    for at in sorted(texts):
        content = first < at < last, *table.rows[records.indexes[at]]
        if content not in seen:
            seen.add(content)
            yield from _in_row(records, records.indexes[at], kinds, first < at < last)
    yield from _in_columns(records)
