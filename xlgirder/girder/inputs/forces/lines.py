"""A table of forces as cross-sections and as shear and moment diagrams for each load case, checked by statics."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlgirder.calc import KN, KNM, METRE, MM
from xlgirder.calc.entries import Entry, Flags, Numbers
from xlgirder.errors import InputError
from xlgirder.girder.inputs.forces.between import Gap, Step, carried_to_end, completed, curved, locate, steps
from xlgirder.girder.inputs.forces.diagrams import SAME, Diagram
from xlgirder.girder.inputs.forces.force_table import ForceTable
from xlgirder.girder.inputs.forces.load_cases import (
    MISFIT,
    Balance,
    Case,
    balance,
    greatest,
    lack_signs,
    signed,
)
from xlgirder.girder.inputs.sections import DECIDED, read_sections, refuse_sections
from xlgirder.schedule.columns import inputs
from xlgirder.schedule.panels import Settings
from xlgirder.tables.records import Reading, Source
from xlgirder.tables.table import Table, collector_paused, text_of

_BOTH_SIDES = "Give two rows at its position, with the shear on each side."
_UNITS = "Check the units of x, V and M."


class Forces:
    """The shear and moment diagrams along a girder, read from a table. Call `complete` once before using them.

    Positions are in m or ft, shears in kN or kip, and moments in kNm or kip-ft. `members` picks and orders the
    members of an analysis model. `depth` is the least web depth in m or ft, for a girder whose sections are described
    elsewhere; the table may then have no columns of sizes.
    """

    @collector_paused()
    def __init__(
        self,
        source: Source,
        reading: Reading,
        settings: Settings,
        *,
        members: Sequence[str] = (),
        depth: float | None = None,
    ) -> None:
        supplied = DECIDED if depth is None else tuple(inputs())
        table = self._table = ForceTable(source, reading, replace(settings, supplied=supplied), members)
        self.schedule = schedule = table.schedule
        self.records, self.system, self.notes = schedule.records, table.system, schedule.records.notes
        method = schedule.methods[0]
        if method is None or len({*schedule.methods}) > 1 or len({*schedule.systems}) > 1:
            raise InputError(
                f"{self.records.table.place()}: the rows differ in method or units. "
                "Use one method and one system of units."
            )
        self.method, self.cases, self.service = method, table.cases(), table.service()
        #: The position of each row in use, and of any jump that `complete` adds.
        self.x = self._row_x = table.joined.x[table.rows]
        self.start, self.end, self.joints = float(self.x.min()), float(self.x.max()), table.joined.joints
        #: How an analysis program's table was read.
        self.explained = table.explained
        #: Warnings about the forces, to stand beside the verdict.
        self.warnings = list(table.warnings)
        if not self.moments:
            self.warnings.append("The table has no moments, so bending is not checked.")
        if lack_signs(self.cases):
            self.cases = list(map(signed, self.cases))
            self.warnings.append(
                "The shears have no signs. They are taken to change sign at each peak, which is a support, and "
                "where they are least. A point load may be missed. Signed shears, or an envelope of them, would "
                "avoid this."
            )
        self.sections: list[dict[str, Entry]] = []
        if depth is None:
            self.sections, self._section_of = read_sections(schedule, method, table.rows)
            depth = min(float(section["hw"] or 0) for section in self.sections) / self.per_position
        else:
            refuse_sections(schedule)
        #: The least web depth, in the unit of positions.
        self.depth = depth
        #: The forces that no method checks, where they are not negligible, and any half of an envelope that is absent.
        self.not_checked = table.not_checked(depth) + table.absent
        #: The columns, lines of prose, tables and sheets that were not read, each as a short label.
        self.not_read = table.not_read
        #: Each unread column or row that may hold forces, as an extra load case with the question to ask about it.
        self.rivals = list(table.rivals())
        #: The positions where the table lacks one side of a jump in shear, which has been worked out.
        self.completed: list[float] = []
        #: Where the shear shows a support or a point load.
        self.points: list[float] = []
        self._unit = METRE.label(self.system)
        self._check_stations()
        if self.moments:
            self._check_statics()

    @property
    def shears(self) -> list[Diagram]:
        return [line for case in self.cases for line in case.shears]

    @property
    def moments(self) -> list[Diagram]:
        return [line for case in self.cases for line in case.moments]

    @property
    def per_position(self) -> float:
        """Millimetres in a metre, or inches in a foot."""
        return METRE.scale(self.system)

    def _check_stations(self) -> None:
        """Raise InputError if the girder's length suggests a wrong unit for x, and warn if stations are far apart."""
        length, unit, place = self.end - self.start, self._unit, self.records.table.place()
        depths, shear = length / self.depth, self._table.peaks["V_Ed"]
        if not 0.25 <= depths <= 500:
            raise InputError(
                f"{place}: x spans {length:g} {unit}, which is {depths:.3g} web depths. Check its unit. If that is "
                f"not {unit}, state it in the header, as in x ({MM.label(self.system)})."
            )
        too_fast = any(np.abs(np.diff(line.y)).sum() > 1.5 * shear * length for line in self.moments)
        gap = max(float(np.diff(line.x).max()) for line in self.shears)
        tenths = self.start in (0, 1) and self.end.is_integer() and math.isclose(gap, 0.1)
        shares, heading = tenths or self._table.joined.may_be_shares, self.records.headings.get("x")
        if shares and heading and not heading.unit and (depths < 3 or too_fast):
            raise InputError(
                f"{place}: '{heading.text}' seems to hold shares of a span, such as tenth points. As distances "
                f"they make a girder only {length:g} {unit} long, which is {depths:.3g} web depths. Multiply them "
                f"by the span. If they are distances, head the column x ({unit})."
            )
        if depths < 3:
            self.warnings.append(
                f"The girder is {length:g} {unit} long, which is shorter than three web depths. Check the unit of "
                "x. The rules for beams do not hold for so deep a member."
            )
        if gap > length / 8 * (1 + SAME):
            self.warnings.append(
                f"Stations are up to {gap:g} {unit} apart. The load between them is taken as uniform, which "
                "misses the peak under a point load."
            )

    def _check_statics(self) -> None:
        """Check by statics that each load case's moments follow from its shears, and warn of the worst that does not.

        Raises InputError if the moments are about twice or half what the shears give, or further out. With only half
        of an envelope there is no warning.
        """
        balances = [(case, balance(case)) for case in self.cases]
        scale = max(greatest(self.moments), *(found.from_shears for _, found in balances))
        faults = [pair for pair in balances if pair[1].misfit > MISFIT * scale]
        doubts = [self._doubt(*pair) for pair in sorted(faults, key=lambda pair: -pair[1].misfit)]
        # With only half of an envelope, the moments need not follow from the shears.
        if not self._table.absent:
            self.warnings += doubts[:1]

    def _doubt(self, case: Case, found: Balance) -> str:
        """Return the warning for a load case whose moments do not follow from its shears.

        Raises InputError instead if no real girder could have those moments, as when they are in the wrong unit.
        """
        unit, own = KNM.label(self.system), greatest(case.moments)
        moments = f"The moments of the case {case.name}" if len(self.cases) > 1 else "The moments"
        figures = (
            f"The shears give {found.from_shears:.5g} {unit}, and the greatest moment is {own:.5g} {unit}."
        )
        if not greatest(case.shears) and not self._table.absent:
            raise InputError(
                f"{self.records.table.place()}: {moments} change, but the shears are all zero. Give the shears."
            )
        if not own and not self._table.absent:
            raise InputError(
                f"{self.records.table.place()}: {moments} are all zero, but the shears give {found.from_shears:.5g} "
                f"{unit}. Give the moments, or delete their column to check the shear alone."
            )
        if (
            found.factor
            and not 0.95 < found.factor < 1.05
            and not (self._table.absent and found.factor > 0.01)
        ):
            scaled = f"{moments} are {found.factor:.3g} times what the shears give. {_UNITS}"
            if not 0.51 < found.factor < 1.96:
                raise InputError(f"{self.records.table.place()}: {scaled}")
            return scaled
        if case.enveloped or len(case.shears) > 1:
            return f"{moments} do not fit the envelope of the shears. {_UNITS}"
        return (
            f"{moments} do not fit the shears, so they are taken as an envelope. {figures} {_UNITS} Check too that "
            "the moments are not drawn straight between the model's nodes."
        )

    def _steps(self) -> list[Step]:
        return steps(self.cases, np.unique(self.x))

    def _complete_ends(self, supports: Sequence[float]) -> None:
        for end, x in ((0, self.start), (-1, self.end)):
            is_loaded, old = any(abs(x - at) <= self.depth / 50 for at in supports), self.cases
            self.cases = [carried_to_end(case, end, is_loaded) for case in old]
            if any(new is not was for new, was in zip(self.cases, old, strict=True)):
                shear = max(abs(line.y[end]) for line in self.shears)
                self.explained.append(
                    f"The zero shear at x = {x:.10g} {self._unit} is taken to be the shear just "
                    "beyond the girder's end. The shear "
                    f"within the girder is carried on from the next stations, to {shear:.5g} {KN.label(self.system)}."
                )

    def complete(
        self, supports: Sequence[float], stiffeners: Sequence[float], hinges: Sequence[float] = ()
    ) -> None:
        """Add what the table omits: the missing side of each jump in shear, and the moment's curve between stations.

        `supports` are the positions of the described supports and point loads. A force may also act at one of the
        `hinges` or `stiffeners`, if the shear steps there. The positions of the large jumps are stored in `points`.
        Raises InputError if a peak between stations cannot be worked out.
        """
        self._complete_ends(supports)
        found, reach = self._steps(), self.depth / 10
        shown = [step.start for step in found if step.end - step.start <= reach]
        stepping = [x for x in hinges if any(step.start - reach <= x <= step.end + reach for step in found)]
        places = [
            x
            for x in (*supports, *stepping)
            if self.start < x < self.end and all(abs(x - at) > reach for at in shown)
        ]
        for step in found:
            if step.end - step.start <= reach or any(step.start <= x <= step.end for x in places):
                continue
            if (located := locate(self.cases, step, stiffeners)) is not None:
                places.append(located)
        for x in sorted({*places}):
            self._complete_at(x)
        for start, end, reverses in self._steps() if places else found:
            between = f"between x = {start:.10g} and {end:.10g} {self._unit}"
            if end - start <= reach:
                self.points.append((start + end) / 2)
            elif reverses:
                raise self._peak_missing(end, f"A support or point load seems to lie {between}")
            else:
                self.warnings.append(f"A support or point load seems to lie {between}. {_BOTH_SIDES}")
        self._curve_moments()

    def _curve_moments(self) -> None:
        for at, case in enumerate(self.cases):
            found = curved(case, self._table.peaks.get("M_Ed", 0.0))
            if isinstance(found, Gap):
                raise InputError(
                    f"{self._place(found.end)}: the shear changes sign between x = {found.start:.10g} and "
                    f"{found.end:.10g} {self._unit}, so the moment has a peak there that no station shows. Give "
                    "more stations, such as the tenth points of each span. If they are close, check the unit of M."
                )
            self.cases[at] = found

    def _place(self, x: float) -> str:
        return self.records.place(int(self._table.rows[np.abs(self._row_x - x).argmin()]), "x")

    def _peak_missing(self, x: float, reason: str) -> InputError:
        return InputError(
            f"{self._place(x)}: {reason}, so the peak shear and moment are missing. {_BOTH_SIDES} If the load there "
            "is distributed, give more stations."
        )

    def _complete_at(self, x: float) -> None:
        near, old = self.depth / 50, self.cases
        self.cases = [new for case in old if (new := completed(case, x, near, self._table.peaks["V_Ed"]))]
        if len(self.cases) < len(old):
            raise self._peak_missing(
                x, f"There is no station at the support or load at x = {x:.10g} {self._unit}"
            )
        lines = [
            line for new, was in zip(self.cases, old, strict=True) if new is not was for line in new.shears
        ]
        if lines:
            self.completed.append(x)
            self.x = np.concatenate([self.x, *(line.x[np.abs(line.x - x) <= near] for line in lines)])
            peak = max(float(np.abs(line.y[np.abs(line.x - x) <= near]).max(initial=0)) for line in lines)
            self.warnings.append(
                f"The table does not give the shear on both sides of x = {x:.10g} {self._unit}. It is worked out "
                f"from the stations nearby, and reaches {peak:.5g} {KN.label(self.system)}. {_BOTH_SIDES}"
            )

    def as_checked(self) -> Table:
        """Return the table with only the cases that are checked, so that it gives the same result when read again."""
        return self._table.as_checked()

    def told_apart(self, number: int) -> str:
        """Return a label for the cross-section with this `number`, such as "tf = 30, bf = 400".

        It lists the inputs that are not the same in all of the girder's sections, so it is empty if there is only one.
        """
        own = self.sections[number]
        differing = [name for name in own if any(other[name] != own[name] for other in self.sections)]
        return ", ".join(f"{name} = {text_of(own[name]) or 'blank'}" for name in differing)

    def rows_of(self, number: int) -> list[int]:
        """Return the indexes of the table's rows that have the section with this `number`."""
        return list(self._table.rows[self._section_of == number].tolist())

    def reading_notes(self, number: int) -> list[str]:
        """Return the notes on how section `number` was read, such as the yield stress taken for its grade."""
        rows = self.rows_of(number)
        return list(dict.fromkeys(text for at in rows for text in self.schedule.notes.get(at, ())))

    def sections_in(self, nodes: Numbers) -> Flags:
        """Return flags for whether each cross-section may occur in each interval between the positions `nodes`.

        The axes are (section, interval). A station's section is taken to reach the next station on either side.
        """
        stations, place = np.unique(self._row_x, return_inverse=True)
        found = []
        for number in range(len(self.sections)):
            holds = np.zeros(len(stations))
            holds[place[self._section_of == number]] = 1
            found.append(Diagram(stations, holds).extremes(nodes)[1] > 0)
        return np.array(found)
