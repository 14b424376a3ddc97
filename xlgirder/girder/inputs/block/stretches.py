"""Reading the table Sections. It is read like a schedule of panels that also has the columns from and to."""

import math
import re
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

import numpy as np

from xlgirder.calc import METRE, Method
from xlgirder.calc.declare import LOADS
from xlgirder.calc.entries import Entry
from xlgirder.calc.inputs import fold
from xlgirder.errors import InputError
from xlgirder.girder.inputs.block import fields
from xlgirder.girder.inputs.block.finding import AS_A_NOTE, Part
from xlgirder.girder.inputs.block.rows import (
    Reader,
    find_header,
    refuse_auto,
    refuse_other_columns,
    same_place,
)
from xlgirder.girder.inputs.block.setup import Setup
from xlgirder.girder.inputs.options import detail_inputs, detail_sizes
from xlgirder.girder.inputs.sections import DECIDED, graded, read_sections
from xlgirder.girder.model import Section, Segment, refuse_too_many, size
from xlgirder.schedule.columns import columns, inputs, vocabulary
from xlgirder.schedule.panels import Schedule, Settings
from xlgirder.schedule.strengths import STRENGTHS
from xlgirder.tables.headers import Column
from xlgirder.tables.table import Table, text_of
from xlgirder.tables.units import unit_name

_YIELD_STRESSES = [name for name, _, _ in STRENGTHS]


def _without_grades(table: Table, header: int) -> Table:
    """Return a copy of the table with "(ignore)" added to the header of each column of steel grades."""
    rows = [list(row) for row in table.rows]
    for at, text in enumerate(map(text_of, rows[header])):
        if text and (match := vocabulary().match(text)) and match.column.name.endswith("grade"):
            rows[header][at] = f"{text} (ignore)"
    return replace(table, rows=rows)


class Stretches:
    """The girder's cross-sections, each with where it starts and ends. Raises InputError for a bad cell."""

    def __init__(
        self, reader: Reader, setup: Setup, settings: Settings, method: Method, overridden: Collection[str]
    ) -> None:
        """Read the table Sections.

        `settings.values` holds the inputs that the Setup or --set gives for the whole girder. Those named in
        `overridden` came from --set, and replace the table's column. One from the Setup must agree with the table,
        though it may lower a yield stress.
        """
        part = self._part = reader.block.parts[fields.SECTIONS.title]
        self._method, self._system, self._setup = method, reader.system, setup
        self._from_setup = [
            name for name in settings.values if name in setup.values and name not in overridden
        ]
        details = {name: one for name, one in detail_sizes().items() if name not in columns()}
        more = fields.SECTIONS.columns[:2]
        more += [Column(name, one.unit.si, one.unit.us) for name, one in details.items()]
        settings = replace(settings, more=more, supplied=DECIDED)
        self.schedule = schedule = self._read(part, reader, settings)
        records = self._records = schedule.records
        if {*schedule.methods} != {method} or {*schedule.systems} != {settings.units}:
            raise InputError(
                f"{part.place}: the code and the units belong on the {fields.SETUP}. Move them there."
            )
        for name in filter(records.has, LOADS):
            records.report(0, name, f"{name} is a force. Give it in the table Loads or Forces instead.")
        reader.refuse_unclear_units(records)
        own = self._details(overridden)
        starts, ends = (records.numbers(name, self._system == "US").tolist() for name in ("from", "to"))
        try:
            records.raise_first()
            self._refuse_replacing(self._part, reader, settings)
            kinds, numbers = read_sections(schedule, method, np.arange(len(records)))
        except InputError as error:
            raise self._reworded(error) from None
        replacing = tuple(f"--set {name}=" for name in self._from_setup)
        self.notes = [note for note in records.notes if not note.startswith(replacing)]
        rows = [kinds[n] | {name: column[at] for name, column in own.items()} for at, n in enumerate(numbers)]
        self._distinct = [row for at, row in enumerate(rows) if row not in rows[:at]]
        self._numbers = [self._distinct.index(row) for row in rows]
        self._stretches = sorted(
            (-math.inf if math.isnan(a) else round(a, 9), math.inf if math.isnan(b) else round(b, 9), at)
            for at, (a, b) in enumerate(zip(starts, ends, strict=True))
        )
        #: The least web depth, in metres or feet.
        self.depth = min(size(row, "hw") for row in rows) / METRE.scale(self._system)

    def _reworded(self, error: InputError) -> InputError:
        """Return the error with its message pointing to the Setup's cell, if it is about a value from the Setup.

        The table's reader is given those values as if they came from --set, so its errors wrongly name that flag. Any
        other error that names no place is pointed to the table Sections.
        """
        for name in self._from_setup:
            found = re.search(rf"\(--set {re.escape(name)}\): |^--set {re.escape(name)}=.*?: ", str(error))
            if found:
                return self._setup.error(
                    name, f"{name}: {str(error)[found.end() :]}".replace(f"{name}: {name}", name)
                )
        if str(error).startswith((self._part.table.file, "--")):
            return error
        stresses = [name for name in self._from_setup if name.startswith("fy") and "yield" in str(error)]
        return InputError(f"{self._setup.places[stresses[0]] if stresses else self._part.place}: {error}")

    def _read(self, part: Part, reader: Reader, settings: Settings) -> Schedule:
        """Return the table Sections read as a `Schedule`, which has the inputs of one cross-section on each row.

        If the yield stresses of --set conflict with the table's grades, the grades are ignored. Raises InputError for
        an unknown column or a row with no sizes.
        """
        table, known = part.table, [*columns().values(), *settings.more]
        header = find_header(part, fields.SECTIONS, known)
        try:
            refuse_too_many("sections", len(table.rows) - header - 1)
        except InputError as error:
            raise InputError(f"{part.place}: {error}") from None
        refuse_auto(part)
        try:
            schedule = Schedule([table], reader.reading, settings)
        except InputError as error:
            flagged = {fold(name) for name in settings.values if name not in self._from_setup}
            ungraded = _without_grades(table, header)
            if ungraded == table or not ("fy" in flagged or {"fyw", "fyf"} <= flagged):
                raise self._reworded(error) from None
            # The yield stresses of --set may conflict with the table's grade. Read again without the grade.
            self._part = part._replace(table=ungraded)
            return self._read(self._part, reader, settings)
        records = schedule.records
        if not part.on_own_sheet:
            refuse_other_columns(records, fields.SECTIONS, [column.name for column in known])
            for index in sorted(
                set(range(records.layout.first, len(table.rows))).difference(records.indexes)
            ):
                if table.rows[index] != table.rows[header]:
                    raise InputError(
                        f"{table.place(table.numbers[index])}: this row of Sections has no sizes. Fill it in, "
                        f"{AS_A_NOTE}."
                    )
        return schedule

    def _refuse_replacing(self, part: Part, reader: Reader, settings: Settings) -> None:
        """Raise InputError if the Setup and a section disagree on an input, unless the Setup lowers a yield stress."""
        if not self._from_setup:
            return
        flagged = {name: value for name, value in settings.values.items() if name not in self._from_setup}
        alone = Schedule(
            [part.table], reader.reading, replace(settings, values=flagged, supplied=tuple(inputs()))
        )
        for name, column in alone.entries.items():
            for at, (own, used) in enumerate(
                zip(column, self.schedule.entries.get(name, column), strict=True)
            ):
                if isinstance(own, float) and isinstance(used, float):
                    agrees = math.isclose(own, used) or (name in _YIELD_STRESSES and used < own)
                else:
                    agrees = own is None or used is None or fold(text_of(own)) == fold(text_of(used))
                if not agrees:
                    raise InputError(
                        f"{alone.records.place(at, name)}: this section has {name} = {text_of(own)}, but the Setup "
                        f"makes it {text_of(used)}. Give it in only one of the two places."
                    )

    def _details(self, overridden: Collection[str]) -> dict[str, list[Entry]]:
        """Return a dict from the name of each column for bearings and welds, such as "weld", to its value in each row.

        A column that --set replaces is left out. So is one that the design code does not use, with a note.
        """
        records, method, found = self._records, self._method, {}
        known = detail_inputs(method.name) if method.name in fields.CODES else {}
        for name in filter(records.has, (name for name in detail_inputs() if name not in method.inputs)):
            if name in self.schedule.entries:
                column = self.schedule.entries.pop(name)
            else:
                column = [
                    None if math.isnan(x) else x for x in records.numbers(name, self._system == "US").tolist()
                ]
            if name not in known and any(column):
                records.notes.append(f"{name} is not used by {method.name}.")
            elif name in known and name not in overridden:
                found[name] = column
                for at, entry in enumerate(column):
                    try:
                        known[name].read(entry, self._system, needed=False)
                    except InputError as error:
                        records.report(at, name, str(error))
        return found

    def extent(self, supports: Collection[float]) -> tuple[float, float]:
        """Return the positions of the girder's two ends: the least `from` and the greatest `to` in the table Sections.

        If either is blank, that end is the outermost of the `supports` on that side.
        """
        start, end = self._stretches[0][0], max(end for _, end, _ in self._stretches)
        return min(supports) if math.isinf(start) else start, max(supports) if math.isinf(end) else end

    def _check_cover(self, start: float, end: float, near: float) -> None:
        """Raise InputError unless the sections cover `start` to `end` with no gap or overlap greater than `near`."""
        unit = METRE.label(self._system)
        for a, b, at in self._stretches:
            if not max(a, start) < min(b, end):
                raise InputError(
                    f"{self._records.place(at, 'from')}: this section has no length on the girder, which runs "
                    f"from {start:g} to {end:g} {unit}. Correct from and to, or clear the row."
                )
        for (_, reached, _), (a, _, at) in pairwise(self._stretches):
            if not abs(a - reached) <= near:
                fault = "leaves a gap after" if a > reached else "overlaps"
                raise InputError(
                    f"{self._records.place(at, 'from')}: this section {fault} the one before. Start each section "
                    "where the last one ends."
                )
        (first, _, top), (_, last, bottom) = self._stretches[0], self._stretches[-1]
        for name, at, given, wanted in (("from", top, first, start), ("to", bottom, last, end)):
            if math.isfinite(given) and abs(given - wanted) > near:
                raise InputError(
                    f"{self._records.place(at, name)}: the sections reach x = {given:g} {unit}, but the forces reach "
                    f"{wanted:g} {unit}. Correct '{name}', or leave it blank to use the end of the forces."
                )

    def sections(self, start: float, end: float) -> tuple[list[Section], list[Segment]]:
        """Return a list of the distinct cross-sections, and a list of segments that say where along the girder each is.

        Raises InputError unless the table's rows cover the girder from `start` to `end` with no gap or overlap.
        """
        self._check_cover(start, end, max(self.depth / 1000, same_place(self._system)))
        kinds = []
        for number, row in enumerate(self._distinct):
            differing = [name for name in row if any(other[name] != row[name] for other in self._distinct)]
            apart = ", ".join(f"{name} = {text_of(row[name]) or 'blank'}" for name in differing)
            rows = [at for at, own in enumerate(self._numbers) if own == number]
            section = Section(row, apart, self.schedule.notes.get(rows[0], []))
            kinds.append(graded(section, self.schedule, rows))
        changes = [start, *(a for a, _, _ in self._stretches[1:]), end]
        numbers = (self._numbers[at] for _, _, at in self._stretches)
        return kinds, [
            Segment(*ends, number) for ends, number in zip(pairwise(changes), numbers, strict=True)
        ]

    def written(self, segments: Collection[Segment], left_out: Collection[str]) -> list[list[Entry]]:
        """Return the table Sections as a header and rows of cells, in order along the girder, to be written out again.

        `segments` gives each row's from and to. Values of --set become columns, unless they are named in `left_out`.
        """
        records, found = self._records, {}
        for name, heading in (records.headings | records.fixed).items():
            column = heading.column
            if column and name not in ("from", "to", *left_out, *self._from_setup):
                unit = heading.unit if column.text_of_sizes else column.unit_for(self._system == "US")
                found[name] = f"{name} ({unit_name(unit)})" if unit and unit_name(unit) else name
        rows: list[list[Entry]] = [[*(field.header(self._system) for field in fields.SECTIONS.fields[:2])]]
        rows[0] += found.values()
        for segment, (_, _, at) in zip(segments, self._stretches, strict=True):
            rows.append([segment.start, segment.end, *(self.schedule.stated(name, at) for name in found)])
        return rows
