"""Reading the labels on each row of a table of forces: its load case, the kind of case, its member and its point."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlgirder.calc import METRE
from xlgirder.calc.entries import Numbers
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.girder.inputs.exports.recognition import Export
from xlgirder.schedule.cases import Kind, kind_of
from xlgirder.tables.header_row import row_texts
from xlgirder.tables.headers import key, stated_unit
from xlgirder.tables.layout import Heading
from xlgirder.tables.records import Records
from xlgirder.tables.table import Table, text_of

Indexes = NDArray[np.intp]

_EXTREME = re.compile(r"(.+?)(?:[ _(]+|(?<=\))\()(max|min|all)\)?", re.IGNORECASE)
_PART = re.compile(r"(?:part ?)?(?:([ij]) ?(?:\[\d+\])?|(?:'|pos ?)?([123])/4)", re.IGNORECASE)
#: Robot's "1/ 0.50/ 5 (C)", whose point may also be "origin (15)", "end (16)", "auto x=1,20 (-)" or "+/- MY x=0,33".
_COMPOUND = re.compile(r"([^/]+?) */ *((?:\+/-)?[^/]+?) */ *(.+)")
_POINT = re.compile(r"(?:(origin)|(end)|(?:.*x ?= ?)?(\d+(?:[.,]\d+)?)) *(?:\(.*\))?", re.IGNORECASE)
#: In a table from any source, the headers of the columns that give a case's limit state and its type.
_ANY_TABLES = {
    "category": ("limitstate", "designsituation", "ls"),
    "kind": ("casetype",),
}
#: SAF's sheet of combinations, and the columns there that say what kind each combination is.
SAF_COMBINATIONS = "StructuralLoadCombination"
_SAF_CATEGORIES = ("category", "nationalstandard")


class Line(NamedTuple):
    """The table's rows that make one diagram: those of a load case, or of one `step` of it, such as "max" or "min".

    `rows` holds their indexes.
    """

    case: str
    step: str
    rows: Indexes


class Coded(NamedTuple):
    """The distinct labels in a table, in their order of appearance, and for each row its label's index in that list."""

    labels: list[tuple[str, ...]]
    of_row: Indexes


def _coded(*columns: Sequence[str]) -> Coded:
    numbers: dict[tuple[str, ...], int] = {}
    of_row = [numbers.setdefault(label, len(numbers)) for label in zip(*columns, strict=True)]
    return Coded(list(numbers), np.array(of_row, dtype=np.intp))


def _filled_down(texts: list[str]) -> list[str]:
    """Return the texts with each blank replaced by the nearest text above it."""
    filled, above = [], ""
    for text in texts:
        above = text or above
        filled.append(above)
    return filled


def saf_categories(tables: Sequence[Table]) -> dict[str, list[str]]:
    """Return a dict from each load combination's name to its category and national standard, from a SAF workbook.

    SAF is the Structural Analysis Format. A national standard is a text such as "EN-SLS Frequent". The dict is empty
    if no table is SAF's sheet of combinations.
    """
    found = {}
    for table in (table for table in tables if key(table.sheet or "") == key(SAF_COMBINATIONS)):
        headers: list[str] = []
        for texts in (row_texts(table, index) for index in range(len(table.rows))):
            if "name" in headers:
                row = dict(zip(headers, texts, strict=False))
                found[row.get("name", "")] = [row.get(name, "") for name in _SAF_CATEGORIES]
            else:
                headers = list(map(key, texts))
    return found


class Labels:
    """Each row's labels, such as its load case and member, from its cells or from a title or sheet name."""

    def __init__(self, records: Records, export: Export) -> None:
        self._records, self._at = records, dict(export.at)
        for name in ("case", "member"):
            if heading := records.headings.get(name):
                self._at.setdefault(name, [heading.at])
        if not export.program:
            headings = (*records.headings.values(), *records.others)
            self._at["group"] = [heading.at for heading in headings if key(heading.text) == "girder"]
        for role, names in _ANY_TABLES.items():
            for heading in [heading for heading in records.others if key(heading.text) in names]:
                self._at.setdefault(role, []).append(heading.at)
                records.others.remove(heading)
        #: Each row's labels that come from a title, a sheet's name or Robot's combined column, by kind of label.
        self._derived: dict[str, list[str]] = {}
        if export.blocks:
            blocks = np.searchsorted([block.number for block in export.blocks], records.row_numbers, "right")
            for role in ("case", "kind", "category"):
                texts = ["", *(getattr(block, role) for block in export.blocks)]
                self._derived[role] = [texts[at] for at in blocks.tolist()]
        if "compound" in self._at:
            self._split_compound()

    def _split_compound(self) -> None:
        parts = []
        for at, text in enumerate(self.texts("compound")):
            if not (found := _COMPOUND.fullmatch(text)):
                raise InputError(
                    f"{self._records.place(at)}: '{text}' is not a bar, a point and a case, as 1/ 0.50/ 5 (C) is. "
                    "Copy the Values tab of Robot's table, and not its envelope or extremes."
                )
            if "(C)" in found[3]:
                kind = "Combination"
            elif found[3].isdecimal():
                kind = "Load case"
            else:
                kind = ""
            parts.append((*found.groups(), kind))
        columns = map(list, zip(*parts, strict=True))
        self._derived |= dict(zip(("member", "part", "case", "kind"), columns, strict=True))

    def _columns(self, role: str) -> list[list[str]]:
        found = []
        for at in self._at.get(role, ()):
            cells = self._records.cells(Heading(at, "", None, None))
            texts = {cell: text_of(cell) for cell in set(cells)}
            found.append(list(map(texts.__getitem__, cells)))
        return [*found, self._derived[role]] if role in self._derived else found

    def has(self, role: str) -> bool:
        """Return whether the table gives one kind of label, such as the load case or the member."""
        return bool(self._at.get(role)) or role in self._derived

    def texts(self, role: str) -> list[str]:
        """Return one text for each row: its label of the kind `role`, such as "case" or "member", or "" if it has none.

        If several columns give that kind of label, the first that is filled in the row is used.
        """
        first, *others = self._columns(role) or [[""] * len(self._records)]
        for other in others:
            first = [text or spare for text, spare in zip(first, other, strict=True)]
        return first

    def members(self) -> Coded:
        """Return the distinct members, each as (group, name, second name), and the index of each row's member.

        A blank cell takes the name from the row above.
        """
        return _coded(*(_filled_down(self.texts(role)) for role in ("group", "member", "alias")))

    def lines(self) -> list[Line]:
        """Return the indexes of the table's rows, grouped by load case and by step, such as Max or Min.

        A blank case takes its name from the row above, unless the table repeats a case's name on consecutive rows.
        """
        cases = self.texts("case" if self.has("case") else "category")
        if not any(text and text == below for text, below in pairwise(cases)):
            cases = _filled_down(cases)
        labels, of_row = _coded(cases, *self._columns("step"))
        order = np.argsort(of_row, kind="stable")
        lines = []
        for (case, *steps), rows in zip(
            labels, np.split(order, np.cumsum(np.bincount(of_row))), strict=False
        ):
            if named := _EXTREME.fullmatch(case):
                case, steps = named[1], [named[2], *steps]
            lines.append(Line(case, " ".join(filter(None, steps)).casefold(), rows))
        return lines

    def kinds(
        self, lines: Sequence[Line], categories: dict[str, list[str]]
    ) -> tuple[dict[str, Kind], set[str]]:
        """Return a dict from each load case's name to its kind, such as design or service, and a set of single cases.

        The single cases are those whose stated type is not a combination. A case is no design combination if its name,
        its type or its category says that it is something else. `categories` holds the categories by case name from
        the sheet of combinations in a SAF workbook.
        """
        types, stated = self.texts("kind"), self.texts("category")
        kinds, single = {}, set()
        for case, step, rows in lines:
            type_, named = types[rows[0]].casefold(), kind_of(case)
            said = [kind_of(text) for text in (stated[rows[0]], *categories.get(case, ()))]
            is_combined = "comb" in type_
            if type_ and not is_combined:
                single.add(case)
            if Kind.MODE in (kind_of(types[rows[0]]), kind_of(step)):
                kinds[case] = Kind.MODE
            elif lesser := [kind for kind in said if kind in (Kind.ASD, Kind.SERVICE)]:
                kinds[case] = Kind.ACTION if case in single else lesser[-1]
            elif case in single:
                kinds[case] = named
            elif named in (Kind.UNKNOWN, Kind.ACTION) and Kind.DESIGN in said:
                kinds[case] = Kind.DESIGN
            else:
                kinds[case] = Kind.DESIGN if is_combined and named is Kind.UNKNOWN else named
        return kinds, single

    def parts(self, system: System) -> tuple[Numbers, bool]:
        """Return each row's position in its member, read from a label such as I, J or 2/4, and one flag for them all.

        The flag is true if the positions are fractions of the member's length, and false if they are distances in m or
        ft. As a distance, the label "end" gives infinity, since the length is not known yet. Raises InputError for an
        unknown label.
        """
        texts, places = self.texts("part"), {}
        is_robots = "compound" in self._at
        for text in dict.fromkeys(texts):
            if is_robots and (found := _POINT.fullmatch(text)):
                if found[3]:
                    places[text] = float(found[3].replace(",", "."))
                else:
                    places[text] = 0.0 if found[1] else np.inf
            elif not is_robots and (found := _PART.fullmatch(text)):
                places[text] = int(found[2]) / 4 if found[2] else {"i": 0.0, "j": 1.0}[found[1].lower()]
            else:
                raise InputError(
                    f"{self._records.place(texts.index(text))}: "
                    + (
                        f"the point '{text}' is not origin, end or a position along the bar."
                        if is_robots
                        else f"the part '{text}' is not I, J, 1/4, 2/4 or 3/4. If Excel has made it a date, format "
                        "that column as text and paste the table again."
                    )
                )
        stations = np.array([places[text] for text in texts])
        unit = (
            stated_unit(self._records.layout.headings[self._at["compound"][0]].text)[1] if is_robots else None
        )
        if unit and unit.kind == "length":
            return stations * unit.size / METRE.factor(system), False
        if (stations[np.isfinite(stations)] > 1).any():
            return stations, False
        return stations.clip(0, 1), True
