"""Finding a table's header, which may be written over two rows."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlgirder.errors import InputError
from xlgirder.remedies import either
from xlgirder.tables.headers import Vocabulary
from xlgirder.tables.table import HEADER_WITHIN, Table, remedy, text_of
from xlgirder.tables.units import find_unit

STARTS_AS_A_NUMBER = re.compile(r"[-+.,]?\d")


class Header(NamedTuple):
    """A table's header: its first and last rows, as indexes into `table.rows`, and the text of each column."""

    table: Table
    top: int
    bottom: int
    texts: list[str]


def row_texts(table: Table, index: int) -> list[str]:
    """Return the text of each cell in `table.rows[index]`, with runs of spaces made single."""
    return [" ".join(text_of(cell).split()) for cell in table.rows[index]]


def spread(table: Table, index: int, width: int, loosely: bool = False) -> list[str]:
    """Return the texts in `width` columns of a table's row, with a merged cell's text repeated in each of its columns.

    With `loosely`, the text of an unmerged cell is repeated too, in the blank cells to its right.
    """
    texts = (row_texts(table, index) + [""] * width)[:width]
    found = list(texts)
    for at, text in enumerate(texts):
        span = table.spans.get((table.numbers[index], at), width if loosely else 1)
        if text:
            for right in range(at + 1, min(width, at + span)):
                if texts[right]:
                    break
                found[right] = text
    return found


def _named(texts: Iterable[str], vocabulary: Vocabulary) -> int:
    matches = map(vocabulary.match, {text for text in texts if text and len(text) < 100})
    return len({match.column.name for match in matches if match})


def likeliest(table: Table, vocabulary: Vocabulary) -> tuple[int, int]:
    """Find the likeliest header row, which names the most known columns, and return that count and the row's index."""
    rows = range(min(len(table.rows), HEADER_WITHIN))
    counts = [
        _named((t for t in row_texts(table, at) if not t[:1].isdigit() or vocabulary.renames), vocabulary)
        for at in rows
    ]
    return max(counts), counts.index(max(counts))


def _stacked(table: Table, top: int, main: int, vocabulary: Vocabulary) -> Header:
    """Return one header made by joining the rows `top` and `top + 1`, so that Web above Depth becomes "Web Depth".

    `main` is the index of whichever of the two rows names more known columns when read alone.
    """
    width = max(len(table.rows[top]), len(table.rows[top + 1]))
    upper, lower = (spread(table, at, width) for at in (top, top + 1))
    own = (row_texts(table, main) + [""] * width)[:width]
    times = Counter(match.column.name for text in own if text and (match := vocabulary.match(text)))
    texts = []
    for at, group in enumerate(spread(table, top, width, loosely=True)):
        below, alone = lower[at], vocabulary.match(own[at]) if own[at] else None
        joint = f"{group} {below}".strip() if group != below else below
        if not below:
            texts.append(own[at] or (upper[at] if vocabulary.match(upper[at]) else ""))
        elif main > top and alone and times[alone.column.name] == 1:
            texts.append(below)
        elif vocabulary.match(joint):
            texts.append(joint)
        elif main == top and not (own[at] and vocabulary.match(below) is None and not find_unit(below)):
            texts.append(below if vocabulary.match(below) else joint)
        else:
            texts.append(own[at])
    return Header(table, top, top + 1, texts)


def find_header(tables: Sequence[Table], vocabulary: Vocabulary) -> Header:
    """Return the header, of one or two rows, that names the most of the known columns in `vocabulary`.

    `tables` are a file's sheets. Raises InputError if none has a recognisable header, or if a second sheet names more
    than half as many known columns as the best one.
    """
    found = [(*likeliest(table, vocabulary), table) for table in tables]
    most = max(count for count, _, _ in found)
    if most < min(2, len(vocabulary.columns)):
        columns = sorted(vocabulary.columns, key=lambda column: not column.required)
        names = [c.name for c in columns if c.required or c.typical] or [c.name for c in columns[:8]]
        raise InputError(
            f"{tables[0].file}: no header was found in the first {HEADER_WITHIN} rows. "
            + remedy(f"Head the columns {', '.join(names)}", '--column "THEIRS=OURS" for each of your own')
        )
    likely = [(table, index) for count, index, table in found if count > most / 2]
    if len(likely) > 1:
        sheets = ", ".join(f"'{table.sheet}'" for table, _ in likely)
        raise InputError(
            f"{tables[0].file}: sheets {sheets} each hold such a table. "
            + either("Choose with --sheet, or hide the others.", "Hide all but the one to check.")
        )
    table, index = likely[0]
    headers = [Header(table, index, index, row_texts(table, index))]
    for top, other in ((index - 1, index - 1), (index, index + 1)):
        if 0 <= other < len(table.rows) and not any(map(STARTS_AS_A_NUMBER.match, row_texts(table, other))):
            headers.append(_stacked(table, top, index, vocabulary))
    return max(headers, key=lambda header: _named(header.texts, vocabulary))
