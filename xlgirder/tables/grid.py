"""Holding the cells below a table's header by column, with the error messages for each row that cannot be read."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import zip_longest

from xlgirder.errors import InputError
from xlgirder.tables.headers import Column
from xlgirder.tables.layout import Heading, Layout
from xlgirder.tables.numbers import MARKS, Notation, shown_unit
from xlgirder.tables.spills import cut_numbers, overlong_rows
from xlgirder.tables.table import MOST_ROWS, text_of
from xlgirder.tables.units import NO_UNIT, Unit, find_unit
from xlgirder.xlsx.reader import Cell, Labelled

#: Matches the start of a number (but not of a note such as "1. See drawing"), an error, or an uncalculated formula.
_LIKE_A_NUMBER = re.compile(r"[-+−–±('~≈]? ?[.,]?\d(?![.)] \w\w\D* \w)|#[A-Z]|\(formula")
_SIZES = re.compile(r"\d\W{0,2}[x×*] ?\d", re.IGNORECASE)
_AFTER_THE_NUMBER = re.compile(r"[\d¼-¾⅛-⅞] ?([^\d¼-¾⅛-⅞]+[234]?)$")
#: How many rows are sampled to judge a column's units and magnitudes.
_SAMPLE = 2_000


def _own_unit(cell: Cell) -> Unit | None:
    if isinstance(cell, Labelled):
        with suppress(InputError):
            return shown_unit(cell)
    found = _AFTER_THE_NUMBER.search(text_of(cell)) if isinstance(cell, str) else None
    unit = find_unit(found[1]) if found else None
    return None if unit == NO_UNIT else unit


def _is_value(text: str, column: Column) -> bool:
    return bool(_LIKE_A_NUMBER.match(text) or (column.text_of_sizes and _SIZES.search(text)))


def _unmerge(layout: Layout, rows: dict[int, list[Cell]]) -> None:
    """Copy a value that is merged across columns of the same unit, such as two yield stresses, into each of them."""
    kinds = {h.at: h.column.unit for h in layout.headings if h.column and h.column.unit}
    for (number, left), span in layout.table.spans.items():
        row = rows.get(number)
        if row and left in kinds and re.fullmatch(r"\S*\d\S*( \S+)?", text_of(row[left])):
            for at in (at for at in range(left + 1, left + span) if kinds.get(at) == kinds[left]):
                row.extend([None] * (at + 1 - len(row)))
                row[at] = row[left]


class Grid:
    """The cells below a table's header, by column.

    A cell that cannot be read makes only its row an error, and the message is kept in `problems`.
    """

    def __init__(self, layout: Layout, decimal: str | None = None) -> None:
        table = self.table = layout.table
        self.layout, self.header_number = layout, table.numbers[layout.header]
        self.headings = {heading.column.name: heading for heading in layout.headings if heading.column}
        self.fixed: dict[str, Heading] = {}
        """The columns that --set gives, with one value for every row."""
        self.replaced: dict[str, Heading] = {}
        """The file's columns that --set has replaced."""
        self.stated: dict[str, tuple[Unit, str]] = {}
        """The unit that a title or note gives for all forces, or all moments, and the place of that text."""
        self.notes = list(table.notes)
        self.left_out: set[int] = set()
        """The rows of load cases that the caller has left out, as indexes into `table.rows`."""
        self.other_sheets: list[str] = []
        """The workbook's sheets that are not read, each in quotation marks."""
        self.problems: dict[int, list[str]] = {}
        """The messages for each bad row, by its index."""
        self.struck_rows: set[int] = set()
        """The numbers of the rows that are struck out whole."""
        repeated = table.rows[layout.header : layout.first]
        self.indexes = [at for at in range(layout.first, len(table.rows)) if table.rows[at] not in repeated]
        """The index of each row in `table.rows`."""
        if not self.indexes:
            raise InputError(
                f"{table.place(self.header_number)}: there are no rows below the header. Add the values."
            )
        if len(self.indexes) > MOST_ROWS:
            raise InputError(
                f"{table.place()}: There are more rows than the limit of {MOST_ROWS:,}. Split the table."
            )
        self.row_numbers = [table.numbers[at] for at in self.indexes]
        rows = [table.rows[at] for at in self.indexes]
        if table.spans:
            _unmerge(layout, dict(zip(self.row_numbers, rows, strict=True)))
        width = len(layout.headings)
        for index in overlong_rows(layout, rows):
            self.report(
                index,
                None,
                f"there are {len(rows[index])} cells under {width} headers. Put quotation marks round any "
                f"value that holds {table.delimiter!r}, or remove the extra cells.",
            )
            rows[index] = rows[index][:width]
        self._cells: list[Sequence[Cell]] = list(zip_longest(*rows))
        self._cells += [[None] * len(rows)] * (width - len(self._cells))
        overlong = set(self.problems)
        for index, heading, text in cut_numbers(layout, self._cells):
            if heading.column and index not in overlong:
                self.report(
                    index,
                    heading.column.name,
                    f"{text} looks like one number that its comma has cut in two. Write it as "
                    f"{text.replace(',', '')}, or if these are two values, as {text.replace(',', '.0,')}.",
                )
        unheaded = [Heading(at, "", None, None) for at in range(width, len(self._cells))]
        unused = [
            h for h in (*layout.headings, *unheaded) if not h.column and any(map(text_of, self.cells(h)))
        ]
        self.others = [heading for heading in unused if not heading.set_aside]
        """The columns that hold something but were not recognised."""
        self.set_aside = [heading for heading in unused if heading.set_aside]
        """The columns that the user has said to ignore."""
        self.notation = Notation(MARKS[decimal] if decimal else None, table.delimiter == ",")
        self._learnt = False
        self._cell_units: dict[int, list[Unit]] = {}

    def __len__(self) -> int:
        return len(self.row_numbers)

    @cached_property
    def text_rows(self) -> set[int]:
        """The indexes of the rows with no number in any numeric column, such as sub-headings and footnotes."""
        rows: Sequence[int] = range(len(self))
        for heading in self.headings.values():
            if rows and heading.column and heading.column.unit is not None:
                cells = self.cells(heading)
                different = {cells[at] for at in rows if not isinstance(cells[at], float)}
                words = {cell for cell in different if not _is_value(text_of(cell), heading.column)}
                rows = [at for at in rows if cells[at] in words] if words else []
        return set(rows)

    def keep(self, indexes: Sequence[int]) -> None:
        """Keep only the table's rows with these indexes, in this order. A row that is listed twice is duplicated."""
        self.indexes = [self.indexes[at] for at in indexes]
        self.row_numbers = [self.row_numbers[at] for at in indexes]
        self._cells = [[cells[at] for at in indexes] for cells in self._cells]
        self.problems = {
            new: list(self.problems[at]) for new, at in enumerate(indexes) if at in self.problems
        }
        self.others = [heading for heading in self.others if any(map(text_of, self.cells(heading)))]
        self._cell_units.clear()
        vars(self).pop("text_rows", None)

    def skip(self, indexes: list[int]) -> None:
        """Remove the rows with these indexes, which are headings, notes or totals, and list them in a note.

        Nothing is removed if that would leave no row. Call this before reading any column.
        """
        if not indexes or len(indexes) == len(self):
            return
        texts = {at: " ".join(text_of(cells[at]) for cells in self._cells).strip() for at in indexes[:10]}
        shown = [f"{self.row_numbers[at]} ('{text[:40]}')" for at, text in texts.items()]
        more = f" and {len(indexes) - 10:,} more" if len(indexes) > 10 else ""
        self.notes.append(f"Rows that are taken as headings, notes or totals: {', '.join(shown)}{more}.")
        self.keep(sorted(set(range(len(self))).difference(indexes)))

    def has(self, name: str) -> bool:
        """Return whether the column `name` is given, either in the file or by --set."""
        return name in self.headings or name in self.fixed

    def heading(self, name: str) -> Heading | None:
        """Return the heading of the column `name`, from the file or from --set, or None if it is not given."""
        return self.headings.get(name) or self.fixed.get(name)

    def adopt(self, heading: Heading, column: Column, name: str | None = None) -> None:
        """Start reading a column whose header was not recognised as the known `column`, such as an axial force.

        The user's column is `heading`, and it leaves `others`, the list of unrecognised columns. To read several of
        the user's columns as the same known column, give each a different `name` to be stored under.
        """
        self.others.remove(heading)
        unit, origin = (heading.unit, heading.origin)
        if unit in (None, NO_UNIT):
            unit, origin = self.stated.get(column.units[0].kind, (None, ""))
        self.headings[name or column.name] = heading._replace(column=column, unit=unit, origin=origin)

    def release(self, name: str) -> None:
        """Stop reading the known column `name`, and put it in `others`, the list of unrecognised columns.

        This is for a column whose cells show that its header was misunderstood.
        """
        heading = self.headings.pop(name)._replace(column=None)
        if any(map(text_of, self.cells(heading))):
            self.others = sorted([*self.others, heading], key=lambda other: other.at)

    def cells(self, heading: Heading) -> Sequence[Cell]:
        """Return the cells of one column of the table, one for each row below the header."""
        return self._cells[heading.at]

    def holds_numbers(self, heading: Heading) -> bool:
        """Return whether any cell of a column starts with a number, or is an error or an uncalculated formula."""
        return any(_LIKE_A_NUMBER.match(text_of(cell)) for cell in self.cells(heading))

    def cell_units(self, heading: Heading) -> list[Unit]:
        """Return the units that are written in a column's cells, as in "1.5 m", or shown by their number formats."""
        if heading.at not in self._cell_units:
            cells = self.cells(heading)[:_SAMPLE]
            marked = [
                c for c in cells if isinstance(c, Labelled) or (isinstance(c, str) and not c[-1:].isdigit())
            ]
            self._cell_units[heading.at] = list(dict.fromkeys(filter(None, map(_own_unit, marked))))
        return self._cell_units[heading.at]

    def greatest(self, heading: Heading, rows: slice = slice(None)) -> float | None:
        """Return the greatest magnitude among a column's numbers, unconverted, or None if it has no numbers.

        Cells that state their own unit are left out. `rows` is the slice of rows to search. Only its first 2,000 rows
        are searched, unless those are all blank.
        """
        self._learn()
        notation, sizes = replace(self.notation), []
        cells = self.cells(heading)[rows]
        filled = [cell for cell in cells[:_SAMPLE] if cell not in (None, "")] or filter(None, cells)
        for cell in dict.fromkeys(cell for cell in filled if not _own_unit(cell)):
            if isinstance(cell, float):
                sizes.append(abs(cell))
            elif isinstance(cell, str) and _SIZES.search(cell):
                sizes += map(float, re.findall(r"\d+(?:\.\d+)?", cell))
            elif isinstance(cell, str) and _LIKE_A_NUMBER.match(text_of(cell)):
                with suppress(InputError):
                    sizes.append(abs(notation.read(text_of(cell), inches=True)[0]))
        return max(sizes, default=None)

    def _learn(self) -> None:
        """Search the numeric columns, on the first call only, to learn if the decimal mark is a point or a comma."""
        if not self._learnt:
            self._learnt = True
            for heading in self.headings.values():
                if heading.column and heading.column.unit is not None:
                    self.notation.learn([c for c in dict.fromkeys(self.cells(heading)) if isinstance(c, str)])

    def place(self, index: int, name: str | None = None) -> str:
        """Return the place in the file of a row, or of its cell in the column `name`, for a message."""
        heading = self.headings.get(name or "")
        place = self.table.place(self.row_numbers[index], heading.at if heading else None)
        heading = heading or self.fixed.get(name or "")
        return f"{place} ({heading.text})" if heading else place

    def report(self, index: int, name: str | None, message: str) -> None:
        """Record a `message` that makes the row `index` an error. `name` is the column at fault, or None."""
        problems, text = self.problems.setdefault(index, []), f"{self.place(index, name)}: {message}"
        if text not in problems:
            problems.append(text)

    def errors(self) -> list[str]:
        """Return the error messages of all the rows, in the order of the rows."""
        return list(dict.fromkeys(message for at in sorted(self.problems) for message in self.problems[at]))

    def raise_first(self) -> None:
        """Raise InputError for the first bad row, if there is one.

        This is for tables that are useless with a row missing.
        """
        if self.problems:
            raise InputError(self.problems[min(self.problems)][0])
