"""Finding a table's header, its row of units and its first row of values, and matching its columns."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from xlgirder.errors import InputError
from xlgirder.tables.header_row import STARTS_AS_A_NUMBER, Header, find_header, row_texts, spread
from xlgirder.tables.headers import Column, Match, Vocabulary, is_set_aside, key, stated_unit
from xlgirder.tables.table import Table, remedy, text_of
from xlgirder.tables.units import NO_UNIT, Unit, find_unit

#: Words in brackets that must not be dropped as a remark, since they make a column another quantity.
_ANOTHER_MEANING = re.compile(
    r"(?i)\b(sls|els|un-?factored|char\w*|servic\w*|dead|live|imposed|[dl]l|overall|o/a|asd)\b"
)


class Heading(NamedTuple):
    """One column of the user's table: its position `at` from 0, its header `text` and its stated `unit`.

    `column` is the known column that the header stands for, or None if the header was not recognised.
    """

    at: int
    text: str
    column: Column | None
    unit: Unit | None
    origin: str = ""
    """The title or note that states the unit, or "" if the header or a row of units states it."""
    group: str = ""
    """The text above the header that heads a group of columns, such as "ULS forces"."""
    renamed: bool = False
    """Whether the user has given the column's meaning with --column."""

    @property
    def set_aside(self) -> bool:
        """Whether the user has said to ignore this column."""
        return not self.column and (self.renamed or is_set_aside(self.text))


class Layout(NamedTuple):
    """The parts of a table, and a `Heading` for each of its columns.

    `header`, `first` and `units` are indexes into `table.rows`: of the header's first row, the first row of values,
    and the row of units if there is one.
    """

    table: Table
    header: int
    first: int
    headings: list[Heading]
    units: int | None = None


def _units_row(header: Header, index: int, kinds: dict[int, str]) -> dict[int, str]:
    """Return a dict from column position to text if the row `index` is a row of units, and otherwise an empty dict.

    A row of units has cells such as mm and kN, just below or above the header. `kinds` has the kind of quantity, such
    as "length", in each column of numbers.
    """
    table = header.table
    if not 0 <= index < len(table.rows):
        return {}
    pairs = enumerate(zip(spread(table, index, len(header.texts)), header.texts, strict=True))
    merged_down = row_texts(table, header.top if index < header.top else header.bottom)
    cells = {at: text for at, (text, own) in pairs if text and text not in (own, *merged_down[at : at + 1])}
    if any(STARTS_AS_A_NUMBER.match(cells[at]) for at in kinds if at in cells):
        return {}
    units = {at: find_unit(cells[at]) for at in kinds if at in cells}
    fitting = [unit for at, unit in units.items() if unit and unit.kind in (kinds[at], NO_UNIT.kind)]
    # A row above the header, or merged over unlike columns, may be a title, which `tie_units` reads instead.
    if len(fitting) < len(units) and (
        index < header.top or any(n == table.numbers[index] for n, _ in table.spans)
    ):
        return {}
    stated = [
        unit for unit in units.values() if unit and unit != NO_UNIT and (unit in fitting or not unit.ton)
    ]
    return cells if stated or (len(units) > 1 and all(units.values())) else {}


def _unit(place: str, header: str, match: Match, below: str, renamed: bool) -> Unit | None:
    """Return the unit of a recognised column, from its header or from the text `below` it in a row of units.

    None means that no unit is stated. Raises InputError if the unit is unknown, of the wrong kind, or stated in two
    ways that disagree.
    """
    column = match.column
    if column.unit is None:
        return None
    wanted, second = find_unit(column.unit), find_unit(below) if below else None
    mend = remedy("Correct it", f'--column "{header}={column.name} (UNIT)" with its unit')
    if renamed and match.unit:
        second, below = None, ""
    if column.text_of_sizes:  # Its header may explain itself, as in "Flange (b x t)".
        return next((unit for unit in (match.unit, second) if unit and unit.kind == "length"), None)
    if _ANOTHER_MEANING.search(match.unknown):
        raise InputError(
            f"{place}: with '{match.unknown}', '{header}' is not {column.name}. Loads must be whole design loads, and "
            f"a depth over the flanges is overall_depth. Give {column.name} a column of its own, and add "
            '"(ignore)" to this header.'
        )
    if match.unknown or (below and not second):
        raise InputError(f"{place}: '{match.unknown or below}' is not a known unit of '{header}'. {mend}")
    units = [unit for unit in (match.unit, second) if unit and unit != NO_UNIT]
    if len(units) == 2 and not units[0].equals(units[1]):
        raise InputError(f"{place}: '{header}' and the row of units, '{below}', disagree. {mend}")
    if units and wanted and units[0].kind != wanted.kind:
        raise InputError(f"{place}: '{header}' has a unit of {units[0].kind}, not of {wanted.kind}. {mend}")
    return units[0] if units else None


def _drop_second_names(headers: list[str], matches: list[Match | None], vocabulary: Vocabulary) -> None:
    """Where several headers match one known column of text, as Girder and Mark both match the id, keep only the best.

    `matches` has the known column for each header, and the losers become None in it. A header that the user has named
    with --column wins, and otherwise the one that comes first among the known column's aliases.
    """

    def rank(at: int, column: Column) -> float:
        names = [key(name) for name in (column.name, *column.aliases)]
        name = key(headers[at])
        if vocabulary.renamed(headers[at]):
            return -1
        return names.index(name) if name in names else 0.5

    for column in vocabulary.columns:
        if column.unit is None and column.aliases:
            ranks = {
                at: rank(at, column) for at, match in enumerate(matches) if match and match.column == column
            }
            for at in ranks:
                if ranks[at] > min(ranks.values()):
                    matches[at] = None


def _by_content(table: Table, header: int, at: int, match: Match | None) -> Match | None:
    """Return the known column for a header that has two meanings, chosen by the cells below it.

    For example, a column headed Panel is the input `panel` if any cell holds one of that input's choices, and is
    otherwise the panels' ids. For a header with one meaning, `match` is returned unchanged.
    """
    if match and match.column.otherwise:
        held = {key(text_of(row[at])) for row in table.rows[header + 1 :] if len(row) > at} - {""}
        if held and held.isdisjoint(match.column.words):
            return Match(match.column.otherwise, match.unit)
    return match


def _drop_loose_twins(header: Header, matches: list[Match | None], vocabulary: Vocabulary) -> None:
    """Where several headers match one known column, keep only the best, and set the others to None in `matches`.

    A column that holds numbers wins, and then a header that is spelt exactly as ours, as a wins over A. Headers that
    tie are all kept.
    """

    def rank(at: int, match: Match) -> tuple[bool, int]:
        rows = header.table.rows[header.bottom + 1 :]
        wanted = r"\d\W{0,2}[xX×*]" if match.column.text_of_sizes else r"\d"
        holds = any(re.search(wanted, text_of(row[at])) for row in rows if len(row) > at)
        if match.column.text_of_sizes and not holds:
            return True, at  # Two columns of names do not clash.
        return not holds, match.loose and not vocabulary.renamed(header.texts[at])

    for name, count in Counter(match.column.name for match in matches if match).items():
        ranks = {at: rank(at, m) for at, m in enumerate(matches) if count > 1 and m and m.column.name == name}
        for at in ranks:
            if ranks[at] > min(ranks.values()):
                matches[at] = None


def _refuse_twins(place: str, first: str, second: str, column: Column, taken: set[str]) -> InputError:
    spare = next((name for name in column.spares if name not in taken), None)
    if not spare:
        mend = 'Keep one, and add "(ignore)" to the header of the other.'
    elif first == second:
        mend = f"To check both, head the second {spare}."
    else:
        mend = remedy(f"To check both, head the second {spare}", f'--column "{second}={spare}"')
    return InputError(f"{place}: '{first}' and '{second}' both give {column.name}. {mend}")


def _refuse_values_above(header: Header, numeric: Sequence[int]) -> None:
    """Refuse a row of numbers above the header, which would be lost as a title.

    A row that only numbers the columns is allowed.
    """
    table = header.table
    for index in range(header.top):
        texts = row_texts(table, index)
        numbers = [texts[at] for at in numeric if at < len(texts) and re.fullmatch(r"-?[\d.,]+", texts[at])]
        counting = all(text.isdecimal() and int(text) <= len(texts) + 1 for text in numbers)
        if len(numbers) > max(2, len(numeric) / 2) and not counting:
            raise InputError(
                f"{table.place(table.numbers[index])}: these values are above the header, which is row "
                f"{table.numbers[header.top]}. Move them below it, or to a sheet of their own."
            )


def _groups(header: Header) -> list[str]:
    """Return, for each column, the heading above its header that covers a group of columns, such as "ULS forces".

    It is "" for a column with no such heading. A text that starts in the first column is a title, and gives "" too.
    """
    table, width = header.table, len(header.texts)
    index = header.top - 1 if header.top == header.bottom else header.top
    texts = spread(table, index, width) if index >= 0 else [""] * width
    return [text if text != texts[0] else "" for text in texts]


def find_layout(tables: Sequence[Table], vocabulary: Vocabulary) -> Layout:
    """Find the sheet whose header names the known columns, and return a `Layout` of its header, units and values.

    `tables` are a file's sheets, and `vocabulary` has the known columns. Raises InputError if two headers give the
    same column, or if a header's unit cannot be used.
    """
    found = find_header(tables, vocabulary)
    table, headers = found.table, found.texts
    number = table.numbers[found.top]
    matches = [vocabulary.match(header, headers) if header else None for header in headers]
    for theirs in vocabulary.renames:
        if theirs not in map(vocabulary.renamed, headers):
            listed = ", ".join(f"'{header}'" for header in headers if header)
            raise InputError(
                f"{table.place(number)}: --column names '{theirs}', but the headers are {listed}. "
                "Use one of those in --column."
            )
    matches = [
        match if vocabulary.renamed(header) else _by_content(table, found.bottom, at, match)
        for at, (header, match) in enumerate(zip(headers, matches, strict=True))
    ]
    # Beside a plain "V", a column such as "V (SLS)" is another quantity, so it is left unrecognised.
    plain = {match.column.name for match in matches if match and not match.unknown}
    matches = [
        None if m and m.unknown and m.column.name in plain and not vocabulary.renamed(header) else m
        for header, m in zip(headers, matches, strict=True)
    ]
    _drop_second_names(headers, matches, vocabulary)
    _drop_loose_twins(found, matches, vocabulary)
    kinds = {at: m.column.units[0].kind for at, m in enumerate(matches) if m and m.column.unit is not None}
    _refuse_values_above(found, list(kinds))
    rows = {index: _units_row(found, index, kinds) for index in (found.bottom + 1, found.top - 1)}
    at_units = next((index for index in rows if rows[index]), None)
    units = {} if at_units is None else rows[at_units]
    headings: list[Heading] = []
    for at, (header, match, group) in enumerate(zip(headers, matches, _groups(found), strict=True)):
        place, below = table.place(number, at), units.get(at, "")
        theirs = vocabulary.renamed(header) or ""
        renamed = bool(theirs) and (theirs == header or theirs not in headers)
        stated = find_unit(below) if below else None
        if match and match.loose and stated and stated.kind not in (kinds.get(at, stated.kind), NO_UNIT.kind):
            match = None
        if not match:
            headings.append(Heading(at, header, None, stated or stated_unit(header)[1], "", group, renamed))
            continue
        for other in headings:
            if other.column == match.column:
                raise _refuse_twins(
                    place, other.text, header, match.column, {m.column.name for m in matches if m}
                )
        target = vocabulary.renames.get(theirs)
        unit = _unit(place, header, match, below, bool(target and target.unit))
        headings.append(Heading(at, header, match.column, unit, "", group, renamed))
    first = found.bottom + 2 if at_units == found.bottom + 1 else found.bottom + 1
    return Layout(table, found.top, first, headings, at_units)
