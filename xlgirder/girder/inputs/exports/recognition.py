"""Finding an analysis program's table of forces in a file, and mapping its headers to xlgirder's standard columns."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count
from typing import NamedTuple

from xlgirder.errors import InputError
from xlgirder.girder.inputs.exports.programs import COLUMNS, PROGRAMS, ROBOT_NODES, SECOND_NAMES, Program
from xlgirder.remedies import either
from xlgirder.tables.header_row import STARTS_AS_A_NUMBER, row_texts
from xlgirder.tables.headers import IGNORE, Vocabulary, bare_name, is_set_aside, key
from xlgirder.tables.statements import find_statements
from xlgirder.tables.table import HEADER_WITHIN, Table, text_of

_OTHER_AXIS = {"V_Ed": "V_minor", "M_Ed": "M_minor"}
_NEITHER = {"N_Ed": "axial force", "T_Ed": "torsion"}
#: The title of a block of one load case: "Bars, Internal forces, Ultimate - Load comb.: ULS1", or "Load case: 2".
_CASE_TITLE = re.compile(
    r"(?P<table>(?:[^,:]+, ){2}(?P<category>[^,:]*?)[ ,-]*)?"
    r"(?:load ?(?P<single>case)|load comb\w*\.?|combination) ?: ?(?P<name>.+)",
    re.IGNORECASE,
)
_MAY_OPEN = re.compile("(?i):|^END TA|^Bars")
_CSI_TITLE = re.compile(r"(?i)TABLE: (Element Forces - \w+|Bridge Object Girder Forces|Beam Forces)")
#: RFEM names a sheet for its load case (LC), load combination (CO) or result combination (RC), or so in German.
_CASE_SHEET = re.compile(r"\s*(?P<name>(?:(?P<single>LC|LF)|CO|RC|LK|EK)\d+)\b")
#: On RFEM's sheets of sets of members and of cross-sections, the members' own rows come again.
_REPEATS_MEMBERS = re.compile(r"(?i)\bsets?\b|section|sätze|querschnitt")


class _Found(NamedTuple):
    program: Program
    table: Table
    row: int
    headers: list[str]


class Block(NamedTuple):
    """A run of consecutive rows that belong to one load case, whose name comes from a title or from the sheet's name.

    It starts at the sheet's row `number`, and ends where the next run starts.
    """

    number: int
    case: str
    #: "Load case" or "Combination", as in a column with the role `kind`, and any words such as "Characteristic".
    kind: str = ""
    category: str = ""


@dataclass
class Export:
    """What `recognise` found in a file: the tables to read, the program that wrote them, and their columns' meanings.

    `renames` maps headers to standard column names. `program` is None for a table in no program's layout.
    """

    tables: Sequence[Table]
    renames: Mapping[str, str]
    program: Program | None = None
    #: The indexes of the columns that have each role, such as "case" or "member".
    at: dict[str, list[int]] = field(default_factory=dict)
    #: The standard names of the columns whose meaning the user gave, which are therefore not questioned.
    named: set[str] = field(default_factory=set)
    blocks: list[Block] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    #: A short label for each column, table and sheet that is left out of `tables` or ignored.
    not_read: list[str] = field(default_factory=list)


@dataclass
class _Stacked(Table):
    """Several sheets joined into one table, one under another.

    Each sheet's row numbers are raised by an offset, which `place` subtracts again to name a cell in a message.
    """

    sheets: tuple[tuple[int, Table], ...] = ()

    def place(self, row: int | None = None, column: int | None = None) -> str:
        if row is None:
            return self.file
        offset, table = self.sheets[bisect_left([offset for offset, _ in self.sheets], row) - 1]
        return table.place(row - offset, column)


def _case_title(table: Table, index: int) -> re.Match[str] | None:
    row = table.rows[index]
    if not any(isinstance(cell, str) and ":" in cell for cell in row[:3]) or any(row[3:]):
        return None
    # In a CSV file, the commas of a title with no quotation marks have cut it into cells.
    text = ", ".join(filter(None, row_texts(table, index)))
    return None if find_statements(text) else _CASE_TITLE.fullmatch(text)


def _titles(table: Table) -> list[int]:
    """Return the indexes of a sheet's title rows, which start a table or a load case, or end the last table.

    Examples are "TABLE: Element Forces - Frames", "Load case: 2" and "END TABLE DATA".
    """
    firsts = [row[0] for row in table.rows]
    likely: dict[object, str] = {
        text: text for text in set(firsts) if isinstance(text, str) and _MAY_OPEN.search(text)
    }
    texts = {index: likely[cell] for index, cell in enumerate(firsts) if cell in likely}
    of_tables = [index for index, text in texts.items() if text[:6].upper() in ("TABLE:", "END TA")]
    titles = {
        at: title for at, text in texts.items() if text[:1].isalpha() and (title := _case_title(table, at))
    }
    # One line such as "Load case: 2", or one with no rows below it, is prose about the whole table.
    are_blocks = len(titles) > 1 and not any(at + 1 in titles or at + 1 == len(table.rows) for at in titles)
    return sorted([*of_tables, *(at for at, title in titles.items() if are_blocks or title["table"])])


def _headers(table: Table, vocabulary: Vocabulary) -> Iterator[_Found]:
    end, seen = len(table.rows), []
    for index in sorted({*range(min(end, HEADER_WITHIN)), *(at + 1 for at in _titles(table))} - {end}):
        headers = row_texts(table, index)
        keys = {key(bare_name(text)) for text in headers if text[:1].isalpha()}
        program = next((one for one in PROGRAMS if one.fits(keys)), None)
        # Beside a column of shear, Fy is the yield stress.
        if program and program.name == "PyNite" and not keys & {"fz", "vz", "shearfz"}:
            own = (vocabulary.match(text) for text in headers if not vocabulary.renamed(text))
            program = None if any(one and one.column.name.startswith("V_") for one in own) else program
        if program and headers not in seen:
            seen.append(headers)
            yield _Found(program, table, index, headers)


def _names(table: Table, index: int, vocabulary: Vocabulary) -> set[str]:
    """Return the standard column names, such as "V_Ed", that the cells of the row `index` match."""
    return {one.column.name for one in map(vocabulary.match, filter(None, row_texts(table, index))) if one}


def _second_names(table: Table, index: int, vocabulary: Vocabulary) -> dict[str, str]:
    """Return a dict from each ambiguous header in the row `index` to the standard name of the force that it may mean.

    For example, SF gives "V_Ed" and BM gives "M_Ed". A header is included only if the row has no other column for that
    force.
    """
    names, renames = _names(table, index, vocabulary), {}
    unknown = [text for text in row_texts(table, index) if text and not vocabulary.match(text)]
    for letter, others in SECOND_NAMES.items():
        if names & {f"{letter}_Ed", f"{letter}_max", f"{letter}_min"}:
            continue
        for end, ours in (("", f"{letter}_Ed"), ("max", f"{letter}_max"), ("min", f"{letter}_min")):
            keys = {spelling for name in others.split() for spelling in (name + end, end + name)}
            theirs = [text for text in unknown if key(bare_name(text)) in keys]
            if len(theirs) == 1 and not vocabulary.renamed(theirs[0]) and not is_set_aside(theirs[0]):
                renames[theirs[0]] = ours
    return renames


def _plain_header(table: Table, vocabulary: Vocabulary) -> int | None:
    """Return the index of the row near the top of a table that has headers for both the station and the shear.

    The headers must be ordinary ones, such as x and V, and not an analysis program's own. None means no such row.
    """
    for index in range(min(len(table.rows), HEADER_WITHIN)):
        if "x" in (names := _names(table, index, vocabulary)):
            names.update(_second_names(table, index, vocabulary).values())
            if names & {"V_Ed", "V_max", "V_min"}:
                return index
    return None


def _alone(table: Table, header: int, export: Export) -> Table:
    """Return the table whose headers are in the row `header`, without title rows or other tables on the same sheet.

    Each title that names a load case is added to `export.blocks`.
    """
    titles = _titles(table)
    above = [at for at in titles if at < header]
    start = above[-1] if len(above) > 1 else 0
    kept, inside, opens = [], True, set(titles)
    for at in range(start, len(table.rows)):
        if at not in opens:
            if inside:
                kept.append(at)
            continue
        title = _case_title(table, at)
        is_of_a_table = not title or title["table"]
        inside = at < header or not is_of_a_table or table.rows[at + 1 : at + 2] == [table.rows[header]]
        if title and inside:
            kind = ""
            if title["table"]:
                kind = "Load case" if title["single"] else "Combination"
            export.blocks.append(Block(table.numbers[at], title["name"], kind, title["category"] or ""))
        elif at < header and not _CSI_TITLE.fullmatch(" ".join(row_texts(table, at)).strip()):
            kept.append(at)
    if len(table.rows) - len(kept) > len(titles):
        export.not_read.append("the other tables in the sheet")
    return replace(table, numbers=[table.numbers[at] for at in kept], rows=[table.rows[at] for at in kept])


def _head(found: _Found) -> list[list[str]]:
    """Return the heading of a sheet of forces: the cells' texts in each row above the first row of data.

    The data start at the first row below the headers that holds a number.
    """
    head = []
    for index in range(len(found.table.rows)):
        texts = row_texts(found.table, index)
        if index > found.row and any(map(STARTS_AS_A_NUMBER.match, texts)):
            break
        head.append(texts)
    return head


def _stacked(found: Sequence[_Found], export: Export) -> Table | None:
    """Return the `found` sheets of forces joined into one table, and record each one's load case in `export.blocks`.

    Return None unless each sheet is named for a different load case, such as LC1 or CO2, and all have the same
    headers.
    """
    names = [name for one in found if (name := _CASE_SHEET.match(one.table.sheet or ""))]
    first, head = found[0].table, _head(found[0])
    if len({name["name"] for name in names}) < len(found) or any(_head(one) != head for one in found):
        return None
    stacked = _Stacked(first.file, first.sheet, [], [], hidden=first.hidden)
    for name, (_, table, _, _) in zip(names, found, strict=True):
        offset = stacked.numbers[-1] if stacked.numbers else 0
        skipped = len(head) if offset else 0
        stacked.sheets += ((offset, table),)
        stacked.numbers += [offset + number for number in table.numbers[skipped:]]
        stacked.rows += table.rows[skipped:]
        stacked.spans |= {(offset + number, at): span for (number, at), span in table.spans.items()}
        stacked.struck |= {(offset + number, at) for number, at in table.struck}
        stacked.asides += tuple(
            one._replace(row=offset + one.row if one.row else one.row) for one in table.asides
        )
        export.blocks.append(
            Block(offset + 1, name["name"], "Load case" if name["single"] else "Combination")
        )
    return stacked


def _users_columns(found: _Found, vocabulary: Vocabulary, roles: Mapping[int, str]) -> dict[int, str]:
    """Return a dict from column index to standard name, for each column of a program's table that the user named.

    A user names a column with --column, or by typing a standard header that is not one of the program's own. Raises
    InputError if the program's axial force or torsion is named as the shear or moment.
    """
    said = {}
    for at, text in enumerate(found.headers):
        match = vocabulary.match(text, found.headers) if text else None
        if vocabulary.renamed(text) or (match and at not in roles):
            said[at] = match.column.name if match else IGNORE
        if said.get(at) in _OTHER_AXIS and roles.get(at) in _NEITHER:
            raise InputError(
                f"{found.table.place(found.table.numbers[found.row], at)}: '{text}' is the {_NEITHER[roles[at]]} "
                f"in a table from {found.program.name}, so it cannot be {said[at]}. Leave its name as it is."
            )
    return said


def _is_a_count(found: _Found, at: int) -> bool:
    """Return whether a column holds only consecutive whole numbers."""
    texts = {text_of(row[at]) for row in found.table.rows[found.row + 1 :] if len(row) > at}
    numbers = [text for text in texts if STARTS_AS_A_NUMBER.match(text)]
    if not numbers or not all(map(str.isdecimal, numbers)):
        return False
    return max(map(int, numbers)) - min(map(int, numbers)) == len(numbers) - 1


def _second_station(found: _Found, first: int, second: int) -> str:
    """Return the header of the column `second`, to be listed as not read, when the column `first` also gives stations.

    Raises InputError if the first column may only number the rows, since the second may then hold the real stations.
    """
    rows = [row for row in found.table.rows[found.row + 1 :] if len(row) > max(first, second)]
    values = [(text_of(row[first]), text_of(row[second])) for row in rows]
    differ = any(STARTS_AS_A_NUMBER.match(b) and a != re.sub(r"[.,]0*$", "", b) for a, b in values)
    one, other = found.headers[first], found.headers[second]
    if differ and _is_a_count(found, first) and bare_name(one) == one:
        raise InputError(
            f"{found.table.place(found.table.numbers[found.row], second)}: '{one}' and '{other}' both give x. "
            'Keep one, and add "(ignore)" to the header of the other.'
        )
    return other


def _assign(found: _Found, vocabulary: Vocabulary, export: Export) -> None:
    """Record in `export` what each column of an analysis program's table means, such as the load case or the shear.

    `export.at` gets the columns' indexes by meaning, and `export.renames` gets each header's standard name. A meaning
    that the user gave to a column overrides the program's.
    """
    keys = ["" if is_set_aside(text) else key(bare_name(text)) for text in found.headers]
    roles = {
        at: role
        for role, names in found.program.roles.items()
        for name in names.split()
        for at, theirs in enumerate(keys)
        if theirs == name
    }
    said = _users_columns(found, vocabulary, roles)
    export.named, renames = set(said.values()), dict(export.renames)
    for at, role in roles.items():
        if at in said:
            continue
        if role in export.named:
            role = {**_OTHER_AXIS, "case": "step", "member": "group"}.get(role, "harmless")
        places = export.at.setdefault(role, [])
        # Two columns with the same header both keep the role, so that side-by-side tables are refused later.
        first = not places or keys[places[0]] == keys[at]
        if not first and role == "x" and not found.program.parallel:
            export.not_read.append(_second_station(found, places[0], at))
        elif not first and role.endswith(("_Ed", "_minor")):
            export.not_read.append(found.headers[at])
        renames[found.headers[at]] = role if role in COLUMNS and first else IGNORE
        places.append(at)
    export.renames = renames


def _with_whole_headers(table: Table) -> Table:
    """Return a table in which RFEM's "Member" over "No." is the one header "Member No."."""
    for index in range(1, min(len(table.rows), HEADER_WITHIN)):
        if "No." in table.rows[index] and "Member" in table.rows[index - 1]:
            upper, lower = list(table.rows[index - 1]), list(table.rows[index])
            for at, text in enumerate(row_texts(table, index - 1)[: len(lower)]):
                if lower[at] == "No.":
                    upper[at], lower[at] = None, f"{text} No."
                elif text == "Location":
                    upper[at] = None
            return replace(table, rows=[*table.rows[: index - 1], upper, lower, *table.rows[index + 1 :]])
    return table


def _without_row_labels(table: Table) -> Table:
    """Return the table with its first column blanked, if that is an index from pandas: no header, then 0, 1, 2..."""
    labels = chain([""], map(str, count()))
    if all(text_of(row[0]) == label for row, label in zip(table.rows, labels, strict=False)):
        return replace(table, rows=[[None, *row[1:]] for row in table.rows])
    return table


def _plain(tables: Sequence[Table], vocabulary: Vocabulary, renames: Mapping[str, str]) -> Export:
    """Return an `Export` for a file that is in no analysis program's layout: its tables, and renames for its headers.

    If just one table has headers for station and shear, ambiguous ones such as SF and BM are given standard names, and
    titles such as "Load case: 2" divide its rows into load cases.
    """
    export = Export(tables, renames)
    headed = [(table, row) for table in tables if (row := _plain_header(table, vocabulary)) is not None]
    if len(headed) == 1:
        ((table, row),) = headed
        export.renames = {**renames, **_second_names(table, row, vocabulary)}
        if any(_case_title(table, at) for at in _titles(table)):
            export.tables = [_alone(one, row, export) if one is table else one for one in tables]
    return export


def _refuse_end_forces(found: _Found) -> None:
    keys = {key(bare_name(text)) for text in found.headers}
    if (found.program.name == "STAAD" and "node" in keys) or keys.intersection(ROBOT_NODES.split()):
        remedy = (
            "Copy its table of section forces, with the column Dist."
            if found.program.name == "STAAD"
            else "Give the table division points, so that its first column is Bar/Point/Case."
        )
        raise InputError(
            f"{found.table.place(found.table.numbers[found.row])}: these are {found.program.name}'s end forces, "
            f"which have no stations and miss the peaks between nodes. {remedy}"
        )


def _sheets(tables: Sequence[Table]) -> list[str]:
    """Return a label for each sheet that is not read. More than four are shortened to three labels and a count."""
    labels = [f"sheet '{table.sheet}'" for table in tables]
    return labels if len(labels) <= 4 else [*labels[:3], f"{len(labels) - 3} more sheets"]


def recognise(tables: Sequence[Table], vocabulary: Vocabulary, renames: Mapping[str, str]) -> Export:
    """Return the table of forces among a file's `tables`, with the program that wrote it and what its columns mean.

    `vocabulary` holds the standard columns of a table of forces, and `renames` the meanings that the user gave to
    headers. Raises InputError if several tables of forces are found and cannot be read as one.
    """
    tables = [_with_whole_headers(_without_row_labels(table)) for table in tables]
    found = [one for table in tables for one in _headers(table, vocabulary)]
    if not found:
        return _plain(tables, vocabulary, renames)
    others = [table for table in tables if all(table is not one.table for one in found)]
    if plain := [table for table in others if _plain_header(table, vocabulary) is not None]:
        export = _plain(plain, vocabulary, renames)
        sheets = ", ".join(f"'{one.table.sheet}'" for one in found)
        export.notes.append(f"Sheets that are not used, though they hold forces: {sheets}.")
        export.not_read += _sheets([table for table in tables if all(table is not one for one in plain)])
        return export
    if all(_CASE_SHEET.match(one.table.sheet or "") for one in found):
        found = [one for one in found if not _REPEATS_MEMBERS.search(one.table.sheet or "")] or found
    one = found[0]
    export = Export([], renames, one.program)
    stacked = _stacked(found, export)
    if len(found) > 1 and not stacked:
        places = " and ".join(one.table.place(one.table.numbers[one.row]) for one in found[:2])
        are_cases = len({one.table.sheet for one in found if _CASE_SHEET.match(one.table.sheet or "")}) > 1
        remedy = (
            "To check them together, head them alike. Or"
            if are_cases
            else "Give each table its own sheet, and"
        )
        raise InputError(
            f"{places} each head a table of forces. {remedy} "
            + either("choose one with --sheet.", "keep only the one to check.")
        )
    _refuse_end_forces(one)
    export.tables = [stacked or _alone(one.table, one.row, export)]
    export.not_read += _sheets([table for table in tables if all(table is not one.table for one in found)])
    _assign(one, vocabulary, export)
    return export
