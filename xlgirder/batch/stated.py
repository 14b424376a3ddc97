"""Filling and checking the cells of an office's form that are not a method's inputs, such as grade or overall depth.

The template's old value must never stand beside a new verdict. A cell that is named or mapped is therefore filled or
emptied for every panel. A grade or yield stress that is typed in any other cell is compared with each panel's steel,
and a panel of another steel is an error. Several different typed values are taken as a look-up table, and are
ignored.
"""

from collections.abc import Collection, Mapping
from math import isclose

from xlgirder.batch import steel
from xlgirder.batch.cell_map import Target, unit_size
from xlgirder.calc.entries import Entry
from xlgirder.calc.units import KSI, System
from xlgirder.schedule.columns import vocabulary
from xlgirder.schedule.grades import find_grade
from xlgirder.schedule.panels import Schedule
from xlgirder.tables.table import text_of
from xlgirder.xlsx import Address
from xlgirder.xlsx.cells import cell_name
from xlgirder.xlsx.reader import Reader
from xlgirder.xlsx.worksheet import Worksheet

#: A smaller number is a placeholder, and no yield stress in MPa or ksi.
_LEAST = 20


class Stated:
    """The values for a form's cells that no method reads, such as the grade.

    For each cell's address, `cells` has a value for each row of the schedule, in that cell's units.
    """

    def __init__(self, schedule: Schedule, targets: list[Target], system: System) -> None:
        self._schedule, self._system = schedule, system
        self._names = {target.name for target in targets}
        self.remarks: list[str] = []
        self.cells = {target.address: self._column(target) for target in targets if target.kind == "column"}

    def _strengths(self, at: int) -> dict[str, Entry]:
        entries = self._schedule.entries
        return {name: entries[name][at] for name in steel.PLATES if name in entries}

    def _value(self, target: Target, at: int) -> Entry:
        schedule, name = self._schedule, target.name
        system = schedule.systems[at]
        scale = unit_size(name, system) / (target.unit.size if target.unit else unit_size(name, self._system))
        if name not in steel.CELLS:
            value = schedule.stated(name, at)
            return float(f"{value * scale:.15g}") if isinstance(value, float) else value
        strengths = steel.covered(name, self._names)
        if name == "fy":
            return steel.shown_fy(self._strengths(at), strengths, scale)
        grades = {strength: column[at] for strength, column in schedule.grades.items()}
        return steel.shown_grade(self._strengths(at), grades, strengths, system)

    def _column(self, target: Target) -> list[Entry]:
        values = [self._value(target, at) for at in range(len(self._schedule))]
        place = f"{target.label}, at {'!'.join(target.address)},"
        if set(values) == {None}:
            self.remarks.append(f"{place} is not in the schedule, and is left empty.")
        elif target.name == "fy" and (text := next((x for x in values if isinstance(x, str)), None)):
            self.remarks.append(
                f"{place} gets a text such as '{text}' where the plates differ, which a formula cannot use. "
                "Give the form a cell for fyw and one for fyf."
            )
        return values


def typed_steel(reader: Reader, sheets: Mapping[str, Worksheet], filled: Collection[Address]) -> list[Target]:
    """Return the first cell of a form that has a typed grade, and the first that has a typed yield stress, if any.

    Formulas and the cells to be `filled` do not count. Several different grades, or stresses, are taken as a look-up
    table, and none of them is returned. Each result's `label` is the typed value. Its `name` is grade, fy, fyw or fyf
    if the cell to its left says so, and otherwise "".
    """
    grades: list[Target] = []
    stresses: list[Target] = []
    for title, sheet in sorted(sheets.items()):
        cells = reader.cells(reader.package.sheet(title))
        for (row, column), cell in cells.items():
            address, label = (title, cell_name((row, column))), cells.get((row, column - 1))
            if address in filled or (row, column) in sheet.calculated:
                continue
            match = vocabulary().match(label.rstrip(" :=")) if isinstance(label, str) else None
            name = match.column.name if match else ""
            if isinstance(cell, str) and find_grade(cell, "EN1993"):
                grades.append(Target(cell, "column", name if name == "grade" else "", address))
            elif isinstance(cell, float) and name in ("fy", "fyw", "fyf") and cell >= _LEAST:
                stresses.append(Target(text_of(cell), "column", name, address))
    return [targets[0] for targets in (grades, stresses) if len({target.label for target in targets}) == 1]


def _is_of(typed: Target, strength: str, schedule: Schedule, at: int) -> bool:
    """Return whether a plate's yield stress in row `at` agrees, within 1%, with the grade or stress `typed` on a form.

    `strength` is the plate's stress, such as fyw, and a blank one agrees. A typed stress may be in MPa or in ksi.
    """
    stress, system = schedule.entries.get(strength, [None] * len(schedule))[at], schedule.systems[at]
    if not isinstance(stress, float):
        return True
    if typed.name not in ("fy", "fyw", "fyf"):
        return steel.fits(typed.label, {strength: stress}, strength, system)
    stress *= KSI if system == "US" else 1
    return any(isclose(float(typed.label) * unit, stress, rel_tol=0.01) for unit in (1, KSI))


def refuse_other_steel(typed: Target, schedule: Schedule) -> None:
    """Make an error of each schedule row whose steel contradicts the grade or yield stress `typed` on the form."""
    plates = [typed.name] if typed.name in steel.PLATES else ["fyw", "fyf"]
    name = typed.name or "grade"
    for at in range(len(schedule)):
        if not any(_is_of(typed, strength, schedule, at) for strength in plates):
            schedule.records.report(
                at,
                "fyw",
                f"the form says {typed.label} at {'!'.join(typed.address)}, and this panel is of another "
                f"steel. Name that cell in_{name}, or list it as {name} in the file for --map.",
            )
