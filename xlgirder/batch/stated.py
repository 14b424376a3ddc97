"""The values for a form's cells that no method reads, such as the grade or the overall depth.

Each such cell is filled or emptied for every panel, so that the template's old value never stands beside a new
verdict.
"""

from xlgirder.batch import steel
from xlgirder.batch.cell_map import Target, unit_size
from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.schedule.panels import Schedule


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
