"""Reporting to the user how a table was read: which column became which input, and in what unit."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from xlgirder.calc.units import System
from xlgirder.schedule.columns import PLATE_TEXTS, TITLES, UNCHECKED, inputs
from xlgirder.tables.headers import Column
from xlgirder.tables.layout import Heading
from xlgirder.tables.records import Records
from xlgirder.tables.table import text_of
from xlgirder.tables.units import unit_name
from xlgirder.xlsx.cells import column_letters

HEADER = ("column", "header", "read as", "unit", "remark")
NOT_USED, NOT_READ = "not used", "not read"

_MEANINGS = {
    "id": "The panel's name",
    "case": "Load case",
    "method": "Design code or research method",
    "units": "System of units",
    **dict.fromkeys(("grade", "web_grade", "flange_grade"), "Steel grade, where no yield stress is given"),
    "fy": "Yield stress of web and flanges",
    "overall_depth": "hw is this less the flanges, where hw is not given",
    "N_Ed": "Axial force, which is not checked",
    "T_Ed": "Torsion, which is not checked",
    "M_sag": "Sagging moment, whatever its sign",
    "M_hog": "Hogging moment, whatever its sign",
    **dict.fromkeys(("V_max", "V_min"), "Envelope of shear"),
    **dict.fromkeys(("M_max", "M_min"), "Envelope of moment"),
    **dict.fromkeys(PLATE_TEXTS, "Plate sizes, where a cell gives them"),
    **dict.fromkeys(TITLES, "Title block"),
    **{
        f"{name}_{end}": f"{level} flange {what}"
        for name, what in (("bf", "width"), ("tf", "thickness"), ("fyf", "yield stress"))
        for end, level in (("top", "Top"), ("bot", "Bottom"))
    },
}


class Explained(NamedTuple):
    """One line of the summary's sheet Reading, which says how a column or a value from --set was used.

    `column` is the column's letter, and `meaning` is the input that it became.
    """

    column: str
    header: str
    meaning: str
    unit: str
    remark: str


def _unit(records: Records, heading: Heading, column: Column, systems: Collection[System]) -> tuple[str, str]:
    """Return the unit that a column was read in, and a remark on where the unit was stated."""
    if not column.unit:
        return "", ""
    own = [unit_name(unit) or "as formatted" for unit in records.cell_units(heading)]
    if heading.unit:
        names = [unit_name(heading.unit), *own]
        return ", ".join(dict.fromkeys(names)), f"Unit from {heading.origin}" if heading.origin else ""
    assumed = [(column.us_unit if system == "US" else column.unit) or "" for system in sorted(systems)]
    if own and records.greatest(heading) is None:
        return ", ".join(own), "Unit from the cells"
    return ", ".join(dict.fromkeys([*assumed, *own])), "No unit is stated"


def explain(
    records: Records, systems: Collection[System], unused: Collection[str], uses: Mapping[int, str]
) -> list[Explained]:
    """Return a line of explanation for each filled column and --set value: what input it became, and in what unit.

    `unused` names the inputs that no row's method has. `uses` describes the columns with a special use, such as
    filling a cell of an office's template, by their position from 0.
    """

    def used(heading: Heading, column: Column, letter: str, header: str) -> Explained:
        unit, origin = _unit(records, heading, column, systems)
        name = column.name
        title = _MEANINGS.get(name) or (inputs()[name].title if name in inputs() else "")
        is_unused = name in unused and name not in UNCHECKED
        remarks = title, origin, "The method does not use it" if is_unused else ""
        return Explained(letter, header, name, unit, " ".join(f"{text}." for text in remarks if text))

    def lines() -> Iterator[tuple[int, Explained]]:
        for heading in records.headings.values():
            if heading.column:
                yield heading.at, used(heading, heading.column, column_letters(heading.at + 1), heading.text)
        for heading in records.fixed.values():
            if heading.column:
                value = text_of(records.cells(heading)[0])
                yield heading.at, used(heading, heading.column, "", f"set to {value} for all rows")
        left = (
            (records.others, NOT_READ, 'It is named beside the verdict until it is marked "(ignore)".'),
            (records.set_aside, NOT_USED, "Ignored, as asked."),
            (
                records.replaced.values(),
                NOT_USED,
                "This column is replaced by a value that is set for all rows.",
            ),
        )
        for headings, fate, why in left:
            for heading in headings:
                yield heading.at, Explained(column_letters(heading.at + 1), heading.text, fate, "", why)
        for at, use in uses.items():
            yield at, Explained(column_letters(at + 1), records.layout.headings[at].text, use, "", "")

    return [line for _, line in sorted(lines())]
